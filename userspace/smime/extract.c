// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Saves the parts of a mail as files. */
#include <kgost/text.h>
#include <string.h>
#include <sys/stat.h>

#include "userspace/lib/base/error.h"
#include "userspace/smime/mime.h"

/* A file name may have 255 bytes. This leaves room for a number before it. */
#define MAX_NAME 240

struct extraction {
	const char *directory;
	unsigned int parts;
};

/*
 * The sender chose @name, so it must not lead out of the directory, make a hidden
 * file, or look like an option.
 */
static char *safe_name(const char *name)
{
	struct kgost_buf safe = { 0 };
	const char *start;
	char *result;

	for (const char *c = name; *c; c++)
		if (*c == '/' || *c == '\\')
			name = c + 1;
	name += strspn(name, ".- ");
	kgost_escape(name, strlen(name), &safe, NULL);
	/* The end of a long name is kept, for its extension. */
	start = (const char *)bytes_of(&safe).data;
	if (safe.len > MAX_NAME)
		start = g_utf8_find_next_char(start + safe.len - MAX_NAME,
					      NULL);
	start += strspn(start, ".- ");
	result = g_strdelimit(g_strdup(*start ? start : "attachment"), "\\",
			      '_');
	kgost_buf_free(&safe);
	return result;
}

static int save(struct extraction *to, const char *name,
		struct kgost_bytes content, struct kgost_error *err)
{
	char *safe = safe_name(name);
	char *path = g_build_filename(to->directory, safe, NULL);
	struct stat st;
	int ret;

	to->parts++;
	for (unsigned int n = to->parts; !lstat(path, &st); n++) {
		g_free(path);
		path = g_strdup_printf("%s/%u-%s", to->directory, n, safe);
	}
	ret = kgost_write_file(path, 0, content.data, content.len, err);
	g_free(path);
	g_free(safe);
	return ret;
}

static const char *file_name_of(GMimeObject *part)
{
	GMimeContentType *type = g_mime_object_get_content_type(part);

	if (!GMIME_IS_PART(part))
		return "message.eml";
	if (g_mime_part_get_filename(GMIME_PART(part)))
		return g_mime_part_get_filename(GMIME_PART(part));
	if (g_mime_content_type_is_type(type, "text", "html"))
		return "message.html";
	if (g_mime_content_type_is_type(type, "text", "*"))
		return "message.txt";
	return "attachment";
}

static int save_object(struct extraction *to, GMimeObject *object,
		       struct kgost_error *err)
{
	struct kgost_buf content = { 0 };
	GMimeMessage *enclosed;
	int ret = 0;

	if (GMIME_IS_MULTIPART(object)) {
		GMimeMultipart *parts = GMIME_MULTIPART(object);

		for (int i = 0; !ret && i < g_mime_multipart_get_count(parts);
		     i++)
			ret = save_object(
				to, g_mime_multipart_get_part(parts, i), err);
		return ret;
	}
	if (GMIME_IS_PART(object)) {
		ret = kg_mime_content(GMIME_PART(object), &content, err);
	} else if (GMIME_IS_MESSAGE_PART(object)) {
		enclosed = g_mime_message_part_get_message(
			GMIME_MESSAGE_PART(object));
		if (enclosed)
			ret = kg_mime_print(GMIME_OBJECT(enclosed), &content,
					    err);
	}
	if (!ret)
		ret = save(to, file_name_of(object), bytes_of(&content), err);
	kgost_buf_free(&content);
	return ret;
}

int kgost_smime_extract(const void *entity, size_t len, const char *directory,
			struct kgost_error *err)
{
	const struct kgost_bytes text = { len ? entity : "", len };
	struct extraction extraction = { directory, 0 };
	GMimeObject *object;
	int ret;

	if (g_mkdir_with_parents(directory, 0777))
		return kg_fail_errno(err, "cannot make %s", directory);
	/* Some programs protect a bare text, with no header at all. */
	if (!kg_mail_header_size(text))
		return save(&extraction, "message.txt", text, err);
	ret = kg_mime_parse_part(&object, text, err);
	if (ret)
		return ret;
	ret = save_object(&extraction, object, err);
	g_object_unref(object);
	return ret;
}
