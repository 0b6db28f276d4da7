// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A request carries only a key and an IV, and a driver need not keep a meshed
 * key or an XTS tweak between requests. So the stream's state is tracked here,
 * and each request is a separate message that starts from that state.
 */
#include "userspace/lib/backend/afalg_cipher.h"

#include "kmod/core/bytes.h"

int kg_afalg_cipher_open(struct kg_afalg_cipher *kernel,
			 const struct kg_cipher *stream,
			 struct kgost_error *err)
{
	const struct kg_cipher_alg *alg = stream->alg;

	/*
	 * The kernel has one section size. For others, use CTR and rekey here.
	 */
	if (alg->mode == KG_MODE_CTR_ACPKM &&
	    stream->section_size != alg->section_size)
		alg = kg_cipher_with(alg->block, KG_MODE_CTR);
	kernel->name = alg->name;
	return kg_afalg_open(&kernel->transform, kcapi_cipher_init, alg->name,
			     err);
}

/* A transform takes a new key only while no socket is using it. */
static int rekey(struct kg_afalg_cipher *kernel, const u8 *key, size_t len)
{
	int ret;

	if (kernel->session && kg_equal(kernel->key, key, len))
		return 0;
	if (kernel->session)
		kcapi_cipher_destroy(kernel->session);
	kernel->session = NULL;
	memcpy(kernel->key, key, len);
	ret = kcapi_cipher_setkey(kernel->transform, key, len);
	if (ret)
		return ret;
	return kcapi_handle_reinit(&kernel->session, kernel->transform, 0);
}

/* Returns the number of bytes written to @out, or a negative errno. */
static ssize_t request(const struct kg_afalg_cipher *kernel, bool encrypt,
		       u8 *out, const u8 *in, size_t len, const u8 *iv)
{
	if (encrypt)
		return kcapi_cipher_encrypt(kernel->session, in, len, iv, out,
					    len, KCAPI_ACCESS_SENDMSG);
	return kcapi_cipher_decrypt(kernel->session, in, len, iv, out, len,
				    KCAPI_ACCESS_SENDMSG);
}

int kg_afalg_cipher_crypt(struct kg_afalg_cipher *kernel,
			  struct kg_cipher *stream, u8 *out, const u8 *in,
			  size_t len, struct kgost_error *err)
{
	const bool encrypt = stream->direction == KG_ENCRYPT;
	const struct kg_cipher_alg *alg = stream->alg;
	const size_t block_size = alg->block->size;
	u8 key[KG_CIPHER_MAX_KEY_SIZE], iv[KG_MAX_BLOCK_SIZE];
	int ret = 0;

	for (size_t n; len; in += n, out += n, len -= n) {
		const u8 *ciphertext = encrypt ? out : in;
		const size_t until_rekey = kg_cipher_handover(stream, key, iv);
		ssize_t done = rekey(kernel, key, alg->key_size);

		n = min_t(size_t, len, until_rekey);
		if (!done)
			done = request(kernel, encrypt, out, in, n, iv);
		if (done != (ssize_t)n) {
			ret = kg_afalg_fail(kernel->name, done, err);
			break;
		}
		if (n % block_size == 0)
			kg_cipher_skip(stream, n, ciphertext + n - block_size);
	}
	memzero_explicit(key, sizeof(key));
	memzero_explicit(iv, sizeof(iv));
	return ret;
}

void kg_afalg_cipher_close(struct kg_afalg_cipher *kernel)
{
	if (kernel->session)
		kcapi_cipher_destroy(kernel->session);
	if (kernel->transform)
		kcapi_cipher_destroy(kernel->transform);
}
