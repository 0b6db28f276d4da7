// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/smime/protect.h"

#include <string.h>

#include "userspace/smime/transfer.h"

/* RFC 4490, 7.1 names the old hash. Streebog has the names that OpenSSL writes. */
static const char *micalg_of(const struct kgost_key *key)
{
	switch (kgost_key_hash(key)) {
	case KGOST_STREEBOG256:
		return "gostr3411-2012-256";
	case KGOST_STREEBOG512:
		return "gostr3411-2012-512";
	default:
		return "gostr3411-94";
	}
}

/* Lists the hash of each signer, once. The caller frees the result. */
static char *micalg_list(const struct kgost_cms_signing *how)
{
	GString *list = g_string_new(NULL);

	for (size_t i = 0; i < how->signers; i++) {
		const char *name = micalg_of(how->signer[i].key);

		if (!strstr(list->str, name))
			g_string_append_printf(list, "%s%s", i ? "," : "",
					       name);
	}
	return g_string_free(list, FALSE);
}

static void set_cms_body(GMimeMessage *message, const char *smime_type,
			 const struct kgost_buf *cms)
{
	GMimeObject *part = kg_mime_new_part("application", "pkcs7-mime",
					     "smime.p7m", bytes_of(cms));

	g_mime_object_set_content_type_parameter(part, "smime-type",
						 smime_type);
	kg_mime_set_body(message, part);
}

static int append_delimiter(struct kgost_buf *text, const char *boundary,
			    const char *suffix, struct kgost_error *err)
{
	char *line = g_strconcat("\r\n--", boundary, suffix, "\r\n", NULL);
	const int ret = kgost_buf_append(text, line, strlen(line), err);

	g_free(line);
	return ret;
}

/* Appends the body of a multipart/signed. */
static int append_signed_parts(struct kgost_buf *text, const char *boundary,
			       const struct kgost_buf *entity,
			       const struct kgost_buf *cms,
			       struct kgost_error *err)
{
	GMimeObject *signature = kg_mime_new_part(
		"application", "pkcs7-signature", "smime.p7s", bytes_of(cms));
	int ret = append_delimiter(text, boundary, "", err);

	if (!ret)
		ret = kgost_buf_append(text, entity->data, entity->len, err);
	if (!ret)
		ret = append_delimiter(text, boundary, "", err);
	if (!ret)
		ret = kg_mime_print(signature, text, err);
	if (!ret)
		ret = append_delimiter(text, boundary, "--", err);
	g_object_unref(signature);
	return ret;
}

/*
 * To GMime, the new body is a single part, which holds exactly the bytes that were
 * signed. It does not always print an object inside a multipart as it does alone.
 */
static int set_clear_signed_body(GMimeMessage *message,
				 const struct kgost_cms_signing *how,
				 const struct kgost_buf *entity,
				 const struct kgost_buf *cms,
				 struct kgost_error *err)
{
	char *boundary = g_uuid_string_random();
	char *micalg = micalg_list(how);
	struct kgost_buf text = { 0 };
	const int ret = append_signed_parts(&text, boundary, entity, cms, err);

	if (!ret) {
		GMimeObject *body = kg_mime_new_part("multipart", "signed",
						     NULL, bytes_of(&text));

		g_mime_object_set_content_type_parameter(
			body, "protocol", "application/pkcs7-signature");
		g_mime_object_set_content_type_parameter(body, "micalg",
							 micalg);
		g_mime_object_set_content_type_parameter(body, "boundary",
							 boundary);
		kg_mime_set_body(message, body);
	}
	kgost_buf_free(&text);
	g_free(micalg);
	g_free(boundary);
	return ret;
}

/* Appends @body in the canonical form that a multipart/signed must carry. */
static int print_canonical(GMimeObject *body, struct kgost_buf *entity,
			   struct kgost_error *err)
{
	struct kgost_buf printed = { 0 };
	int ret = kg_mail_encode_for_transfer(body, err);

	if (!ret)
		ret = kg_mime_print(body, &printed, err);
	if (!ret)
		ret = kg_mail_to_crlf(bytes_of(&printed), entity, err);
	kgost_buf_free(&printed);
	return ret;
}

int kg_mail_sign(GMimeMessage *message, const struct kgost_cms_signing *how,
		 enum kgost_smime_form form, struct kgost_error *err)
{
	GMimeObject *body = g_mime_message_get_mime_part(message);
	struct kgost_buf entity = { 0 }, cms = { 0 };
	struct kgost_cms_signing signing = *how;
	struct kgost_memory_source in;
	struct kgost_memory_sink out;
	int ret;

	signing.flags |= KGOST_CMS_CAPABILITIES;
	if (form == KGOST_SMIME_OPAQUE) {
		signing.flags &= ~KGOST_CMS_DETACHED;
		ret = kg_mime_print(body, &entity, err);
	} else {
		signing.flags |= KGOST_CMS_DETACHED;
		ret = print_canonical(body, &entity, err);
	}
	kgost_memory_source_init(&in, entity.data, entity.len);
	kgost_memory_sink_init(&out, &cms);
	if (!ret)
		ret = kgost_cms_sign(&signing, &in.source, &out.sink, err);
	if (!ret && form == KGOST_SMIME_OPAQUE)
		set_cms_body(message, "signed-data", &cms);
	else if (!ret)
		ret = set_clear_signed_body(message, how, &entity, &cms, err);
	kgost_buf_free(&cms);
	kgost_buf_free(&entity);
	return ret;
}

int kg_mail_encrypt(GMimeMessage *message,
		    const struct kgost_cms_recipients *recipients,
		    const char *cipher, struct kgost_error *err)
{
	GMimeObject *body = g_mime_message_get_mime_part(message);
	struct kgost_buf entity = { 0 }, cms = { 0 };
	struct kgost_memory_source in;
	struct kgost_memory_sink out;
	int ret = kg_mime_print(body, &entity, err);

	kgost_memory_source_init(&in, entity.data, entity.len);
	kgost_memory_sink_init(&out, &cms);
	if (!ret)
		ret = kgost_cms_encrypt(recipients, cipher, &in.source,
					&out.sink, err);
	if (!ret)
		set_cms_body(message, "enveloped-data", &cms);
	kgost_buf_free(&cms);
	kgost_buf_free(&entity);
	return ret;
}
