// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Inversion by division steps: Bernstein and Yang, "Fast constant-time gcd
 * computation and modular inversion", with delta starting at 1/2. One step maps
 * (delta, f, g), where f is odd, to
 *
 *	(1 - delta, g, (g - f) / 2)		if delta > 0 and g is odd,
 *	(1 + delta, f, (g + (g mod 2) f) / 2)	otherwise.
 *
 * It starts from f = p, g = a, d = 0 and e = 1, and keeps f = d a and g = e a
 * modulo p. After enough steps g is 0 and f is +/-1, so 1 / a is +/-d. A batch
 * of BITS steps depends only on the low words of f and g, and is applied to the
 * whole numbers as one matrix.
 */
#include "kmod/core/sig/field.h"

#ifdef __SIZEOF_INT128__
#define BITS 62
#define trailing_zeros __builtin_ctzll
typedef s64 sword;
typedef u64 uword;
#define wide __int128
#else
#define BITS 30
#define trailing_zeros __builtin_ctz
typedef s32 sword;
typedef u32 uword;
#define wide s64
#endif

/* A number is an array of BITS-bit words. The top word is signed. */
#define WORDS(limbs) (64 * (limbs) / BITS + 1)
#define WORD_MASK (((uword)1 << BITS) - 1)

/* This many steps are enough for any input, by Wuille's convex-hull bound. */
#define STEPS(limbs) ((45907 * 64 * (limbs) + 26313) / 19929)

/* One batch maps (f, g) to (u f + v g, q f + r g) / 2^BITS. */
struct matrix {
	sword u, v, q, r;
};

struct inversion {
	sword f[WORDS(KG_LIMBS)], g[WORDS(KG_LIMBS)];
	sword d[WORDS(KG_LIMBS)], e[WORDS(KG_LIMBS)];
	sword p[WORDS(KG_LIMBS)];
	struct matrix m;
};

/* Returns all ones if @x is negative. The barrier prevents a branch. */
static sword sign_mask(sword x)
{
	x >>= BITS + 1;
	__asm__("" : "+r"(x));
	return x;
}

/*
 * Computes the matrix of BITS steps in constant time, and returns the new
 * @zeta, which is -(delta + 1/2). |u| + |v| and |q| + |r| are at most 2^BITS.
 */
static sword divsteps(struct matrix *m, sword zeta, uword f, uword g)
{
	uword u = 1, v = 0, q = 0, r = 1;
	int i;

	for (i = 0; i < BITS; i++) {
		const uword delta_positive = sign_mask(zeta);
		const uword odd = kg_mask(g & 1);
		const uword exchange = delta_positive & odd;
		const uword next_f = f ^ ((f ^ g) & exchange);

		/* An odd g becomes g - f if delta > 0, and otherwise g + f. */
		g += ((f ^ delta_positive) - delta_positive) & odd;
		q += ((u ^ delta_positive) - delta_positive) & odd;
		r += ((v ^ delta_positive) - delta_positive) & odd;
		zeta = (zeta ^ exchange) - 1;
		f = next_f;
		/*
		 * On exchange, u + q is the old q. Doubling (u, v) offsets
		 * halving g.
		 */
		u = (u + (q & exchange)) << 1;
		v = (v + (r & exchange)) << 1;
		g >>= 1;
	}
	*m = (struct matrix){ u, v, q, r };
	return zeta;
}

/* (@a, @b) = (@b, @sign * @a) */
static __always_inline void exchange_words(uword *a, uword *b, uword sign)
{
	const uword old = *a;

	*a = *b;
	*b = sign * old;
}

/*
 * Computes the matrix of BITS steps in variable time, for public numbers. It
 * skips runs of zeros, and clears up to 6 bits of g at once. Here delta starts
 * at 1, and @eta is -delta.
 *
 * If @symbol is not NULL, an exchange does not negate, so f and g stay
 * positive. Bit 0 of *@symbol then flips whenever the Jacobi symbol (g | f)
 * changes sign.
 */
static __always_inline sword divsteps_vartime(struct matrix *m, sword eta,
					      uword f, uword g, uword *symbol)
{
	const uword sign = symbol ? 1 : -1;
	uword u = 1, v = 0, q = 0, r = 1, k;
	int left = BITS;

	for (;;) {
		const int zeros = trailing_zeros(g | (uword)1 << left);

		g >>= zeros;
		u <<= zeros;
		v <<= zeros;
		eta -= zeros;
		left -= zeros;
		/* (2 | f) is -1 if f is 3 or 5 modulo 8. */
		if (symbol)
			*symbol ^= zeros & (f >> 1 ^ f >> 2);
		if (!left)
			break;
		if (eta < 0) {
			/* Reciprocity negates if f and g are 3 modulo 4. */
			if (symbol)
				*symbol ^= (f & g) >> 1;
			eta = -eta;
			exchange_words(&f, &g, sign);
			exchange_words(&u, &q, sign);
			exchange_words(&v, &r, sign);
		}
		/* k = -g / f, since f (f^2 - 2) is -1 / f modulo 2^6. */
		k = f * g * (f * f - 2) & 63;
		k &= ~(uword)0 >> (BITS + 2 - min_t(sword, eta + 1, left));
		g += k * f;
		q += k * u;
		r += k * v;
	}
	*m = (struct matrix){ u, v, q, r };
	return eta;
}

/* (@x, @y) = (m (@x, @y) + p (@kx, @ky)) / 2^BITS. The division is exact. */
static __always_inline void transform(const struct inversion *s, sword *x,
				      sword *y, sword kx, sword ky, int words)
{
	const struct matrix m = s->m;
	wide cx = 0, cy = 0;
	int i;

	for (i = 0; i < words; i++) {
		cx += (wide)m.u * x[i] + (wide)m.v * y[i] + (wide)kx * s->p[i];
		cy += (wide)m.q * x[i] + (wide)m.r * y[i] + (wide)ky * s->p[i];
		if (i) {
			x[i - 1] = (uword)cx & WORD_MASK;
			y[i - 1] = (uword)cy & WORD_MASK;
		}
		cx >>= BITS;
		cy >>= BITS;
	}
	x[words - 1] = cx;
	y[words - 1] = cy;
}

/*
 * Returns the k for which @a d + @b e + k p is divisible by 2^BITS, and the
 * quotient stays in (-2p, p), as d and e are. @inverse is 1 / p mod 2^BITS.
 */
static sword multiple_of_p(const struct inversion *s, uword a, uword b,
			   uword inverse, int words)
{
	const uword k = (a & sign_mask(s->d[words - 1])) +
			(b & sign_mask(s->e[words - 1]));

	return k - ((inverse * (a * s->d[0] + b * s->e[0]) + k) & WORD_MASK);
}

/* Adds p to d if it is negative, and then negates d if @negate is set. */
static void normalise(struct inversion *s, sword negate, int words)
{
	const sword negative = sign_mask(s->d[words - 1]);
	sword carry = 0;
	int i;

	for (i = 0; i < words; i++) {
		carry += ((s->d[i] + (s->p[i] & negative)) ^ negate) - negate;
		s->d[i] = i < words - 1 ? (sword)(carry & WORD_MASK) : carry;
		carry >>= BITS;
	}
}

static void words_to_limbs(u64 *r, const sword *x, size_t limbs)
{
	size_t i;

	memset(r, 0, 8 * limbs);
	for (i = 0; i < WORDS(limbs); i++) {
		const size_t limb = BITS * i / 64, shift = BITS * i % 64;

		r[limb] |= (u64)x[i] << shift;
		if (limb + 1 < limbs)
			r[limb + 1] |= (u64)x[i] >> 1 >> (63 - shift);
	}
}

static void init_inversion(struct inversion *s, const struct kg_field *f,
			   const u64 *a)
{
	size_t i;

	memset(s, 0, sizeof(*s));
	s->e[0] = 1;
	for (i = 0; i < WORDS(f->limbs); i++) {
		s->p[i] = kg_limbs_bits(f->p, f->limbs, BITS * i) & WORD_MASK;
		s->f[i] = s->p[i];
		s->g[i] = kg_limbs_bits(a, f->limbs, BITS * i) & WORD_MASK;
	}
}

static bool equals(const sword *x, sword small, int words)
{
	while (--words)
		if (x[words])
			return false;
	return x[0] == small;
}

void kg_field_invert(const struct kg_field *f, u64 *r, const u64 *a)
{
	const int words = WORDS(f->limbs), steps = STEPS(f->limbs);
	struct inversion s;
	sword minus_delta = -1; /* rounded down: either zeta or eta */
	int i;

	init_inversion(&s, f, a);
	for (i = 0; f->public ? !equals(s.g, 0, words) : i < steps; i += BITS) {
		if (f->public)
			minus_delta = divsteps_vartime(&s.m, minus_delta,
						       s.f[0], s.g[0], NULL);
		else
			minus_delta =
				divsteps(&s.m, minus_delta, s.f[0], s.g[0]);
		transform(&s, s.f, s.g, 0, 0, words);
		transform(&s, s.d, s.e,
			  multiple_of_p(&s, s.m.u, s.m.v, f->inverse, words),
			  multiple_of_p(&s, s.m.q, s.m.r, f->inverse, words),
			  words);
	}
	/* d is in (-2p, p), and f d is the inverse. */
	normalise(&s, sign_mask(s.f[words - 1]), words); /* in (-p, p) */
	normalise(&s, 0, words); /* in [0, p) */
	words_to_limbs(r, s.d, f->limbs);
	kg_field_encode(f, r, r);
	memzero_explicit(&s, sizeof(s));
}

int kg_field_try_legendre(const struct kg_field *f, const u64 *a)
{
	int words = WORDS(f->limbs), i;
	struct inversion s;
	uword symbol = 0;
	sword eta = -1;

	/* These steps have no proven bound, so stop at twice STEPS. */
	init_inversion(&s, f, a);
	for (i = 0; i < 2 * STEPS((int)f->limbs); i += BITS) {
		eta = divsteps_vartime(&s.m, eta,
				       s.f[0] | (uword)s.f[1] << BITS,
				       s.g[0] | (uword)s.g[1] << BITS, &symbol);
		transform(&s, s.f, s.g, 0, 0, words);
		if (equals(s.f, 1, words))
			return symbol & 1 ? -1 : 1;
		if (words > 2 && !s.f[words - 1] && !s.g[words - 1])
			words--;
	}
	return 0;
}
