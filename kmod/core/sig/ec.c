// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Scalar multiplication on the curves. The base point P uses the comb of
 * domain.h. Any other point Q uses a table of its odd multiples: with fixed
 * windows for a secret scalar, and in non-adjacent form for a public one.
 */
#include "kmod/core/sig/ec.h"
#include "kmod/core/sig/element.h"

/* The table holds Q, 3Q, ..., 15Q. */
#define WINDOW 4
#define ODD_MULTIPLES (1 << (WINDOW - 1))

/* How many bits the comb covers. A recoded scalar has this many signs. */
#define SPAN(limbs) (KG_COMB_TEETH * KG_COMB_SPACING * (limbs))

_Static_assert(KG_COMB_ENTRIES <= KG_LOOKUP_MAX, "the comb is too wide");

struct multiplier {
	struct kg_ec ec;
	struct kg_point addend;
	struct kg_point odd[ODD_MULTIPLES];
	u64 entry[3 * KG_LIMBS];
	u64 signs[KG_LIMBS + 1];
	s8 naf[64 * KG_LIMBS + 1];
};

_Static_assert(sizeof(struct multiplier) <= sizeof(struct kg_scratch),
	       "the scratch area is too small");

enum secrecy {
	SECRET,
	PUBLIC
};

static struct multiplier *init_multiplier(const struct kg_domain *dom,
					  struct kg_scratch *scratch,
					  enum secrecy secrecy)
{
	struct multiplier *m = (struct multiplier *)scratch;

	m->ec.dom = dom;
	m->ec.p = dom->p;
	m->ec.p.public = secrecy == PUBLIC;
	return m;
}

static void set_neutral(struct kg_ec *ec)
{
	const struct kg_field *f = &ec->p;

	memset(&ec->sum, 0, sizeof(ec->sum));
	kg_limbs_copy(ec->sum.y, f->one, f->limbs);
	if (ec->dom->d)
		kg_limbs_copy(ec->sum.z, f->one, f->limbs);
}

static void double_sum(struct kg_ec *ec, bool addition_follows)
{
	if (ec->dom->d)
		kg_edwards_double(ec, addition_follows);
	else
		kg_weierstrass_double(ec);
}

static void add(struct kg_ec *ec, const struct kg_point *b, unsigned int flags)
{
	if (ec->dom->d)
		kg_edwards_add(ec, b, flags);
	else
		kg_weierstrass_add(ec, b, flags);
}

/*
 * Adds m->addend, or subtracts it if the mask @minus is set. The negative of a
 * point is (-u, v) in the Edwards form, and (x, -y) in the Weierstrass form.
 */
static void add_signed(struct multiplier *m, u64 minus, unsigned int flags)
{
	const struct kg_field *f = &m->ec.p;

	if (m->ec.dom->d) {
		kg_field_negate(f, m->addend.x, minus);
		kg_field_negate(f, m->addend.t, minus);
	} else {
		kg_field_negate(f, m->addend.y, minus);
	}
	add(&m->ec, &m->addend, flags);
}

/* Copies the sum to @r, with the member t as an addend needs it. */
static void make_addend(const struct kg_ec *ec, struct kg_point *r)
{
	const struct kg_domain *dom = ec->dom;

	*r = ec->sum;
	if (dom->d)
		kg_field_mul(&ec->p, r->t, r->t, dom->d);
	else
		kg_field_sqr(&ec->p, r->t, r->z);
}

/* Sets the sum to @pub. Returns whether that is a point of order q. */
static bool import_point(struct kg_ec *ec, const u8 *pub)
{
	const struct kg_domain *dom = ec->dom;
	const struct kg_field *f = &ec->p;
	u64 *left = ec->tmp[0], *right = ec->tmp[1];
	struct kg_point *p = &ec->sum;

	if (!kg_field_from_le(f, p->x, pub) ||
	    !kg_field_from_le(f, p->y, pub + 8 * f->limbs))
		return false;
	kg_limbs_copy(p->z, f->one, f->limbs);

	/* The point must satisfy y^2 = x^3 + ax + b. */
	kg_field_sqr(f, left, p->y); /* y^2 */
	kg_field_sqr(f, right, p->x); /* x^2 */
	kg_field_add(f, right, right, dom->a); /* x^2 + a */
	kg_field_mul(f, right, right, p->x); /* x^3 + ax */
	kg_field_add(f, right, right, dom->b); /* x^3 + ax + b */
	if (memcmp(left, right, 8 * f->limbs))
		return false;
	/* A curve with no Edwards form has q points, so that is enough. */
	return !dom->d || kg_edwards_import(ec);
}

static void export_point(struct kg_ec *ec, u8 *out)
{
	const size_t n = ec->p.limbs;

	if (ec->dom->d)
		kg_edwards_export(ec);
	else
		kg_weierstrass_export(ec);
	kg_limbs_to_le(out, ec->sum.x, n);
	kg_limbs_to_le(out + 8 * n, ec->sum.y, n);
}

/* The sum is the public point Q. Sets m->odd[i] = (2i + 1) Q. */
static void make_odd_multiples(struct multiplier *m)
{
	struct kg_ec *ec = &m->ec;
	struct kg_point *saved = &m->odd[1];
	int i;

	make_addend(ec, &m->odd[0]); /* Q */
	*saved = ec->sum;
	double_sum(ec, true);
	make_addend(ec, &m->addend); /* 2Q */
	ec->sum = *saved;
	for (i = 1; i < ODD_MULTIPLES; i++) {
		add(ec, &m->addend, 0);
		make_addend(ec, &m->odd[i]);
	}
}

/*
 * Recodes @k as the sum of +/-2^i over all i below SPAN. No digit is zero, so
 * the work does not depend on @k. Such a sum is odd, so q is first added to an
 * even @k. Bit i of the result is set for plus:
 *
 *	signs = (k - 1) / 2 + 2^(SPAN - 1)
 */
static void recode_signs(struct multiplier *m, const u64 *k)
{
	const struct kg_field *q = &m->ec.dom->q;
	const size_t n = q->limbs;
	u64 *signs = m->signs;
	size_t i;

	kg_limbs_copy(signs, k, n);
	signs[n] = kg_limbs_add(signs, q->p, kg_mask(~k[0] & 1), n);
	for (i = 0; i < n; i++)
		signs[i] = signs[i] >> 1 | signs[i + 1] << 63;
	signs[n] = 1ULL << (SPAN(n) - 1) % 64;
}

/*
 * Reads @count signs from bit @at on, @step bits apart, and returns a table
 * index. Tables hold only the sums whose top sign is plus. For the others, the
 * signs are inverted and the mask @minus is set, to negate the entry.
 */
static u64 signed_digit(const struct multiplier *m, size_t at, size_t step,
			unsigned int count, u64 *minus)
{
	u64 digit = 0;
	unsigned int i;

	for (i = 0; i < count; i++, at += step)
		digit |= (m->signs[at / 64] >> at % 64 & 1) << i;
	*minus = ~kg_mask(digit >> (count - 1));
	return (digit ^ *minus) & ((1U << (count - 1)) - 1);
}

/* Adds one entry from each block of the comb. */
static void add_comb_column(struct multiplier *m, size_t column)
{
	const struct kg_domain *dom = m->ec.dom;
	const size_t n = dom->p.limbs, size = (dom->d ? 3 : 2) * n;
	size_t block;

	for (block = 0; block < n; block++) {
		const u64 *table = dom->comb + block * KG_COMB_ENTRIES * size;
		const u64 *entry = m->entry;
		u64 minus;
		const u64 index = signed_digit(m, SPAN(block) + column,
					       KG_COMB_SPACING, KG_COMB_TEETH,
					       &minus);

		if (m->ec.p.public)
			entry = table + index * size;
		else
			kg_limbs_lookup(m->entry, table, KG_COMB_ENTRIES, index,
					size);
		kg_limbs_copy(m->addend.x, entry, n);
		kg_limbs_copy(m->addend.y, entry + n, n);
		if (dom->d)
			kg_limbs_copy(m->addend.t, entry + 2 * n, n);
		add_signed(m, minus,
			   KG_EC_AFFINE | (block == n - 1 ? KG_EC_LAST : 0));
	}
}

static bool ec_check(const struct kg_domain *dom, const u8 *pub,
		     struct kg_scratch *scratch)
{
	return import_point(&init_multiplier(dom, scratch, PUBLIC)->ec, pub);
}

/* k P is the sum of 2^column times each column's entries, by Horner's rule. */
static void ec_mul_base(const struct kg_domain *dom, u8 *out, const u64 *k,
			struct kg_scratch *scratch)
{
	struct multiplier *m = init_multiplier(dom, scratch, SECRET);
	size_t column = KG_COMB_SPACING;

	recode_signs(m, k);
	set_neutral(&m->ec);
	while (column--) {
		add_comb_column(m, column);
		if (column)
			double_sum(&m->ec, true);
	}
	export_point(&m->ec, out);
}

/* k Q is computed from the top down, with one addition in WINDOW doublings. */
static int ec_mul(const struct kg_domain *dom, u8 *out, const u64 *k,
		  const u8 *pub, struct kg_scratch *scratch)
{
	struct multiplier *m = init_multiplier(dom, scratch, PUBLIC);
	size_t at = SPAN(dom->q.limbs);
	u64 minus;

	if (!import_point(&m->ec, pub))
		return -EINVAL;
	make_odd_multiples(m);

	/* The table depends only on Q, but the rest depends on the secret k. */
	m->ec.p.public = false;
	recode_signs(m, k);
	set_neutral(&m->ec);
	while (at--) {
		double_sum(&m->ec, at % WINDOW == 0);
		if (at % WINDOW)
			continue;
		/*
		 * The signs of index j sum to 2j + 1, and m->odd[j] is that
		 * multiple of Q.
		 */
		kg_limbs_lookup((u64 *)&m->addend, (const u64 *)m->odd,
				ODD_MULTIPLES,
				signed_digit(m, at, 1, WINDOW, &minus),
				sizeof(m->addend) / sizeof(u64));
		add_signed(m, minus, KG_EC_LAST);
	}
	export_point(&m->ec, out);
	return 0;
}

/*
 * Recodes the public @k in width-5 non-adjacent form: k is the sum of naf[i]
 * 2^i, each digit is 0 or an odd number from -15 to 15, and at least WINDOW
 * zeros follow each digit that is not 0.
 */
static void recode_naf(s8 *naf, const u64 *k, size_t n)
{
	unsigned int carry = 0;
	size_t at = 0;

	memset(naf, 0, 64 * n + 1);
	while (at <= 64 * n) {
		const int digit =
			(kg_limbs_bits(k, n, at) & ((2 << WINDOW) - 1)) + carry;

		if (digit & 1) {
			carry = digit >> WINDOW;
			naf[at] = digit - (int)(carry << (WINDOW + 1));
			at += WINDOW;
		}
		at++;
	}
}

/*
 * Returns whether the sum's x is @r modulo q. With x = N / D, it tests c D = N
 * for each candidate c = r, r + q, ... below p, which avoids an inversion. The
 * point at infinity has D = 0, and matches nothing.
 */
static bool x_matches(struct multiplier *m, const u64 *r)
{
	const struct kg_domain *dom = m->ec.dom;
	const struct kg_field *f = &dom->p;
	u64 *numerator = m->ec.sum.x, *denominator = m->ec.sum.t;
	u64 *candidate = m->addend.x, *product = m->addend.y;

	if (dom->d)
		kg_edwards_x(&m->ec, numerator, denominator);
	else
		kg_field_sqr(f, denominator, m->ec.sum.z); /* x = X / Z^2 */
	if (kg_limbs_zero_mask(denominator, f->limbs))
		return false;

	kg_field_decode(f, numerator, numerator); /* N, plain */
	kg_limbs_copy(candidate, r, f->limbs);
	while (kg_limbs_below_mask(candidate, f->p, f->limbs)) {
		kg_field_mul(f, product, candidate, denominator); /* plain */
		if (!memcmp(product, numerator, 8 * f->limbs))
			return true;
		if (kg_limbs_add(candidate, dom->q.p, ~0ULL, f->limbs))
			break;
	}
	return false;
}

/*
 * Steps 6 and 7 of verification: C = z1 P + z2 Q, and x_C mod q must be r. Both
 * products share one chain of doublings: the comb's columns for z1 P are added
 * during the last KG_COMB_SPACING doublings of z2 Q.
 */
static int ec_verify(const struct kg_domain *dom, const u64 *z1, const u64 *z2,
		     const u8 *pub, const u64 *r, struct kg_scratch *scratch)
{
	struct multiplier *m = init_multiplier(dom, scratch, PUBLIC);
	size_t at = 64 * dom->q.limbs + 1;

	if (!import_point(&m->ec, pub))
		return -EINVAL;
	make_odd_multiples(m);
	recode_signs(m, z1);
	recode_naf(m->naf, z2, dom->q.limbs);
	while (at > KG_COMB_SPACING && !m->naf[at - 1])
		at--;

	set_neutral(&m->ec);
	while (at--) {
		const s32 digit = (s32)m->naf[at];
		const bool comb = at < KG_COMB_SPACING;
		const unsigned int flags = comb ? 0 : KG_EC_LAST;

		double_sum(&m->ec, digit || comb);
		if (digit > 0) {
			add(&m->ec, &m->odd[digit / 2], flags);
		} else if (digit < 0) {
			m->addend = m->odd[-digit / 2];
			add_signed(m, ~0ULL, flags);
		}
		if (comb)
			add_comb_column(m, at);
	}
	return x_matches(m, r) ? 0 : -EKEYREJECTED;
}

const struct kg_element_ops kg_ec_ops = {
	.check = ec_check,
	.mul_base = ec_mul_base,
	.mul = ec_mul,
	.verify = ec_verify,
};
