// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading a PFX: RFC 7292 and RFC 9548. */
#include "kmod/core/bytes.h"
#include "userspace/lib/base/memory.h"
#include "userspace/lib/key/container.h"

#define WHAT "PKCS#12 file"

/*
 * PBKDF2 gives this many bytes, of which the last 32 are the MAC key (RFC 9548,
 * 7).
 */
#define MAC_DERIVED_SIZE 96

struct pfx {
	struct kgost_buf safe; /* the AuthenticatedSafe */
	struct kg_kdf kdf; /* its hash is NULL if there is no MAC */
	u8 mac[KGOST_MAX_DIGEST];
};

/*
 * A file is read in two passes. The first decrypts nothing, and only adds up
 * the KDFs' iterations. The second extracts the key and the certificates.
 */
struct pass {
	struct kgost_key *key;
	struct kgost_objects *certs;
	struct kg_password *password;
	u64 *iterations; /* the sum so far; NULL in the second pass */
};

int kg_pkcs12_mac(const struct kg_kdf *kdf, bool pbkdf2,
		  struct kg_password *password, const struct kgost_buf *data,
		  u8 *mac, struct kgost_error *err)
{
	const size_t len = pbkdf2 ? KG_KEY_SIZE : kg_kdf_hash_size(kdf->hash);
	u8 derived[MAC_DERIVED_SIZE];
	u8 *key = derived + sizeof(derived) - len;
	int ret;

	if (pbkdf2)
		ret = kg_derive_pbkdf2(kdf, password, derived, sizeof(derived),
				       err);
	else
		ret = kg_derive_pkcs12(kdf, password, KG_PKCS12_MAC, key, len,
				       err);
	if (!ret)
		kg_kdf_hmac(kdf->hash, key, len, data, mac);
	memzero_explicit(derived, sizeof(derived));
	return ret;
}

static int try_mac(const struct pfx *pfx, bool pbkdf2,
		   struct kg_password *password, struct kgost_error *err)
{
	u8 mac[KGOST_MAX_DIGEST];
	const int ret = kg_pkcs12_mac(&pfx->kdf, pbkdf2, password, &pfx->safe,
				      mac, err);

	if (!ret && !kg_equal(mac, pfx->mac, kg_kdf_hash_size(pfx->kdf.hash)))
		return kg_wrong_password(err);
	return ret;
}

/* The file does not say how the key was derived, and programs differ. */
static int check_mac(const struct pfx *pfx, struct kg_password *password,
		     struct kgost_error *err)
{
	int ret = KGOST_PASSWORD;

	if (!pfx->kdf.hash->nettle)
		ret = try_mac(pfx, true, password, err);
	if (ret == KGOST_PASSWORD)
		ret = try_mac(pfx, false, password, err);
	if (ret == KGOST_PASSWORD && !password->utf8.len) {
		password->unterminated = true;
		ret = try_mac(pfx, false, password, err);
	}
	return ret;
}

/* Reads a SEQUENCE of an OID and a [0], and returns the [0]. */
static struct ber get_typed(struct ber *in, struct ber *type, const char *field)
{
	struct ber pair = kg_ber_get(in, BER_SEQUENCE, field);

	*type = kg_ber_get(&pair, BER_OID, field);
	return kg_ber_get(&pair, BER_CONTEXT(0), field);
}

static int get_octets(struct ber *in, u32 tag, struct kgost_buf *out,
		      struct kgost_error *err)
{
	const struct ber string = kg_ber_get_string(in, tag, "content");
	const int ret = kg_ber_check(in->doc, WHAT, err);

	if (ret)
		return ret;
	return kg_ber_string(&string, out, err);
}

static int read_mac_data(struct pfx *pfx, struct ber in,
			 struct kgost_error *err)
{
	struct ber digest = kg_ber_get(&in, BER_SEQUENCE, "mac");
	struct ber algorithm =
		kg_ber_get(&digest, BER_SEQUENCE, "digestAlgorithm");
	const struct ber oid =
		kg_ber_get(&algorithm, BER_OID, "digestAlgorithm");

	pfx->kdf.hash = kg_kdf_hash_find(kg_ber_oid(&oid));
	if (!pfx->kdf.hash)
		return kg_unsupported_oid(&oid, "PKCS#12 MAC", err);
	kg_ber_get_bytes(&digest, BER_OCTET_STRING, "digest", pfx->mac,
			 kg_kdf_hash_size(pfx->kdf.hash));
	kg_kdf_read(&pfx->kdf, &in);
	return 0;
}

static int parse(struct pfx *pfx, const struct kgost_buf *ber,
		 struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber top = kg_ber_open(&doc, ber->data, ber->len);
	struct ber in = kg_ber_get(&top, BER_SEQUENCE, "PFX");
	const struct ber version = kg_ber_get(&in, BER_INTEGER, "version");
	struct ber type, content = get_typed(&in, &type, "authSafe");
	int ret;

	if (kg_ber_uint(&version, 3) != 3)
		kg_ber_fail(&version, "is not 3");
	if (kg_ber_oid(&type) == KG_OID_DATA)
		ret = get_octets(&content, BER_OCTET_STRING, &pfx->safe, err);
	else
		ret = kg_unsupported_oid(&type, "PKCS#12 protection", err);
	if (!ret && kg_ber_more(&in))
		ret = read_mac_data(
			pfx, kg_ber_get(&in, BER_SEQUENCE, "macData"), err);
	if (!kg_ber_ok(&top))
		return kg_ber_check(&doc, WHAT, err);
	return ret;
}

static int read_cert(struct kgost_objects *certs, struct ber *value,
		     struct kgost_error *err)
{
	struct ber type, content = get_typed(value, &type, "CertBag");
	struct kgost_object *object;

	if (kg_ber_oid(&type) != KG_OID_X509_CERTIFICATE)
		return 0;
	object = kg_array_push(certs->object, certs->count);
	if (!object)
		return kg_no_memory(err);
	object->kind = KGOST_KIND_CERTIFICATE;
	return get_octets(&content, BER_OCTET_STRING, &object->ber, err);
}

static int count_iterations(const struct pass *pass, u64 iterations,
			    struct kgost_error *err)
{
	const u64 limit =
		(u64)KGOST_PKCS12_MAX_KDFS * kg_password_limit(pass->password);
	const int ret =
		kg_password_check_limit(pass->password, iterations, err);

	if (ret)
		return ret;
	*pass->iterations += iterations;
	if (*pass->iterations <= limit)
		return 0;
	return kg_fail(
		err, KGOST_LIMIT,
		"the PKCS#12 file is over the limit of %llu iterations in all",
		(unsigned long long)limit);
}

static int count_shrouded(const struct pass *pass, const struct ber *value,
			  struct kgost_error *err)
{
	const struct kgost_buf ber = { (u8 *)value->data, value->len, 0 };
	struct kgost_protection_info info;
	const int ret = kg_encrypted_key_inspect(&info, &ber, err);

	if (ret)
		return ret;
	return count_iterations(pass, info.iterations, err);
}

/* Keys after the first, CRLs and secrets are skipped. */
static int read_bag(const struct pass *pass, struct ber *bags,
		    struct kgost_error *err)
{
	struct ber type, value = get_typed(bags, &type, "SafeBag");
	const enum kg_oid id = kg_ber_oid(&type);

	if (!kg_ber_ok(bags))
		return 0;
	if (pass->iterations && id == KG_OID_SHROUDED_KEY_BAG)
		return count_shrouded(pass, &value, err);
	if (pass->iterations)
		return 0;
	if (id == KG_OID_CERT_BAG && pass->certs)
		return read_cert(pass->certs, &value, err);
	if (id == KG_OID_KEY_BAG && !pass->key->has_priv)
		return kg_pkcs8_read(pass->key, value.data, value.len, err);
	if (id == KG_OID_SHROUDED_KEY_BAG && !pass->key->has_priv)
		return kg_encrypted_key_read(pass->key, value.data, value.len,
					     pass->password, err);
	if (id == KG_OID_SAFE_CONTENTS_BAG)
		return kg_unsupported_oid(&type, "PKCS#12 bag", err);
	return 0;
}

static int read_bags(const struct pass *pass, const struct kgost_buf *contents,
		     struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber top = kg_ber_open(&doc, contents->data, contents->len);
	struct ber bags = kg_ber_get(&top, BER_SEQUENCE, "SafeContents");
	int ret = 0;

	while (!ret && kg_ber_more(&bags))
		ret = read_bag(pass, &bags, err);
	if (ret)
		return ret;
	return kg_ber_check(&doc, "PKCS#12 SafeContents", err);
}

static int decrypt_part(const struct pass *pass, struct ber in,
			struct kgost_buf *contents, struct kgost_error *err)
{
	u8 derived[KG_KEY_SIZE];
	struct ber algorithm;
	struct kg_pbe pbe;
	int ret;

	in = kg_ber_get(&in, BER_SEQUENCE, "EncryptedData");
	kg_ber_get(&in, BER_INTEGER, "version");
	in = kg_ber_get(&in, BER_SEQUENCE, "encryptedContentInfo");
	kg_ber_get(&in, BER_OID, "contentType");
	algorithm = kg_ber_get(&in, BER_SEQUENCE, "contentEncryptionAlgorithm");
	ret = kg_pbe_read(&pbe, &algorithm, err);
	if (ret)
		return ret;
	if (pass->iterations)
		return count_iterations(pass, pbe.kdf.iterations, err);
	ret = get_octets(&in, BER_CONTEXT_PRIMITIVE(0), contents, err);
	if (!ret)
		ret = kg_pbe_decrypt(&pbe, pass->password, contents, derived,
				     err);
	memzero_explicit(derived, sizeof(derived));
	return ret;
}

static int read_part(const struct pass *pass, struct ber *parts,
		     struct kgost_error *err)
{
	struct ber type, content = get_typed(parts, &type, "ContentInfo");
	struct kgost_buf contents = { 0 };
	int ret;

	if (kg_ber_oid(&type) == KG_OID_DATA)
		ret = get_octets(&content, BER_OCTET_STRING, &contents, err);
	else if (kg_ber_oid(&type) == KG_OID_ENCRYPTED_DATA)
		ret = decrypt_part(pass, content, &contents, err);
	else
		ret = kg_unsupported_oid(&type, "PKCS#12 protection", err);
	if (!ret && (contents.len || !pass->iterations))
		ret = read_bags(pass, &contents, err);
	kgost_buf_free(&contents);
	return ret;
}

static int read_safe(const struct pass *pass, const struct kgost_buf *safe,
		     struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber top = kg_ber_open(&doc, safe->data, safe->len);
	struct ber parts = kg_ber_get(&top, BER_SEQUENCE, "AuthenticatedSafe");
	struct ber counting = parts;
	size_t count;
	int ret = 0;

	/* Each part may cost a KDF, so they are counted first. */
	for (count = 0; kg_ber_more(&counting); count++)
		kg_ber_any(&counting, "ContentInfo");
	if (count > KGOST_PKCS12_MAX_PARTS)
		return kg_fail(
			err, KGOST_LIMIT,
			"the PKCS#12 file has %zu parts, over the limit of %d",
			count, KGOST_PKCS12_MAX_PARTS);
	while (!ret && kg_ber_more(&parts))
		ret = read_part(pass, &parts, err);
	if (!kg_ber_ok(&top))
		return kg_ber_check(&doc, "PKCS#12 AuthenticatedSafe", err);
	return ret;
}

/*
 * Refuses unknown schemes and too many iterations before asking for a password.
 */
static int check_before_decrypting(const struct pfx *pfx,
				   struct kg_password *password,
				   struct kgost_error *err)
{
	u64 iterations = 0;
	const struct pass pass = { .password = password,
				   .iterations = &iterations };
	const int ret = count_iterations(&pass, pfx->kdf.iterations, err);

	if (ret)
		return ret;
	return read_safe(&pass, &pfx->safe, err);
}

int kg_pkcs12_read(struct kgost_key *key, struct kgost_objects *certs,
		   const struct kgost_buf *ber, struct kg_password *password,
		   struct kgost_error *err)
{
	const struct pass pass = { key, certs, password, NULL };
	struct pfx pfx = { 0 };
	int ret = parse(&pfx, ber, err);

	if (!ret)
		ret = check_before_decrypting(&pfx, password, err);
	if (!ret && pfx.kdf.hash)
		ret = check_mac(&pfx, password, err);
	if (!ret) {
		ret = read_safe(&pass, &pfx.safe, err);
		if (ret == KGOST_PASSWORD && pfx.kdf.hash)
			ret = kg_fail(
				err, KGOST_UNSUPPORTED,
				"the password fits the file's MAC, but does not decrypt it; two passwords in one file are not supported");
	}
	kgost_buf_free(&pfx.safe);
	return ret;
}

int kg_pkcs12_inspect(struct kgost_protection_info *info,
		      const struct kgost_buf *ber, struct kgost_error *err)
{
	struct pfx pfx = { 0 };
	const int ret = parse(&pfx, ber, err);

	if (!ret && pfx.kdf.hash)
		kg_kdf_inspect(info, &pfx.kdf);
	kgost_buf_free(&pfx.safe);
	return ret;
}
