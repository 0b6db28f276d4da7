// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Writing SignerInfos, which are CAdES-BES unless the flags say otherwise. */
#include <string.h>
#include <time.h>

#include "userspace/lib/cms/content_cipher.h"
#include "userspace/lib/cms/signed.h"

/*
 * RFC 4490, 2.1: GOST R 34.11-94 uses the CryptoPro S-box, whichever the key
 * names.
 */
static enum kgost_hash_id hash_of(const struct kgost_cms_signer *signer)
{
	return signer->key->algorithm->hash;
}

static int check_signer(const struct kgost_cms_signer *signer,
			unsigned int flags, struct kgost_error *err)
{
	if (!signer->key || !kgost_key_is_private(signer->key) || !signer->cert)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"signing takes a private key and its certificate");
	if (!kgost_cert_has_key(signer->cert, signer->key))
		return kg_fail(err, KGOST_ARGUMENT,
			       "the certificate of %s is for another key",
			       kgost_cert_label(signer->cert));
	return kg_cms_check_cert_id(signer->cert, flags, err);
}

int kg_cms_signing_prepare(struct kgost_cms_signing *copy,
			   const struct kgost_cms_signing *how,
			   struct kgost_error *err)
{
	int ret = 0;

	*copy = *how;
	copy->time = how->time ?: time(NULL);
	if (!how->signers)
		return kg_fail(err, KGOST_ARGUMENT, "no signer was given");
	if (how->signers > KGOST_CMS_MAX_SIGNERS)
		return kg_cms_too_many("signers", KGOST_CMS_MAX_SIGNERS, err);
	for (size_t i = 0; !ret && i < how->signers; i++)
		ret = check_signer(&how->signer[i], how->flags, err);
	return ret;
}

void kg_cms_want_signing_digests(const struct kgost_cms_signing *how,
				 struct kg_cms_digests *digests)
{
	for (size_t i = 0; i < how->signers; i++)
		digests->wanted[hash_of(&how->signer[i])] = true;
}

/*
 * Capabilities have no parameters, and are listed in order of preference (RFC
 * 4490, 7.2 and RFC 8551, 2.5.2).
 */
static void write_capability(struct der *der, enum kg_oid oid)
{
	const size_t mark = kg_der_begin(der, BER_SEQUENCE);

	kg_der_oid(der, oid);
	kg_der_end(der, mark);
}

static void write_capabilities(struct der *der, const struct kgost_key *key)
{
	const struct kg_cms_attribute_marks marks =
		kg_cms_attribute_begin(der, KG_OID_SMIME_CAPABILITIES);
	const size_t list = kg_der_begin(der, BER_SEQUENCE);

	/* Kuznyechik and Magma need a GOST R 34.10-2012 key. */
	if (kgost_key_generation(key) == KGOST_GENERATION_2012)
		for (size_t i = 0; i < KG_CMS_SUITES; i++)
			write_capability(der, kg_cms_suites[i].oid);
	write_capability(der, KG_OID_GOST28147);
	write_capability(der, KG_OID_STREEBOG512);
	write_capability(der, KG_OID_STREEBOG256);
	write_capability(der, KG_OID_GOST94);
	kg_der_end(der, list);
	kg_cms_attribute_end(der, marks);
}

/* Writes the signed attributes, and replaces @digest with their digest. */
static int write_attributes(struct der *der,
			    const struct kgost_cms_signing *how,
			    const struct kgost_cms_signer *signer,
			    const struct kgost_bytes *content_type, u8 *digest,
			    struct kgost_error *err)
{
	const size_t start = der->len, set = kg_der_begin(der, BER_CONTEXT(0));
	const enum kgost_hash_id id = hash_of(signer);
	struct kg_cms_attribute_marks marks;
	int ret;

	kg_cms_content_attrs_write(der, content_type, digest,
				   kgost_hash_size(id));
	marks = kg_cms_attribute_begin(der, KG_OID_SIGNING_TIME);
	kg_der_time(der, how->time);
	kg_cms_attribute_end(der, marks);
	if (how->flags & KGOST_CMS_CAPABILITIES)
		write_capabilities(der, signer->key);
	ret = kg_ess_write(der, signer->cert, id, err);
	kg_der_end_sorted(der, set);
	if (ret)
		return ret;
	if (der->failed)
		return kg_no_memory(err);
	return kg_cms_digest_attributes(id, der->data + start, der->len - start,
					digest, err);
}

static int write_signer(struct der *der, const struct kgost_cms_signing *how,
			const struct kgost_cms_signer *signer,
			const struct kgost_bytes *content_type,
			const struct kg_cms_digests *digests,
			struct kgost_error *err)
{
	const size_t mark = kg_der_begin(der, BER_SEQUENCE);
	const enum kgost_hash_id hash = hash_of(signer);
	u8 signature[KGOST_MAX_SIGNATURE] = { 0 };
	u8 digest[KGOST_MAX_DIGEST] = { 0 };
	int ret = 0;

	if (digests)
		memcpy(digest, digests->value[hash], sizeof(digest));
	kg_der_uint(der, how->flags & KGOST_CMS_KEY_ID ? 3 : 1);
	kg_cms_cert_id_write(der, signer->cert, how->flags);
	kg_cms_algorithm_write(der, BER_SEQUENCE, kg_hash_oid(hash));
	if (!(how->flags & KGOST_CMS_NO_ATTRIBUTES))
		ret = write_attributes(der, how, signer, content_type, digest,
				       err);
	if (!ret && digests)
		ret = kgost_sign(signer->key, digest, signature, err);
	kg_cms_algorithm_write(der, BER_SEQUENCE,
			       signer->key->algorithm->key_oid);
	kg_der_put(der, BER_OCTET_STRING, signature,
		   kgost_key_signature_size(signer->key));
	kg_der_end(der, mark);
	return ret;
}

int kg_cms_write_signers(struct der *der, const struct kgost_cms_signing *how,
			 const struct kgost_bytes *content_type,
			 const struct kg_cms_digests *digests,
			 struct kgost_error *err)
{
	int ret = 0;

	for (size_t i = 0; !ret && i < how->signers; i++)
		ret = write_signer(der, how, &how->signer[i], content_type,
				   digests, err);
	return ret;
}
