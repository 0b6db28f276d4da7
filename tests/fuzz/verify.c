// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The verifier, on a file of any kind: the report must agree with the result. */
#include <kgost/verify.h>

#include "tests/fuzz/fuzz.h"

static void check_signature(const struct kgost_signature *signature, bool good)
{
	fuzz_require(!good || !kgost_signature_error(signature));
	for (int fact = 0; fact <= KGOST_FACT_TIMESTAMP; fact++) {
		const enum kgost_state state =
			kgost_signature_state(signature, fact);

		if (kgost_signature_fact_error(signature, fact))
			fuzz_require(state != KGOST_PASSED &&
				     kgost_signature_error(signature));
		else
			fuzz_require(state != KGOST_FAILED);
		if (good && fact <= KGOST_FACT_CONTENT)
			fuzz_require(state == KGOST_PASSED);
	}
}

/* With no anchors, only what has no signer to trust can be good. */
static bool needs_no_trust(const struct kgost_verdict *verdict)
{
	return kgost_verdict_kind(verdict) == KGOST_KIND_REQUEST ||
	       kgost_verdict_kind(verdict) == KGOST_KIND_DIGESTED_DATA;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct kgost_verdict *verdict;
	const bool no_chain = size & 1;
	struct kgost_memory_source memory;
	struct kgost_verifier *verifier;
	struct kgost_report *report;
	bool all_good = true;
	int ret;

	fuzz_require(!kgost_verifier_new(&verifier, NULL));
	kgost_verifier_set_no_chain(verifier, no_chain);
	ret = kgost_verify_source(verifier,
				  kgost_memory_source_init(&memory, data, size),
				  &report, NULL);
	fuzz_require(kgost_report_verdict_at(report, 0));
	for (size_t i = 0; (verdict = kgost_report_verdict_at(report, i));
	     i++) {
		const bool good = !kgost_verdict_error(verdict);
		const struct kgost_signature *signature;

		all_good &= good;
		fuzz_require(!good || no_chain || needs_no_trust(verdict));
		for (size_t n = 0;
		     (signature = kgost_verdict_signature_at(verdict, n)); n++)
			check_signature(signature, good);
	}
	fuzz_require(all_good == !ret);
	kgost_report_free(report);
	kgost_verifier_free(verifier);
	return 0;
}
