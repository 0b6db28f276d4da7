// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/xml/resolve.h"

#include <libxml/uri.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/xml/bounds.h"

#define XPOINTER "#xpointer("

bool kg_xml_is_xpointer(const char *uri)
{
	return !strncmp(uri, XPOINTER, strlen(XPOINTER));
}

/*
 * Gives the name in "id('name'))", ending it in place, or NULL for any other
 * text.
 */
static char *xpointer_id(char *expression)
{
	char *end;

	if (strncmp(expression, "id('", 4) && strncmp(expression, "id(\"", 4))
		return NULL;
	end = strchr(expression + 4, expression[3]);
	if (!end || strcmp(end + 1, "))"))
		return NULL;
	*end = '\0';
	return expression + 4;
}

int kg_xml_resolve(const struct kg_xml_document *doc, const char *uri,
		   xmlNode **top, struct kgost_error *err)
{
	char *unescaped, *id;
	int ret;

	*top = NULL;
	if (!uri || (*uri && *uri != '#'))
		return 0;
	if (!*uri || !strcmp(uri, XPOINTER "/)")) {
		*top = (xmlNode *)doc->tree;
		return 0;
	}

	unescaped = xmlURIUnescapeString(uri, 0, NULL);
	if (!unescaped)
		return kg_no_memory(err);
	id = kg_xml_is_xpointer(unescaped) ?
		     xpointer_id(unescaped + strlen(XPOINTER)) :
		     unescaped + 1;
	if (id)
		ret = kg_xml_document_find(doc, id, top, err);
	else
		ret = kg_fail(
			err, KGOST_UNSUPPORTED,
			"of XPointers, only xpointer(/) and xpointer(id('ID')) are supported");
	xmlFree(unescaped);
	return ret;
}

int kg_xml_files_init(struct kg_xml_files *files, const char *const *paths,
		      struct kgost_error *err)
{
	*files = (struct kg_xml_files){ .path = paths };
	while (paths[files->count])
		files->count++;
	files->uses = calloc(files->count + 1, sizeof(*files->uses));
	return files->uses ? 0 : kg_no_memory(err);
}

void kg_xml_files_free(struct kg_xml_files *files)
{
	free(files->uses);
}

static int use_file(struct kg_xml_files *files, size_t index, const char **path,
		    struct kgost_error *err)
{
	*path = files->path[index];
	if (++files->uses[index] <= MAX_PASSES)
		return 0;
	return kg_fail(err, KGOST_LIMIT,
		       "the references are past the limit of %u passes over %s",
		       MAX_PASSES, *path);
}

int kg_xml_files_find(struct kg_xml_files *files, const char *uri,
		      const char **path, struct kgost_error *err)
{
	char *name = xmlURIUnescapeString(uri, 0, NULL);
	size_t found = 0, matches = 0;

	*path = NULL;
	if (!name)
		return kg_no_memory(err);
	for (size_t i = 0; i < files->count; i++) {
		if (!strcmp(files->path[i], name)) {
			found = i;
			matches = 1;
			break;
		}
		if (!strcmp(basename(files->path[i]), basename(name))) {
			found = i;
			matches++;
		}
	}
	xmlFree(name);
	return matches == 1 ? use_file(files, found, path, err) : 0;
}

int kg_xml_files_require(struct kg_xml_files *files, const char *uri,
			 const char **path, struct kgost_error *err)
{
	int ret;

	if (files->count == 1 && files->single_uri)
		return use_file(files, 0, path, err);
	ret = uri ? kg_xml_files_find(files, uri, path, err) : 0;
	if (ret || *path)
		return ret;
	kgost_fail(err, KGOST_ARGUMENT,
		   "it is outside the document, and nothing is fetched");
	kg_advise(err, KGOST_REMEDY_GIVE_CONTENT, KGOST_ARGUMENT);
	return kg_classify(err, KGOST_FAILURE_MISSING_CONTENT, KGOST_ARGUMENT);
}
