/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Verifying one file, in the format that the verifier is set to. */
#ifndef KG_VERIFY_VERIFY_H
#define KG_VERIFY_VERIFY_H

#include "userspace/lib/verify/check.h"

/* Gives the report on the file at @path, or NULL if memory ran out. */
struct kgost_report *kg_verify_path(const struct kgost_verifier *verifier,
				    const char *path);

/* Has this thread use the verifier's backend. Returns the one to restore. */
int kg_use_verifier_backend(const struct kgost_verifier *verifier);

#endif
