// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Writing the informational extensions of a new certificate. */
#include <arpa/inet.h>
#include <strings.h>

#include <kgost/text.h>

#include "userspace/lib/x509/profile.h"

/* The longest names of tools, in characters (RFC 9215, 5.3 and 5.4). */
#define TOOL_MAX 200
#define TOOL_CERT_MAX 100

typedef int write_item_fn(struct der *der, const char *text,
			  struct kgost_error *err);

static int write_ascii_name(struct der *der, u8 tag, const char *text,
			    struct kgost_error *err)
{
	const char *what = "a host name";
	bool good = *text;

	if (tag == KG_GENERAL_EMAIL) {
		what = "an e-mail address";
		good = strchr(text, '@');
	} else if (tag == KG_GENERAL_URI) {
		what = "a URL";
		good = strchr(text, ':');
	}
	for (const char *p = text; *p; p++)
		good = good && (u8)*p > ' ' && (u8)*p <= '~';
	if (!good)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"'%s' is not %s in ASCII without spaces; use punycode or percent-encoding if need be",
			text, what);
	kg_der_put(der, tag, text, strlen(text));
	return 0;
}

static int write_address(struct der *der, const char *text,
			 struct kgost_error *err)
{
	u8 address[sizeof(struct in6_addr)];

	if (inet_pton(AF_INET, text, address) == 1)
		kg_der_put(der, KG_GENERAL_IP, address, sizeof(struct in_addr));
	else if (inet_pton(AF_INET6, text, address) == 1)
		kg_der_put(der, KG_GENERAL_IP, address, sizeof(address));
	else
		return kg_fail(err, KGOST_ARGUMENT, "'%s' is not an IP address",
			       text);
	return 0;
}

static int write_alt_name(struct der *der, const char *text,
			  struct kgost_error *err)
{
	static const struct {
		const char *prefix;
		u8 tag;
	} types[] = {
		{ "email:", KG_GENERAL_EMAIL },
		{ "dns:", KG_GENERAL_DNS },
		{ "uri:", KG_GENERAL_URI },
		{ "ip:", KG_GENERAL_IP },
	};

	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		size_t len = strlen(types[i].prefix);

		if (strncasecmp(text, types[i].prefix, len))
			continue;
		if (types[i].tag == KG_GENERAL_IP)
			return write_address(der, text + len, err);
		return write_ascii_name(der, types[i].tag, text + len, err);
	}
	return kg_fail(err, KGOST_ARGUMENT,
		       "'%s' must start with email:, dns:, uri: or ip:", text);
}

static int write_crl_url(struct der *der, const char *url,
			 struct kgost_error *err)
{
	size_t point = kg_der_begin(der, BER_SEQUENCE);
	size_t name = kg_der_begin(der, BER_CONTEXT(0));
	size_t full_name = kg_der_begin(der, BER_CONTEXT(0));
	int ret = write_ascii_name(der, KG_GENERAL_URI, url, err);

	kg_der_end(der, full_name);
	kg_der_end(der, name);
	kg_der_end(der, point);
	return ret;
}

static int write_issuer_url(struct der *der, const char *url,
			    struct kgost_error *err)
{
	size_t mark = kg_der_begin(der, BER_SEQUENCE);
	int ret;

	kg_der_oid(der, KG_OID_CA_ISSUERS);
	ret = write_ascii_name(der, KG_GENERAL_URI, url, err);
	kg_der_end(der, mark);
	return ret;
}

static int write_list(struct der *der, enum kg_oid id, const char *const *list,
		      write_item_fn *write_item, struct kgost_error *err)
{
	struct kg_extension_marks marks;
	size_t mark;
	int ret = 0;

	if (!kg_has_items(list))
		return 0;
	marks = kg_extension_begin(der, id, false);
	mark = kg_der_begin(der, BER_SEQUENCE);
	for (; !ret && *list; list++)
		ret = write_item(der, *list, err);
	kg_der_end(der, mark);
	kg_extension_end(der, marks);
	return ret;
}

static int write_policy(struct der *der, const char *name,
			struct kgost_error *err)
{
	static const enum kg_oid known[] = { KG_OID_ANY_POLICY };
	size_t mark = kg_der_begin(der, BER_SEQUENCE);
	int ret = kg_named_oid_write(der, known, ARRAY_SIZE(known),
				     "a class from KC1 to KA1", name, err);

	kg_der_end(der, mark);
	return ret;
}

static const enum kg_oid classes[] = {
	KG_OID_CLASS_KC1, KG_OID_CLASS_KC2, KG_OID_CLASS_KC3,
	KG_OID_CLASS_KB1, KG_OID_CLASS_KB2, KG_OID_CLASS_KA1,
};

/*
 * Returns the position of @name in classes[], from 1, or 0 for another policy.
 */
static size_t class_of(const char *name)
{
	/*
	 * The same classes in Cyrillic, as certificates of conformity spell
	 * them.
	 */
	static const char *const russian[ARRAY_SIZE(classes)] = {
		"КС1", "КС2", "КС3", "КВ1", "КВ2", "КА1",
	};

	for (size_t i = 0; i < ARRAY_SIZE(classes); i++)
		if (!strcasecmp(name, kg_oids[classes[i]].label) ||
		    !strcmp(name, kg_oids[classes[i]].dotted) ||
		    !strcmp(name, russian[i]))
			return i + 1;
	return 0;
}

static bool is_repeat(const char *const *list, size_t index)
{
	for (size_t i = 0; i < index; i++)
		if (!strcasecmp(list[i], list[index]))
			return true;
	return false;
}

/* RFC 9215, 5.2: a class is written together with all the classes below it. */
static int write_policies(struct der *der, const char *const *list,
			  struct kgost_error *err)
{
	struct kg_extension_marks marks;
	size_t mark, highest = 0;
	int ret = 0;

	if (!kg_has_items(list))
		return 0;
	for (size_t i = 0; list[i]; i++)
		highest = max_t(size_t, highest, class_of(list[i]));
	marks = kg_extension_begin(der, KG_OID_POLICIES, false);
	mark = kg_der_begin(der, BER_SEQUENCE);
	for (size_t i = 0; !ret && i < highest; i++)
		ret = write_policy(der, kg_oids[classes[i]].dotted, err);
	for (size_t i = 0; !ret && list[i]; i++)
		if (!class_of(list[i]) && !is_repeat(list, i))
			ret = write_policy(der, list[i], err);
	kg_der_end(der, mark);
	kg_extension_end(der, marks);
	return ret;
}

static int write_tool(struct der *der, const char *field, const char *text,
		      size_t max, struct kgost_error *err)
{
	size_t characters = 0;

	if (!text)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"issuerSignTool has four parts, and %s is not given",
			field);
	for (const char *p = text; *p; p++)
		characters += (*p & 0xc0) != 0x80;
	if (!characters || characters > max ||
	    !kgost_is_utf8(text, strlen(text)))
		return kg_fail(err, KGOST_ARGUMENT,
			       "%s must be 1 to %zu characters of UTF-8", field,
			       max);
	kg_der_put(der, BER_UTF8_STRING, text, strlen(text));
	return 0;
}

static int write_subject_tool(struct der *der, const char *tool,
			      struct kgost_error *err)
{
	struct kg_extension_marks marks;
	int ret;

	if (!tool)
		return 0;
	marks = kg_extension_begin(der, KG_OID_SUBJECT_SIGN_TOOL, false);
	ret = write_tool(der, "subjectSignTool", tool, TOOL_MAX, err);
	kg_extension_end(der, marks);
	return ret;
}

static int write_issuer_tool(struct der *der, const char *const tool[4],
			     struct kgost_error *err)
{
	struct kg_extension_marks marks;
	size_t mark;
	int ret;

	if (!tool[0] && !tool[1] && !tool[2] && !tool[3])
		return 0;
	marks = kg_extension_begin(der, KG_OID_ISSUER_SIGN_TOOL, false);
	mark = kg_der_begin(der, BER_SEQUENCE);
	ret = write_tool(der, "signTool", tool[0], TOOL_MAX, err);
	if (!ret)
		ret = write_tool(der, "cATool", tool[1], TOOL_MAX, err);
	if (!ret)
		ret = write_tool(der, "signToolCert", tool[2], TOOL_CERT_MAX,
				 err);
	if (!ret)
		ret = write_tool(der, "cAToolCert", tool[3], TOOL_CERT_MAX,
				 err);
	kg_der_end(der, mark);
	kg_extension_end(der, marks);
	return ret;
}

static int write_identification(struct der *der, const char *name,
				struct kgost_error *err)
{
	struct kg_extension_marks marks;
	unsigned int kind;
	int ret;

	if (!name)
		return 0;
	ret = kg_choose(kg_identification_names,
			ARRAY_SIZE(kg_identification_names),
			"a kind of identification", name, &kind, err);
	marks = kg_extension_begin(der, KG_OID_IDENTIFICATION_KIND, false);
	kg_der_uint(der, kind);
	kg_extension_end(der, marks);
	return ret;
}

static void copy_requested(struct der *der, const struct kg_cert_spec *spec,
			   enum kg_oid id)
{
	kg_extension_write(der, id, false,
			   kg_extension_find(spec->requested, id));
}

int kg_details_write(struct der *der, const struct kg_cert_spec *spec,
		     struct kgost_error *err)
{
	const struct kgost_cert_params *p = spec->params;
	int ret;

	if (!kg_has_items(p->alt_names))
		copy_requested(der, spec, KG_OID_SUBJECT_ALT_NAME);
	if (!p->subject_sign_tool)
		copy_requested(der, spec, KG_OID_SUBJECT_SIGN_TOOL);
	ret = write_list(der, KG_OID_SUBJECT_ALT_NAME, p->alt_names,
			 write_alt_name, err);
	if (ret)
		return ret;
	ret = write_list(der, KG_OID_CRL_POINTS, p->crl_urls, write_crl_url,
			 err);
	if (ret)
		return ret;
	ret = write_list(der, KG_OID_AUTHORITY_INFO, p->issuer_urls,
			 write_issuer_url, err);
	if (ret)
		return ret;
	ret = write_policies(der, p->policies, err);
	if (ret)
		return ret;
	ret = write_subject_tool(der, p->subject_sign_tool, err);
	if (ret)
		return ret;
	ret = write_issuer_tool(der, p->issuer_sign_tool, err);
	if (ret)
		return ret;
	return write_identification(der, p->identification, err);
}
