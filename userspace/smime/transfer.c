// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/smime/transfer.h"

#include "userspace/lib/base/error.h"

/*
 * A relay may strip white space from the end of a line, change a lone CR, or
 * convert 8-bit text. GMime does not look for these in a part marked as 7-bit.
 */
static bool relay_may_alter(GMimePart *part)
{
	struct kgost_buf text = { 0 };
	bool found = kg_mime_content(part, &text, NULL);

	for (size_t i = 0; !found && i < text.len; i++) {
		const uint8_t c = text.data[i], next = text.data[i + 1];

		if (c == ' ' || c == '\t')
			found = !next || next == '\r';
		else
			found = c > 0x7f || (c == '\r' && next != '\n');
	}
	kgost_buf_free(&text);
	return found;
}

/* Lines get their CRLF before any encoding hides them (RFC 8551, 3.1.1). */
static int canonicalize(GMimePart *part, struct kgost_error *err)
{
	struct kgost_buf text = { 0 }, lines = { 0 };
	int ret = kg_mime_content(part, &text, err);

	if (!ret)
		ret = kg_mail_to_crlf(bytes_of(&text), &lines, err);
	if (!ret)
		kg_mime_set_content(part, bytes_of(&lines));
	kgost_buf_free(&lines);
	kgost_buf_free(&text);
	return ret;
}

static bool is_unencoded_text(GMimePart *part)
{
	const GMimeContentEncoding encoding =
		g_mime_part_get_content_encoding(part);

	return encoding == GMIME_CONTENT_ENCODING_DEFAULT ||
	       encoding == GMIME_CONTENT_ENCODING_7BIT ||
	       encoding == GMIME_CONTENT_ENCODING_8BIT;
}

static bool is_binary(GMimePart *part)
{
	return g_mime_part_get_content_encoding(part) ==
	       GMIME_CONTENT_ENCODING_BINARY;
}

static int encode_part(GMimePart *part, struct kgost_error *err)
{
	const int ret = is_unencoded_text(part) ? canonicalize(part, err) : 0;

	if (is_binary(part))
		g_mime_part_set_content_encoding(part,
						 GMIME_CONTENT_ENCODING_BASE64);
	g_mime_object_encode(GMIME_OBJECT(part),
			     GMIME_ENCODING_CONSTRAINT_7BIT);
	if (is_unencoded_text(part) && relay_may_alter(part))
		g_mime_part_set_content_encoding(
			part, GMIME_CONTENT_ENCODING_QUOTEDPRINTABLE);
	return ret;
}

/* What @is_signed already cannot be encoded again without breaking that signature. */
static int encode_object(GMimeObject *object, bool is_signed,
			 struct kgost_error *err)
{
	int ret = 0;

	if (GMIME_IS_MULTIPART(object)) {
		GMimeMultipart *parts = GMIME_MULTIPART(object);

		is_signed |= GMIME_IS_MULTIPART_SIGNED(object);
		for (int i = 0; !ret && i < g_mime_multipart_get_count(parts);
		     i++)
			ret = encode_object(g_mime_multipart_get_part(parts, i),
					    is_signed, err);
	} else if (GMIME_IS_MESSAGE_PART(object)) {
		GMimeMessage *enclosed = g_mime_message_part_get_message(
			GMIME_MESSAGE_PART(object));

		if (enclosed)
			ret = encode_object(
				g_mime_message_get_mime_part(enclosed),
				is_signed, err);
	} else if (GMIME_IS_PART(object) && !is_signed) {
		ret = encode_part(GMIME_PART(object), err);
	} else if (GMIME_IS_PART(object) && is_binary(GMIME_PART(object))) {
		ret = kg_fail(
			err, KGOST_ARGUMENT,
			"the mail has a binary part under an earlier signature, which multipart/signed cannot carry");
		kg_advise(err, KGOST_REMEDY_SIGN_OPAQUE, ret);
	}
	return ret;
}

int kg_mail_encode_for_transfer(GMimeObject *entity, struct kgost_error *err)
{
	return encode_object(entity, false, err);
}
