// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Parsing a certificate (RFC 5280, 4.1). */
#include "userspace/lib/x509/cert.h"

#include <stdlib.h>

#include "userspace/lib/base/memory.h"

static int add_email(struct kgost_cert *cert, struct ber address,
		     struct kgost_error *err)
{
	struct kgost_buf *email = kg_array_push(cert->email, cert->emails);

	if (!email)
		return kg_no_memory(err);
	address.tag = BER_IA5_STRING;
	return kg_value_text(&address, email, err);
}

static int read_alt_names(struct kgost_cert *cert, struct ber *value,
			  struct kgost_error *err)
{
	struct ber names = kg_ber_get(value, BER_SEQUENCE, "subjectAltName");
	int ret = 0;

	while (!ret && kg_ber_more(&names)) {
		struct ber name = kg_ber_any(&names, "subjectAltName");

		if (name.tag == KG_GENERAL_EMAIL)
			ret = add_email(cert, name, err);
	}
	return ret;
}

struct email_search {
	struct kgost_cert *cert;
	int code;
	struct kgost_error *err;
};

static void add_subject_email(void *context, const char *name,
			      const char *value, bool repeats __maybe_unused)
{
	struct ber address = { .data = (const u8 *)value,
			       .len = strlen(value) };
	struct email_search *search = context;

	if (!search->code && !strcmp(name, kg_oids[KG_OID_EMAIL_ADDRESS].label))
		search->code = add_email(search->cert, address, search->err);
}

static int read_subject_emails(struct kgost_cert *cert, struct kgost_error *err)
{
	struct email_search search = { .cert = cert, .err = err };
	struct kgost_visitor visitor = { add_subject_email, &search };
	const int ret = kgost_name_visit(cert->subject.name.der, &visitor, err);

	return ret ? ret : search.code;
}

static void read_purposes(struct kgost_cert *cert, struct ber *value)
{
	struct ber list = kg_ber_get(value, BER_SEQUENCE, "extKeyUsage");

	cert->has_purposes = true;
	cert->purposes = kg_contents(&list);
	while (kg_ber_more(&list))
		kg_ber_get(&list, BER_OID, "KeyPurposeId");
}

static bool is_unenforced(const struct kg_extension *extension)
{
	switch (extension->id) {
	/*
	 * Every policy is accepted (RFC 5280, 6.1.1), so these restrict
	 * nothing.
	 */
	case KG_OID_POLICIES:
	case KG_OID_SUBJECT_SIGN_TOOL:
	case KG_OID_ISSUER_SIGN_TOOL:
	case KG_OID_IDENTIFICATION_KIND:
	case KG_OID_ISSUER_ALT_NAME:
	case KG_OID_CRL_POINTS:
	case KG_OID_AUTHORITY_INFO:
		return false;
	/*
	 * A CA must mark these critical, so they count as critical even if it
	 * did not.
	 */
	case KG_OID_NAME_CONSTRAINTS:
	case KG_OID_POLICY_CONSTRAINTS:
		return true;
	default:
		return extension->critical;
	}
}

static int read_extension(struct kgost_cert *cert, struct ber *list,
			  struct kgost_error *err)
{
	struct kg_extension extension = kg_extension_read(list);
	struct ber *value = &extension.value;
	struct ber id;

	switch (extension.id) {
	case KG_OID_BASIC_CONSTRAINTS:
		cert->has_basic = true;
		cert->basic = kg_basic_constraints_read(value);
		break;
	case KG_OID_KEY_USAGE:
		cert->has_usage = true;
		cert->usage = kg_key_usage_read(value);
		break;
	case KG_OID_EXT_KEY_USAGE:
		read_purposes(cert, value);
		break;
	case KG_OID_SUBJECT_KEY_ID:
		id = kg_ber_get(value, BER_OCTET_STRING,
				"subjectKeyIdentifier");
		cert->key_id = kg_contents(&id);
		break;
	case KG_OID_AUTHORITY_KEY_ID:
		id = kg_authority_read(value).key_id;
		cert->authority_key_id = kg_contents(&id);
		break;
	case KG_OID_SUBJECT_ALT_NAME:
		return read_alt_names(cert, value, err);
	default:
		if (is_unenforced(&extension))
			cert->unenforced = extension.oid;
		return 0;
	}
	kg_ber_end(value);
	return 0;
}

static unsigned int read_version(struct ber *tbs)
{
	struct ber tagged = kg_ber_optional(tbs, BER_CONTEXT(0), "version");
	struct ber version;

	if (!tagged.tag)
		return 1;
	version = kg_ber_get(&tagged, BER_INTEGER, "version");
	kg_ber_end(&tagged);
	return kg_ber_uint(&version, 2) + 1;
}

static void read_validity(struct kgost_cert *cert, struct ber *tbs)
{
	struct ber validity = kg_ber_get(tbs, BER_SEQUENCE, "validity");
	struct ber not_before = kg_ber_any(&validity, "notBefore");
	struct ber not_after = kg_ber_any(&validity, "notAfter");

	cert->not_before = kg_ber_time(&not_before);
	cert->not_after = kg_ber_time(&not_after);
	kg_ber_end(&validity);
}

static int read_tbs(struct kg_signed *outer, struct ber *tbs,
		    struct kgost_error *err)
{
	struct kgost_cert *cert = container_of(outer, struct kgost_cert, outer);
	struct ber serial, list;
	int ret;

	cert->version = read_version(tbs);
	serial = kg_ber_get(tbs, BER_INTEGER, "serialNumber");
	if (!serial.len)
		kg_ber_fail(&serial, "is empty");
	cert->serial = kg_contents(&serial);
	kg_signed_read_algorithm(outer, tbs);
	ret = kg_name_read(&cert->issuer, tbs, "issuer", err);
	read_validity(cert, tbs);
	if (ret)
		return ret;
	ret = kg_subject_read(&cert->subject, tbs, err);
	if (ret)
		return ret;
	kg_ber_optional(tbs, BER_CONTEXT_PRIMITIVE(1), "issuerUniqueID");
	kg_ber_optional(tbs, BER_CONTEXT_PRIMITIVE(2), "subjectUniqueID");

	list = kg_extensions_read(tbs, BER_CONTEXT(3));
	cert->extensions = kg_contents(&list);
	cert->basic.path_length = KG_NO_PATH_LIMIT;
	ret = kg_extensions_check(list, err);
	while (!ret && kg_ber_more(&list))
		ret = read_extension(cert, &list, err);
	return ret;
}

int kgost_cert_parse(struct kgost_cert **cert, const void *ber, size_t len,
		     struct kgost_error *err)
{
	static const struct kg_signed_kind kind = {
		"certificate", "tbsCertificate", KGOST_CERT_MAX_SIZE, read_tbs
	};
	int ret;

	*cert = calloc(1, sizeof(**cert));
	if (!*cert)
		return kg_no_memory(err);
	atomic_init(&(*cert)->references, 1);
	ret = kg_signed_parse(&(*cert)->outer, &kind, ber, len, err);
	if (!ret)
		ret = read_subject_emails(*cert, err);
	if (ret) {
		kgost_cert_free(*cert);
		*cert = NULL;
	}
	return ret;
}

struct kgost_cert *kgost_cert_ref(const struct kgost_cert *cert)
{
	struct kgost_cert *shared = (struct kgost_cert *)cert;

	shared->references++;
	return shared;
}

void kgost_cert_free(struct kgost_cert *cert)
{
	if (!cert || --cert->references)
		return;
	for (size_t i = 0; i < cert->emails; i++)
		kgost_buf_free(&cert->email[i]);
	free(cert->email);
	kg_name_free(&cert->subject.name);
	kg_name_free(&cert->issuer);
	kg_signed_free(&cert->outer);
	free(cert);
}
