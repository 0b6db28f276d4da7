/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Vector registers from C, without <immintrin.h>, which the kernel cannot use.
 *
 * The compiler's vector types provide ^, &, |, +, - and shifts, and a cast
 * between two types of one size costs nothing. Any other instruction is a line
 * of inline assembly. Only a function marked __avx2 or __avx512 may use these
 * types, and only between kg_simd_begin() and kg_simd_end().
 *
 * Sparse treats a vector as a scalar, and so rejects subscripts and
 * initialisers. Constants are therefore loaded from memory, and a zero vector
 * is written x & 0.
 */
#ifndef KG_VEC_H
#define KG_VEC_H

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

/*
 * The constraint for an operand that may be in a register or in memory. When
 * clang has that choice it always takes memory, so it is not given the choice.
 */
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
#define VEC_MEMORY(target, type, bits)                                       \
	typedef type type##_any __aligned(1) __attribute__((__may_alias__)); \
	static __always_inline target type load##bits(const void *p)         \
	{                                                                    \
		return *(const type##_any *)p;                               \
	}                                                                    \
	static __always_inline target void store##bits(void *p, type v)      \
	{                                                                    \
		*(type##_any *)p = v;                                        \
	}

/* clang-format off */
VEC_MEMORY(__avx2, u8x16, 128)
VEC_MEMORY(__avx2, u8x32, 256)
VEC_MEMORY(__avx512, u8x64, 512)

/*
 * shuffle(table, index)[i] = table[index[i] & 15], within each 128-bit lane. An
 * index with bit 7 set gives 0.
 */
VEC_OP2(__avx2, u8x16, shuffle128, "vpshufb")
VEC_OP2(__avx2, u8x32, shuffle256, "vpshufb")
VEC_OP2(__avx512, u8x64, shuffle512, "vpshufb")

/* permute512(index, table)[i] = table[index[i] & 63] */
VEC_OP2(__avx512, u8x64, permute512, "vpermb")

/*
 * affine512(x, matrices) multiplies each byte of x by the 8x8 bit matrix in the
 * same 64-bit word of matrices.
 */
VEC_OP2(__avx512, u8x64, affine512, "vgf2p8affineqb $0,")

/* This multiplies bytes in the field of AES, modulo x^8 + x^4 + x^3 + x + 1. */
VEC_OP2(__avx512, u8x64, gf_mul512, "vgf2p8mulb")

/* permute2_512(index, low, high) is permute512() with a table of 128 bytes. */
VEC_OP3(__avx512, u8x64, permute2_512, "vpermi2b")

/* select512(mask, a, b) = (mask & a) | (~mask & b) */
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
 * Looks up each byte of @x in a table of 256 bytes, which is held in four
 * registers. Bit 7 of each byte selects the half of the table. It is spread
 * over the byte by clamping to [-1, 0], which is faster than filling a mask
 * register.
 */
static __always_inline __avx512 u8x64 lookup512(const u8x64 table[4], u8x64 x)
{
	const u8x64 is_high = max_signed512(min_signed512(x, x & 0), x | 0xff);

	return select512(is_high, permute2_512(x, table[2], table[3]),
			 permute2_512(x, table[0], table[1]));
}

/*
 * The same lookup, for code that has many independent vectors. Its latency is
 * higher, but on Intel it takes 7 micro-operations in place of 9, since there a
 * VPERMI2B takes 3. Bits 6 and 7 of each byte select one of four VPERMB.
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
