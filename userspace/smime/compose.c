// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/smime/compose.h"

#include <gio/gio.h>
#include <kgost/text.h>
#include <string.h>
#include <strings.h>

#include "userspace/cli/frame/print.h"

static void set_body(GMimeMessage *message, GMimeObject *body)
{
	g_mime_message_set_mime_part(message, body);
	g_object_unref(body);
}

static GMimeObject *new_attachment(const char *path, struct kgost_bytes content)
{
	char *base = g_path_get_basename(strcmp(path, "-") ? path : "data");
	char *guess = g_content_type_guess(base, NULL, 0, NULL);
	char *slash = strchr(guess, '/');
	struct kgost_buf name = { 0 };
	GMimeObject *part;

	/* These two may not be in base64, and would be taken apart. */
	if (g_str_has_prefix(guess, "message/") ||
	    g_str_has_prefix(guess, "multipart/"))
		slash = NULL;
	if (slash)
		*slash = 0;
	kgost_escape(base, strlen(base), &name, NULL);
	part = mail_new_part(slash ? guess : "application",
			     slash ? slash + 1 : "octet-stream",
			     (const char *)bytes_of(&name).data, content);
	kgost_buf_free(&name);
	g_free(guess);
	g_free(base);
	return part;
}

static int attach(GMimeMessage *message, const char *const *path,
		  struct kgost_error *err)
{
	GMimeObject *body = g_mime_message_get_mime_part(message);
	size_t room = MAIL_MAX_SIZE;
	GMimeMultipart *mixed;
	int ret = 0;

	if (!*path)
		return 0;
	mixed = g_mime_multipart_new_with_subtype("mixed");
	g_mime_multipart_set_boundary(mixed, NULL);
	g_mime_multipart_add(mixed, body);
	for (; !ret && *path; path++) {
		struct kgost_buf content = { 0 };

		ret = kgost_read_file(*path, room, &content, err);
		if (ret) {
			kgost_fail(err, ret, "%s: %s", *path, err->message);
		} else {
			body = new_attachment(*path, bytes_of(&content));
			g_mime_multipart_add(mixed, body);
			g_object_unref(body);
			room -= content.len;
		}
		kgost_buf_free(&content);
	}
	set_body(message, GMIME_OBJECT(mixed));
	return ret;
}

static int set_text(GMimeMessage *message, struct kgost_bytes text,
		    struct kgost_error *err)
{
	struct kgost_buf lines = { 0 };
	const int ret = lines_to_crlf(text, &lines, err);
	GMimeObject *part =
		mail_new_part("text", "plain", NULL, bytes_of(&lines));

	g_mime_object_set_content_type_parameter(part, "charset", "utf-8");
	set_body(message, part);
	kgost_buf_free(&lines);
	return ret;
}

static int from_input(GMimeMessage **message, const char *path,
		      const struct kgost_buf *raw, struct kgost_error *err)
{
	struct kgost_buf decoded = { 0 };
	int ret = kgost_buf_append(&decoded, raw->data, raw->len, err);
	const bool is_text = !ret && !lines_decode(&decoded, NULL);
	const struct kgost_bytes text = bytes_of(&decoded);

	*message = NULL;
	if (is_text && lines_header_size(lines_trim(text))) {
		ret = mail_parse_message(message, lines_trim(text), err);
	} else if (is_text && kgost_is_utf8(text.data, text.len) &&
		   !memchr(text.data, 0, text.len)) {
		*message = g_mime_message_new(TRUE);
		ret = set_text(*message, text, err);
	} else if (!ret) {
		cli_note(
			"%s: neither a mail nor a text in UTF-8 or UTF-16, so it goes as an attachment",
			path);
		*message = g_mime_message_new(TRUE);
		set_body(*message, new_attachment(path, bytes_of(raw)));
	}
	kgost_buf_free(&decoded);
	return ret;
}

static int set_field(GMimeMessage *message, const char *name, const char *value,
		     struct kgost_error *err)
{
	if (!value)
		return 0;
	if (!g_utf8_validate(value, -1, NULL))
		return kgost_fail(err, KGOST_ARGUMENT,
				  "the %s field is not in UTF-8", name);
	for (const char *c = value; *c; c++)
		if (g_ascii_iscntrl(*c) && *c != '\t')
			return kgost_fail(
				err, KGOST_ARGUMENT,
				"the %s field may not hold a line break or another control character",
				name);
	g_mime_object_set_header(GMIME_OBJECT(message), name, value, "utf-8");
	return 0;
}

static int set_other_field(GMimeMessage *message, const char *field,
			   struct kgost_error *err)
{
	size_t len = 0;
	char *name;
	int ret;

	while (g_ascii_isalnum(field[len]) || field[len] == '-')
		len++;
	if (!len || field[len] != ':' || !strncasecmp(field, "Content-", 8))
		return kgost_fail(
			err, KGOST_ARGUMENT,
			"--header takes 'NAME: TEXT', for a field other than Content-*");
	name = g_strndup(field, len);
	field += len + 1;
	ret = set_field(message, name, field + strspn(field, " \t"), err);
	g_free(name);
	return ret;
}

static int compose(GMimeMessage **message, const struct cli_args *args,
		   const char *path, struct kgost_error *err)
{
	const char *const *field = cli_values(args, "header");
	struct kgost_buf raw = { 0 };
	int ret = kgost_read_file(path, MAIL_MAX_SIZE, &raw, err);

	ret = ret ?: from_input(message, path, &raw, err);
	kgost_buf_free(&raw);
	ret = ret ?: set_field(*message, "From", cli_value(args, "from"), err);
	ret = ret   ?:
		      set_field(*message, "Subject", cli_value(args, "subject"),
				err);
	for (; !ret && *field; field++)
		ret = set_other_field(*message, *field, err);
	return ret ?: attach(*message, cli_values(args, "attach"), err);
}

int compose_and_send(const struct cli_args *args,
		     const struct kgost_cms_signing *signing,
		     const struct kgost_cms_recipients *recipients)
{
	const char *path = args->operands ? args->operand[0] : "-";
	GMimeMessage *message = NULL;
	struct kgost_buf text = { 0 };
	struct kgost_error err;
	int ret;

	mail_init();
	ret = compose(&message, args, path, &err);
	if (!ret && signing)
		ret = protect_sign(message, signing, cli_flag(args, "opaque"),
				   &err);
	if (!ret && recipients)
		ret = protect_encrypt(message, recipients,
				      cli_value(args, "cipher"), &err);
	ret = ret ?: mail_print(GMIME_OBJECT(message), &text, &err);
	ret = ret   ?:
		      kgost_write_file(cli_output_path(args), 0, text.data,
				       text.len, &err);
	if (message)
		g_object_unref(message);
	kgost_buf_free(&text);
	return cli_result(path, ret, &err);
}
