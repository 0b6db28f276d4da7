/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Finding and hashing the programs among files and inside packages. */
#ifndef KG_INTEGRITY_SCAN_H
#define KG_INTEGRITY_SCAN_H

#include <kgost/manifest.h>

#include "userspace/lib/integrity/content.h"

/* Any threads may call these at once. @input counts named files, then found ones. */
struct kg_scan {
	const struct kgost_manifest_inputs *inputs;
	/* The digests that are wanted of a file of this size. */
	unsigned int (*hashes)(struct kg_scan *scan, u64 size);
	/* @member is NULL outside a package. A failure ends this input. */
	int (*take)(struct kg_scan *scan, size_t input, const char *member,
		    const struct kg_content *content, struct kgost_error *err);
	void (*failed)(struct kg_scan *scan, size_t input,
		       const struct kgost_error *why);
	/* Once this is set, no further input is started. */
	_Atomic bool stop;
};

void kg_scan_inputs(struct kg_scan *scan);

const char *kg_scan_path(const struct kg_scan *scan, size_t input);

#endif
