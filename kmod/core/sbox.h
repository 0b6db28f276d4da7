/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The S-boxes of GOST 28147-89, which GOST R 34.11-94 uses too. */
#ifndef KG_SBOX_H
#define KG_SBOX_H

#include "kmod/core/port.h"

/* These are in the order of SBOXES in scripts/gen/_sboxes.py. */
enum kg_sbox_id {
	KG_SBOX_TC26Z,
	KG_SBOX_CPA,
	KG_SBOX_CPB,
	KG_SBOX_CPC,
	KG_SBOX_CPD,
	KG_SBOX_TEST,
	KG_SBOX_HASH_CRYPTOPRO,
	KG_SBOX_HASH_TEST,
	KG_SBOX_COUNT
};

/**
 * struct kg_sbox - eight 4-bit substitutions, in the forms that the paths need
 * @low: [16 * i + x] is K_2i(x), for the low nibble of a word's byte i
 * @high: [16 * i + x] is K_2i+1(x) << 4, for the high nibble of byte i
 * @spread: [16 * n + x] is K_n(x), with its four bits at 0, 5, 6 and 7
 * @rotated: after the rotation by 11, [i][0] and [i][1] are what the low and
 *	high nibbles of byte i contribute to byte i + 1, and [i][2] is what the
 *	high nibble contributes to byte i + 2
 * @words: [x] is the substitution of a word whose eight nibbles are all x
 * @packed: [n] holds all 16 values of K_n. Rotating it right by 4 * x brings
 *	K_n(x) to the bits that nibble n occupies after the rotation by 11.
 * @table: [i][x] is the substitution of x as byte i of a word, rotated by 11
 * @name: such as "tc26z"
 * @oid: dotted decimal
 * @key_meshing: the set prescribes CryptoPro key meshing (RFC 4357, 11.1)
 *
 * K_n is the substitution of a word's nibble n, where nibble 0 is the lowest.
 *
 * A row holds no pointer, so that the loader need not copy these large tables
 * to relocate them each time that a program starts.
 */
struct kg_sbox {
	u8 low[64];
	u8 high[64];
	u8 spread[128];
	u8 rotated[4][3][16];
	u32 words[16];
	u64 packed[8];
	u32 table[4][256];
	char name[24];
	char oid[24];
	bool key_meshing;
} __aligned(64);

extern const struct kg_sbox kg_sboxes[KG_SBOX_COUNT];

/* Return: the row with this name or dotted OID, or NULL. */
const struct kg_sbox *kg_sbox_find(const char *name_or_oid);

/*
 * Return: rol32(K(@x), 11), where K substitutes each nibble (RFC 5830, 5.1).
 * This indexes memory by @x, so it is not for secrets.
 */
static __always_inline u32 kg_sbox_lookup(const struct kg_sbox *sbox, u32 x)
{
	return sbox->table[0][x & 0xff] ^ sbox->table[1][x >> 8 & 0xff] ^
	       sbox->table[2][x >> 16 & 0xff] ^ sbox->table[3][x >> 24];
}

#endif
