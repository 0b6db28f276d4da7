// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/x509/signed.h"

#include <stdio.h>
#include <stdlib.h>

#define INDEFINITE_LENGTH 0x80

static bool is_indefinite(const struct ber *item)
{
	return item->tag && item->raw[1] == INDEFINITE_LENGTH;
}

/* Rewrites @item with definite lengths and whole strings, as it was signed. */
static void write_definite(struct der *der, struct ber *item, int depth)
{
	size_t mark;

	if (depth > BER_MAX_DEPTH) {
		kg_ber_fail(item, "nested too deeply");
		return;
	}
	if (!(item->tag & BER_CONSTRUCTED) || item->tag > UINT8_MAX) {
		kg_der_raw(der, item->raw, item->raw_len);
		return;
	}
	if (item->tag == (BER_OCTET_STRING | BER_CONSTRUCTED)) {
		struct kgost_buf joined = { 0 };

		der->failed |= !!kg_ber_string(item, &joined, NULL);
		kg_der_put(der, BER_OCTET_STRING, joined.data, joined.len);
		kgost_buf_free(&joined);
		return;
	}
	mark = kg_der_begin(der, item->tag);
	while (kg_ber_more(item)) {
		struct ber member = kg_ber_any(item, item->field);

		if (kg_ber_ok(item))
			write_definite(der, &member, depth + 1);
	}
	kg_der_end(der, mark);
}

static int copy_definite(struct kgost_buf *out,
			 const struct kg_signed_kind *kind,
			 struct kgost_bytes bytes, struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber in = kg_bytes_open(&doc, bytes);
	struct ber whole = kg_ber_get(&in, BER_SEQUENCE, kind->what);
	struct ber rest = whole;
	struct ber tbs = kg_ber_get(&rest, BER_SEQUENCE, kind->tbs_field);
	struct der der;
	int ret = kg_ber_check(&doc, kind->what, err);

	if (ret)
		return ret;
	if (whole.raw_len > kind->max_size)
		return kg_fail(err, KGOST_LIMIT,
			       "the %s has %zu bytes, and the limit is %zu",
			       kind->what, whole.raw_len, kind->max_size);
	if (!is_indefinite(&whole) && !is_indefinite(&tbs))
		return kgost_buf_append(out, whole.raw, whole.raw_len, err);

	der = kg_der_new();
	write_definite(&der, &whole, 0);
	ret = kg_der_finish(&der, out, err);
	return kg_ber_check_or(&doc, kind->what, ret, err);
}

static void read_signature(struct kg_signed *outer, struct ber *whole)
{
	struct ber algorithm =
		kg_ber_get(whole, BER_SEQUENCE, "signatureAlgorithm");
	struct ber oid = kg_ber_get(&algorithm, BER_OID, "signatureAlgorithm");
	struct ber bits =
		kg_ber_get_bits(whole, "signatureValue", &outer->unused_bits);

	kg_ber_oid(&oid);
	/* The RFCs omit the parameters, but most CAs write NULL. */
	outer->has_parameters =
		kg_ber_optional(&algorithm, BER_NULL, "parameters").len ||
		kg_ber_more(&algorithm);
	outer->algorithm = kg_whole(&algorithm);
	outer->oid = kg_contents(&oid);
	outer->signature = kg_contents(&bits);
	kg_ber_end(whole);
}

int kg_signed_parse(struct kg_signed *outer, const struct kg_signed_kind *kind,
		    const void *ber, size_t len, struct kgost_error *err)
{
	struct ber in, whole, tbs;
	struct ber_doc doc;
	int ret;

	outer->cache = calloc(1, sizeof(*outer->cache));
	if (!outer->cache)
		return kg_no_memory(err);
	pthread_mutex_init(&outer->cache->lock, NULL);
	ret = copy_definite(&outer->der, kind, (struct kgost_bytes){ ber, len },
			    err);
	if (ret)
		return ret;

	in = kg_bytes_open(&doc, kg_buf_bytes(&outer->der));
	whole = kg_ber_get(&in, BER_SEQUENCE, kind->what);
	tbs = kg_ber_get(&whole, BER_SEQUENCE, kind->tbs_field);
	outer->tbs = kg_whole(&tbs);
	read_signature(outer, &whole);
	ret = kind->read(outer, &tbs, err);
	if (!ret)
		kg_ber_end(&tbs);
	return kg_ber_check_or(&doc, kind->what, ret, err);
}

void kg_signed_free(struct kg_signed *outer)
{
	if (outer->cache)
		pthread_mutex_destroy(&outer->cache->lock);
	free(outer->cache);
	kgost_buf_free(&outer->der);
}

void kg_signed_read_algorithm(const struct kg_signed *outer, struct ber *tbs)
{
	struct ber inner = kg_ber_get(tbs, BER_SEQUENCE, "signature");

	if (!kg_bytes_equal(kg_whole(&inner), outer->algorithm))
		kg_ber_fail(&inner, "differs from signatureAlgorithm");
}

void kg_oid_label(char label[KGOST_LABEL_SIZE], struct kgost_bytes oid)
{
	char text[KG_OID_TEXT_SIZE];

	snprintf(label, KGOST_LABEL_SIZE, "%s",
		 kg_oid_describe(text, oid.data, oid.len));
}

void kg_signed_info(const struct kg_signed *outer, struct kgost_x509_info *info)
{
	*info = (struct kgost_x509_info){ .subject = "", .issuer = "" };
	kg_oid_label(info->signature_algorithm, outer->oid);
}

static int check_algorithm(const struct kg_signed *outer,
			   const struct kgost_key *key, struct kgost_error *err)
{
	enum kg_oid oid = kg_oid_find(outer->oid.data, outer->oid.len);
	const struct kg_key_algorithm *algorithm = kg_key_algorithm_by_oid(oid);
	char label[KGOST_LABEL_SIZE];

	kg_oid_label(label, outer->oid);
	if (!algorithm || algorithm->sign_oid != oid)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"the signature algorithm is %s, which is not supported",
			label);
	if (algorithm != key->algorithm)
		return kg_invalid(
			err, KGOST_FAILURE_BAD_SIGNATURE,
			"the signature is %s, but the key is of another kind",
			label);
	if (outer->has_parameters)
		return kg_invalid(
			err, KGOST_FAILURE_BAD_SIGNATURE,
			"the signature algorithm has parameters, and may have none");
	if (outer->unused_bits)
		return kg_invalid(
			err, KGOST_FAILURE_BAD_SIGNATURE,
			"the signature is not a whole number of bytes");
	return 0;
}

int kg_signed_verify(const struct kg_signed *outer, const struct kgost_key *key,
		     struct kgost_error *err)
{
	struct kg_signed_cache *cache = outer->cache;
	int ret = check_algorithm(outer, key, err);

	if (ret)
		return ret;
	pthread_mutex_lock(&cache->lock);
	if (cache->signer.group && key->group &&
	    kgost_key_equal(&cache->signer, key))
		goto out;
	/*
	 * RFC 4491, 2.1.1: the hash uses the CryptoPro S-box, whichever the key
	 * names.
	 */
	if (!cache->hashed)
		ret = kgost_digest(key->algorithm->hash, outer->tbs.data,
				   outer->tbs.len, cache->digest, err);
	cache->hashed = !ret;
	if (!ret)
		ret = kgost_verify(key, cache->digest, outer->signature.data,
				   outer->signature.len, err);
	if (!ret && !key->has_priv)
		cache->signer = *key;
out:
	pthread_mutex_unlock(&cache->lock);
	return ret;
}

void kg_signature_algorithm_write(struct der *der, const struct kgost_key *key)
{
	size_t mark = kg_der_begin(der, BER_SEQUENCE);

	kg_der_oid(der, key->algorithm->sign_oid);
	kg_der_end(der, mark);
}

int kg_signed_finish(struct der *tbs, int code, const struct kgost_key *key,
		     struct kgost_buf *out, struct kgost_error *err)
{
	u8 digest[KGOST_MAX_DIGEST], signature[KGOST_MAX_SIGNATURE];
	struct der der = kg_der_new();
	size_t mark;

	if (!code && tbs->failed)
		code = kg_no_memory(err);
	if (!code)
		code = kgost_digest(key->algorithm->hash, tbs->data, tbs->len,
				    digest, err);
	if (!code)
		code = kgost_sign(key, digest, signature, err);
	if (!code) {
		mark = kg_der_begin(&der, BER_SEQUENCE);
		kg_der_raw(&der, tbs->data, tbs->len);
		kg_signature_algorithm_write(&der, key);
		kg_der_bits(&der, signature, kgost_key_signature_size(key), 0);
		kg_der_end(&der, mark);
		code = kg_der_finish(&der, out, err);
	}
	kg_der_free(tbs);
	return code;
}
