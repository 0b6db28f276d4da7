/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The functions of field_mulx.S. Those of one operand ignore @b. */
#ifndef KG_X86_FIELD_MULX_H
#define KG_X86_FIELD_MULX_H

#include "kmod/core/port.h"

typedef void kg_adx_fold(u64 *r, const u64 *a, const u64 *b, u64 factor,
			 bool public);
typedef void kg_adx_montgomery(u64 *r, const u64 *a, const u64 *b, u64 factor,
			       const u64 *p);
typedef void kg_adx_linear(u64 *r, const u64 *a, const u64 *b, const u64 *p);

kg_adx_fold kg_adx_mul_fold_256, kg_adx_mul_fold_512;
kg_adx_fold kg_adx_sqr_fold_256, kg_adx_sqr_fold_512;
kg_adx_fold kg_adx_add_fold_256, kg_adx_add_fold_512;
kg_adx_fold kg_adx_sub_fold_256, kg_adx_sub_fold_512;
kg_adx_montgomery kg_adx_mul_montgomery_256, kg_adx_mul_montgomery_512;
kg_adx_montgomery kg_adx_sqr_montgomery_256, kg_adx_sqr_montgomery_512;
kg_adx_montgomery kg_adx_mul_montgomery_1024;
kg_adx_linear kg_adx_add_256, kg_adx_add_512;
kg_adx_linear kg_adx_sub_256, kg_adx_sub_512;
kg_adx_linear kg_adx_half_256, kg_adx_half_512;

#endif
