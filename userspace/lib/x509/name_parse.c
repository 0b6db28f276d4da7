// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Encoding a distinguished name, as a user types it, in DER. */
#include <ctype.h>
#include <strings.h>

#include <kgost/ca.h>
#include <kgost/text.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/x509/name.h"

#define DIGITS "0123456789"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

struct attribute {
	enum kg_oid oid;
	u8 tag;
	u8 size; /* the one length allowed, or 0 */
	const char *aliases[2]; /* besides the label of the identifier */
};

/* RFC 5280, appendix A; RFC 9215, 5.1. The Russian names are CryptoPro's. */
static const struct attribute attributes[] = {
	{ KG_OID_COMMON_NAME, BER_UTF8_STRING, 0, { "commonName" } },
	{ KG_OID_SURNAME, BER_UTF8_STRING, 0, { "surname" } },
	{ KG_OID_GIVEN_NAME, BER_UTF8_STRING, 0, { "givenName", "G" } },
	{ KG_OID_INITIALS, BER_UTF8_STRING, 0, { "I" } },
	{ KG_OID_PSEUDONYM, BER_UTF8_STRING, 0, { NULL } },
	{ KG_OID_TITLE, BER_UTF8_STRING, 0, { "T" } },
	{ KG_OID_ORGANIZATION, BER_UTF8_STRING, 0, { "organizationName" } },
	{ KG_OID_UNIT, BER_UTF8_STRING, 0, { "organizationalUnitName" } },
	{ KG_OID_COUNTRY, BER_PRINTABLE_STRING, 2, { "countryName" } },
	{ KG_OID_STATE, BER_UTF8_STRING, 0, { "stateOrProvinceName", "S" } },
	{ KG_OID_LOCALITY, BER_UTF8_STRING, 0, { "localityName" } },
	{ KG_OID_STREET, BER_UTF8_STRING, 0, { "streetAddress" } },
	{ KG_OID_POSTAL_ADDRESS, BER_UTF8_STRING, 0, { NULL } },
	{ KG_OID_POSTAL_CODE, BER_UTF8_STRING, 0, { NULL } },
	{ KG_OID_DESCRIPTION, BER_UTF8_STRING, 0, { NULL } },
	{ KG_OID_UNSTRUCTURED_NAME, BER_UTF8_STRING, 0, { NULL } },
	{ KG_OID_USER_ID, BER_UTF8_STRING, 0, { "userId" } },
	{ KG_OID_SERIAL_NUMBER, BER_PRINTABLE_STRING, 0, { NULL } },
	{ KG_OID_DN_QUALIFIER, BER_PRINTABLE_STRING, 0, { NULL } },
	{ KG_OID_DOMAIN_COMPONENT, BER_IA5_STRING, 0, { "domainComponent" } },
	{ KG_OID_EMAIL_ADDRESS, BER_IA5_STRING, 0, { "email", "E" } },
	{ KG_OID_OGRN, BER_NUMERIC_STRING, 13, { "ОГРН" } },
	{ KG_OID_OGRNIP, BER_NUMERIC_STRING, 15, { "ОГРНИП" } },
	{ KG_OID_SNILS, BER_NUMERIC_STRING, 11, { "СНИЛС" } },
	{ KG_OID_INN, BER_NUMERIC_STRING, 12, { "ИНН" } },
	{ KG_OID_INNLE, BER_NUMERIC_STRING, 10, { "ИННЮЛ" } },
};

static const struct attribute any_attribute = { .tag = BER_UTF8_STRING };

bool kg_is_name_attribute(enum kg_oid oid)
{
	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++)
		if (attributes[i].oid == oid)
			return true;
	return false;
}

static size_t type_length(const char *text)
{
	size_t len = 0;

	while (text[len] & 0x80 ||
	       (text[len] && strchr(LETTERS DIGITS "._-", text[len])))
		len++;
	return len;
}

bool kg_starts_attribute(const char *text)
{
	size_t len;

	text += strspn(text, KG_BLANKS);
	len = type_length(text);
	return len && text[len + strspn(text + len, KG_BLANKS)] == '=';
}

static bool is_called(const struct attribute *attribute, const char *type)
{
	for (size_t i = 0; i < ARRAY_SIZE(attribute->aliases); i++)
		if (attribute->aliases[i] &&
		    !strcasecmp(attribute->aliases[i], type))
			return true;
	return !strcasecmp(kg_oids[attribute->oid].label, type);
}

/* Writes the OID of the attribute @type. Returns NULL if @type is not known. */
static const struct attribute *write_type(struct der *der, const char *type)
{
	u8 oid[KG_OID_DER_SIZE];
	enum kg_oid known;
	size_t len;

	if (!strncasecmp(type, "OID.", 4))
		type += 4;
	len = kg_oid_from_text(oid, type);
	known = kg_oid_find(oid, len);
	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++) {
		if (attributes[i].oid == known ||
		    is_called(&attributes[i], type)) {
			kg_der_oid(der, attributes[i].oid);
			return &attributes[i];
		}
	}
	if (!len)
		return NULL;
	kg_der_put(der, BER_OID, oid, len);
	return &any_attribute;
}

/*
 * Reads a value up to the start of the next attribute, and undoes its escapes.
 */
static int read_value(const char **text, char separator,
		      struct kgost_buf *value, struct kgost_error *err)
{
	const char *p = *text;
	size_t kept = 0;
	int ret = 0;

	for (; *p && !ret; p++) {
		bool escaped = *p == '\\';

		if ((*p == separator || *p == '+') &&
		    kg_starts_attribute(p + 1))
			break;
		if (*p == '/' && separator == '/' && !p[1])
			continue;
		if (escaped && !*++p)
			return kg_fail(err, KGOST_ARGUMENT,
				       "the name ends in a backslash");
		if (escaped && isxdigit((u8)p[0]) && isxdigit((u8)p[1]))
			ret = kgost_unhex(p++, 2, value, err);
		else
			ret = kgost_buf_append(value, p, 1, err);
		if (escaped || !strchr(KG_BLANKS, *p))
			kept = value->len;
	}
	if (kept < value->len) {
		value->len = kept;
		value->data[kept] = 0;
	}
	*text = p;
	return ret;
}

/* Returns what is wrong with @value, or NULL. */
static const char *value_problem(const struct attribute *attribute,
				 const struct kgost_buf *value)
{
	const char *text = kg_buf_text(value);

	if (!value->len)
		return "is empty";
	if (strlen(text) != value->len)
		return "holds a NUL";
	if (attribute->oid == KG_OID_COUNTRY &&
	    (value->len != attribute->size || text[strspn(text, LETTERS)]))
		return "must be two Latin letters, such as RU";
	if (attribute->tag == BER_PRINTABLE_STRING &&
	    text[strspn(text, LETTERS DIGITS " '()+,-./:=?")])
		return "may hold only Latin letters, digits, spaces and '()+,-./:=?";
	if (attribute->tag == BER_IA5_STRING &&
	    !kg_is_ascii(kg_buf_bytes(value)))
		return "must be ASCII";
	return NULL;
}

static int write_string(struct der *der, const struct attribute *attribute,
			const char *type, const struct kgost_buf *value,
			struct kgost_error *err)
{
	const char *problem = value_problem(attribute, value);

	if (problem)
		return kg_fail(err, KGOST_ARGUMENT, "the value of %s %s", type,
			       problem);
	if (!kgost_is_utf8(value->data, value->len)) {
		kgost_fail(err, KGOST_ARGUMENT, "the value of %s is not UTF-8",
			   type);
		return kg_advise(err, KGOST_REMEDY_CONVERT_TO_UTF8,
				 KGOST_ARGUMENT);
	}
	if (attribute->tag == BER_NUMERIC_STRING &&
	    (value->len != attribute->size ||
	     strspn(kg_buf_text(value), DIGITS) != value->len))
		return kg_fail(err, KGOST_ARGUMENT, "%s must be %u digits%s",
			       type, attribute->size,
			       attribute->oid == KG_OID_INN ?
				       "; a company's 10 digits go in INNLE" :
				       "");
	kg_der_put(der, attribute->tag, value->data, value->len);
	return 0;
}

/* If @value is "#" and one BER element in hex, writes that and returns true. */
static bool write_encoded(struct der *der, const struct kgost_buf *value)
{
	struct kgost_buf bytes = { 0 };
	bool encoded = !kgost_unhex(kg_buf_text(value) + 1, value->len - 1,
				    &bytes, NULL);
	struct ber_doc doc;
	struct ber in = kg_bytes_open(&doc, kg_buf_bytes(&bytes));

	kg_ber_any(&in, "value");
	kg_ber_end(&in);
	encoded = encoded && kg_ber_ok(&in);
	if (encoded)
		kg_der_raw(der, bytes.data, bytes.len);
	kgost_buf_free(&bytes);
	return encoded;
}

/*
 * @text must start with "NAME=". It is advanced to the next separator or the
 * end.
 */
static int write_attribute(struct der *der, const char **text, char separator,
			   struct kgost_error *err)
{
	const char *p = *text + strspn(*text, KG_BLANKS);
	size_t pair = kg_der_begin(der, BER_SEQUENCE);
	const struct attribute *attribute;
	char type[KG_OID_TEXT_SIZE] = "";
	struct kgost_buf value = { 0 };
	size_t len = type_length(p);
	int ret;

	memcpy(type, p, min_t(size_t, len, sizeof(type) - 1));
	attribute = len < sizeof(type) ? write_type(der, type) : NULL;
	if (!attribute)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"a name has no attribute '%s'; use CN, O, OU, C, ST, L, street, SN, GN, title, emailAddress, OGRN, OGRNIP, SNILS, INN, INNLE or an OID",
			type);
	p = strchr(p, '=') + 1;
	p += strspn(p, KG_BLANKS);
	*text = p;
	ret = read_value(text, separator, &value, err);
	if (!ret && !(*p == '#' && write_encoded(der, &value)))
		ret = write_string(der, attribute, type, &value, err);
	kg_der_end(der, pair);
	kgost_buf_free(&value);
	return ret;
}

static int write_name(struct der *der, const char *text, char separator,
		      struct kgost_error *err)
{
	size_t name = kg_der_begin(der, BER_SEQUENCE);
	size_t rdn = kg_der_begin(der, BER_SET);

	for (int count = 0; count < KGOST_NAME_MAX_ATTRIBUTES; count++) {
		int ret = write_attribute(der, &text, separator, err);

		if (ret)
			return ret;
		if (*text != '+')
			kg_der_end_sorted(der, rdn);
		if (!*text) {
			kg_der_end(der, name);
			return 0;
		}
		if (*text++ != '+')
			rdn = kg_der_begin(der, BER_SET);
	}
	return kg_fail(err, KGOST_LIMIT,
		       "a name may have %d attributes at most",
		       KGOST_NAME_MAX_ATTRIBUTES);
}

int kgost_name_parse(const char *text, struct kgost_buf *out,
		     struct kgost_error *err)
{
	char separator = ',';
	struct der der;
	int ret;

	text += strspn(text, KG_BLANKS);
	if (*text == '/')
		separator = *text++;
	if (!kg_starts_attribute(text))
		return kg_fail(
			err, KGOST_ARGUMENT,
			"'%s' is not a name; write it as 'CN=Name, O=Company'",
			text);
	der = kg_der_new();
	ret = write_name(&der, text, separator, err);
	if (!ret)
		return kg_der_finish(&der, out, err);
	kg_der_free(&der);
	return ret;
}
