// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Certificate profiles, which set the key usage and constraints of a new
 * certificate.
 */
#include "userspace/lib/x509/profile.h"

#include <strings.h>

#define SIGN KGOST_USAGE_DIGITAL_SIGNATURE
#define NON_REPUDIATION KGOST_USAGE_NON_REPUDIATION
#define ENCRYPT (KGOST_USAGE_KEY_ENCIPHERMENT | KGOST_USAGE_KEY_AGREEMENT)
#define ISSUE (KGOST_USAGE_KEY_CERT_SIGN | KGOST_USAGE_CRL_SIGN)
#define ONE_WAY (KGOST_USAGE_ENCIPHER_ONLY | KGOST_USAGE_DECIPHER_ONLY)

#define YEAR 365
#define DECADE 3650

enum {
	GENERAL,
	SIGNER,
	RECIPIENT,
	MODULE,
	IMA,
	CA,
	PROFILES
};

static const char *const names[PROFILES] = {
	[GENERAL] = "general", [SIGNER] = "sign", [RECIPIENT] = "encrypt",
	[MODULE] = "module",   [IMA] = "ima",	  [CA] = "ca",
};

/*
 * The kernel ignores a certificate's dates and other verifiers do not, so its
 * profiles last ten years.
 */
static const struct kg_profile profiles[PROFILES] = {
	[GENERAL] = { .usage = SIGN | ENCRYPT, .days = YEAR },
	[SIGNER] = { .usage = SIGN | NON_REPUDIATION, .days = YEAR },
	[RECIPIENT] = { .usage = ENCRYPT, .days = YEAR },
	[MODULE] = { .for_kernel = true,
		     .usage = SIGN,
		     .purpose = KG_OID_CODE_SIGNING,
		     .days = DECADE },
	[IMA] = { .for_kernel = true, .usage = SIGN, .days = DECADE },
	[CA] = { .ca = true, .usage = ISSUE, .days = DECADE },
};

static bool is_qualified(const struct kg_cert_spec *spec)
{
	const struct kgost_cert_params *params = spec->params;

	return kg_has_items(params->policies) || params->subject_sign_tool ||
	       params->issuer_sign_tool[0] || params->identification ||
	       kg_extension_find(spec->requested, KG_OID_SUBJECT_SIGN_TOOL).len;
}

static int parse_usages(const char *const *list, unsigned int *usage,
			struct kgost_error *err)
{
	for (*usage = 0; *list; list++) {
		unsigned int bit;
		int ret = kg_choose(kg_key_usage_names,
				    ARRAY_SIZE(kg_key_usage_names),
				    "a key usage", *list, &bit, err);

		if (ret)
			return ret;
		*usage |= 1U << bit;
	}
	return 0;
}

/*
 * Returns why the key usage is not allowed, or NULL (RFC 4491, 2.3.1; RFC 9215,
 * 4.4; RFC 5280, 4.2.1.3).
 */
static const char *usage_problem(const struct kg_profile *profile, bool legacy)
{
	unsigned int usage = profile->usage;

	if ((usage & ONE_WAY) == ONE_WAY)
		return "encipherOnly and decipherOnly exclude each other";
	if (usage & ONE_WAY && !(usage & KGOST_USAGE_KEY_AGREEMENT))
		return "encipherOnly and decipherOnly need keyAgreement";
	if (usage & KGOST_USAGE_KEY_CERT_SIGN && !profile->ca)
		return "keyCertSign needs the profile ca";
	if (legacy && usage & KGOST_USAGE_DATA_ENCIPHERMENT)
		return "a GOST R 34.10-94 or -2001 key may not have dataEncipherment";
	if (legacy && (profile->ca || usage & ISSUE) && usage & ENCRYPT)
		return "a CA's GOST R 34.10-94 or -2001 key may only sign";
	return NULL;
}

int kg_profile_choose(struct kg_cert_spec *spec, struct kgost_error *err)
{
	bool legacy = kgost_key_generation(spec->key) != KGOST_GENERATION_2012;
	const struct kgost_cert_params *params = spec->params;
	/* RFC 4491, 3: a key for legal signatures must not also encrypt. */
	unsigned int index = is_qualified(spec) ? SIGNER : GENERAL;
	struct kg_profile *profile = &spec->profile;
	const char *problem;
	int ret = 0;

	if (params->profile)
		ret = kg_choose(names, PROFILES, "a profile", params->profile,
				&index, err);
	if (ret)
		return ret;
	*profile = profiles[index];
	if (profile->for_kernel && legacy)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"the profile %s needs a GOST R 34.10-2012 key, as kernels read no other",
			names[index]);
	if (params->path_length && !profile->ca)
		return kg_fail(err, KGOST_ARGUMENT,
			       "a path length needs the profile ca");
	if (kg_has_items(params->key_usages))
		ret = parse_usages(params->key_usages, &profile->usage, err);
	problem = ret ? NULL : usage_problem(profile, legacy);
	return problem ? kg_fail(err, KGOST_ARGUMENT, "%s", problem) : ret;
}

static void write_basic_constraints(struct der *der,
				    const struct kg_cert_spec *spec)
{
	struct kg_extension_marks marks =
		kg_extension_begin(der, KG_OID_BASIC_CONSTRAINTS, true);
	size_t mark = kg_der_begin(der, BER_SEQUENCE);

	if (spec->profile.ca)
		kg_der_bool(der, true);
	if (spec->params->path_length)
		kg_der_uint(der, *spec->params->path_length);
	kg_der_end(der, mark);
	kg_extension_end(der, marks);
}

/* DER drops the trailing zeros of a list of named bits (X.690, 11.2.2). */
static void write_key_usage(struct der *der, unsigned int usage)
{
	struct kg_extension_marks marks =
		kg_extension_begin(der, KG_OID_KEY_USAGE, true);
	u8 bytes[2] = { 0 };
	unsigned int bits;

	for (bits = 0; usage >> bits; bits++)
		bytes[bits / 8] |= (usage >> bits & 1) << (7 - bits % 8);
	kg_der_bits(der, bytes, DIV_ROUND_UP(bits, 8), -bits % 8);
	kg_extension_end(der, marks);
}

int kg_named_oid_write(struct der *der, const enum kg_oid *known, size_t count,
		       const char *what, const char *name,
		       struct kgost_error *err)
{
	u8 oid[KG_OID_DER_SIZE];

	for (size_t i = 0; i < count; i++) {
		if (!strcasecmp(kg_oids[known[i]].label, name)) {
			kg_der_oid(der, known[i]);
			return 0;
		}
	}
	if (!kg_oid_from_text(oid, name))
		return kg_fail(err, KGOST_ARGUMENT,
			       "'%s' is neither %s, nor an OID", name, what);
	kg_der_oid_text(der, name);
	return 0;
}

static int write_purposes(struct der *der, const struct kg_cert_spec *spec,
			  struct kgost_error *err)
{
	static const enum kg_oid known[] = {
		KG_OID_SERVER_AUTH,   KG_OID_CLIENT_AUTH,
		KG_OID_CODE_SIGNING,  KG_OID_EMAIL_PROTECTION,
		KG_OID_TIME_STAMPING, KG_OID_OCSP_SIGNING,
		KG_OID_ANY_PURPOSE,
	};
	const char *const *list = spec->params->purposes;
	bool given = kg_has_items(list);
	struct kg_extension_marks marks;
	size_t mark;
	int ret = 0;

	if (!given && !spec->profile.purpose)
		return 0;
	/*
	 * RFC 3161, 2.3: the extension is critical if it has only timeStamping.
	 */
	marks = kg_extension_begin(
		der, KG_OID_EXT_KEY_USAGE,
		given && !list[1] &&
			!strcasecmp(*list,
				    kg_oids[KG_OID_TIME_STAMPING].label));
	mark = kg_der_begin(der, BER_SEQUENCE);
	if (!given)
		kg_der_oid(der, spec->profile.purpose);
	for (; given && !ret && *list; list++)
		ret = kg_named_oid_write(
			der, known, ARRAY_SIZE(known),
			"a purpose such as codeSigning or emailProtection",
			*list, err);
	kg_der_end(der, mark);
	kg_extension_end(der, marks);
	return ret;
}

int kg_profile_write(struct der *der, const struct kg_cert_spec *spec,
		     struct kgost_error *err)
{
	write_basic_constraints(der, spec);
	write_key_usage(der, spec->profile.usage);
	return write_purposes(der, spec, err);
}
