/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the verifier asks of the parts that read XML and mail. */
#ifndef KG_VERIFY_PART_H
#define KG_VERIFY_PART_H

#include <kgost/verify.h>

#include "userspace/lib/base/part.h"
#include "userspace/lib/verify/report.h"

/* The verifier's settings, as they hold for one file. */
struct kg_demands {
	const struct kgost_trust *trust;
	struct kgost_cms_keys keys;
	struct kgost_key *const *public_key; /* trusted with no certificate */
	size_t public_keys;
	/* Both lists end with NULL, and each of their members must be signed. */
	const char *const *contents;
	const char *const *ids;
	struct kgost_sink *output; /* may be NULL */
};

/* The operations of a struct kg_part that verifies a format. */
struct kg_verify_operations {
	/*
	 * Adds the signatures of @source to @verdict, and returns 0 only if
	 * there is one and all are good. Only then does it write the output.
	 * Several threads may be in it at once.
	 */
	int (*verify)(const struct kg_demands *demands,
		      struct kgost_source *source,
		      struct kgost_verdict *verdict, struct kgost_error *err);
};

/*
 * As kgost_verify_source(), but in @format whatever the verifier is set to. It is
 * for the public functions of the parts.
 */
int kg_verify_source_as(const struct kgost_verifier *verifier,
			enum kgost_format format, struct kgost_source *source,
			struct kgost_report **report, struct kgost_error *err);

#endif
