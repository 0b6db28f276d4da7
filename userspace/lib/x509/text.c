// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/x509/text.h"

#include <strings.h>

#include <kgost/text.h>

#include "userspace/lib/base/memory.h"

bool kg_is_ascii(struct kgost_bytes text)
{
	for (size_t i = 0; i < text.len; i++)
		if (text.data[i] & 0x80)
			return false;
	return true;
}

static bool is_latin_letter(u8 c)
{
	return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

/*
 * Old CAs put their own code page into 8-bit strings. In Windows-1251, Russian
 * words consist only of bytes from 0xc0 up, while Latin-1's accented letters
 * occur next to ASCII ones.
 */
static const char *guess_code_page(const u8 *text, size_t len)
{
	size_t cyrillic = 0, latin = 0;

	for (size_t i = 1; i < len; i++) {
		u8 low = min_t(u8, text[i - 1], text[i]);
		u8 high = max_t(u8, text[i - 1], text[i]);

		cyrillic += low >= 0xc0;
		latin += high >= 0xc0 && is_latin_letter(low);
	}
	return latin > cyrillic ? "ISO-8859-1" : "WINDOWS-1251";
}

/* Writes each NUL as \x00, so that it cannot truncate a name. */
static int append_without_nuls(struct kgost_bytes text, struct kgost_buf *out,
			       struct kgost_error *err)
{
	size_t start = 0;
	int ret = 0;

	for (size_t i = 0; i < text.len && !ret; i++) {
		if (text.data[i])
			continue;
		ret = kgost_buf_append(out, text.data + start, i - start, err);
		if (!ret)
			ret = kgost_buf_append(out, "\\x00", 4, err);
		start = i + 1;
	}
	if (ret || start == text.len)
		return ret;
	return kgost_buf_append(out, text.data + start, text.len - start, err);
}

int kg_string_decode(const struct ber *string, struct kgost_buf *out,
		     struct kgost_error *err)
{
	struct kgost_buf utf8 = { 0 };
	const char *encoding;
	int ret;

	switch (string->tag) {
	case BER_BMP_STRING:
		encoding = "UTF-16BE";
		break;
	case BER_UNIVERSAL_STRING:
		encoding = "UTF-32BE";
		break;
	case BER_UTF8_STRING:
	case BER_NUMERIC_STRING:
	case BER_PRINTABLE_STRING:
	case BER_T61_STRING:
	case BER_IA5_STRING:
	case BER_VISIBLE_STRING:
		if (kgost_is_utf8(string->data, string->len))
			return append_without_nuls(kg_contents(string), out,
						   err);
		encoding = guess_code_page(string->data, string->len);
		break;
	default:
		return KGOST_UNSUPPORTED;
	}

	ret = kgost_text_convert(encoding, "UTF-8", string->data, string->len,
				 &utf8, NULL);
	if (ret == KGOST_MEMORY)
		ret = kg_no_memory(err);
	else if (ret)
		ret = KGOST_UNSUPPORTED;
	else
		ret = append_without_nuls(kg_buf_bytes(&utf8), out, err);
	kgost_buf_free(&utf8);
	return ret;
}

int kg_hex_append(struct kgost_bytes bytes, struct kgost_buf *out,
		  struct kgost_error *err)
{
	int ret = kg_buf_reserve(out, 2 * bytes.len, err);

	if (ret)
		return ret;
	kgost_hex((char *)out->data + out->len, bytes.data, bytes.len);
	out->len += 2 * bytes.len;
	return 0;
}

int kg_choose(const char *const *names, size_t count, const char *what,
	      const char *name, unsigned int *index, struct kgost_error *err)
{
	for (*index = 0; *index < count; ++*index)
		if (names[*index] && !strcasecmp(names[*index], name))
			return 0;
	kgost_fail(err, KGOST_ARGUMENT, "'%s' is not %s; choose from", name,
		   what);
	for (size_t i = 0, listed = 0; i < count; i++)
		if (names[i])
			kg_fail_append(err, KGOST_ARGUMENT, "%s %s",
				       listed++ ? "," : "", names[i]);
	return KGOST_ARGUMENT;
}

int kg_value_text(const struct ber *value, struct kgost_buf *out,
		  struct kgost_error *err)
{
	int ret = kg_string_decode(value, out, err);

	if (ret != KGOST_UNSUPPORTED)
		return ret;
	ret = kgost_buf_append(out, "#", 1, err);
	if (ret)
		return ret;
	return kg_hex_append(kg_whole(value), out, err);
}
