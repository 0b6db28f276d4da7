// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Deriving a key-encryption key (KEK), and wrapping the content key with it. */
#include <string.h>

#include "userspace/lib/cms/recipient.h"

/* KEG takes the first 24 bytes of the UKM, and KExp15's IV follows them. */
#define KEXP15_IV_OFFSET 24

static const struct kg_cms_wrap wraps[] = {
	{ "kuznyechik", KG_CMS_KEG_UKM_SIZE,
	  KGOST_KEY_SIZE + KG_KUZNYECHIK_BLOCK_SIZE, KG_OID_KUZNYECHIK_KEXP15,
	  true },
	{ "magma", KG_CMS_KEG_UKM_SIZE,
	  KGOST_KEY_SIZE + KG_GOST28147_BLOCK_SIZE, KG_OID_MAGMA_KEXP15, true },
	{ "cryptopro", KGOST_WRAP_UKM_SIZE, KGOST_WRAPPED_SIZE,
	  KG_OID_WRAP_CRYPTOPRO, false },
	{ "gost28147", KGOST_WRAP_UKM_SIZE, KGOST_WRAPPED_SIZE,
	  KG_OID_WRAP_NONE, false },
};

const struct kg_cms_wrap *kg_cms_wrap_by_name(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(wraps); i++)
		if (!strcmp(wraps[i].name, name))
			return &wraps[i];
	return NULL;
}

const struct kg_cms_wrap *kg_cms_wrap_by_oid(enum kg_oid oid)
{
	for (size_t i = 0; i < ARRAY_SIZE(wraps); i++)
		if (wraps[i].oid == oid)
			return &wraps[i];
	return NULL;
}

/* Fails if @wrap may not be used with @key. */
static int check_wrap(const struct kg_cms_wrap *wrap,
		      const struct kgost_key *key, struct kgost_error *err)
{
	const enum kgost_generation generation = kgost_key_generation(key);

	if (wrap->kexp15 && generation != KGOST_GENERATION_2012)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"a %s key cannot be used with Kuznyechik or Magma; choose the cipher gost28147",
			kgost_key_algorithm(key));
	/*
	 * RFC 4357, 6.1: VKO GOST R 34.10-94 has no UKM, so the KEK would never
	 * change.
	 */
	if (wrap->oid == KG_OID_WRAP_NONE && generation == KGOST_GENERATION_94)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"a GOST R 34.10-94 key takes only the CryptoPro key wrap");
	return 0;
}

/* A 512-bit key uses the 256-bit VKO too: that is the size of a KEK. */
static enum kgost_vko vko_of(const struct kgost_key *key)
{
	switch (kgost_key_generation(key)) {
	case KGOST_GENERATION_94:
		return KGOST_VKO_94;
	case KGOST_GENERATION_2001:
		return KGOST_VKO_2001;
	default:
		return KGOST_VKO_2012_256;
	}
}

static int agree(const struct kg_cms_wrapped *w, const struct kgost_key *own,
		 const struct kgost_key *peer, enum kgost_vko vko,
		 u8 kek[2 * KGOST_KEY_SIZE], struct kgost_error *err)
{
	int ret = check_wrap(w->wrap, own, err);

	if (ret)
		return ret;
	if (w->wrap->kexp15)
		return kgost_keg(own, peer, w->ukm, kek, err);
	return kgost_vko(own, peer, vko, w->ukm, w->wrap->ukm_size, kek, err);
}

static enum kgost_wrap variant(const struct kg_cms_wrapped *w)
{
	return w->wrap->oid == KG_OID_WRAP_NONE ? KGOST_WRAP_GOST28147 :
						  KGOST_WRAP_CRYPTOPRO;
}

int kg_cms_wrap(struct kg_cms_wrapped *w, const struct kgost_key *own,
		const struct kgost_key *peer, const u8 key[KGOST_KEY_SIZE],
		struct kgost_error *err)
{
	u8 kek[2 * KGOST_KEY_SIZE];
	int ret = kgost_random(w->ukm, w->wrap->ukm_size, err);

	if (!ret)
		ret = agree(w, own, peer, vko_of(own), kek, err);
	if (!ret && w->wrap->kexp15)
		ret = kgost_kexp15(w->wrap->name, kek,
				   w->ukm + KEXP15_IV_OFFSET, key, w->bytes,
				   err);
	else if (!ret)
		ret = kgost_wrap(variant(w), w->sbox->name, kek, w->ukm, key,
				 w->bytes, err);
	memzero_explicit(kek, sizeof(kek));
	return ret;
}

static int unwrap(const struct kg_cms_wrapped *w, const struct kgost_key *own,
		  const struct kgost_key *peer, enum kgost_vko vko,
		  u8 key[KGOST_KEY_SIZE], struct kgost_error *err)
{
	u8 kek[2 * KGOST_KEY_SIZE];
	int ret = agree(w, own, peer, vko, kek, err);

	if (!ret && w->wrap->kexp15)
		ret = kgost_kimp15(w->wrap->name, kek,
				   w->ukm + KEXP15_IV_OFFSET, w->bytes, key,
				   err);
	else if (!ret)
		ret = kgost_unwrap(variant(w), w->sbox->name, kek, w->ukm,
				   w->bytes, key, err);
	memzero_explicit(kek, sizeof(kek));
	return ret;
}

int kg_cms_unwrap(const struct kg_cms_wrapped *w, const struct kgost_key *own,
		  const struct kgost_key *peer, u8 key[KGOST_KEY_SIZE],
		  struct kgost_error *err)
{
	const int ret = unwrap(w, own, peer, vko_of(own), key, err);

	if (ret != KGOST_INVALID || w->wrap->kexp15 ||
	    own->algorithm->key_oid != KG_OID_KEY_2012_512)
		return ret;
	/* BouncyCastle may use the first half of the 512-bit VKO instead. */
	return unwrap(w, own, peer, KGOST_VKO_2012_512, key, err);
}
