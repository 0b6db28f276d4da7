/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The serial modes of GOST 28147-89 and Magma at either vector width. Each path
 * holds half a block in a form that suits it: the includer defines spread(),
 * which is linear, gather(), which undoes it, serial_subkey() and
 * serial_round().
 */
#ifndef KG_X86_GOST28147_SERIAL_H
#define KG_X86_GOST28147_SERIAL_H

static __always_inline __vec void run_chain(const struct kg_block_key *key,
					    unsigned int rounds, bool feedback,
					    u8 *state, u8 *out, const u8 *in,
					    size_t len)
{
	const struct kg_sbox *sbox = key->cipher->sbox;
	/* CFB adds a block after its rounds; the others, after the ones before. */
	const size_t ahead = feedback ? 0 : BLOCK_BYTES;
	const u64 first = kg_gost28147_load(key, state) ^
			  (ahead ? kg_gost28147_load(key, in) : 0);
	vec64 n1 = spread(first), n2 = spread(first >> 32), older;
	u64 subkeys[8];
	const u64 *k = subkeys;
	unsigned int i;
	size_t at;

	for_each_vec(i, 8)
		subkeys[i] = serial_subkey(key->words[i]);
	for (at = 0; at < len; at += BLOCK_BYTES) {
		const u64 data =
			at + ahead < len ?
				kg_gost28147_load(key, in + at + ahead) :
				0;

		for_each_vec(i, rounds - 1) {
			vec_reread(k);
			older = n1;
			n1 = serial_round(sbox, n2, n1,
					  k[kg_gost28147_subkey(i, false)]);
			n2 = older;
		}
		/* The 32nd round does not swap the halves. */
		if (rounds == KG_GOST28147_ROUNDS) {
			n2 = serial_round(sbox, n2 ^ spread(data >> 32), n1,
					  k[0]);
			n1 ^= spread(data);
		} else {
			older = n1;
			n1 = serial_round(sbox, n2 ^ spread(data), n1, k[7]);
			n2 = older ^ spread(data >> 32);
		}
		if (out)
			kg_gost28147_store(key, out + at,
					   (gather(n2) << 32 | gather(n1)) ^
						   (ahead ? data : 0));
	}
	kg_gost28147_store(key, state, gather(n2) << 32 | gather(n1));
	memzero_explicit(subkeys, sizeof(subkeys));
}

static __vec void chain(const struct kg_block_key *key, enum kg_block_op op,
			u8 *state, u8 *out, const u8 *in, size_t len)
{
	if (op == KG_OP_IMIT)
		run_chain(key, KG_IMIT_ROUNDS, false, state, NULL, in, len);
	else
		run_chain(key, KG_GOST28147_ROUNDS, op == KG_OP_CFB_ENCRYPT,
			  state, out, in, len);
}

#endif
