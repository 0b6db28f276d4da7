/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Finds what a URI names: a part of the document, or a file that the caller
 * gave.
 */
#ifndef KG_XML_RESOLVE_H
#define KG_XML_RESOLVE_H

#include "userspace/xml/document.h"

/*
 * Sets @top to the element or the tree that @uri names, or to NULL if @uri is
 * NULL or points outside the document.
 */
int kg_xml_resolve(const struct kg_xml_document *doc, const char *uri,
		   xmlNode **top, struct kgost_error *err);
bool kg_xml_is_xpointer(const char *uri);

/* The files that the caller gave. No other file is ever opened. */
struct kg_xml_files {
	const char *const *path;
	size_t count;
	unsigned int *uses; /* how often each has been used */
	bool single_uri; /* all references outside the document have one URI */
};

/* @paths ends with NULL. */
int kg_xml_files_init(struct kg_xml_files *files, const char *const *paths,
		      struct kgost_error *err);
void kg_xml_files_free(struct kg_xml_files *files);

/*
 * Sets @path to the file that has the path or the base name of @uri, or to
 * NULL.
 */
int kg_xml_files_find(struct kg_xml_files *files, const char *uri,
		      const char **path, struct kgost_error *err);
/*
 * The same for a Reference, where it is an error if there is no such file. A
 * single file answers a single URI of any name, and @uri may be NULL.
 */
int kg_xml_files_require(struct kg_xml_files *files, const char *uri,
			 const char **path, struct kgost_error *err);

#endif
