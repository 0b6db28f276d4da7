/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The settings that a verifier holds. */
#ifndef KG_VERIFY_VERIFIER_H
#define KG_VERIFY_VERIFIER_H

#include <kgost/verify.h>

/* Copies of strings. Unless @count is 0, a NULL follows the last. */
struct kg_strings {
	char **item;
	size_t count;
};

struct kgost_verifier {
	struct kgost_trust *trust;
	/* These count only for IMA signatures. */
	struct kgost_certs ima_anchors;
	struct kgost_certs ima_certs;
	struct kgost_key **public_key;
	size_t public_keys;
	struct kgost_cms_keys keys;
	int backend; /* an enum kgost_backend, or KG_PROCESS_BACKEND */

	enum kgost_format format;
	enum kgost_ima_store ima_store;
	unsigned int waived_rules; /* a bit for each enum kgost_rule */
	enum kgost_purpose purpose;
	struct kg_strings contents;
	struct kg_strings ids;

	struct kgost_sink *output;
	void (*progress)(uint64_t done, uint64_t total, void *context);
	void *progress_context;
};

static inline bool kg_rule_applies(const struct kgost_verifier *verifier,
				   enum kgost_rule rule)
{
	return !(verifier->waived_rules & 1U << rule);
}

/* The one file that a signature must cover, or NULL if none was named. */
static inline const char *
kg_demanded_content(const struct kgost_verifier *verifier)
{
	return verifier->contents.count ? verifier->contents.item[0] : NULL;
}

#endif
