/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The serial modes of GOST 28147-89 and Magma, at either vector width:
 *
 *   CBC and the MAC:  state = E(state ^ in[i])
 *   CFB:              state = E(state) ^ in[i]
 *
 * Each path holds half a block in the form that makes its round fastest. The
 * including file defines to_serial_form(), which must be linear, its inverse
 * from_serial_form(), serial_subkey() and serial_round().
 */
#ifndef KG_GOST28147_SERIAL_H
#define KG_GOST28147_SERIAL_H

static __always_inline __vec void run_chain(const struct kg_block_key *key,
					    unsigned int rounds, bool feedback,
					    u8 *state, u8 *out, const u8 *in,
					    size_t len)
{
	const struct kg_sbox *sbox = key->cipher->sbox;
	/*
	 * Every mode XORs a block of input into the result of the rounds. For
	 * CFB that is the current block, and for the others it is the next.
	 */
	const size_t ahead = feedback ? 0 : BLOCK_BYTES;
	const u64 first = kg_gost28147_load(key, state) ^
			  (ahead ? kg_gost28147_load(key, in) : 0);
	vec64 n1 = to_serial_form(first), n2 = to_serial_form(first >> 32),
	      old_n1;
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
			old_n1 = n1;
			n1 = serial_round(sbox, n2, n1,
					  k[kg_gost28147_subkey(i, false)]);
			n2 = old_n1;
		}
		/* The 32nd round does not swap the halves. */
		if (rounds == KG_GOST28147_ROUNDS) {
			n2 = serial_round(sbox, n2 ^ to_serial_form(data >> 32),
					  n1, k[0]);
			n1 ^= to_serial_form(data);
		} else {
			old_n1 = n1;
			n1 = serial_round(sbox, n2 ^ to_serial_form(data), n1,
					  k[7]);
			n2 = old_n1 ^ to_serial_form(data >> 32);
		}
		if (out)
			kg_gost28147_store(key, out + at,
					   (from_serial_form(n2) << 32 |
					    from_serial_form(n1)) ^
						   (ahead ? data : 0));
	}
	kg_gost28147_store(key, state,
			   from_serial_form(n2) << 32 | from_serial_form(n1));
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
