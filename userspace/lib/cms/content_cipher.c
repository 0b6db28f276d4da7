// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/cms/content_cipher.h"

#include <string.h>

#define KUZNYECHIK (&kg_block_ciphers[KG_BLOCK_KUZNYECHIK])
#define MAGMA (&kg_block_ciphers[KG_BLOCK_MAGMA])

/* ACPKM section sizes for CMS, which are longer than those for TLS. */
#define KUZNYECHIK_SECTION (256 << 10)
#define MAGMA_SECTION (8 << 10)

const struct kg_cms_suite kg_cms_suites[KG_CMS_SUITES] = {
	{ "kuznyechik-ctr-acpkm-omac", KUZNYECHIK, KUZNYECHIK_SECTION,
	  KG_OID_KUZNYECHIK_ACPKM_OMAC, true },
	{ "magma-ctr-acpkm-omac", MAGMA, MAGMA_SECTION, KG_OID_MAGMA_ACPKM_OMAC,
	  true },
	{ "kuznyechik-ctr-acpkm", KUZNYECHIK, KUZNYECHIK_SECTION,
	  KG_OID_KUZNYECHIK_ACPKM, false },
	{ "magma-ctr-acpkm", MAGMA, MAGMA_SECTION, KG_OID_MAGMA_ACPKM, false },
};

/* The test S-box is accepted when decrypting, but is not offered here. */
const char *kgost_cms_cipher_at(size_t index)
{
	if (index < KG_CMS_SUITES)
		return kg_cms_suites[index].name;
	index -= KG_CMS_SUITES;
	if (!index)
		return kg_block_ciphers[KG_BLOCK_GOST28147].name;
	if (index > KG_SBOX_TEST)
		return NULL;
	return kg_gost28147_with(&kg_sboxes[index - 1])->name;
}

static size_t ukm_size(const struct kg_cms_cipher *cipher)
{
	const size_t block = cipher->block->size;

	return cipher->suite ? block / 2 + KG_CMS_SEED_SIZE : block;
}

size_t kg_cms_cipher_mac_size(const struct kg_cms_cipher *cipher)
{
	return cipher->suite && cipher->suite->omac ? cipher->block->size : 0;
}

static bool find(struct kg_cms_cipher *cipher, const char *name,
		 enum kg_sbox_id sbox)
{
	/*
	 * A plain "kuznyechik" or "magma" selects the first suite, which has a
	 * MAC.
	 */
	for (size_t i = 0; i < KG_CMS_SUITES; i++) {
		cipher->suite = &kg_cms_suites[i];
		cipher->block = cipher->suite->block;
		if (!strcmp(name, cipher->suite->name) ||
		    !strcmp(name, cipher->block->name))
			return true;
	}
	cipher->suite = NULL;
	for (size_t i = 0; i < KG_SBOX_TEST; i++) {
		cipher->block = kg_gost28147_with(&kg_sboxes[i]);
		if (!strcmp(name, cipher->block->name))
			return true;
	}
	cipher->block = kg_gost28147_with(&kg_sboxes[sbox]);
	return !strcmp(name, kg_block_ciphers[KG_BLOCK_GOST28147].name);
}

int kg_cms_cipher_choose(struct kg_cms_cipher *cipher, const char *name,
			 enum kg_sbox_id sbox, struct kgost_error *err)
{
	if (find(cipher, name, sbox))
		return kgost_random(cipher->ukm, ukm_size(cipher), err);
	kgost_fail(err, KGOST_ARGUMENT, "there is no cipher '%s'; choose from",
		   name);
	for (size_t i = 0; kgost_cms_cipher_at(i); i++)
		kg_fail_append(err, KGOST_ARGUMENT, "%s %s", i ? "," : "",
			       kgost_cms_cipher_at(i));
	return KGOST_ARGUMENT;
}

int kg_cms_sbox_read(const struct kg_block_cipher **block, struct ber *in,
		     struct kgost_error *err)
{
	const struct ber oid = kg_ber_get(in, BER_OID, "encryptionParamSet");
	const struct kg_sbox *sbox;
	char text[KG_OID_TEXT_SIZE];

	kg_ber_oid(&oid);
	if (!kg_ber_ok(in))
		return kg_ber_check(in->doc, "CMS message", err);
	sbox = kg_sbox_find(kg_oid_to_text(text, oid.data, oid.len));
	*block = sbox ? kg_gost28147_with(sbox) : NULL;
	if (!*block)
		return kg_unsupported_oid(&oid, "GOST 28147-89 parameter set",
					  err);
	return 0;
}

int kg_cms_cipher_read(struct kg_cms_cipher *cipher,
		       const struct kg_cms_algorithm *algorithm,
		       struct kgost_error *err)
{
	struct ber in = algorithm->parameters;
	int ret = 0;

	*cipher = (struct kg_cms_cipher){
		.block = &kg_block_ciphers[KG_BLOCK_GOST28147]
	};
	for (size_t i = 0; i < KG_CMS_SUITES; i++)
		if (kg_cms_suites[i].oid == algorithm->id)
			cipher->suite = &kg_cms_suites[i];
	if (cipher->suite)
		cipher->block = cipher->suite->block;
	else if (algorithm->id != KG_OID_GOST28147)
		return kg_unsupported_oid(&algorithm->oid, "cipher", err);

	if (in.tag != BER_SEQUENCE)
		kg_ber_fail(&algorithm->oid, "has no parameters");
	kg_ber_get_bytes(&in, BER_OCTET_STRING, "iv", cipher->ukm,
			 ukm_size(cipher));
	if (!cipher->suite)
		ret = kg_cms_sbox_read(&cipher->block, &in, err);
	kg_ber_end(&in);
	return ret;
}

void kg_cms_cipher_write(struct der *der, const struct kg_cms_cipher *cipher)
{
	const size_t algorithm = kg_der_begin(der, BER_SEQUENCE);
	size_t parameters;

	kg_der_oid(der, cipher->suite ? cipher->suite->oid : KG_OID_GOST28147);
	parameters = kg_der_begin(der, BER_SEQUENCE);
	kg_der_put(der, BER_OCTET_STRING, cipher->ukm, ukm_size(cipher));
	if (!cipher->suite)
		kg_der_oid_text(der, cipher->block->sbox->oid);
	kg_der_end(der, parameters);
	kg_der_end(der, algorithm);
}
