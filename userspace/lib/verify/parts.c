// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The verdicts on XML and mail, which the optional parts work out. */
#include "userspace/lib/verify/formats.h"
#include "userspace/lib/verify/part.h"

static const char *const *list_of(const struct kg_strings *strings)
{
	static const char *const none[] = { NULL };

	return strings->count ? (const char *const *)strings->item : none;
}

void kg_verify_in_part(struct kg_check *check, struct kgost_source *source,
		       enum kgost_format format)
{
	const struct kgost_verifier *verifier = check->verifier;
	const bool is_xml = format == KGOST_FORMAT_XML;
	const struct kg_demands demands = {
		.trust = &check->trust,
		.keys = verifier->keys,
		.public_key = verifier->public_key,
		.public_keys = verifier->public_keys,
		.contents = list_of(&verifier->contents),
		.ids = list_of(&verifier->ids),
		.output = verifier->output,
	};
	struct kgost_verdict verdict = {
		.format = format,
		.kind = is_xml ? KGOST_KIND_XML : KGOST_KIND_MAIL,
	};
	const void *operations = NULL;
	struct kgost_error err;
	int ret = kg_check_demands(check, verdict.kind, &err);

	if (!ret)
		ret = kg_part_operations(is_xml ? KGOST_PART_XML :
						  KGOST_PART_SMIME,
					 &operations, &err);
	if (!ret) {
		const struct kg_verify_operations *part = operations;

		kg_verdict_note_trust(&verdict, &check->trust);
		ret = part->verify(&demands, source, &verdict, &err);
	}
	kg_check_add(check, &verdict, ret, &err);
}
