/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Raw ciphers, on the chosen backend. They neither pad nor authenticate. */
#ifndef KGOST_CIPHER_H
#define KGOST_CIPHER_H

#include <kgost/io.h>

KGOST_BEGIN_DECLS

struct kgost_cipher_params {
	const char *name; /* in the crypto API, such as "cfb(gost28147-cpa)" */
	bool decrypt;
	const void *key;
	size_t key_len;
	const void *iv;
	size_t iv_len;
	size_t section; /* CTR-ACPKM: bytes under one key; 0 for the default */
};

/*
 * Opens a sink that encrypts or decrypts what is written to it, in pieces of
 * any size, and writes the result to @to. Some of the result may be held back
 * until the sink is closed.
 */
int kgost_cipher_open(struct kgost_sink **cipher,
		      const struct kgost_cipher_params *params,
		      struct kgost_sink *to, struct kgost_error *err);
/*
 * Returns the name of the kernel's driver, or "builtin-" and the SIMD level.
 * The string is valid until this thread next asks for a driver's name.
 */
const char *kgost_cipher_driver(const struct kgost_sink *cipher);
/*
 * Writes the rest if @code is 0, and frees @cipher, which may be NULL. Returns
 * @code, or the failure to finish.
 */
int kgost_cipher_close(struct kgost_sink *cipher, int code,
		       struct kgost_error *err);

KGOST_END_DECLS

#endif
