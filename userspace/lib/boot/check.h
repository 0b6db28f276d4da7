/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The checks of whether a system would boot, and what they share. */
#ifndef KG_BOOT_CHECK_H
#define KG_BOOT_CHECK_H

#include <kgost/doctor.h>
#include <kgost/x509.h>

#include "userspace/lib/boot/policy.h"
#include "userspace/lib/boot/tree.h"

struct kg_boot {
	struct kg_tree tree;
	const char *release; /* NULL if no kernel is to be checked */
	struct kg_kconfig kernel;
	/* The policy and the certificates are in @etc of @etc_tree. */
	struct kg_tree etc_tree;
	const char *etc;
	bool has_policy;
	struct kg_policy policy;
	struct kgost_certs certs; /* the GOST ones that IMA can use */

	void (*report)(const struct kgost_finding *finding, void *context);
	void *context;
	unsigned int faults;
};

/* Reports a finding, which is a fault unless @next is NULL. */
__printf(4, 5) void kg_boot_report(struct kg_boot *boot, const char *check,
				   const char *next, const char *format, ...);

void kg_boot_check_modules(struct kg_boot *boot);
/* Fills in @boot->certs. */
void kg_boot_check_certs(struct kg_boot *boot);
void kg_boot_check_init(struct kg_boot *boot, const char *init);

#endif
