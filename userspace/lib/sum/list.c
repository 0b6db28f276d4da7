// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading a checksum list. */
#include <kgost/sum.h>
#include <kgost/text.h>
#include <stdlib.h>
#include <unistd.h>

#include "userspace/lib/base/memory.h"

#define BLANKS " \t"
#define HEX_DIGITS "0123456789abcdefABCDEF"

/*
 * The tags that other programs write. Case matters: RHash's "GOST94" uses the
 * test S-box, and our "gost94" uses CryptoPro's.
 */
static const struct {
	const char *tag;
	enum kgost_hash_id id;
} foreign_tags[] = {
	{ "md_gost12_256", KGOST_STREEBOG256 },
	{ "md_gost12_512", KGOST_STREEBOG512 },
	{ "md_gost94", KGOST_GOST94 },
	{ "GOST12-256", KGOST_STREEBOG256 },
	{ "GOST12-512", KGOST_STREEBOG512 },
	{ "GOST94-CRYPTOPRO", KGOST_GOST94 },
	{ "GOST-CRYPTOPRO", KGOST_GOST94 },
	{ "GOST94", KGOST_GOST94_TEST },
	{ "GOST", KGOST_GOST94_TEST },
	{ "STREEBOG256", KGOST_STREEBOG256 },
	{ "STREEBOG512", KGOST_STREEBOG512 },
	{ "STREEBOG-256", KGOST_STREEBOG256 },
	{ "STREEBOG-512", KGOST_STREEBOG512 },
	{ "Streebog-256", KGOST_STREEBOG256 },
	{ "Streebog-512", KGOST_STREEBOG512 },
};

static bool find_tag(const char *tag, enum kgost_hash_id *id)
{
	for (size_t i = 0; i < ARRAY_SIZE(foreign_tags); i++) {
		if (!strcmp(tag, foreign_tags[i].tag)) {
			*id = foreign_tags[i].id;
			return true;
		}
	}
	return !kgost_hash_find(tag, id, NULL);
}

/* The caller has checked that @hex starts with 2 * @len digits. */
static void decode(u8 *out, const char *hex, size_t len)
{
	for (; len; len--, hex += 2)
		*out++ = strtoul((const char[]){ hex[0], hex[1], 0 }, NULL, 16);
}

static bool unescape(char *path)
{
	u8 *out = (u8 *)path;

	for (; *path; path++, out++) {
		if (*path != '\\' || *++path == '\\')
			*out = *path;
		else if (*path == 'n' || *path == 'r')
			*out = *path == 'n' ? '\n' : '\r';
		else if (*path != 'x' || strspn(path + 1, HEX_DIGITS) < 2)
			return false;
		else
			decode(out, (path += 2) - 1, 1);
		if (!*out)
			return false;
	}
	*out = 0;
	return true;
}

/* Parses "DIGEST  PATH", "DIGEST *PATH" or "DIGEST PATH". */
static bool parse_plain(char *line, struct kgost_sum *sum)
{
	const size_t digits = strspn(line, HEX_DIGITS);

	if (digits == 2 * kgost_hash_size(KGOST_STREEBOG512))
		sum->id = KGOST_STREEBOG512;
	else if (sum->id == KGOST_STREEBOG512)
		sum->id = KGOST_STREEBOG256;
	if (digits != 2 * kgost_hash_size(sum->id) ||
	    !strspn(line + digits, BLANKS))
		return false;
	decode(sum->digest, line, digits / 2);
	sum->path = line + digits + 1;
	sum->path += *sum->path == ' ' || *sum->path == '*';
	return true;
}

/* Parses "TAG (PATH) = DIGEST" or "TAG(PATH)= DIGEST". */
static bool parse_tagged(char *line, struct kgost_sum *sum)
{
	char *open = strchr(line, '('), *close = strrchr(line, ')');
	const char *hex;
	size_t digits;

	if (!open || !close || close < open)
		return false;
	hex = close + 1 + strspn(close + 1, BLANKS "=");
	digits = strspn(hex, HEX_DIGITS);
	line[strcspn(line, BLANKS "(")] = 0;
	if (!find_tag(line, &sum->id) ||
	    digits != 2 * kgost_hash_size(sum->id) ||
	    hex[digits + strspn(hex + digits, BLANKS)])
		return false;
	decode(sum->digest, hex, digits / 2);
	*close = 0;
	sum->path = open + 1;
	return true;
}

/* Trims blanks, and turns Windows' backslashes into slashes. */
static void normalise_path(char *path, const char *listed)
{
	size_t len;

	listed += strspn(listed, BLANKS);
	for (len = 0; listed[len]; len++)
		path[len] = listed[len] == '\\' ? '/' : listed[len];
	while (len && strchr(BLANKS, path[len - 1]))
		len--;
	path[len] = 0;
}

static int add_sum(struct kgost_sum_list *list, const struct kgost_sum *sum,
		   struct kgost_error *err)
{
	char *path = strdup(sum->path);
	struct kgost_sum *copy;

	if (!path)
		return kg_no_memory(err);
	copy = kg_array_push(list->sum, list->count);
	if (!copy) {
		free(path);
		return kg_no_memory(err);
	}
	/*
	 * Use the normalised path only if it exists and the listed one does
	 * not.
	 */
	if (strpbrk(path, BLANKS "\\") && access(path, F_OK)) {
		normalise_path(path, sum->path);
		if (access(path, F_OK))
			memcpy(path, sum->path, strlen(sum->path) + 1);
	}
	*copy = *sum;
	copy->path = path;
	return 0;
}

static bool parse_line(char *line, struct kgost_sum *sum)
{
	const bool escaped = *line == '\\';

	line += escaped;
	return (parse_plain(line, sum) || parse_tagged(line, sum)) &&
	       *sum->path && (!escaped || unescape(sum->path));
}

static int parse_lines(struct kgost_sum_list *list, char *text, const char *end,
		       enum kgost_hash_id id, struct kgost_error *err)
{
	int ret = 0;

	for (size_t number = 1; !ret && text < end; number++) {
		struct kgost_sum sum = { .id = id };
		char *line = text + strspn(text, BLANKS);
		char *stop = line + strcspn(line, "\r\n");

		text = stop + strspn(stop, "\r");
		text += text == stop || *text == '\n';
		*stop = 0;
		/* Ctrl-Z ends a DOS file. */
		if (!*line || strchr("#;\x1a", *line))
			continue;
		if (parse_line(line, &sum))
			ret = add_sum(list, &sum, err);
		else if (!list->bad_lines++)
			list->first_bad_line = number;
	}
	return ret;
}

int kgost_sum_list_read(struct kgost_sum_list *list,
			struct kgost_source *source, enum kgost_hash_id id,
			struct kgost_error *err)
{
	struct kgost_buf text = { 0 };
	int ret = kgost_read_all(source, KGOST_SUM_LIST_LIMIT, &text, err);

	if (!ret)
		ret = kgost_text_decode(&text, err);
	if (!ret && text.len)
		ret = parse_lines(list, (char *)text.data,
				  (char *)text.data + text.len, id, err);
	if (!ret && !list->count)
		ret = kg_fail(
			err, KGOST_MALFORMED,
			"no line is a GOST checksum; a line is a digest of 64 or 128 digits, and then a file's name");
	kgost_buf_free(&text);
	return ret;
}

void kgost_sum_list_free(struct kgost_sum_list *list)
{
	while (list->count)
		free(list->sum[--list->count].path);
	free(list->sum);
	*list = (struct kgost_sum_list){ 0 };
}
