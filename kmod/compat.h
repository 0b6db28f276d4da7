/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Every difference between kernel versions, from 6.1 on. The rest of kgost is
 * written as for the newest kernel, and tests no version number.
 */
#ifndef KG_COMPAT_H
#define KG_COMPAT_H

#include <linux/export.h>
#include <linux/version.h>

#define KG_BEFORE(major, minor) \
	(LINUX_VERSION_CODE < KERNEL_VERSION(major, minor, 0))

#if KG_BEFORE(6, 12)
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

/* Only later kernels' <crypto/internal/simd.h> includes this itself. */
#include <asm/simd.h>

/* To get the signature API, define KG_COMPAT_SIG before including this file. */
#ifdef KG_COMPAT_SIG

/* On success, sign() returns the length from 6.15 on, and 0 before that. */
#define KG_SIGN_RESULT(len) (KG_BEFORE(6, 15) ? 0 : (int)(len))
/* key_size() returns bits from 6.16 on, and bytes before that. */
#define KG_KEY_SIZE_RESULT(bytes) ((KG_BEFORE(6, 16) ? 1 : 8) * (bytes))

/* This gives two arguments: a public_key_signature's digest, and its length. */
#if KG_BEFORE(7, 0)
#define KG_SIGNED_DIGEST(sig) (sig)->digest, (sig)->digest_size
#else
#define KG_SIGNED_DIGEST(sig) (sig)->m, (sig)->m_size
#endif

#if !KG_BEFORE(6, 13)
#include <crypto/internal/sig.h>
#else

/*
 * Before 6.13, a signature algorithm is an akcipher, whose data is in
 * scatterlists. The code below provides struct sig_alg and its calls on top of
 * that.
 */
#include <crypto/internal/akcipher.h>
#include <linux/scatterlist.h>
#include <linux/slab.h>

#define crypto_sig crypto_akcipher
#define crypto_sig_ctx akcipher_tfm_ctx
#define crypto_alloc_sig crypto_alloc_akcipher
#define crypto_free_sig crypto_free_akcipher
#define crypto_sig_set_pubkey crypto_akcipher_set_pub_key
#define crypto_sig_set_privkey crypto_akcipher_set_priv_key

/* No signature or digest of ours is longer. */
#define KG_COMPAT_SIG_MAX 128

struct sig_alg {
	int (*sign)(struct crypto_sig *tfm, const void *digest,
		    unsigned int digest_len, void *sig, unsigned int sig_size);
	int (*verify)(struct crypto_sig *tfm, const void *sig,
		      unsigned int sig_len, const void *digest,
		      unsigned int digest_len);
	int (*set_pub_key)(struct crypto_sig *tfm, const void *key,
			   unsigned int len);
	int (*set_priv_key)(struct crypto_sig *tfm, const void *key,
			    unsigned int len);
	unsigned int (*key_size)(struct crypto_sig *tfm);
	unsigned int (*digest_size)(struct crypto_sig *tfm);
	unsigned int (*max_size)(struct crypto_sig *tfm);
	int (*init)(struct crypto_sig *tfm);
	struct crypto_alg base;
	struct akcipher_alg akcipher;
};

static inline struct sig_alg *crypto_sig_alg(struct crypto_sig *tfm)
{
	return container_of(crypto_akcipher_alg(tfm), struct sig_alg, akcipher);
}

static inline bool kg_compat_copy(struct scatterlist *list, u8 *buf, size_t len,
				  bool to_buf)
{
	const int entries = sg_nents_for_len(list, len);

	return entries >= 0 &&
	       sg_copy_buffer(list, entries, buf, len, 0, to_buf) == len;
}

/* The source holds the signature, then the digest of dst_len bytes. */
static inline int kg_compat_verify(struct akcipher_request *req)
{
	struct crypto_sig *tfm = crypto_akcipher_reqtfm(req);
	u8 buf[2 * KG_COMPAT_SIG_MAX];

	if (req->src_len > KG_COMPAT_SIG_MAX ||
	    req->dst_len > KG_COMPAT_SIG_MAX ||
	    !kg_compat_copy(req->src, buf, req->src_len + req->dst_len, true))
		return -EBADMSG;
	return crypto_sig_alg(tfm)->verify(tfm, buf, req->src_len,
					   buf + req->src_len, req->dst_len);
}

static inline int kg_compat_sign(struct akcipher_request *req)
{
	struct crypto_sig *tfm = crypto_akcipher_reqtfm(req);
	u8 digest[KG_COMPAT_SIG_MAX], sig[KG_COMPAT_SIG_MAX];
	const struct sig_alg *alg = crypto_sig_alg(tfm);
	int ret;

	if (req->src_len > sizeof(digest) ||
	    !kg_compat_copy(req->src, digest, req->src_len, true))
		return -EBADMSG;
	ret = alg->sign(tfm, digest, req->src_len, sig,
			min_t(unsigned int, req->dst_len, sizeof(sig)));
	req->dst_len = alg->max_size(tfm);
	if (!ret && !kg_compat_copy(req->dst, sig, req->dst_len, false))
		ret = -EINVAL;
	return ret;
}

static inline int crypto_register_sig(struct sig_alg *alg)
{
	alg->akcipher.sign = kg_compat_sign;
	alg->akcipher.verify = kg_compat_verify;
	alg->akcipher.set_pub_key = alg->set_pub_key;
	alg->akcipher.set_priv_key = alg->set_priv_key;
	/* keyctl bounds a signature's length by this. */
	alg->akcipher.max_size = alg->max_size;
	alg->akcipher.init = alg->init;
	alg->akcipher.base = alg->base;
	return crypto_register_akcipher(&alg->akcipher);
}

static inline void crypto_unregister_sig(struct sig_alg *alg)
{
	crypto_unregister_akcipher(&alg->akcipher);
}

/*
 * Runs @op on a buffer that holds @first and then @second. If @out is not NULL,
 * the result overwrites the second part, and is copied to @out.
 */
static inline int kg_compat_call(struct crypto_sig *tfm,
				 int (*op)(struct akcipher_request *req),
				 const void *first, unsigned int first_len,
				 const void *second, unsigned int second_len,
				 void *out)
{
	struct akcipher_request *req = akcipher_request_alloc(tfm, GFP_KERNEL);
	const size_t len = (size_t)first_len + second_len;
	u8 *buf = kzalloc(len, GFP_KERNEL);
	struct scatterlist src, dst;
	DECLARE_CRYPTO_WAIT(wait);
	int ret = -ENOMEM;

	if (!req || !buf)
		goto out;
	memcpy(buf, first, first_len);
	if (second)
		memcpy(buf + first_len, second, second_len);
	sg_init_one(&src, buf, len);
	sg_init_one(&dst, buf + first_len, second_len);
	akcipher_request_set_crypt(req, &src, out ? &dst : NULL, first_len,
				   second_len);
	akcipher_request_set_callback(req, CRYPTO_TFM_REQ_MAY_SLEEP,
				      crypto_req_done, &wait);
	ret = crypto_wait_req(op(req), &wait);
	if (!ret && out)
		memcpy(out, buf + first_len, req->dst_len);
out:
	kfree(buf);
	akcipher_request_free(req);
	return ret;
}

static inline int crypto_sig_sign(struct crypto_sig *tfm, const void *digest,
				  unsigned int digest_len, void *sig,
				  unsigned int sig_size)
{
	if (!sig_size)
		return -EOVERFLOW;
	return kg_compat_call(tfm, crypto_akcipher_sign, digest, digest_len,
			      NULL, sig_size, sig);
}

static inline int crypto_sig_verify(struct crypto_sig *tfm, const void *sig,
				    unsigned int sig_len, const void *digest,
				    unsigned int digest_len)
{
	if (!digest_len)
		return -EBADMSG;
	return kg_compat_call(tfm, crypto_akcipher_verify, sig, sig_len, digest,
			      digest_len, NULL);
}

#endif /* before 6.13 */
#endif /* KG_COMPAT_SIG */

#endif
