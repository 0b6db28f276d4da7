/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Attaching signatures from manifests while every open() may be held up. */
#ifndef KG_INTEGRITY_MANIFEST_H
#define KG_INTEGRITY_MANIFEST_H

#include <kgost/manifest.h>

#include "userspace/lib/base/error.h"

/*
 * The functions here open no file, start no thread, and use the builtin backend.
 */

/* Whether any manifest has a file of this size. If not, none is worth hashing. */
bool kg_manifests_have_size(const struct kgost_manifests *set, u64 size);

enum kg_attach_result {
	KG_ATTACHED,
	KG_ALREADY_GOOD,
	KG_NOT_COVERED,
};

/*
 * Gives the regular file at @fd a good signature from @set, unless it has one. With
 * KG_NOT_COVERED the result is 0, the file is unchanged, and @err says why.
 */
int kg_manifests_attach(const struct kgost_manifests *set, int fd,
			enum kg_attach_result *result, struct kgost_error *err);

/*
 * Sets a signature of each hash that @set uses on the scratch file at @fd, and
 * verifies it, so that libc and the kernel load now whatever that needs.
 */
int kg_manifests_probe(const struct kgost_manifests *set, int fd,
		       struct kgost_error *err);

#endif
