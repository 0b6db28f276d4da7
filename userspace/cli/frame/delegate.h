/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The hooks of kinds.h, for a kind that a program of its own reads. */
#ifndef CLI_DELEGATE_H
#define CLI_DELEGATE_H

#include "userspace/cli/frame/kinds.h"

/* Runs "@part verify" with the options that `kgost verify` was given. */
int cli_delegate_verify(const char *part, const struct cli_object *object);

/* Runs "@part describe", which prints one JSON object, and adds its members. */
int cli_delegate_describe(const char *part, const struct cli_object *object,
			  json_t *tree, struct kgost_error *err);

#endif
