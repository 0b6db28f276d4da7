// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading, printing and comparing names. */
#include "userspace/lib/x509/name.h"

#include <kgost/inspect.h>

#include "userspace/lib/base/memory.h"

/* An iterator over the attributes of a Name. */
struct walk {
	struct ber name, rdn;
	size_t count;
	/* The current attribute. */
	struct ber type, value;
	bool starts_rdn;
};

static bool walk_next(struct walk *walk)
{
	struct ber pair;

	walk->starts_rdn = !walk->count || !kg_ber_more(&walk->rdn);
	if (walk->starts_rdn) {
		if (!kg_ber_more(&walk->name))
			return false;
		walk->rdn = kg_ber_get(&walk->name, BER_SET, walk->name.field);
	}
	pair = kg_ber_get(&walk->rdn, BER_SEQUENCE, walk->name.field);
	walk->type = kg_ber_get(&pair, BER_OID, "attribute type");
	walk->value = kg_ber_any(&pair, "attribute value");
	kg_ber_oid(&walk->type);
	kg_ber_end(&pair);
	walk->count++;
	return kg_ber_ok(&pair);
}

static const char *walk_label(const struct walk *walk,
			      char text[KG_OID_TEXT_SIZE])
{
	const enum kg_oid oid = kg_ber_oid(&walk->type);

	if (kg_is_name_attribute(oid))
		return kg_oids[oid].label;
	return kg_oid_to_text(text, walk->type.data, walk->type.len);
}

/*
 * Joins the lines of a postalAddress with '$' (RFC 4517, 3.3.28). Returns
 * KGOST_UNSUPPORTED if the value is not a sequence of strings.
 */
static int address_text(const struct ber *address, struct kgost_buf *out,
			struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber top = kg_bytes_open(&doc, kg_whole(address));
	struct ber lines = kg_ber_get(&top, BER_SEQUENCE, "postalAddress");
	int ret;

	do {
		const struct ber line = kg_ber_any(&lines, "line");

		if (!kg_ber_ok(&lines))
			return KGOST_UNSUPPORTED;
		ret = out->len ? kgost_buf_append(out, "$", 1, err) : 0;
		if (!ret)
			ret = kg_string_decode(&line, out, err);
	} while (!ret && kg_ber_more(&lines));
	return ret;
}

/*
 * Writes the current value to @out, which must be empty. A value that is not
 * text is written as "#" and its DER in hex, and gives KGOST_UNSUPPORTED.
 */
static int walk_value(const struct walk *walk, struct kgost_buf *out,
		      struct kgost_error *err)
{
	int ret = kg_string_decode(&walk->value, out, err);

	if (ret == KGOST_UNSUPPORTED &&
	    kg_ber_oid(&walk->type) == KG_OID_POSTAL_ADDRESS)
		ret = address_text(&walk->value, out, err);
	if (ret != KGOST_UNSUPPORTED)
		return ret;
	kgost_buf_free(out);
	ret = kg_value_text(&walk->value, out, err);
	return ret ? ret : KGOST_UNSUPPORTED;
}

/* Escapes just what kgost_name_parse() would otherwise misread. */
static int append_escaped(struct kgost_buf *out, const char *value,
			  struct kgost_error *err)
{
	int ret = kg_buf_reserve(out, 2 * strlen(value), err);

	if (ret)
		return ret;
	for (const char *p = value; *p; p++) {
		bool first = p == value;

		if (*p == '\\' || (*p == '#' && first) ||
		    (strchr(KG_BLANKS, *p) && (first || !p[1])) ||
		    ((*p == ',' || *p == '+') && kg_starts_attribute(p + 1)))
			out->data[out->len++] = '\\';
		out->data[out->len++] = *p;
	}
	out->data[out->len] = 0;
	return 0;
}

/* Converts Latin-1 and Cyrillic letters to lower case, whatever the locale. */
static unsigned int fold_case(unsigned int c)
{
	if ((c >= 'A' && c <= 'Z') || (c >= 0xc0 && c <= 0xde && c != 0xd7) ||
	    (c >= 0x410 && c <= 0x42f))
		return c + 0x20;
	return c >= 0x400 && c <= 0x40f ? c + 0x50 : c;
}

/* Folds case, trims spaces and joins runs of them (RFC 4518, 2.6.1). */
static int append_folded(struct kgost_buf *out, const char *value,
			 struct kgost_error *err)
{
	const u8 *p = (const u8 *)value + strspn(value, " ");
	int ret = kg_buf_reserve(out, strlen(value) + 1, err);

	if (ret)
		return ret;
	for (; *p; p++) {
		if (*p == ' ' && (p[1] == ' ' || !p[1]))
			continue;
		if ((*p & 0xe0) == 0xc0) {
			unsigned int c =
				fold_case((*p & 0x1f) << 6 | (p[1] & 0x3f));

			out->data[out->len++] = 0xc0 | c >> 6;
			out->data[out->len++] = 0x80 | (c & 0x3f);
			p++;
		} else {
			out->data[out->len++] = *p < 0x80 ? fold_case(*p) : *p;
		}
	}
	out->data[out->len++] = 0;
	return 0;
}

static int add_attribute(struct kg_name *name, const struct walk *walk,
			 struct kgost_buf *value, struct kgost_error *err)
{
	const char *separator = walk->starts_rdn ? ", " : "+";
	char label[KG_OID_TEXT_SIZE];
	u8 form[2];
	int ret;

	ret = kg_buf_printf(&name->text, err,
			    "%s%s=", walk->count > 1 ? separator : "",
			    walk_label(walk, label));
	if (!ret)
		ret = walk_value(walk, value, err);
	/* The folded form marks where RDNs start, and which values are text. */
	form[0] = walk->starts_rdn;
	form[1] = !ret;
	if (ret == KGOST_UNSUPPORTED)
		ret = kgost_buf_append(&name->text, value->data, value->len,
				       err);
	else if (!ret)
		ret = append_escaped(&name->text, kg_buf_text(value), err);
	if (ret)
		return ret;
	ret = kgost_buf_append(&name->folded, form, sizeof(form), err);
	if (ret)
		return ret;
	ret = kgost_buf_append(&name->folded, walk->type.raw,
			       walk->type.raw_len, err);
	if (ret)
		return ret;
	return append_folded(&name->folded, kg_buf_text(value), err);
}

int kg_name_read(struct kg_name *name, struct ber *in, const char *field,
		 struct kgost_error *err)
{
	struct walk walk = { .name = kg_ber_get(in, BER_SEQUENCE, field) };
	int ret = 0;

	*name = (struct kg_name){ .der = kg_whole(&walk.name) };
	while (!ret && walk_next(&walk)) {
		struct kgost_buf value = { 0 };

		if (walk.count > KGOST_NAME_MAX_ATTRIBUTES ||
		    name->der.len > KGOST_CERT_MAX_SIZE)
			return kg_fail(
				err, KGOST_LIMIT,
				"the %s is past the limit of %d attributes or %zu bytes",
				field, KGOST_NAME_MAX_ATTRIBUTES,
				KGOST_CERT_MAX_SIZE);
		ret = add_attribute(name, &walk, &value, err);
		if (kg_ber_oid(&walk.type) == KG_OID_COMMON_NAME) {
			kgost_buf_free(&name->common_name);
			name->common_name = value;
		} else {
			kgost_buf_free(&value);
		}
	}
	name->hash = kg_bytes_hash(kg_buf_bytes(&name->folded));
	return ret;
}

void kg_name_free(struct kg_name *name)
{
	kgost_buf_free(&name->text);
	kgost_buf_free(&name->common_name);
	kgost_buf_free(&name->folded);
}

static int name_from_bytes(struct kg_name *name, struct kgost_bytes bytes,
			   struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber in = kg_bytes_open(&doc, bytes);
	int ret = kg_name_read(name, &in, "name", err);

	if (ret)
		return ret;
	return kg_ber_check(&doc, "name", err);
}

int kg_name_text(struct kgost_bytes name, struct kgost_buf *out,
		 struct kgost_error *err)
{
	struct kg_name read;
	int ret = name_from_bytes(&read, name, err);

	if (!ret)
		ret = kgost_buf_append(out, kg_buf_text(&read.text),
				       read.text.len, err);
	kg_name_free(&read);
	return ret;
}

bool kgost_name_equal(struct kgost_bytes a, struct kgost_bytes b)
{
	struct kg_name first = { 0 }, second = { 0 };
	bool equal = kg_bytes_equal(a, b) ||
		     (!name_from_bytes(&first, a, NULL) &&
		      !name_from_bytes(&second, b, NULL) &&
		      kg_name_matches(&first, &second));

	kg_name_free(&first);
	kg_name_free(&second);
	return equal;
}

int kgost_name_visit(struct kgost_bytes name,
		     const struct kgost_visitor *visitor,
		     struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber in = kg_bytes_open(&doc, name);
	struct walk walk = { .name = kg_ber_get(&in, BER_SEQUENCE, "name") };
	int ret = 0;

	while (!ret && walk_next(&walk)) {
		struct kgost_buf value = { 0 };
		char label[KG_OID_TEXT_SIZE];

		ret = walk_value(&walk, &value, err);
		if (ret == KGOST_UNSUPPORTED)
			ret = 0;
		if (!ret)
			visitor->field(visitor->context,
				       walk_label(&walk, label),
				       kg_buf_text(&value), true);
		kgost_buf_free(&value);
	}
	if (ret)
		return ret;
	return kg_ber_check(&doc, "name", err);
}
