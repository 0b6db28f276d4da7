/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Which drivers answer to the names that each of kgost's modules promises. */
#ifndef KG_INTEGRITY_DRIVER_AUDIT_H
#define KG_INTEGRITY_DRIVER_AUDIT_H

#include "userspace/lib/backend/drivers.h"

enum kg_family {
	KG_FAMILY_HASH,
	KG_FAMILY_MAC,
	KG_FAMILY_MODE,
	KG_FAMILY_BLOCK,
	KG_FAMILY_SIG,
};

struct kg_driver_audit {
	unsigned int names;
	unsigned int missing; /* no driver answers */
	unsigned int foreign; /* a driver other than kgost's answers */
	/* The first name that is foreign, or else the first that is missing. */
	struct kg_answer example;
};

void kg_audit_drivers(enum kg_family family, struct kg_driver_audit *audit);

#endif
