// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The AlgorithmIdentifiers of password-based encryption. */
#include <nettle/des.h>

#include "userspace/lib/key/key.h"
#include "userspace/lib/key/pbe.h"

/*
 * des3_set_key() reports a weak key but still sets it, so its result is
 * ignored.
 */
static void set_des3_key(void *context, const u8 *key)
{
	des3_set_key(context, key);
}

static void decrypt_des3(const void *context, size_t len, u8 *out, const u8 *in)
{
	des3_decrypt(context, len, out, in);
}

static const struct nettle_cipher des3 = {
	.block_size = DES3_BLOCK_SIZE,
	.key_size = DES3_KEY_SIZE,
	.set_decrypt_key = set_des3_key,
	.decrypt = decrypt_des3,
};

static const struct kg_pbe_cipher ciphers[] = {
	{ KG_OID_GOST28147, .name = "gost28147" },
	{ KG_OID_KUZNYECHIK_ACPKM, .name = "kuznyechik-ctr-acpkm",
	  .acpkm = KG_BLOCK_KUZNYECHIK },
	{ KG_OID_KUZNYECHIK_ACPKM_OMAC, .name = "kuznyechik-ctr-acpkm-omac",
	  .acpkm = KG_BLOCK_KUZNYECHIK, .omac = true },
	{ KG_OID_MAGMA_ACPKM, .name = "magma-ctr-acpkm",
	  .acpkm = KG_BLOCK_MAGMA },
	{ KG_OID_MAGMA_ACPKM_OMAC, .name = "magma-ctr-acpkm-omac",
	  .acpkm = KG_BLOCK_MAGMA, .omac = true },
	{ KG_OID_AES256_CBC, .name = "aes-256-cbc", .nettle = &nettle_aes256 },
	{ KG_OID_AES192_CBC, .nettle = &nettle_aes192 },
	{ KG_OID_AES128_CBC, .nettle = &nettle_aes128 },
	{ KG_OID_DES3_CBC, .nettle = &des3 },
	{ KG_OID_PBE_DES3, KG_PBE_PKCS12, .nettle = &des3 },
	{ KG_OID_PBE_RC2_128, KG_PBE_PKCS12, .nettle = &nettle_arctwo128 },
	{ KG_OID_PBE_RC2_40, KG_PBE_PKCS12, .nettle = &nettle_arctwo40 },
	{ KG_OID_PBE_CRYPTOPRO, .scheme = KG_PBE_CRYPTOPRO },
};

static const struct kg_pbe_cipher *find_cipher(const struct ber *oid,
					       bool in_pbes2)
{
	const enum kg_oid id = kg_ber_oid(oid);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(ciphers); i++)
		if (ciphers[i].oid == id &&
		    (ciphers[i].scheme == KG_PBES2) == in_pbes2)
			return &ciphers[i];
	return NULL;
}

static int read_pbkdf2(struct kg_kdf *kdf, struct ber in,
		       struct kgost_error *err)
{
	struct ber oid = kg_ber_get(&in, BER_OID, "keyDerivationFunc");

	if (kg_ber_oid(&oid) != KG_OID_PBKDF2)
		return kg_unsupported_oid(&oid, "key derivation", err);
	in = kg_ber_get(&in, BER_SEQUENCE, "PBKDF2-params");
	kg_kdf_read(kdf, &in);
	kg_ber_optional(&in, BER_INTEGER, "keyLength");
	if (!kg_ber_more(&in))
		return 0;
	in = kg_ber_get(&in, BER_SEQUENCE, "prf");
	oid = kg_ber_get(&in, BER_OID, "prf");
	kdf->hash = kg_kdf_hash_find(kg_ber_oid(&oid));
	if (!kdf->hash)
		return kg_unsupported_oid(&oid, "PBKDF2 hash", err);
	return 0;
}

static int read_cipher(struct kg_pbe *pbe, struct ber in,
		       struct kgost_error *err)
{
	struct ber oid = kg_ber_get(&in, BER_OID, "encryptionScheme");

	pbe->cipher = find_cipher(&oid, true);
	if (!pbe->cipher)
		return kg_unsupported_oid(&oid, "cipher", err);
	if (pbe->cipher->acpkm)
		pbe->block = &kg_block_ciphers[pbe->cipher->acpkm];
	if (!pbe->cipher->nettle)
		in = kg_ber_get(&in, BER_SEQUENCE, "cipher parameters");
	kg_ber_get_bytes(&in, BER_OCTET_STRING, "iv", pbe->iv,
			 kg_pbe_iv_size(pbe));
	if (pbe->cipher->oid != KG_OID_GOST28147)
		return 0;
	oid = kg_ber_get(&in, BER_OID, "encryptionParamSet");
	pbe->block = kg_gost28147_with(kg_sbox_by_oid(&oid));
	if (!pbe->block)
		return kg_unsupported_oid(&oid, "S-box", err);
	return 0;
}

static int read_pbes2(struct kg_pbe *pbe, struct ber in,
		      struct kgost_error *err)
{
	const struct ber kdf =
		kg_ber_get(&in, BER_SEQUENCE, "keyDerivationFunc");
	const int ret = read_pbkdf2(&pbe->kdf, kdf, err);

	if (ret)
		return ret;
	return read_cipher(
		pbe, kg_ber_get(&in, BER_SEQUENCE, "encryptionScheme"), err);
}

static int read_scheme(struct kg_pbe *pbe, struct ber in,
		       struct kgost_error *err)
{
	const struct ber oid = kg_ber_get(&in, BER_OID, "encryptionAlgorithm");

	pbe->cipher = find_cipher(&oid, false);
	if (!pbe->cipher && kg_ber_oid(&oid) != KG_OID_PBES2)
		return kg_unsupported_oid(&oid, "encryption scheme", err);
	in = kg_ber_get(&in, BER_SEQUENCE, "encryption parameters");
	if (!pbe->cipher)
		return read_pbes2(pbe, in, err);
	kg_kdf_read(&pbe->kdf, &in);
	if (pbe->cipher->scheme == KG_PBE_CRYPTOPRO) {
		pbe->kdf.hash = kg_kdf_hash_find(KG_OID_GOST94);
		memcpy(pbe->iv, pbe->kdf.salt, kg_pbe_iv_size(pbe));
	}
	return 0;
}

int kg_pbe_read(struct kg_pbe *pbe, const struct ber *algorithm,
		struct kgost_error *err)
{
	int ret;

	/* These are the defaults, which the parameters may override. */
	*pbe = (struct kg_pbe){ .kdf.hash = kg_kdf_hash_find(KG_OID_SHA1),
				.block = &kg_block_ciphers[KG_SBOX_CPA] };
	ret = read_scheme(pbe, *algorithm, err);
	if (!kg_ber_ok(algorithm))
		return kg_ber_check(algorithm->doc, "key file", err);
	return ret;
}

static void write_pbkdf2(struct der *der, const struct kg_kdf *kdf)
{
	const size_t function = kg_der_begin(der, BER_SEQUENCE);
	size_t parameters, prf;

	kg_der_oid(der, KG_OID_PBKDF2);
	parameters = kg_der_begin(der, BER_SEQUENCE);
	kg_kdf_write(der, kdf);
	prf = kg_der_begin(der, BER_SEQUENCE);
	kg_der_oid(der, kdf->hash->hmac_oid);
	kg_der_null(der);
	kg_der_end(der, prf);
	kg_der_end(der, parameters);
	kg_der_end(der, function);
}

static void write_cipher(struct der *der, const struct kg_pbe *pbe)
{
	const size_t scheme = kg_der_begin(der, BER_SEQUENCE);
	size_t parameters;

	kg_der_oid(der, pbe->cipher->oid);
	if (pbe->cipher->nettle) {
		kg_der_put(der, BER_OCTET_STRING, pbe->iv, kg_pbe_iv_size(pbe));
	} else {
		parameters = kg_der_begin(der, BER_SEQUENCE);
		kg_der_put(der, BER_OCTET_STRING, pbe->iv, kg_pbe_iv_size(pbe));
		if (!pbe->cipher->acpkm)
			kg_der_oid_text(der, pbe->block->sbox->oid);
		kg_der_end(der, parameters);
	}
	kg_der_end(der, scheme);
}

void kg_pbe_write(struct der *der, const struct kg_pbe *pbe)
{
	const size_t algorithm = kg_der_begin(der, BER_SEQUENCE);
	size_t parameters;

	kg_der_oid(der, KG_OID_PBES2);
	parameters = kg_der_begin(der, BER_SEQUENCE);
	write_pbkdf2(der, &pbe->kdf);
	write_cipher(der, pbe);
	kg_der_end(der, parameters);
	kg_der_end(der, algorithm);
}

int kg_pbe_new(struct kg_pbe *pbe, const struct kgost_protection *protection,
	       struct kgost_error *err)
{
	const char *name = protection->cipher ?: ciphers[0].name;
	const struct kg_pbe_cipher *c = ciphers;
	int ret;

	/* The ciphers that can be written have names, and come first. */
	while (c->name && strcmp(c->name, name))
		c++;
	if (!c->name) {
		ret = kg_fail(err, KGOST_ARGUMENT,
			      "cannot protect a key with '%s'", name);
		return kg_advise(err, KGOST_REMEDY_LIST_KEY_CIPHERS, ret);
	}
	pbe->cipher = c;
	pbe->block = &kg_block_ciphers[c->acpkm ?: KG_SBOX_TC26Z];
	ret = kg_kdf_new(&pbe->kdf,
			 c->nettle ? KG_OID_SHA256 : KG_OID_STREEBOG512,
			 protection->iterations, err);
	if (ret)
		return ret;
	return kgost_random(pbe->iv, sizeof(pbe->iv), err);
}
