// SPDX-License-Identifier: GPL-2.0 OR MIT
/* An IMA policy, for a kernel that is not known and for a small, old one. */
#include "userspace/lib/boot/policy.h"

#include "tests/fuzz/fuzz.h"

static void apply(const struct kg_policy *policy)
{
	const struct kg_filesystem unknown = { 0 };
	const struct kg_filesystem known = {
		0xef53, "ext4", "8bcbe394-4f13-4144-be8e-5aa9ea2ce2f6"
	};
	struct kg_access access = { KG_BPRM_CHECK, KG_MAY_EXEC, 5, 5, &known };
	struct kg_demand demand = { 0 };
	const bool appraised = kg_policy_appraises(policy, &access, &demand);

	/* Knowing less about a file never exempts it. */
	access.filesystem = &unknown;
	fuzz_require(kg_policy_appraises(policy, &access, &demand) >=
		     appraised);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct kg_kconfig any = { 0 };
	const struct kg_kconfig old = {
		KG_LINUX(6, 1),
		"CONFIG_IMA_LSM_RULES=y\nCONFIG_IMA_APPRAISE_MODSIG=y\n"
	};
	struct kg_policy loose = { 0 }, strict = { 0 };
	const char *text = (const char *)data;
	struct kgost_error err;
	const int ret = kg_policy_parse(&loose, text, size, &any, &err);

	if (!kg_policy_parse(&strict, text, size, &old, &err))
		fuzz_require(!ret && loose.count == strict.count);
	else
		fuzz_require(!strncmp(err.message, "line ", 5));
	apply(&loose);
	kg_policy_free(&loose);
	kg_policy_free(&strict);
	return 0;
}
