/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Vector registers from C, without <immintrin.h>, which kbuild lacks.
 *
 * The compiler's vector types give ^, &, |, +, - and shifts, and a cast between
 * two of one size is free. Any other instruction is a line of inline assembly.
 * Only a function marked __avx2 or __avx512 may touch these types, and only
 * between kg_simd_begin() and kg_simd_end(). Sparse takes a vector for a
 * scalar, so there are no subscripts or initialisers: constants are loaded.
 */
#ifndef KG_X86_VEC_H
#define KG_X86_VEC_H

#include "kmod/core/port.h"
#include "kmod/core/unroll.h"

#define __avx2 __attribute__((__target__("avx2,bmi2")))
#define __avx512                                                         \
	__attribute__((__target__("avx2,bmi2,avx512f,avx512bw,avx512dq," \
				  "avx512vl,avx512vbmi,avx512vbmi2,"     \
				  "avx512ifma,gfni")))

typedef u8 u8x16 __attribute__((__vector_size__(16)));
typedef u8 u8x32 __attribute__((__vector_size__(32)));
typedef u8 u8x64 __attribute__((__vector_size__(64)));
typedef u16 u16x16 __attribute__((__vector_size__(32)));
typedef u16 u16x32 __attribute__((__vector_size__(64)));
typedef u32 u32x4 __attribute__((__vector_size__(16)));
typedef u32 u32x8 __attribute__((__vector_size__(32)));
typedef u32 u32x16 __attribute__((__vector_size__(64)));
typedef u64 u64x4 __attribute__((__vector_size__(32)));
typedef u64 u64x8 __attribute__((__vector_size__(64)));

/* A register or memory operand. Offered both, clang always picks memory. */
#ifdef __clang__
#define VEC_RM "v"
#else
#define VEC_RM "vm"
#endif

/* Defines name(a, b) as "insn dst, a, b", in Intel's order of operands. */
#define VEC_OP2(target, type, name, insn)                                  \
	static __always_inline target type name(type a, type b)            \
	{                                                                  \
		type r;                                                    \
                                                                           \
		__asm__(insn " %2, %1, %0" : "=v"(r) : "v"(a), VEC_RM(b)); \
		return r;                                                  \
	}

/* Defines name(a) as "insn dst, a". @insn may end in "$immediate,". */
#define VEC_OP1(target, type, name, insn)                      \
	static __always_inline target type name(type a)        \
	{                                                      \
		type r;                                        \
                                                               \
		__asm__(insn " %1, %0" : "=v"(r) : VEC_RM(a)); \
		return r;                                      \
	}

/* Defines name(a, b, c) as "insn a, b, c", which overwrites a. */
#define VEC_OP3(target, type, name, insn)                                  \
	static __always_inline target type name(type a, type b, type c)    \
	{                                                                  \
		__asm__(insn " %2, %1, %0" : "+v"(a) : "v"(b), VEC_RM(c)); \
		return a;                                                  \
	}

/* Defines load<bits>() and store<bits>(), which need no alignment. */
#define VEC_MEMORY(target, type, bits)                                  \
	typedef type type##_any                                         \
		__attribute__((__aligned__(1), __may_alias__));         \
	static __always_inline target type load##bits(const void *p)    \
	{                                                               \
		return *(const type##_any *)p;                          \
	}                                                               \
	static __always_inline target void store##bits(void *p, type v) \
	{                                                               \
		*(type##_any *)p = v;                                   \
	}

/* clang-format off */
VEC_MEMORY(__avx2, u8x16, 128)
VEC_MEMORY(__avx2, u8x32, 256)
VEC_MEMORY(__avx512, u8x64, 512)

/* (table, index), in each 128-bit lane. An index with bit 7 set gives 0. */
VEC_OP2(__avx2, u8x16, shuffle128, "vpshufb")
VEC_OP2(__avx2, u8x32, shuffle256, "vpshufb")
VEC_OP2(__avx512, u8x64, shuffle512, "vpshufb")

/* (index, table), across the whole register. */
VEC_OP2(__avx512, u8x64, permute512, "vpermb")

/* (bytes, matrices): each 64-bit lane has its own 8x8 bit matrix. */
VEC_OP2(__avx512, u8x64, affine512, "vgf2p8affineqb $0,")

/* Bytewise product in the field of AES. */
VEC_OP2(__avx512, u8x64, gf_mul512, "vgf2p8mulb")

/* (index, first half of the table, second half) */
VEC_OP3(__avx512, u8x64, permute2_512, "vpermi2b")

/* (mask, bits where it is set, bits where it is clear) */
VEC_OP3(__avx512, u8x64, select512, "vpternlogq $0xca,")

VEC_OP2(__avx512, u8x64, min_signed512, "vpminsb")
VEC_OP2(__avx512, u8x64, max_signed512, "vpmaxsb")
VEC_OP3(__avx512, u8x64, xor3_512, "vpternlogq $0x96,")
/* clang-format on */

static __always_inline __avx2 u8x32 swap_lanes256(u8x32 x)
{
	__asm__("vperm2i128 $1, %1, %1, %0" : "=x"(x) : "x"(x));
	return x;
}

/*
 * Looks each byte of @x up in a table of 256, held in four registers. A mask
 * register would do for the last step, but it is slower to fill.
 */
static __always_inline __avx512 u8x64 lookup512(const u8x64 table[4], u8x64 x)
{
	const u8x64 is_high = max_signed512(min_signed512(x, x & 0), x | 0xff);

	return select512(is_high, permute2_512(x, table[2], table[3]),
			 permute2_512(x, table[0], table[1]));
}

/*
 * The same, for many vectors at once. The wait is longer, but it takes Intel 7
 * micro-operations and not 9: there a VPERMI2B is 3.
 */
static __always_inline __avx512 u8x64 lookup_many512(const u8x64 table[4],
						     u8x64 x)
{
	u64 bit6, bit7;
	u8x64 r;

	__asm__("vpmovb2m %3, %2; vptestmb %4, %3, %1; vpermb %5, %3, %0;"
		"vpermb %6, %3, %0%{%1%}; kandq %1, %2, %1;"
		"vpermb %7, %3, %0%{%2%}; vpermb %8, %3, %0%{%1%}"
		: "=&v"(r), "=&Yk"(bit6), "=&Yk"(bit7)
		: "v"(x), "v"((x & 0) | 64), VEC_RM(table[0]), VEC_RM(table[1]),
		  VEC_RM(table[2]), VEC_RM(table[3]));
	return r;
}

#endif
