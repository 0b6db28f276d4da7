// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * kgost_sig registers GOST R 34.10-2012 and -2001 as "ecrdsa", and GOST R
 * 34.10-94 as "gost3410-94".
 *
 * Both take a key as a key blob. ecrdsa also takes one in the form that the
 * X.509 parser gives. The kernel sets the key again for each verification, so
 * setting a public key is kept cheap: the point is checked only when it is
 * used.
 */
#define KG_COMPAT_SIG

#include <linux/oid_registry.h>
#include <linux/random.h>
#include <linux/slab.h>

#include "asn1/ber.h"
#include "kmod/core/sig/keyblob.h"
#include "kmod/driver.h"
#include "kmod/pin.h"

struct sig_ctx {
	enum kg_group_kind kind;
	const struct kg_group *group; /* NULL until there is a key */
	bool can_sign;
	u8 pub[KG_PUBLIC_MAX];
	u8 priv[KG_PRIVATE_MAX];
};

static struct sig_ctx *clear_key(struct crypto_sig *tfm)
{
	struct sig_ctx *ctx = crypto_sig_ctx(tfm);

	ctx->group = NULL;
	ctx->can_sign = false;
	memzero_explicit(ctx->priv, sizeof(ctx->priv));
	return ctx;
}

/*
 * @key is a subjectPublicKey. After it, and not counted in @len, come two u32
 * (the algorithm's enum OID, a length) and the parameters (RFC 9215, 4.2).
 */
static int set_x509_key(struct sig_ctx *ctx, const u8 *key, unsigned int len)
{
	const u32 algorithm = get_unaligned((const u32 *)(key + len));
	const u32 params_len = get_unaligned((const u32 *)(key + len) + 1);
	const bool is_512 = algorithm == OID_gost2012PKey512;
	struct ber in, params, curve, digest;
	const struct kg_group *group;
	struct ber_doc doc;

	if (!is_512 && algorithm != OID_gost2012PKey256)
		return -ENOPKG;

	in = kg_ber_open(&doc, key + len + 2 * sizeof(u32), params_len);
	params = kg_ber_get(&in, BER_SEQUENCE, "parameters");
	curve = kg_ber_get(&params, BER_OID, "publicKeyParamSet");
	digest = kg_ber_optional(&params, BER_OID, "digestParamSet");
	kg_ber_optional(&params, BER_OID, "encryptionParamSet");
	kg_ber_end(&params);
	kg_ber_end(&in);
	if (!kg_ber_ok(&in))
		return -EBADMSG;
	if (digest.tag &&
	    look_up_OID(digest.data, digest.len) !=
		    (is_512 ? OID_gost2012Digest512 : OID_gost2012Digest256))
		return -EINVAL;

	group = kg_group_by_der(curve.data, curve.len);
	if (!group || group->kind != KG_GROUP_CURVE ||
	    group->size != (is_512 ? 64 : 32))
		return -ENOPKG;

	in = kg_ber_open(&doc, key, len);
	kg_ber_get_bytes(&in, BER_OCTET_STRING, "subjectPublicKey", ctx->pub,
			 group->public_size);
	kg_ber_end(&in);
	if (!kg_ber_ok(&in))
		return -EBADMSG;
	ctx->group = group;
	return 0;
}

static int sig_set_pub_key(struct crypto_sig *tfm, const void *key,
			   unsigned int len)
{
	struct sig_ctx *ctx = clear_key(tfm);
	struct kg_keyblob blob;
	int ret = kg_keyblob_read(&blob, key, len);

	if (ret == -EBADMSG && ctx->kind == KG_GROUP_CURVE)
		return set_x509_key(ctx, key, len);
	if (ret)
		return ret;
	if (blob.is_private || blob.group->kind != ctx->kind)
		return -EINVAL;

	memcpy(ctx->pub, blob.key, blob.group->public_size);
	ctx->group = blob.group;
	return 0;
}

static int sig_set_priv_key(struct crypto_sig *tfm, const void *key,
			    unsigned int len)
{
	struct sig_ctx *ctx = clear_key(tfm);
	struct kg_scratch *scratch;
	struct kg_keyblob blob;
	int ret = kg_keyblob_read(&blob, key, len);

	if (ret)
		return ret;
	if (!blob.is_private || blob.group->kind != ctx->kind)
		return -EINVAL;

	scratch = kmalloc(sizeof(*scratch), GFP_KERNEL);
	if (!scratch)
		return -ENOMEM;
	ret = kg_gost3410_public(blob.group, ctx->pub, blob.key, scratch);
	kfree(scratch);
	if (ret)
		return ret;

	memcpy(ctx->priv, blob.key, blob.group->size);
	ctx->can_sign = true;
	ctx->group = blob.group;
	return 0;
}

static int sig_verify(struct crypto_sig *tfm, const void *sig,
		      unsigned int sig_len, const void *digest,
		      unsigned int digest_len)
{
	const struct sig_ctx *ctx = crypto_sig_ctx(tfm);
	struct kg_scratch *scratch;
	int ret;

	if (!ctx->group)
		return -ENOKEY;
	if (digest_len != ctx->group->size || sig_len != 2 * digest_len)
		return -EBADMSG;

	scratch = kmalloc(sizeof(*scratch), GFP_KERNEL);
	if (!scratch)
		return -ENOMEM;
	ret = kg_gost3410_verify(ctx->group, ctx->pub, digest, sig, scratch);
	kfree(scratch);
	return ret ? -EKEYREJECTED : 0;
}

static int sig_sign(struct crypto_sig *tfm, const void *digest,
		    unsigned int digest_len, void *sig, unsigned int sig_size)
{
	const struct sig_ctx *ctx = crypto_sig_ctx(tfm);
	struct kg_scratch *scratch;
	u8 random[KG_SIGN_RANDOM];
	int ret;

	if (!ctx->can_sign)
		return -ENOKEY;
	if (digest_len != ctx->group->size)
		return -EBADMSG;
	if (sig_size < 2 * digest_len)
		return -EOVERFLOW;

	scratch = kmalloc(sizeof(*scratch), GFP_KERNEL);
	if (!scratch)
		return -ENOMEM;
	/*
	 * The nonce also depends on the key and the digest, so there is no need
	 * to wait until the generator is seeded.
	 */
	get_random_bytes(random, sizeof(random));
	ret = kg_gost3410_sign(ctx->group, sig, ctx->priv, digest, random,
			       scratch);
	memzero_explicit(random, sizeof(random));
	kfree(scratch);
	if (ret)
		return ret;
	return KG_SIGN_RESULT(2 * digest_len);
}

static unsigned int sig_digest_size(struct crypto_sig *tfm)
{
	const struct sig_ctx *ctx = crypto_sig_ctx(tfm);

	return ctx->group ? ctx->group->size : 0;
}

static unsigned int sig_key_size(struct crypto_sig *tfm)
{
	return KG_KEY_SIZE_RESULT(sig_digest_size(tfm));
}

static unsigned int sig_max_size(struct crypto_sig *tfm)
{
	return 2 * sig_digest_size(tfm);
}

/* This is indexed by enum kg_group_kind. */
static struct sig_alg algs[2];

static int sig_init(struct crypto_sig *tfm)
{
	struct sig_ctx *ctx = crypto_sig_ctx(tfm);

	ctx->kind = crypto_sig_alg(tfm) - algs;
	return 0;
}

static int __init register_kind(enum kg_group_kind kind, const char *name)
{
	struct sig_alg *alg = &algs[kind];

	alg->init = sig_init;
	alg->set_pub_key = sig_set_pub_key;
	alg->set_priv_key = sig_set_priv_key;
	alg->verify = sig_verify;
	alg->sign = sig_sign;
	alg->digest_size = sig_digest_size;
	alg->key_size = sig_key_size;
	alg->max_size = sig_max_size;
	kg_driver_describe(&alg->base, name, 0, sizeof(struct sig_ctx));
	return crypto_register_sig(alg);
}

static int __init kgost_sig_init(void)
{
	int ret;

	if (!kg_driver_may_start(THIS_MODULE))
		return -ENODEV;
	ret = register_kind(KG_GROUP_CURVE, "ecrdsa");
	if (ret)
		return ret;
	ret = register_kind(KG_GROUP_94, "gost3410-94");
	if (ret)
		crypto_unregister_sig(&algs[KG_GROUP_CURVE]);
	return ret;
}

static void __exit kgost_sig_exit(void)
{
	crypto_unregister_sig(&algs[KG_GROUP_94]);
	crypto_unregister_sig(&algs[KG_GROUP_CURVE]);
}

module_init(kgost_sig_init);
module_exit(kgost_sig_exit);

KG_ALIAS("ecrdsa");
KG_ALIAS("gost3410-94");
/* Verifying a signature needs a digest, so the hashes are loaded first. */
MODULE_SOFTDEP("pre: kgost_hash");

MODULE_DESCRIPTION("GOST R 34.10-2012, -2001 and -94 signatures");
MODULE_LICENSE("Dual MIT/GPL");
