/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The choice between portable and vector code, and access to the vector unit.
 */
#ifndef KG_SIMD_H
#define KG_SIMD_H

#include "kmod/core/port.h"

/* The build defines KG_X86 when it includes the files for x86-64. */

enum kg_simd_level {
	KG_PORTABLE,
	KG_AVX2, /* with BMI2 */
	KG_AVX512, /* F, BW, DQ, VL, VBMI, VBMI2 and IFMA, with GFNI */
};

/*
 * The most bytes to process between kg_simd_begin() and kg_simd_end(). The
 * kernel disables preemption for that time.
 */
#define KG_SIMD_CHUNK 4096

/**
 * kg_simd_select() - choose the path for all later work
 * @name: "portable", "avx2" or "avx512"; or "auto", "" or NULL for the best
 *
 * Until this is called, the portable path runs. States and expanded keys are
 * the same on every path, so the path may change in mid-message.
 *
 * Return: 0, -EINVAL for an unknown name, or -ENODEV if the CPU lacks the path.
 */
int kg_simd_select(const char *name);
const char *kg_simd_name(enum kg_simd_level path);

extern enum kg_simd_level kg_simd_selected;

/* True if the CPU has MULX, ADCX and ADOX, and a vector path is selected. */
extern bool kg_use_adx;

#if defined(KG_X86) && defined(__KERNEL__)
#include <asm/fpu/api.h>
#include <crypto/internal/simd.h>

/*
 * Return: the path for this call. In an interrupt the vector unit may be in use
 * already, and then the portable path runs.
 */
static inline enum kg_simd_level kg_simd_level(void)
{
	return crypto_simd_usable() ? kg_simd_selected : KG_PORTABLE;
}

#define kg_simd_begin() kernel_fpu_begin()
#define kg_simd_end() kernel_fpu_end()
#else
static inline enum kg_simd_level kg_simd_level(void)
{
	return kg_simd_selected;
}

#define kg_simd_begin() ((void)0)
#define kg_simd_end() ((void)0)
#endif

#endif
