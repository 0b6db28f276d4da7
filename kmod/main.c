// SPDX-License-Identifier: GPL-2.0 OR MIT
/* kgost_core holds the algorithms, which the other modules register. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include "kmod/core/simd.h"
#include "kmod/driver.h"
#include "kmod/selftest/selftest.h"

bool kg_core_ready __ro_after_init;
EXPORT_SYMBOL_GPL(kg_core_ready);

static char simd[16] = "auto";
module_param_string(simd, simd, sizeof(simd), 0444);
MODULE_PARM_DESC(simd, "Code path: auto, portable, avx2 or avx512");

static int __init kgost_core_init(void)
{
	int ret = kg_simd_select(simd);

	if (ret) {
		pr_err("simd=%s: %s\n", simd,
		       ret == -ENODEV ? "this CPU lacks it" :
					"not auto, portable, avx2 or avx512");
		return ret;
	}
	ret = kg_selftest();
	if (ret)
		return ret;

	/* This makes sysfs show the path that "auto" selected. */
	strscpy(simd, kg_simd_name(kg_simd_selected), sizeof(simd));
	pr_info("self-tests passed on the %s path\n", simd);
	kg_core_ready = true;
	return 0;
}

static void __exit kgost_core_exit(void)
{
}

module_init(kgost_core_init);
module_exit(kgost_core_exit);

MODULE_DESCRIPTION("GOST algorithms, shared by the kgost modules");
MODULE_LICENSE("Dual MIT/GPL");
