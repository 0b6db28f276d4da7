/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Checking the running kernel's support for GOST. */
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

KGOST_END_DECLS

#endif
