// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <string.h>
#include <strings.h>

#include <kgost/text.h>

#include "userspace/xml/encoding.h"
#include "userspace/xml/node.h"

#define UTF8_MARK "\xef\xbb\xbf"

static bool starts_with(const struct kgost_buf *bytes, const char *with,
			size_t len)
{
	return bytes->len >= len && !memcmp(bytes->data, with, len);
}

size_t kg_xml_leading_blanks(const struct kgost_buf *text)
{
	size_t mark = starts_with(text, UTF8_MARK, 3) ? 3 : 0;

	if (!text->len)
		return 0;
	return mark + strspn((const char *)text->data + mark, BLANKS);
}

/*
 * Detects UTF-16 and UTF-32 by a byte-order mark or by zero bytes (XML 1.0,
 * F.1).
 */
static const char *wide_encoding(const struct kgost_buf *bytes)
{
	const uint8_t *b = bytes->data;

	if (bytes->len < 4)
		return NULL;
	if (!b[0] && !b[1])
		return "UTF-32BE";
	if (!b[2] && !b[3])
		return "UTF-32LE";
	if (starts_with(bytes, "\xfe\xff", 2) || !b[0])
		return "UTF-16BE";
	if (starts_with(bytes, "\xff\xfe", 2) || !b[1])
		return "UTF-16LE";
	return NULL;
}

static void read_declaration(const char *text, struct kg_xml_encoding *encoding)
{
	const char *end, *name;
	size_t len;

	if (strncmp(text, "<?xml", 5) || !strspn(text + 5, BLANKS))
		return;
	end = strchrnul(text, '>');
	name = memmem(text, end - text, "encoding", 8);
	if (!name)
		return;
	name += 8 + strspn(name + 8, BLANKS "=\"'");
	len = strcspn(name, "\"'/>");
	if (len >= sizeof(encoding->name))
		len = sizeof(encoding->name) - 1;
	memcpy(encoding->name, name, len);
}

/*
 * Editors change the encoding and leave the declaration, and .NET declares
 * UTF-16 in whatever it writes to a string. So where the bytes show which form
 * of Unicode they are, the declaration is ignored.
 */
static void detect(const struct kgost_buf *bytes,
		   struct kg_xml_encoding *encoding)
{
	const char *wide = wide_encoding(bytes);

	memset(encoding, 0, sizeof(*encoding));
	if (wide) {
		memcpy(encoding->name, wide, strlen(wide));
	} else if (!starts_with(bytes, UTF8_MARK, 3)) {
		read_declaration((const char *)bytes->data +
					 kg_xml_leading_blanks(bytes),
				 encoding);
		if (!strncasecmp(encoding->name, "UTF", 3))
			encoding->name[0] = '\0';
	}
}

static int check_reversible(const struct kgost_buf *bytes,
			    const struct kgost_buf *text, const char *name,
			    struct kgost_error *err)
{
	struct kgost_buf back = { 0 };
	int ret;

	ret = kgost_text_convert("UTF-8", name, text->data, text->len, &back,
				 err);
	if (!ret && (back.len != bytes->len ||
		     memcmp(back.data, bytes->data, back.len)))
		ret = kg_fail(
			err, KGOST_UNSUPPORTED,
			"a document in %s cannot be written back byte for byte; save it in UTF-8",
			name);
	kgost_buf_free(&back);
	return ret;
}

/*
 * Puts @new in place of @old if @code is 0, and frees the one that is not kept.
 */
static int replace(struct kgost_buf *old, struct kgost_buf *new, int code)
{
	kgost_buf_free(code ? new : old);
	if (!code)
		*old = *new;
	return code;
}

int kg_xml_decode(struct kgost_buf *bytes, bool reversible,
		  struct kg_xml_encoding *encoding, struct kgost_error *err)
{
	struct kgost_buf text = { 0 };
	int ret;

	detect(bytes, encoding);
	if (!encoding->name[0]) {
		if (kgost_is_utf8(bytes->data, bytes->len))
			return 0;
		return kg_fail(
			err, KGOST_MALFORMED,
			"the text is not valid UTF-8; if it is in windows-1251, it must begin with <?xml version=\"1.0\" encoding=\"windows-1251\"?>");
	}

	ret = kgost_text_convert(encoding->name, "UTF-8", bytes->data,
				 bytes->len, &text, err);
	if (!ret && reversible)
		ret = check_reversible(bytes, &text, encoding->name, err);
	return replace(bytes, &text, ret);
}

int kg_xml_encode(struct kgost_buf *text,
		  const struct kg_xml_encoding *encoding,
		  struct kgost_error *err)
{
	struct kgost_buf bytes = { 0 };

	if (!encoding->name[0])
		return 0;
	return replace(text, &bytes,
		       kgost_text_convert("UTF-8", encoding->name, text->data,
					  text->len, &bytes, err));
}
