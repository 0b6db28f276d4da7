// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Copies what was found of a CMS message's signatures into a verdict. */
#include "userspace/lib/cms/message.h"
#include "userspace/lib/verify/report.h"

/*
 * CMS gives one result for the signature value and the content together. Its
 * identifier tells which of the two is at fault.
 */
static void set_value_and_content(struct kgost_verdict *verdict,
				  struct kgost_signature *to,
				  const struct kgost_cms_verdict *from)
{
	const struct kgost_error *err = kg_cms_verdict_error(from);

	if (kgost_error_failure(err) == KGOST_FAILURE_CONTENT_CHANGED) {
		kg_verdict_set_fact(verdict, to, KGOST_FACT_CONTENT, from->code,
				    err);
		return;
	}
	kg_verdict_set_fact(verdict, to, KGOST_FACT_SIGNATURE, from->code, err);
	if (!from->checked)
		to->state[KGOST_FACT_SIGNATURE] = KGOST_NOT_CHECKED;
	else if (!from->code)
		to->state[KGOST_FACT_CONTENT] = KGOST_PASSED;
}

static void describe(struct kgost_verdict *verdict, struct kgost_signature *to,
		     const struct kgost_cms_signature *from)
{
	to->field[KGOST_FIELD_ID] = kg_verdict_copy(verdict, from->id);
	to->field[KGOST_FIELD_ALGORITHM] =
		kg_verdict_copy(verdict, from->algorithm);
	to->field[KGOST_FIELD_DIGEST] = kg_verdict_copy(verdict, from->digest);
	to->cert = from->cert ? kgost_cert_ref(from->cert) : NULL;
	to->depth = from->depth;
	to->has_time = from->has_time;
	to->time = from->time;
	if (from->has_attributes)
		to->flags |= KGOST_SIGNATURE_HAS_ATTRIBUTES;
	if (from->names_cert)
		to->flags |= KGOST_SIGNATURE_CADES_BES;
	if (from->has_timestamp)
		to->flags |= KGOST_SIGNATURE_HAS_TIMESTAMP;
}

static bool was_tried(const struct kgost_cms_verdict *result)
{
	return result->checked || result->code;
}

void kg_verdict_add_cms(struct kgost_verdict *verdict,
			const struct kgost_cms *cms,
			const struct kgost_trust *trust, const char *content)
{
	const struct kgost_cms_info *info = kgost_cms_info(cms);

	if (info->originator && !verdict->originator)
		verdict->originator = kgost_cert_ref(info->originator);
	for (size_t i = 0; i < info->signatures; i++) {
		const struct kgost_cms_signature *from = &info->signature[i];
		struct kgost_signature *to;

		/* The message was refused before its signatures were reached. */
		if (!was_tried(&from->signature))
			return;
		to = kg_verdict_add_signature(verdict);
		if (!to)
			return;
		describe(verdict, to, from);
		set_value_and_content(verdict, to, &from->signature);
		if (was_tried(&from->trust))
			kg_verdict_set_trust(
				verdict, to, trust, from->trust.code,
				kg_cms_verdict_error(&from->trust));
		if (!from->depth)
			kg_verdict_cover_file(verdict, to, content);
	}
}
