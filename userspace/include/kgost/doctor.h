/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Checking the running kernel's support for GOST, and whether a system boots. */
#ifndef KGOST_DOCTOR_H
#define KGOST_DOCTOR_H

#include <kgost/base.h>

KGOST_BEGIN_DECLS

/* The strings last until the callback returns. */
struct kgost_finding {
	const char *check; /* such as "af_alg" or "ima_keys" */
	const char *state;
	const char *next; /* what to do about it; NULL if all is well */
};

/* Reports each check, in the order in which to act on them. Changes nothing. */
void kgost_doctor(void (*report)(const struct kgost_finding *finding,
				 void *context),
		  void *context);

/**
 * kgost_doctor_root() - decide whether a system would boot from its initramfs
 * @root: the directory that holds the system, which may be for another CPU
 * @release: the kernel's, as `uname -r` gives it; with NULL, neither the kernel
 *	nor its modules are checked
 * @init: the first program, inside @root; NULL for /sbin/init
 * @etc: a directory outside @root that has "ima-policy" and "ima/"; NULL for the
 *	system's own /etc/kgost
 * @report: is called for each finding; one that has a next step stops the boot
 * @context: is passed to @report
 * @err: KGOST_INVALID if the system would not boot
 *
 * Nothing in @root is run or changed.
 */
KGOST_MUST_CHECK int kgost_doctor_root(
	const char *root, const char *release, const char *init,
	const char *etc,
	void (*report)(const struct kgost_finding *finding, void *context),
	void *context, struct kgost_error *err);

KGOST_END_DECLS

#endif
