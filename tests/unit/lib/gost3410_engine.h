/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Keys and key agreement in OpenSSL's gost engine, for tests and benchmarks. */
#ifndef KG_TESTING_GOST3410_ENGINE_H
#define KG_TESTING_GOST3410_ENGINE_H

#define OPENSSL_SUPPRESS_DEPRECATED

#include "kmod/core/sig/gost3410.h"

#include <openssl/ec.h>
#include <openssl/engine.h>
#include <openssl/evp.h>

/* The engine's control for the parameter set. */
#define CTRL_PARAMSET (EVP_PKEY_ALG_CTRL + 1)

/* Makes a 2012 key, or if @old a 2001 key, and copies it out. May be NULL. */
static inline EVP_PKEY *engine_key(ENGINE *engine, const struct kg_group *g,
				   bool old, u8 *priv, u8 *pub)
{
	const int type = g->size == 32 ? NID_id_GostR3410_2012_256 :
					 NID_id_GostR3410_2012_512;
	EVP_PKEY_CTX *ctx =
		EVP_PKEY_CTX_new_id(old ? NID_id_GostR3410_2001 : type, engine);
	BIGNUM *x = BN_new(), *y = BN_new();
	EVP_PKEY *key = NULL;

	if (EVP_PKEY_keygen_init(ctx) == 1 &&
	    EVP_PKEY_CTX_ctrl(ctx, -1, -1, CTRL_PARAMSET, OBJ_txt2nid(g->oid),
			      NULL) == 1 &&
	    EVP_PKEY_keygen(ctx, &key) == 1) {
		const EC_KEY *ec = EVP_PKEY_get0(key);

		EC_POINT_get_affine_coordinates(EC_KEY_get0_group(ec),
						EC_KEY_get0_public_key(ec), x,
						y, NULL);
		BN_bn2lebinpad(EC_KEY_get0_private_key(ec), priv, g->size);
		BN_bn2lebinpad(x, pub, g->size);
		BN_bn2lebinpad(y, pub + g->size, g->size);
	}
	BN_free(x);
	BN_free(y);
	EVP_PKEY_CTX_free(ctx);
	return key;
}

/* Sets up VKO for a UKM of 8 bytes, or KEG for one of 32. */
static inline bool engine_derive_init(EVP_PKEY_CTX *ctx, EVP_PKEY *peer,
				      u8 *ukm, int ukm_len)
{
	return EVP_PKEY_derive_init(ctx) == 1 &&
	       EVP_PKEY_derive_set_peer(ctx, peer) == 1 &&
	       EVP_PKEY_CTX_ctrl(ctx, -1, -1, EVP_PKEY_CTRL_SET_IV, ukm_len,
				 ukm) == 1;
}

#endif
