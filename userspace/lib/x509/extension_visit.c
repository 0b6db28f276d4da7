// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Describing the contents of extensions as text. */
#include <arpa/inet.h>

#include <kgost/text.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/x509/extension.h"
#include "userspace/lib/x509/name.h"
#include "userspace/lib/x509/signed.h"
#include "userspace/lib/x509/text.h"

#define ONCE false
#define REPEATS true

/*
 * The state of a visit. After the first failure, no more fields are reported.
 */
struct report {
	const struct kgost_visitor *visitor;
	struct kgost_buf text; /* the value of the current field */
	int code;
	struct kgost_error *err;
};

static void put(struct report *r, const char *name, const char *value,
		bool repeats)
{
	if (!r->code)
		r->visitor->field(r->visitor->context, name, value, repeats);
}

/* Reports @r->text and frees it. @code is the result of building that text. */
static void put_text(struct report *r, const char *name, int code, bool repeats)
{
	if (!r->code)
		r->code = code;
	put(r, name, kg_buf_text(&r->text), repeats);
	kgost_buf_free(&r->text);
}

static void put_hex(struct report *r, const char *name, const struct ber *item)
{
	if (item->tag)
		put_text(r, name,
			 kg_hex_append(kg_contents(item), &r->text, r->err),
			 ONCE);
}

static void put_number(struct report *r, const char *name, u64 number)
{
	put_text(r, name,
		 kg_buf_printf(&r->text, r->err, "%llu",
			       (unsigned long long)number),
		 ONCE);
}

static void put_string(struct report *r, struct ber *in, const char *name)
{
	struct ber string = kg_ber_any(in, name);

	put_text(r, name, kg_value_text(&string, &r->text, r->err), ONCE);
}

static void put_oid(struct report *r, struct ber *in, const char *name)
{
	struct ber oid = kg_ber_get(in, BER_OID, name);
	char label[KGOST_LABEL_SIZE];

	kg_ber_oid(&oid);
	kg_oid_label(label, kg_contents(&oid));
	put(r, name, label, REPEATS);
}

static int address_text(const struct ber *address, struct kgost_buf *out,
			struct kgost_error *err)
{
	char text[INET6_ADDRSTRLEN];

	if (address->len != sizeof(struct in_addr) &&
	    address->len != sizeof(struct in6_addr))
		return kg_value_text(address, out, err);
	inet_ntop(address->len == sizeof(struct in_addr) ? AF_INET : AF_INET6,
		  address->data, text, sizeof(text));
	return kg_buf_printf(out, err, "%s", text);
}

/* Reports a GeneralName as @field or, if that is NULL, under its own type. */
static void put_general_name(struct report *r, struct ber name,
			     const char *field)
{
	const char *type = "other";
	int code;

	switch (name.tag) {
	case KG_GENERAL_DIRECTORY:
		type = "directory";
		code = kg_name_text(kg_contents(&name), &r->text, r->err);
		break;
	case KG_GENERAL_IP:
		type = "ip";
		code = address_text(&name, &r->text, r->err);
		break;
	case KG_GENERAL_EMAIL:
	case KG_GENERAL_DNS:
	case KG_GENERAL_URI:
		type = name.tag == KG_GENERAL_EMAIL ? "email" :
		       name.tag == KG_GENERAL_DNS   ? "dns" :
						      "uri";
		name.tag = BER_IA5_STRING;
		code = kg_value_text(&name, &r->text, r->err);
		break;
	default:
		code = kg_value_text(&name, &r->text, r->err);
	}
	put_text(r, field ?: type, code, REPEATS);
}

static void put_general_names(struct report *r, struct ber names,
			      const char *field)
{
	while (kg_ber_more(&names))
		put_general_name(r, kg_ber_any(&names, "GeneralName"), field);
}

static struct ber sequence(struct ber *in)
{
	return kg_ber_get(in, BER_SEQUENCE, in->field);
}

static void alt_names(struct report *r, struct ber *value)
{
	put_general_names(r, sequence(value), NULL);
}

static void subject_key_id(struct report *r, struct ber *value)
{
	struct ber id = kg_ber_get(value, BER_OCTET_STRING, "keyIdentifier");

	put_hex(r, "key_id", &id);
}

static void authority_key_id(struct report *r, struct ber *value)
{
	struct kg_authority authority = kg_authority_read(value);

	put_hex(r, "key_id", &authority.key_id);
	put_general_names(r, authority.issuer, "issuer");
	put_hex(r, "serial", &authority.serial);
}

static void key_usage(struct report *r, struct ber *value)
{
	unsigned int usage = kg_key_usage_read(value);

	for (size_t bit = 0; bit < ARRAY_SIZE(kg_key_usage_names); bit++)
		if (usage >> bit & 1)
			put(r, "usage", kg_key_usage_names[bit], REPEATS);
}

static void key_usage_period(struct report *r, struct ber *value)
{
	static const char *const ends[] = { "not_before", "not_after" };
	struct ber in = sequence(value);
	char text[KGOST_TIME_TEXT_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(ends); i++) {
		struct ber end =
			kg_ber_optional(&in, BER_CONTEXT_PRIMITIVE(i), ends[i]);

		if (!end.tag)
			continue;
		end.tag = BER_GENERALIZED_TIME;
		put(r, ends[i], kgost_time_text(text, kg_ber_time(&end)), ONCE);
	}
}

static void ext_key_usage(struct report *r, struct ber *value)
{
	struct ber in = sequence(value);

	while (kg_ber_more(&in))
		put_oid(r, &in, "purpose");
}

static void basic_constraints(struct report *r, struct ber *value)
{
	struct kg_basic_constraints basic = kg_basic_constraints_read(value);

	put(r, "subject_type", basic.ca ? "CA" : "end entity", ONCE);
	if (basic.path_length != KG_NO_PATH_LIMIT)
		put_number(r, "path_length", basic.path_length);
}

static void policies(struct report *r, struct ber *value)
{
	struct ber in = sequence(value);

	while (kg_ber_more(&in)) {
		struct ber policy = sequence(&in);

		put_oid(r, &policy, "policy");
	}
}

static void crl_points(struct report *r, struct ber *value)
{
	struct ber in = sequence(value);

	while (kg_ber_more(&in))
		put_general_names(r, kg_distribution_point_read(&in), NULL);
}

static void authority_info(struct report *r, struct ber *value)
{
	struct ber in = sequence(value);

	while (kg_ber_more(&in)) {
		enum kg_oid method;
		struct ber location = kg_access_read(&in, &method);

		put_general_name(r, location,
				 method == KG_OID_CA_ISSUERS ? "ca_issuers" :
				 method == KG_OID_OCSP	     ? "ocsp" :
							       "other");
	}
}

static void crl_number(struct report *r, struct ber *value)
{
	struct ber number = kg_ber_get(value, BER_INTEGER, "CRLNumber");

	if (number.len <= sizeof(u64))
		put_number(r, "number", kg_ber_uint(&number, UINT64_MAX));
	else
		put_hex(r, "number_hex", &number);
}

static void issuing_point(struct report *r, struct ber *value)
{
	struct kg_scope scope = kg_scope_read(value);
	struct ber_doc doc;

	put_general_names(r, kg_bytes_open(&doc, scope.names), NULL);
	if (!r->code)
		r->code = kg_ber_check(&doc, "distribution point", r->err);
	if (scope.only_users)
		put(r, "scope", "onlyContainsUserCerts", REPEATS);
	if (scope.only_cas)
		put(r, "scope", "onlyContainsCACerts", REPEATS);
	if (scope.only_some_reasons)
		put(r, "scope", "onlySomeReasons", REPEATS);
	if (scope.indirect)
		put(r, "scope", "indirectCRL", REPEATS);
	if (scope.only_attributes)
		put(r, "scope", "onlyContainsAttributeCerts", REPEATS);
}

static void subject_sign_tool(struct report *r, struct ber *value)
{
	put_string(r, value, "sign_tool");
}

static void issuer_sign_tool(struct report *r, struct ber *value)
{
	struct ber in = sequence(value);

	put_string(r, &in, "sign_tool");
	put_string(r, &in, "ca_tool");
	put_string(r, &in, "sign_tool_cert");
	put_string(r, &in, "ca_tool_cert");
}

static void identification_kind(struct report *r, struct ber *value)
{
	struct ber kind = kg_ber_get(value, BER_INTEGER, "IdentificationKind");
	u64 last = ARRAY_SIZE(kg_identification_names) - 1;

	put(r, "kind", kg_identification_names[kg_ber_uint(&kind, last)], ONCE);
}

static const struct {
	enum kg_oid id;
	void (*report)(struct report *r, struct ber *value);
} readers[] = {
	{ KG_OID_SUBJECT_KEY_ID, subject_key_id },
	{ KG_OID_AUTHORITY_KEY_ID, authority_key_id },
	{ KG_OID_KEY_USAGE, key_usage },
	{ KG_OID_KEY_USAGE_PERIOD, key_usage_period },
	{ KG_OID_EXT_KEY_USAGE, ext_key_usage },
	{ KG_OID_SUBJECT_ALT_NAME, alt_names },
	{ KG_OID_ISSUER_ALT_NAME, alt_names },
	{ KG_OID_BASIC_CONSTRAINTS, basic_constraints },
	{ KG_OID_POLICIES, policies },
	{ KG_OID_CRL_POINTS, crl_points },
	{ KG_OID_FRESHEST_CRL, crl_points },
	{ KG_OID_AUTHORITY_INFO, authority_info },
	{ KG_OID_CRL_NUMBER, crl_number },
	{ KG_OID_DELTA_CRL, crl_number },
	{ KG_OID_ISSUING_POINT, issuing_point },
	{ KG_OID_SUBJECT_SIGN_TOOL, subject_sign_tool },
	{ KG_OID_ISSUER_SIGN_TOOL, issuer_sign_tool },
	{ KG_OID_IDENTIFICATION_KIND, identification_kind },
};

int kgost_extension_visit(const struct kgost_extension *extension,
			  const struct kgost_visitor *visitor,
			  struct kgost_error *err)
{
	struct report r = { .visitor = visitor, .err = err };
	struct ber_doc doc;
	struct ber value = kg_bytes_open(&doc, extension->value);

	value.field = "extnValue";
	for (size_t i = 0; i < ARRAY_SIZE(readers); i++) {
		if (strcmp(kg_oids[readers[i].id].dotted, extension->oid))
			continue;
		readers[i].report(&r, &value);
		kg_ber_end(&value);
		if (r.code)
			return r.code;
		return kg_ber_check(&doc, extension->name, err);
	}
	return kg_fail(err, KGOST_UNSUPPORTED, "the extension %s is not known",
		       extension->name);
}
