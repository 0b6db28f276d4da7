// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A key's algorithm and parameters: RFC 4491, 2.3 and RFC 9215, 4.2. */
#include "userspace/lib/key/private.h"

static const struct kg_key_algorithm algorithms[] = {
	{ KGOST_GENERATION_2012, KG_GROUP_CURVE, 32, 64, KGOST_STREEBOG256,
	  KG_OID_KEY_2012_256, KG_OID_SIGN_2012_256,
	  KG_OID_AGREEMENT_2012_256 },
	{ KGOST_GENERATION_2012, KG_GROUP_CURVE, 64, 128, KGOST_STREEBOG512,
	  KG_OID_KEY_2012_512, KG_OID_SIGN_2012_512,
	  KG_OID_AGREEMENT_2012_512 },
	{ KGOST_GENERATION_2001, KG_GROUP_CURVE, 32, 64, KGOST_GOST94,
	  KG_OID_KEY_2001, KG_OID_SIGN_2001, KG_OID_DH_2001 },
	{ KGOST_GENERATION_94, KG_GROUP_94, 32, 128, KGOST_GOST94,
	  KG_OID_KEY_94, KG_OID_SIGN_94, KG_OID_DH_94 },
};

const struct kg_key_algorithm *kg_key_algorithm_by_oid(enum kg_oid oid)
{
	const struct kg_key_algorithm *a;

	for (a = algorithms; a < algorithms + ARRAY_SIZE(algorithms); a++)
		if (oid == a->key_oid || oid == a->sign_oid ||
		    oid == a->agreement_oid)
			return a;
	return NULL;
}

static bool supports_group(const struct kg_key_algorithm *a,
			   const struct kg_group *g)
{
	/* TC26's names for the old curves are for 2012 only (RFC 9215, C). */
	if (a->generation != KGOST_GENERATION_2012 &&
	    g->digest_param == KG_DIGEST_PARAM_FORBIDDEN)
		return false;
	return a->kind == g->kind && a->size == g->size;
}

int kg_key_init(struct kgost_key *key, enum kgost_generation generation,
		const struct kg_group *group, struct kgost_error *err)
{
	const struct kg_key_algorithm *a;

	for (a = algorithms; a < algorithms + ARRAY_SIZE(algorithms); a++) {
		if (!supports_group(a, group) ||
		    (generation && generation != a->generation))
			continue;
		*key = (struct kgost_key){ .algorithm = a, .group = group };
		return 0;
	}
	return kg_fail(err, KGOST_ARGUMENT,
		       "%s is not defined for that edition of GOST R 34.10",
		       group->name);
}

enum kg_oid kg_hash_oid(enum kgost_hash_id id)
{
	if (id == KGOST_STREEBOG256)
		return KG_OID_STREEBOG256;
	return id == KGOST_STREEBOG512 ? KG_OID_STREEBOG512 : KG_OID_GOST94;
}

bool kg_hash_by_oid(enum kg_oid oid, enum kgost_hash_id *id)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(algorithms); i++) {
		if (kg_hash_oid(algorithms[i].hash) == oid) {
			*id = algorithms[i].hash;
			return true;
		}
	}
	return false;
}

const struct kg_sbox *kg_sbox_by_oid(const struct ber *oid)
{
	char dotted[KG_OID_TEXT_SIZE];

	return kg_sbox_find(kg_oid_to_text(dotted, oid->data, oid->len));
}

/*
 * digestParamSet is ignored. The key's algorithm determines the hash (RFC 4491,
 * 2.1.1), and real keys omit the field or name the wrong size.
 */
static int read_parameters(struct kgost_key *key, struct ber *in,
			   struct kgost_error *err)
{
	const struct ber set = kg_ber_get(in, BER_OID, "publicKeyParamSet");
	const struct ber digest =
		kg_ber_optional(in, BER_OID, "digestParamSet");
	const struct ber cipher =
		kg_ber_optional(in, BER_OID, "encryptionParamSet");

	kg_ber_end(in);
	/* These calls only check that the identifiers are well formed. */
	kg_ber_oid(&set);
	kg_ber_oid(&digest);
	kg_ber_oid(&cipher);
	if (!kg_ber_ok(in))
		return 0;

	key->group = kg_group_by_der(set.data, set.len);
	if (!key->group)
		return kg_unsupported_oid(&set, "key parameter set", err);
	if (!supports_group(key->algorithm, key->group)) {
		key->group = NULL;
		kg_ber_fail(&set, "does not suit the key's algorithm");
	}
	if (cipher.tag)
		key->sbox = kg_sbox_by_oid(&cipher);
	if (!kg_gost28147_with(key->sbox))
		key->sbox = NULL;
	return 0;
}

int kg_key_algorithm_read(struct kgost_key *key, const struct ber *algorithm,
			  struct kgost_error *err)
{
	struct ber in = *algorithm, parameters;
	const struct ber oid = kg_ber_get(&in, BER_OID, "key algorithm");
	const enum kg_oid id = kg_ber_oid(&oid);
	int ret = 0;

	*key = (struct kgost_key){ .algorithm = kg_key_algorithm_by_oid(id) };
	if (!kg_ber_ok(&in))
		return kg_ber_check(in.doc, "key", err);
	if (!key->algorithm)
		return kg_unsupported_oid(&oid, "key algorithm", err);

	if (kg_ber_more(&in) &&
	    !kg_ber_optional(&in, BER_NULL, "key parameters").tag) {
		parameters = kg_ber_get(&in, BER_SEQUENCE, "key parameters");
		ret = read_parameters(key, &parameters, err);
	}
	kg_ber_end(&in);
	if (!kg_ber_ok(&in))
		return kg_ber_check(in.doc, "key", err);
	return ret;
}

static void write_parameters(struct der *der, const struct kgost_key *key)
{
	const size_t mark = kg_der_begin(der, BER_SEQUENCE);

	kg_der_oid_text(der, key->group->oid);
	if (key->algorithm->generation != KGOST_GENERATION_2012) {
		kg_der_oid_text(der, kg_sboxes[KG_SBOX_HASH_CRYPTOPRO].oid);
		/* DER leaves a default value out. */
		if (key->sbox && key->sbox != &kg_sboxes[KG_SBOX_CPA])
			kg_der_oid_text(der, key->sbox->oid);
	} else if (key->group->digest_param == KG_DIGEST_PARAM_REQUIRED) {
		kg_der_oid(der, kg_hash_oid(key->algorithm->hash));
	}
	kg_der_end(der, mark);
}

void kg_key_algorithm_write(struct der *der, const struct kgost_key *key)
{
	const size_t mark = kg_der_begin(der, BER_SEQUENCE);

	kg_der_oid(der, key->algorithm->key_oid);
	if (key->group)
		write_parameters(der, key);
	kg_der_end(der, mark);
}

int kg_key_inherit(struct kgost_key *key, const struct kgost_key *from,
		   struct kgost_error *err)
{
	if (key->group)
		return 0;
	if (!from->group || from->algorithm != key->algorithm)
		return kg_invalid(
			err, KGOST_FAILURE_UNTRUSTED,
			"the key has no parameters, and its issuer has none to give it");
	key->group = from->group;
	key->sbox = from->sbox;
	return 0;
}
