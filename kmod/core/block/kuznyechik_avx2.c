// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Kuznyechik with AVX2. kuznyechik.c gives the cipher's equations.
 *
 * VPSHUFB looks up a table of only 16 entries. A linear map of bytes takes two
 * such tables, one for each nibble. The S-box is computed in GF(16) with
 * logarithms, as scripts/gen/_pi_nibbles.py derives, and bytes are kept in the
 * basis that this needs. scripts/gen/kuznyechik_avx2.py makes the tables.
 */
#include "kmod/core/block/lanes256.h"

#define BLOCK_BYTES 16
#define BATCH_IN_MEMORY
/* Up to this length, it is faster to process the blocks one by one. */
#define UNSLICED_MAX_BYTES (8 * BLOCK_BYTES)

#include "kmod/core/block/block_batch.h"

#include "gen/kuznyechik_avx2.h"

/* clang-format off */
VEC_OP2(__vec, vec, add_saturating, "vpaddusb")
VEC_OP2(__vec, vec, minimum, "vpminub")
/* clang-format on */

static __always_inline __vec vec look_up(const u8 table[VEC_SIZE], vec index)
{
	return vec_shuffle(vec_load(table), index);
}

static __always_inline __vec vec high_nibbles(vec a)
{
	return (vec)((vec32)a >> 4) & 15;
}

static __always_inline __vec vec linear_map(const u8 tables[2][VEC_SIZE], vec a)
{
	return look_up(tables[0], a & 15) ^ look_up(tables[1], high_nibbles(a));
}

/*
 * Adds logarithms modulo 15. The value that stands for log(0) has bit 7 set,
 * and so has any sum with it, for which VPSHUFB gives zero.
 */
static __always_inline __vec vec add_logs(vec a, vec b)
{
	const vec sum = add_saturating(a, b);

	return minimum(sum, sum - 15);
}

/*
 * Subtracts logarithms modulo 15. The tables' values for log(0) are chosen so
 * that any difference with one of them has bit 7 set.
 */
static __always_inline __vec vec subtract_logs(vec a, vec b)
{
	const vec difference = a - b;

	return minimum(difference, difference + 15);
}

/* Looks up the bytes below 16, and gives zero for the rest. */
static __always_inline __vec vec look_up_small(const u8 table[VEC_SIZE], vec a)
{
	return look_up(table, add_saturating(a, vec_zero() + 0x70));
}

/*
 * The low and high nibbles of @x are a and b, in GF(16). With u = a / b,
 *
 *   pi(x) = FIRST[COSET[u]] ^ SECOND[b * TWIST[u]]   if b != 0
 *   pi(x) = FIRST[a]                                 if b == 0
 */
static __always_inline __vec vec pi(vec x)
{
	const vec log_b = look_up(divisor_logs, high_nibbles(x));
	const vec log_u = subtract_logs(look_up(dividend_logs, x & 15), log_b);
	const vec log_twisted = subtract_logs(look_up(twist, log_u), log_b);

	return (look_up_small(subfield, x) ^ look_up(coset, log_u)) ^
	       look_up(in_coset, log_twisted);
}

/*
 * The low nibble of y ^ pi(0) identifies u, and its high nibble gives b *
 * TWIST[u]. Dividing by TWIST[u] gives b, and then a = b * u.
 */
static __always_inline __vec vec pi_inverse(vec y)
{
	const vec x = y ^ PI_OF_ZERO, c = x & 15;
	const vec log_b = add_logs(look_up(within_logs, high_nibbles(x)),
				   look_up(inverse_twist_logs, c));
	const vec log_a = add_logs(log_b, look_up(ratio_logs, c));

	return (look_up_small(subfield_inverse, x) ^ look_up(from_b, log_b)) ^
	       look_up(from_a, log_a);
}

/*
 * Return: L(@a) ^ @addend, or the same with L^-1, for one block that is in both
 * lanes.
 *
 * L's matrix is the sum of 2^n * B[n], for n from 0 to 7, where each B[n] is a
 * matrix of bits. Each lane computes four of those terms. sums[w] holds all 16
 * XORs of the four bytes of word w, so B[n] * @a is four lookups in sums[].
 */
static __always_inline __vec vec linear(vec a, vec addend, bool inverse)
{
	vec pairs[2], sums[4], part[4];
	unsigned int i;

	for_each_vec(i, 2)
		pairs[i] = vec_shuffle(a, vec_load(pair_picks[i][0])) ^
			   vec_shuffle(a, vec_load(pair_picks[i][1]));
	for_each_vec(i, 4)
		sums[i] = vec_shuffle(pairs[i / 2],
				      vec_load(sum_picks[i % 2][0])) ^
			  vec_shuffle(pairs[i / 2],
				      vec_load(sum_picks[i % 2][1]));
	for_each_vec(i, 4) {
		const u8(*rows)[VEC_SIZE] = bit_matrices[inverse][i];
		const vec low = vec_shuffle(sums[0], vec_load(rows[0])) ^
				vec_shuffle(sums[1], vec_load(rows[1]));
		const vec high = vec_shuffle(sums[2], vec_load(rows[2])) ^
				 vec_shuffle(sums[3], vec_load(rows[3]));

		part[i] = linear_map(powers[inverse][i], low ^ high);
	}
	a = (part[0] ^ part[1]) ^ (part[2] ^ part[3]);
	return (a ^ addend) ^ swap_lanes256(a);
}

static __always_inline __vec vec to_basis(vec a, bool inverse)
{
	return linear_map(enter[inverse], a);
}

static __always_inline __vec vec from_basis(vec a, bool inverse)
{
	return linear_map(leave[inverse], a);
}

static __always_inline __vec vec ls(vec a, vec addend)
{
	return linear(pi(a), addend, false);
}

#include "kmod/core/block/kuznyechik_serial.h"
#include "kmod/core/block/kuznyechik_sliced.h"

/*
 * Return: @sum ^ linear_map(@tables, @a). In assembly this needs only one spare
 * register, which leaves the others for the tables.
 */
static __always_inline __vec vec add_product(vec sum, const vec tables[2],
					     vec a)
{
	vec high;

	__asm__ volatile(
		"vpsrlw $4, %1, %2; vpand %5, %1, %1; vpand %5, %2, %2;"
		"vpshufb %1, %3, %1; vpshufb %2, %4, %2;"
		"vpxor %2, %1, %1; vpxor %1, %0, %0"
		: "+x"(sum), "+&x"(a), "=&x"(high)
		: "x"(tables[0]), "x"(tables[1]), "x"(vec_zero() + 15));
	return sum;
}

static __always_inline __vec void shift_register(vec v[SLICES], bool inverse)
{
	const u8(*tables)[2][VEC_SIZE] = taps[inverse];
	vec by[ARRAY_SIZE(taps[0])][2] __batch;
	unsigned int step, i;

	vec_reread(tables);
	for_each_vec(i, 2 * ARRAY_SIZE(by))
		by[i / 2][i % 2] = vec_load(tables[i / 2][i % 2]);
	for_each_vec(step, SLICES) {
		const vec pair2 = CELL_PAIR(2);
		vec sum = pair2 ^ CELL(15) ^ CELL_PAIR(6);

		sum = add_product(sum, by[BY_251], CELL(7));
		sum = add_product(sum, by[BY_192], CELL_PAIR(5));
		sum = add_product(sum, by[BY_194], CELL_PAIR(4));
		sum = add_product(sum, by[BY_16], pair2 ^ CELL_PAIR(3));
		sum = add_product(sum, by[BY_32], CELL_PAIR(1));
		CELL(15) = add_product(sum, by[BY_148], pair2 ^ CELL_PAIR(0));
		/*
		 * This keeps the slices in memory, without copies on the stack.
		 */
		__asm__ volatile("" : "+m"(*(vec(*)[SLICES])v));
	}
}

/* This is not inlined, so that it can keep all its tables in registers. */
static noinline_for_stack __vec void
substitute_slices(vec v[SLICES], const u32 key[SLICES], bool inverse)
{
	unsigned int i;

	if (inverse)
		for (i = 0; i < SLICES; i++)
			v[i] = (vec)((vec32)pi_inverse(v[i]) ^ key[i]);
	else
		for (i = 0; i < SLICES; i++)
			v[i] = pi((vec)((vec32)v[i] ^ key[i]));
}

static noinline_for_stack __vec void crypt_one(const struct kg_block_key *key,
					       u8 *block, bool inverse)
{
	unsigned int round = KG_KUZNYECHIK_ROUND_KEYS - 1;
	vec a;

	if (!inverse) {
		store_block(block, encrypt_block(key, load_block(block)));
		return;
	}
	a = to_basis(vec_repeat(block), true) ^ round_key(key, round, true);
	while (round--)
		a = pi_inverse(linear(a, vec_zero(), true)) ^
		    round_key(key, round, true);
	vec_store_lane(block, from_basis(a, true));
}

static noinline_for_stack __vec void crypt_many(const struct kg_block_key *key,
						vec v[SLICES], bool inverse)
{
	if (inverse)
		crypt_slices(key, v, true);
	else
		crypt_slices(key, v, false);
}

static __vec void batch(const struct kg_block_key *key, enum kg_block_op op,
			const u8 *state, u8 *out, const u8 *in, size_t len)
{
	const bool inverse = kg_op_uses_inverse(op);
	vec v[SLICES] __batch;
	size_t at;

	batch_begin(v, SLICES, op, state, in, len);
	if (len > UNSLICED_MAX_BYTES)
		crypt_many(key, v, inverse);
	else
		for (at = 0; at < len; at += BLOCK_BYTES)
			crypt_one(key, (u8 *)v + at, inverse);
	batch_end(v, SLICES, op, state, out, in, len);
	memzero_explicit(v, sizeof(v));
}

const struct kg_block_vector kg_kuznyechik_avx2 = {
	.batch = batch,
	.batch_size = SLICES * VEC_SIZE,
	.chain = chain,
	.expand = expand,
};
