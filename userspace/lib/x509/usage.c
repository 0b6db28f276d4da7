// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Checking what a certificate's key may be used for. */
#include "userspace/lib/x509/cert.h"

#define SIGNING (KGOST_USAGE_DIGITAL_SIGNATURE | KGOST_USAGE_NON_REPUDIATION)
#define ONE_WAY (KGOST_USAGE_ENCIPHER_ONLY | KGOST_USAGE_DECIPHER_ONLY)

static const struct rule {
	const char *action;
	unsigned int usage; /* one of these bits is enough */
	enum kg_oid purpose;
} rules[] = {
	[KGOST_PURPOSE_SIGN] = { "signing", SIGNING, KG_OID_UNKNOWN },
	[KGOST_PURPOSE_SIGN_MAIL] = { "signing mail", SIGNING,
				      KG_OID_EMAIL_PROTECTION },
	[KGOST_PURPOSE_SIGN_CODE] = { "signing code",
				      KGOST_USAGE_DIGITAL_SIGNATURE,
				      KG_OID_CODE_SIGNING },
	[KGOST_PURPOSE_ENCRYPT] = { "encryption",
				    KGOST_USAGE_KEY_AGREEMENT |
					    KGOST_USAGE_KEY_ENCIPHERMENT,
				    KG_OID_UNKNOWN },
	[KGOST_PURPOSE_TIMESTAMP] = { "time stamps", SIGNING,
				      KG_OID_TIME_STAMPING },
	[KGOST_PURPOSE_AGREE] = { "key agreement", KGOST_USAGE_KEY_AGREEMENT,
				  KG_OID_UNKNOWN },
};

static bool lists_purpose(const struct kgost_cert *cert, enum kg_oid purpose)
{
	struct ber_doc doc;
	struct ber list = kg_bytes_open(&doc, cert->purposes);

	while (kg_ber_more(&list)) {
		struct ber oid = kg_ber_any(&list, "KeyPurposeId");

		if (kg_oid_find(oid.data, oid.len) == purpose)
			return true;
	}
	return false;
}

static bool has_purpose(const struct kgost_cert *cert, enum kg_oid purpose)
{
	if (lists_purpose(cert, purpose))
		return true;
	/* RFC 3161, 2.3: the purpose timeStamping must be listed explicitly. */
	return purpose != KG_OID_TIME_STAMPING &&
	       (!cert->has_purposes || lists_purpose(cert, KG_OID_ANY_PURPOSE));
}

int kgost_cert_allows(const struct kgost_cert *cert, enum kgost_purpose purpose,
		      struct kgost_error *err)
{
	const struct rule *rule;

	if ((size_t)purpose >= ARRAY_SIZE(rules))
		return kg_fail(err, KGOST_ARGUMENT, "no such purpose");
	/* RFC 4491, 2.3.1; RFC 9215, 4.4 */
	if ((cert->usage & ONE_WAY) == ONE_WAY)
		return kg_cert_fail(
			err, KGOST_FAILURE_WRONG_USAGE, cert,
			"has both encipherOnly and decipherOnly in its keyUsage");
	if (purpose == KGOST_PURPOSE_ANY)
		return 0;
	rule = &rules[purpose];
	if (!kg_cert_permits(cert, rule->usage))
		return kg_cert_fail(
			err, KGOST_FAILURE_WRONG_USAGE, cert,
			"is not for %s: its keyUsage lacks %s", rule->action,
			kg_key_usage_names[__builtin_ctz(rule->usage)]);
	if (rule->purpose && !has_purpose(cert, rule->purpose))
		return kg_cert_fail(err, KGOST_FAILURE_WRONG_USAGE, cert,
				    "is not for %s: its extKeyUsage lacks %s",
				    rule->action, kg_oids[rule->purpose].label);
	return 0;
}

int kg_cert_may_issue(const struct kgost_cert *cert, bool is_anchor,
		      struct kgost_error *err)
{
	/* Old roots, and that of the TC26 examples, lack basicConstraints. */
	bool legacy_root = is_anchor && !cert->has_basic &&
			   kg_cert_is_self_issued(cert);

	if (!legacy_root && (!cert->basic.ca || cert->version < 3))
		return kg_cert_fail(
			err, KGOST_FAILURE_UNTRUSTED, cert,
			"is not a CA: its basicConstraints do not let it issue certificates");
	if (!kg_cert_permits(cert, KGOST_USAGE_KEY_CERT_SIGN))
		return kg_cert_fail(
			err, KGOST_FAILURE_UNTRUSTED, cert,
			"may not issue certificates: its keyUsage lacks keyCertSign");
	return 0;
}

int kg_cert_may_sign_crls(const struct kgost_cert *cert,
			  struct kgost_error *err)
{
	if (!kg_cert_permits(cert, KGOST_USAGE_CRL_SIGN))
		return kg_cert_fail(
			err, KGOST_FAILURE_UNTRUSTED, cert,
			"may not issue CRLs: its keyUsage lacks cRLSign");
	return 0;
}
