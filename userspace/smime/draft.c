// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Composes a mail, and keeps the steps of protecting it in their order. */
#include <gio/gio.h>
#include <kgost/text.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "userspace/lib/base/error.h"
#include "userspace/smime/protect.h"

struct kgost_smime_draft {
	GMimeMessage *message;
	bool content_was_attached;
	GMimeMultipart
		*attachments; /* the body, from the first attachment on */
	size_t attached_size;
	enum kgost_smime_protection protection;
	struct kgost_error error; /* its code is 0 until a call fails */
};

static GMimeObject *new_attachment(const char *path, struct kgost_bytes content)
{
	char *base = g_path_get_basename(path ?: "data");
	char *type = g_content_type_guess(base, NULL, 0, NULL);
	char *slash = strchr(type, '/');
	struct kgost_buf name = { 0 };
	const char *file_name;
	GMimeObject *part;

	file_name = kgost_escape(base, strlen(base), &name, NULL) ?
			    "data" :
			    (const char *)bytes_of(&name).data;
	/* MIME forbids base64 for these two types, and readers would parse them. */
	if (!slash || g_str_has_prefix(type, "message/") ||
	    g_str_has_prefix(type, "multipart/")) {
		part = kg_mime_new_part("application", "octet-stream",
					file_name, content);
	} else {
		*slash = 0;
		part = kg_mime_new_part(type, slash + 1, file_name, content);
	}
	kgost_buf_free(&name);
	g_free(type);
	g_free(base);
	return part;
}

static int set_text(GMimeMessage *message, struct kgost_bytes text,
		    struct kgost_error *err)
{
	struct kgost_buf lines = { 0 };
	const int ret = kg_mail_to_crlf(text, &lines, err);
	GMimeObject *part =
		kg_mime_new_part("text", "plain", NULL, bytes_of(&lines));

	g_mime_object_set_content_type_parameter(part, "charset", "utf-8");
	kg_mime_set_body(message, part);
	kgost_buf_free(&lines);
	return ret;
}

static int set_content(struct kgost_smime_draft *draft,
		       const struct kgost_buf *raw, const char *name,
		       struct kgost_error *err)
{
	struct kgost_buf decoded = { 0 };
	struct kgost_bytes text, mail;
	int ret = kgost_buf_append(&decoded, raw->data, raw->len, err);
	bool is_text;

	if (ret)
		return ret;
	is_text = !kg_mail_decode_text(&decoded, NULL);
	text = bytes_of(&decoded);
	mail = kg_mail_skip_to_header(text);
	if (is_text && kg_mail_header_size(mail)) {
		ret = kg_mime_parse_message(&draft->message, mail, err);
	} else if (is_text && kgost_is_utf8(text.data, text.len) &&
		   !memchr(text.data, 0, text.len)) {
		draft->message = kg_mime_new_message();
		ret = set_text(draft->message, text, err);
	} else {
		draft->message = kg_mime_new_message();
		kg_mime_set_body(draft->message,
				 new_attachment(name, bytes_of(raw)));
		draft->content_was_attached = true;
	}
	kgost_buf_free(&decoded);
	return ret;
}

int kgost_smime_draft_new(struct kgost_smime_draft **draft,
			  struct kgost_source *content, const char *name,
			  struct kgost_error *err)
{
	struct kgost_smime_draft *d = calloc(1, sizeof(*d));
	struct kgost_buf raw = { 0 };
	int ret;

	*draft = NULL;
	if (!d)
		return kg_no_memory(err);
	ret = kgost_read_all(content, KGOST_SMIME_MAX_SIZE, &raw, err);
	if (!ret)
		ret = set_content(d, &raw, name, err);
	kgost_buf_free(&raw);
	if (ret)
		kgost_smime_draft_free(d);
	else
		*draft = d;
	return ret;
}

void kgost_smime_draft_free(struct kgost_smime_draft *draft)
{
	if (draft && draft->message)
		g_object_unref(draft->message);
	free(draft);
}

bool kgost_smime_content_was_attached(const struct kgost_smime_draft *draft)
{
	return draft && draft->content_was_attached;
}

/* Repeats the failure of an earlier call, if there was one. */
static int check_usable(const struct kgost_smime_draft *draft,
			struct kgost_error *err)
{
	if (!draft)
		return kg_fail(err, KGOST_ARGUMENT, "no mail has been started");
	if (draft->error.code)
		return kg_fail_with(err, &draft->error);
	return 0;
}

/* Passes on the result of a step, which has put any error in @draft->error. */
static int finish_step(struct kgost_smime_draft *draft, int code,
		       struct kgost_error *err)
{
	draft->error.code = code;
	return check_usable(draft, err);
}

/* @action completes the sentence "it is too late to ...". */
static int too_late(struct kgost_smime_draft *draft, const char *action)
{
	return kg_fail(&draft->error, KGOST_ARGUMENT,
		       "the mail is already %s, so it is too late to %s",
		       draft->protection == KGOST_SMIME_SIGNED ? "signed" :
								 "encrypted",
		       action);
}

static int check_field(const char *name, const char *value,
		       struct kgost_error *err)
{
	size_t len = 0;

	while (g_ascii_isalnum(name[len]) || name[len] == '-')
		len++;
	if (!len || name[len] || !g_ascii_strncasecmp(name, "Content-", 8))
		return kg_fail(
			err, KGOST_ARGUMENT,
			"a field's name must consist of letters, digits and hyphens, and may not be Content-*");
	if (!g_utf8_validate(value, -1, NULL))
		return kgost_fail(err, KGOST_ARGUMENT,
				  "the %s field is not in UTF-8", name);
	for (const char *c = value; *c; c++)
		if (g_ascii_iscntrl(*c) && *c != '\t')
			return kgost_fail(
				err, KGOST_ARGUMENT,
				"the %s field may not hold a line break or another control character",
				name);
	return 0;
}

int kgost_smime_set_field(struct kgost_smime_draft *draft, const char *name,
			  const char *value, struct kgost_error *err)
{
	int ret = check_usable(draft, err);

	if (ret)
		return ret;
	ret = check_field(name, value, &draft->error);
	if (!ret)
		g_mime_object_set_header(GMIME_OBJECT(draft->message), name,
					 value, "utf-8");
	return finish_step(draft, ret, err);
}

/* The first attachment turns the body into the first part of a multipart/mixed. */
static void add_attachment(struct kgost_smime_draft *draft, const char *name,
			   struct kgost_bytes content)
{
	GMimeObject *part = new_attachment(name, content);

	if (!draft->attachments) {
		GMimeMultipart *mixed =
			g_mime_multipart_new_with_subtype("mixed");

		g_mime_multipart_set_boundary(mixed, NULL);
		g_mime_multipart_add(
			mixed, g_mime_message_get_mime_part(draft->message));
		kg_mime_set_body(draft->message, GMIME_OBJECT(mixed));
		draft->attachments = mixed;
	}
	g_mime_multipart_add(draft->attachments, part);
	g_object_unref(part);
	draft->attached_size += content.len;
}

int kgost_smime_attach(struct kgost_smime_draft *draft,
		       struct kgost_source *content, const char *name,
		       struct kgost_error *err)
{
	struct kgost_buf bytes = { 0 };
	int ret = check_usable(draft, err);

	if (ret)
		return ret;
	if (draft->protection != KGOST_SMIME_UNPROTECTED)
		ret = too_late(draft, "attach a file");
	else
		ret = kgost_read_all(
			content, KGOST_SMIME_MAX_SIZE - draft->attached_size,
			&bytes, &draft->error);
	if (!ret)
		add_attachment(draft, name, bytes_of(&bytes));
	kgost_buf_free(&bytes);
	return finish_step(draft, ret, err);
}

int kgost_smime_sign(struct kgost_smime_draft *draft,
		     const struct kgost_cms_signing *how,
		     enum kgost_smime_form form, struct kgost_error *err)
{
	int ret = check_usable(draft, err);

	if (ret)
		return ret;
	if (form != KGOST_SMIME_CLEAR && form != KGOST_SMIME_OPAQUE)
		ret = kg_fail(&draft->error, KGOST_ARGUMENT,
			      "there is no form %d of signed mail", form);
	else if (draft->protection != KGOST_SMIME_UNPROTECTED)
		ret = too_late(draft, "sign it");
	else
		ret = kg_mail_sign(draft->message, how, form, &draft->error);
	if (!ret)
		draft->protection = KGOST_SMIME_SIGNED;
	return finish_step(draft, ret, err);
}

int kgost_smime_encrypt(struct kgost_smime_draft *draft,
			const struct kgost_cms_recipients *recipients,
			const char *cipher, struct kgost_error *err)
{
	int ret = check_usable(draft, err);

	if (ret)
		return ret;
	if (draft->protection == KGOST_SMIME_ENCRYPTED)
		ret = too_late(draft, "choose its recipients");
	else
		ret = kg_mail_encrypt(draft->message, recipients, cipher,
				      &draft->error);
	if (!ret)
		draft->protection = KGOST_SMIME_ENCRYPTED;
	return finish_step(draft, ret, err);
}

int kgost_smime_write(struct kgost_smime_draft *draft, struct kgost_sink *out,
		      struct kgost_error *err)
{
	struct kgost_buf text = { 0 };
	int ret = check_usable(draft, err);

	if (ret)
		return ret;
	ret = kg_mime_print(GMIME_OBJECT(draft->message), &text, &draft->error);
	if (!ret)
		ret = out->write(out, text.data, text.len, &draft->error);
	kgost_buf_free(&text);
	return finish_step(draft, ret, err);
}
