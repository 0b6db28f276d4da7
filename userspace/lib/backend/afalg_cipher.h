/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* One cipher stream, carried by separate AF_ALG requests. */
#ifndef KG_AFALG_CIPHER_H
#define KG_AFALG_CIPHER_H

#include "kmod/core/block/cipher.h"
#include "userspace/lib/backend/afalg.h"

/* The kernel accepts this much as one request, whatever the alignment. */
#define KG_AFALG_REQUEST (32 << 10)

struct kg_afalg_cipher {
	const char *name;
	struct kcapi_handle *transform;
	struct kcapi_handle *session; /* keyed with @key; NULL at first */
	u8 key[KG_CIPHER_MAX_KEY_SIZE];
};

int kg_afalg_cipher_open(struct kg_afalg_cipher *kernel,
			 const struct kg_cipher *stream,
			 struct kgost_error *err);

/*
 * Works as kg_cipher_crypt() does, but @out must not overlap @in. Only the last
 * call may end inside a block.
 */
int kg_afalg_cipher_crypt(struct kg_afalg_cipher *kernel,
			  struct kg_cipher *stream, u8 *out, const u8 *in,
			  size_t len, struct kgost_error *err);

void kg_afalg_cipher_close(struct kg_afalg_cipher *kernel);

#endif
