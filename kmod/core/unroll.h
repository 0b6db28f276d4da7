/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Loop unrolling, for gcc, clang and sparse. */
#ifndef KG_UNROLL_H
#define KG_UNROLL_H

/* Unrolls the loop that follows, so that its arrays can live in registers. */
#ifdef __CHECKER__
#define kg_unroll
#elif defined(__clang__)
#define kg_unroll _Pragma("unroll")
#else
#define kg_unroll _Pragma("GCC unroll 64")
#endif

#endif
