// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "kmod/core/simd.h"

enum kg_simd_level kg_simd_selected __read_mostly;
bool kg_use_adx __read_mostly;

static const char *const path_names[] = {
	[KG_PORTABLE] = "portable",
	[KG_AVX2] = "avx2",
	[KG_AVX512] = "avx512",
};

#ifdef KG_X86

/*
 * The kernel is asked, not the CPU, since its command line can hide features. A
 * hypervisor may also offer an instruction whose registers it leaves turned off.
 * GCC's test covers that, and so does the host of user-mode Linux.
 */
#if defined(__KERNEL__) && !defined(CONFIG_UML)
#define registers_on(state) \
	cpu_has_xfeatures(XFEATURE_MASK_SSE | XFEATURE_MASK_##state, NULL)
#else
#define registers_on(state) true
#endif

#ifdef __KERNEL__
#include <asm/cpufeature.h>
#define cpu_detect() ((void)0)
#define cpu_supports(linux_name, gcc_name) \
	boot_cpu_has(X86_FEATURE_##linux_name)
#else
#define cpu_detect() __builtin_cpu_init()
#define cpu_supports(linux_name, gcc_name) __builtin_cpu_supports(gcc_name)
#endif

static enum kg_simd_level best_path(void)
{
	cpu_detect();
	if (!cpu_supports(AVX2, "avx2") || !cpu_supports(BMI2, "bmi2") ||
	    !registers_on(YMM))
		return KG_PORTABLE;
	if (cpu_supports(AVX512F, "avx512f") &&
	    cpu_supports(AVX512BW, "avx512bw") &&
	    cpu_supports(AVX512DQ, "avx512dq") &&
	    cpu_supports(AVX512VL, "avx512vl") &&
	    cpu_supports(AVX512VBMI, "avx512vbmi") &&
	    cpu_supports(AVX512_VBMI2, "avx512vbmi2") &&
	    cpu_supports(AVX512IFMA, "avx512ifma") &&
	    cpu_supports(GFNI, "gfni") && registers_on(AVX512))
		return KG_AVX512;
	return KG_AVX2;
}

/*
 * ADX is bit 19 of EBX in CPUID's leaf 7, which every CPU with AVX2 has. The
 * answer is kept, as CPUID takes tens of microseconds in a virtual machine.
 */
static bool has_adx(void)
{
	static u32 features;

	if (!features) {
		u32 eax = 7, ecx = 0, edx;

		__asm__("cpuid"
			: "+a"(eax), "=b"(features), "+c"(ecx), "=d"(edx));
	}
	return features >> 19 & 1;
}

#else
#define best_path() KG_PORTABLE
#define has_adx() false
#endif

int kg_simd_select(const char *name)
{
	const size_t best = best_path();
	size_t path = best;

	if (name && *name && strcmp(name, "auto")) {
		for (path = 0; strcmp(name, path_names[path]); path++)
			if (path == ARRAY_SIZE(path_names) - 1)
				return -EINVAL;
		if (path > best)
			return -ENODEV;
	}
	kg_simd_selected = (enum kg_simd_level)path;
	kg_use_adx = path != KG_PORTABLE && has_adx();
	return 0;
}

const char *kg_simd_name(enum kg_simd_level path)
{
	return path_names[path];
}
