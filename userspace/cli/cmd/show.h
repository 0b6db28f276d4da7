/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* How `kgost show` describes each kind of file. */
#ifndef CLI_SHOW_H
#define CLI_SHOW_H

#include <kgost/object.h>

#include "userspace/cli/frame/command.h"
#include "userspace/cli/frame/json.h"

struct cli_object {
	const struct cli_args *args; /* with OPT_JSON and OPT_PASSWORD */
	const char *path; /* may be "-" */
	enum kgost_kind kind;
	struct kgost_source *source; /* from kgost_reader_next(), and unread */
};

/*
 * Adds members to @tree, which already has "file" and "kind". Keys are
 * lower_case_with_underscores, and values are any JSON. Returns a library code.
 */
typedef int cli_show_kind(const struct cli_object *object, json_t *tree,
			  struct kgost_error *err);

cli_show_kind cli_show_x509;
cli_show_kind cli_show_key;
cli_show_kind cli_show_cms;
cli_show_kind cli_show_mail;
cli_show_kind cli_show_module;
cli_show_kind cli_show_xml;
cli_show_kind cli_show_ima_signature;

/* Adds the IMA signature of the file at @path, if it has one. */
void cli_show_ima_of(const char *path, json_t *tree);

/* These two describe a message that has been read to its end. */
void cli_describe_cms(const struct kgost_cms_info *info, json_t *tree);
json_t *cli_describe_signatures(const struct kgost_cms_info *info);

#endif
