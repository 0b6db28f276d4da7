/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Key wraps. No secret decides a branch or an address here, on any path. */
#ifndef KG_KEYWRAP_H
#define KG_KEYWRAP_H

#include "kmod/core/block/mac.h"

#define KG_WRAP_UKM_SIZE 8
/* A wrapped key is CEK_ENC and then CEK_MAC. The UKM is stored separately. */
#define KG_WRAPPED_SIZE (KG_KEY_SIZE + KG_IMIT_SIZE)

enum kg_wrap {
	KG_WRAP_GOST28147, /* RFC 4357, 6.1 */
	KG_WRAP_CRYPTOPRO, /* RFC 4357, 6.3: diversifies the KEK first */
};

/* In these three, @cipher is GOST 28147-89: see kg_gost28147_with(). */

/* Derives K(UKM) from @kek (RFC 4357, 6.5). @out may be @kek. */
void kg_kek_diversify(const struct kg_block_cipher *cipher, u8 out[KG_KEY_SIZE],
		      const u8 kek[KG_KEY_SIZE],
		      const u8 ukm[KG_WRAP_UKM_SIZE]);

void kg_key_wrap(enum kg_wrap wrap, const struct kg_block_cipher *cipher,
		 u8 wrapped[KG_WRAPPED_SIZE], const u8 cek[KG_KEY_SIZE],
		 const u8 kek[KG_KEY_SIZE], const u8 ukm[KG_WRAP_UKM_SIZE]);

/* Return: 0, or -EBADMSG with @cek zeroed. */
int __must_check kg_key_unwrap(enum kg_wrap wrap,
			       const struct kg_block_cipher *cipher,
			       u8 cek[KG_KEY_SIZE],
			       const u8 wrapped[KG_WRAPPED_SIZE],
			       const u8 kek[KG_KEY_SIZE],
			       const u8 ukm[KG_WRAP_UKM_SIZE]);

/**
 * kg_kexp15() - export a key (RFC 9189, 8.2.1)
 * @cipher: Magma or Kuznyechik
 * @exported: receives KG_KEY_SIZE + @cipher->size bytes
 * @secret: the key to export
 * @keys: K_Exp_MAC, then K_Exp_ENC, as KEG gives them
 * @iv: half a block
 */
void kg_kexp15(const struct kg_block_cipher *cipher, u8 *exported,
	       const u8 secret[KG_KEY_SIZE], const u8 keys[2 * KG_KEY_SIZE],
	       const u8 *iv);

/* Undoes kg_kexp15(). Return: 0, or -EBADMSG with @secret zeroed. */
int __must_check kg_kimp15(const struct kg_block_cipher *cipher,
			   u8 secret[KG_KEY_SIZE], const u8 *exported,
			   const u8 keys[2 * KG_KEY_SIZE], const u8 *iv);

#endif
