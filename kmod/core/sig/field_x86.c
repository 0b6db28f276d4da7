// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Calls the function of field_mulx.S that suits a field's shape. */
#include "kmod/core/sig/field.h"
#include "kmod/core/sig/field_mulx.h"

void kg_field_mul_adx(u64 *r, const u64 *a, const u64 *b,
		      const struct kg_field *f)
{
	if (f->shape == KG_FOLD_256)
		kg_adx_mul_fold_256(r, a, b, f->factor, f->public);
	else if (f->shape == KG_FOLD_512)
		kg_adx_mul_fold_512(r, a, b, f->factor, f->public);
	else if (f->shape == KG_MONTGOMERY_256)
		kg_adx_mul_montgomery_256(r, a, b, f->factor, f->p);
	else if (f->shape == KG_MONTGOMERY_512)
		kg_adx_mul_montgomery_512(r, a, b, f->factor, f->p);
	else
		kg_adx_mul_montgomery_1024(r, a, b, f->factor, f->p);
}

void kg_field_sqr_adx(u64 *r, const u64 *a, const struct kg_field *f)
{
	if (f->shape == KG_FOLD_256)
		kg_adx_sqr_fold_256(r, a, NULL, f->factor, f->public);
	else if (f->shape == KG_FOLD_512)
		kg_adx_sqr_fold_512(r, a, NULL, f->factor, f->public);
	else if (f->shape == KG_MONTGOMERY_256)
		kg_adx_sqr_montgomery_256(r, a, NULL, f->factor, f->p);
	else if (f->shape == KG_MONTGOMERY_512)
		kg_adx_sqr_montgomery_512(r, a, NULL, f->factor, f->p);
	else
		kg_adx_mul_montgomery_1024(r, a, a, f->factor, f->p);
}

void kg_field_add_adx(u64 *r, const u64 *a, const u64 *b,
		      const struct kg_field *f)
{
	if (f->public && f->shape == KG_FOLD_256)
		kg_adx_add_fold_256(r, a, b, f->factor, f->public);
	else if (f->public && f->shape == KG_FOLD_512)
		kg_adx_add_fold_512(r, a, b, f->factor, f->public);
	else if (f->limbs == 4)
		kg_adx_add_256(r, a, b, f->p);
	else
		kg_adx_add_512(r, a, b, f->p);
}

void kg_field_sub_adx(u64 *r, const u64 *a, const u64 *b,
		      const struct kg_field *f)
{
	if (f->shape == KG_FOLD_256)
		kg_adx_sub_fold_256(r, a, b, f->factor, f->public);
	else if (f->shape == KG_FOLD_512)
		kg_adx_sub_fold_512(r, a, b, f->factor, f->public);
	else if (f->limbs == 4)
		kg_adx_sub_256(r, a, b, f->p);
	else
		kg_adx_sub_512(r, a, b, f->p);
}

void kg_field_half_adx(u64 *r, const u64 *a, const struct kg_field *f)
{
	if (f->limbs == 4)
		kg_adx_half_256(r, a, NULL, f->p);
	else
		kg_adx_half_512(r, a, NULL, f->p);
}
