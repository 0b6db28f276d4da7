// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * kgost_keys lets keyrings hold public and private GOST keys of every
 * generation. add_key() takes them as key blobs, and keyctl_pkey_*() uses them.
 */
#define KG_COMPAT_SIG

#include <crypto/public_key.h>
#include <keys/asymmetric-subtype.h>
#include <keys/asymmetric-parser.h>
#include <linux/keyctl.h>
#include <linux/slab.h>

#include "kmod/core/sig/keyblob.h"
#include "kmod/driver.h"

struct gost_key {
	/* IMA casts every asymmetric key to this, so it must come first. */
	struct public_key generic;
	struct crypto_sig *tfm; /* the only holder of a private key */
	struct kg_keyblob public; /* points to @pub and @id */
	u8 pub[KG_PUBLIC_MAX];
	u8 id[KG_KEYBLOB_ID_MAX];
};

static const struct gost_key *gost_key_of(const struct key *key)
{
	return key->payload.data[asym_crypto];
}

/* Checks the encoding, and that @hash, if it is given, goes with the key. */
static int check_scheme(const struct gost_key *key, const char *encoding,
			const char *hash)
{
	bool matches;

	if (!encoding || strcmp(encoding, "raw"))
		return -EINVAL;
	if (!hash)
		return 0;

	if (key->public.generation != KG_GENERATION_2012)
		matches = !strcmp(hash, "gost94") ||
			  !strcmp(hash, "gosthash94") ||
			  !strcmp(hash, "gost94-test");
	else if (key->public.group->size == 32)
		matches = !strcmp(hash, "streebog256");
	else
		matches = !strcmp(hash, "streebog512");
	return matches ? 0 : -EINVAL;
}

static int gost_key_query(const struct kernel_pkey_params *params,
			  struct kernel_pkey_query *info)
{
	const struct gost_key *key = gost_key_of(params->key);
	const struct kg_group *group = key->public.group;

	memset(info, 0, sizeof(*info));
	info->key_size =
		BITS_PER_BYTE *
		(group->kind == KG_GROUP_94 ? group->public_size : group->size);
	if (!strcmp(params->encoding, KG_KEYBLOB_ENCODING)) {
		info->supported_ops = KEYCTL_SUPPORTS_ENCRYPT;
		info->max_enc_size = KG_KEYBLOB_MAX;
		/* keyctl(1) sizes the output of any operation by this. */
		info->max_dec_size = KG_KEYBLOB_MAX;
		return 0;
	}

	info->supported_ops = KEYCTL_SUPPORTS_VERIFY;
	if (key->generic.key_is_private)
		info->supported_ops |= KEYCTL_SUPPORTS_SIGN;
	info->max_data_size = group->size;
	info->max_sig_size = 2 * group->size;
	return check_scheme(key, params->encoding, params->hash_algo);
}

static int export_public(const struct gost_key *key, void *out, size_t out_size)
{
	u8 blob[KG_KEYBLOB_MAX];
	int len = kg_keyblob_write(&key->public, blob);

	if (len < 0)
		return len;
	if (len > out_size)
		return -EOVERFLOW;
	memcpy(out, blob, len);
	return len;
}

static int gost_key_operate(struct kernel_pkey_params *params, const void *in,
			    void *out)
{
	const struct gost_key *key = gost_key_of(params->key);
	int ret;

	if (params->op == kernel_pkey_encrypt &&
	    !strcmp(params->encoding, KG_KEYBLOB_ENCODING))
		return export_public(key, out, params->out_len);
	if (params->op != kernel_pkey_sign || !key->generic.key_is_private)
		return -EOPNOTSUPP;

	ret = check_scheme(key, params->encoding, params->hash_algo);
	if (ret)
		return ret;
	ret = crypto_sig_sign(key->tfm, in, params->in_len, out,
			      params->out_len);
	if (ret < 0)
		return ret;
	return 2 * key->public.group->size;
}

static int gost_key_verify(const struct key *outer,
			   const struct public_key_signature *sig)
{
	const struct gost_key *key = gost_key_of(outer);
	int ret;

	if (sig->pkey_algo && strcmp(sig->pkey_algo, key->generic.pkey_algo))
		return -EKEYREJECTED;
	ret = check_scheme(key, sig->encoding, sig->hash_algo);
	if (ret)
		return ret;
	return crypto_sig_verify(key->tfm, sig->s, sig->s_size,
				 KG_SIGNED_DIGEST(sig));
}

static void gost_key_describe(const struct key *outer, struct seq_file *m)
{
	const struct gost_key *key = gost_key_of(outer);

	if (key)
		seq_printf(m, "%s.%s.%s", key->generic.id_type,
			   key->public.group->name,
			   key->generic.key_is_private ? "private" : "public");
}

static void gost_key_destroy(void *payload, void *unused)
{
	struct gost_key *key = payload;

	if (key && key->tfm)
		crypto_free_sig(key->tfm);
	kfree(key);
}

static struct asymmetric_key_subtype gost_key_subtype = {
	.owner = THIS_MODULE,
	.name = "kgost",
	.name_len = sizeof("kgost") - 1,
	.describe = gost_key_describe,
	.destroy = gost_key_destroy,
	.query = gost_key_query,
	.eds_op = gost_key_operate,
	.verify_signature = gost_key_verify,
};

/* Copies or derives the public key. Fails if the key in @blob is invalid. */
static int set_public_key(struct gost_key *key, const struct kg_keyblob *blob)
{
	struct kg_scratch *scratch = kmalloc(sizeof(*scratch), GFP_KERNEL);
	int ret;

	if (!scratch)
		return -ENOMEM;
	if (blob->is_private) {
		ret = kg_gost3410_public(blob->group, key->pub, blob->key,
					 scratch);
	} else {
		memcpy(key->pub, blob->key, blob->group->public_size);
		ret = kg_gost3410_check_public(blob->group, key->pub, scratch);
	}
	kfree(scratch);

	memcpy(key->id, blob->id, blob->id_len);
	key->public = *blob;
	key->public.is_private = false;
	key->public.key = key->pub;
	key->public.id = key->id;
	return ret;
}

static int make_transform(struct gost_key *key, const struct kg_keyblob *blob,
			  const void *data, size_t len)
{
	const bool curve = blob->group->kind == KG_GROUP_CURVE;
	/* Ask for our driver by name, since no other one accepts key blobs. */
	const char *driver = curve ? "ecrdsa" KG_DRIVER_SUFFIX :
				     "gost3410-94" KG_DRIVER_SUFFIX;
	struct crypto_sig *tfm = crypto_alloc_sig(driver, 0, 0);

	if (IS_ERR(tfm))
		return PTR_ERR(tfm);
	key->tfm = tfm;
	key->generic.id_type = "KGOST";
	key->generic.pkey_algo = curve ? "ecrdsa" : "gost3410-94";
	key->generic.key_is_private = blob->is_private;
	return blob->is_private ? crypto_sig_set_privkey(tfm, data, len) :
				  crypto_sig_set_pubkey(tfm, data, len);
}

/* The identifier goes where a certificate's subject key identifier would. */
static int set_identifier(struct key_preparsed_payload *prep,
			  const struct kg_keyblob *blob)
{
	struct asymmetric_key_ids *ids = kzalloc(sizeof(*ids), GFP_KERNEL);
	struct asymmetric_key_id *id;

	if (!ids)
		return -ENOMEM;
	prep->payload.data[asym_key_ids] = ids;
	if (!blob->id_len)
		return 0;

	id = asymmetric_key_generate_id(blob->id, blob->id_len, "", 0);
	if (IS_ERR(id))
		return PTR_ERR(id);
	ids->id[1] = id;
	return 0;
}

/* If this fails, the caller frees whatever has been attached to @prep. */
static int gost_key_parse(struct key_preparsed_payload *prep)
{
	struct kg_keyblob blob;
	struct gost_key *key;
	int ret = kg_keyblob_read(&blob, prep->data, prep->datalen);

	if (ret)
		return ret;
	/*
	 * The kernel calls a parser without taking a reference to its module.
	 */
	if (!try_module_get(THIS_MODULE))
		return -EBADMSG;
	prep->payload.data[asym_subtype] = &gost_key_subtype;
	key = kzalloc(sizeof(*key), GFP_KERNEL);
	if (!key)
		return -ENOMEM;
	prep->payload.data[asym_crypto] = key;
	prep->quotalen = sizeof(*key);

	ret = set_public_key(key, &blob);
	if (!ret)
		ret = make_transform(key, &blob, prep->data, prep->datalen);
	if (!ret)
		ret = set_identifier(prep, &blob);
	if (ret)
		return ret;

	prep->description = kasprintf(GFP_KERNEL, "%s: %*phN", blob.group->name,
				      (int)blob.id_len, blob.id);
	return prep->description ? 0 : -ENOMEM;
}

static struct asymmetric_key_parser gost_key_parser = {
	.owner = THIS_MODULE,
	.name = "kgost",
	.parse = gost_key_parse,
};

static int __init kgost_keys_init(void)
{
	if (!kg_core_ready)
		return -ENODEV;
	return register_asymmetric_key_parser(&gost_key_parser);
}

static void __exit kgost_keys_exit(void)
{
	unregister_asymmetric_key_parser(&gost_key_parser);
}

module_init(kgost_keys_init);
module_exit(kgost_keys_exit);

MODULE_SOFTDEP("pre: kgost_sig");
MODULE_DESCRIPTION("GOST public and private keys in keyrings");
MODULE_LICENSE("Dual MIT/GPL");
