/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* CMS messages as JSON. docs/documents.md lists the members. */
#ifndef CLI_DESCRIBE_CMS_H
#define CLI_DESCRIBE_CMS_H

#include <kgost/cms.h>

#include "userspace/cli/frame/kinds.h"

/* An array of the signers, each with its countersignatures. */
json_t *cli_describe_signatures(const struct kgost_cms_info *info);

/* Reads the message in @source, and adds its members to @tree. */
int cli_describe_cms(struct kgost_source *source, json_t *tree,
		     struct kgost_error *err);

#endif
