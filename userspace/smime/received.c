// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Describes and decrypts a mail that has been received. */
#include <stdlib.h>
#include <strings.h>

#include "userspace/lib/base/error.h"
#include "userspace/smime/layer.h"

struct kgost_smime_mail {
	struct kgost_buf text;
	struct kg_mail_layer layer;
	struct kg_mail_cms described; /* it has been read to its end, if open */
};

int kgost_smime_mail_read(struct kgost_smime_mail **mail,
			  struct kgost_source *source, struct kgost_error *err)
{
	struct kgost_smime_mail *m = calloc(1, sizeof(*m));
	int ret;

	*mail = NULL;
	if (!m)
		return kg_no_memory(err);
	ret = kg_mail_read_text(source, &m->text, err);
	if (!ret)
		ret = kg_mail_layer_parse(&m->layer, bytes_of(&m->text), err);
	if (ret)
		kgost_smime_mail_free(m);
	else
		*mail = m;
	return ret;
}

void kgost_smime_mail_free(struct kgost_smime_mail *mail)
{
	if (!mail)
		return;
	kgost_cms_free(mail->described.message);
	kg_mail_layer_free(&mail->layer);
	kgost_buf_free(&mail->text);
	free(mail);
}

const char *kgost_smime_field(const struct kgost_smime_mail *mail,
			      const char *name)
{
	if (!mail)
		return NULL;
	return g_mime_object_get_header(GMIME_OBJECT(mail->layer.header), name);
}

enum kgost_smime_protection
kgost_smime_protection(const struct kgost_smime_mail *mail)
{
	return mail ? mail->layer.protection : KGOST_SMIME_UNPROTECTED;
}

static int no_mail(struct kgost_error *err)
{
	return kg_fail(err, KGOST_ARGUMENT, "no mail has been read");
}

static int read_cms_to_end(struct kgost_smime_mail *mail,
			   struct kgost_error *err)
{
	struct kg_mail_cms *cms = &mail->described;
	int ret = kg_mail_layer_open(&mail->layer, cms, err);

	if (!ret)
		ret = kgost_cms_skip(cms->message, err);
	if (ret) {
		kgost_cms_free(cms->message);
		cms->message = NULL;
	}
	return ret;
}

int kgost_smime_describe(struct kgost_smime_mail *mail,
			 const struct kgost_cms_info **info,
			 struct kgost_error *err)
{
	int ret = 0;

	*info = NULL;
	if (!mail)
		return no_mail(err);
	if (!mail->layer.has_cms)
		return 0;
	if (!mail->described.message)
		ret = read_cms_to_end(mail, err);
	if (!ret)
		*info = kgost_cms_info(mail->described.message);
	return ret;
}

/*
 * Writes the fields of the @outer header that the @inner one lacks, unless
 * MIME-Version is the only one.
 */
static int write_outer_fields(GMimeObject *outer, GMimeObject *inner,
			      struct kgost_sink *out, struct kgost_error *err)
{
	GMimeHeaderList *fields = g_mime_object_get_header_list(outer);
	GString *text = g_string_new(NULL);
	struct kgost_buf lines = { 0 };
	bool wanted = false;
	int ret = 0;

	for (int i = 0; i < g_mime_header_list_get_count(fields); i++) {
		GMimeHeader *field =
			g_mime_header_list_get_header_at(fields, i);
		const char *name = g_mime_header_get_name(field);

		if (g_mime_object_get_header(inner, name))
			continue;
		if (strcasecmp(name, "MIME-Version"))
			wanted = true;
		g_string_append_printf(text, "%s:%s", name,
				       g_mime_header_get_raw_value(field));
	}
	if (wanted) {
		const struct kgost_bytes raw = { (const uint8_t *)text->str,
						 text->len };

		ret = kg_mail_to_crlf(raw, &lines, err);
		if (!ret)
			ret = out->write(out, lines.data, lines.len, err);
	}
	kgost_buf_free(&lines);
	g_string_free(text, TRUE);
	return ret;
}

int kgost_smime_decrypt(const struct kgost_smime_mail *mail,
			const struct kgost_cms_keys *keys,
			struct kgost_sink *out,
			enum kgost_smime_protection *inner,
			struct kgost_error *err)
{
	struct kg_mail_layer layer = { 0 };
	struct kgost_buf entity = { 0 };
	int ret;

	if (inner)
		*inner = KGOST_SMIME_UNPROTECTED;
	if (!mail)
		return no_mail(err);
	ret = kg_mail_layer_decrypt(&mail->layer, keys, &entity, err);
	/* An entity that cannot be parsed is still written, as it is. */
	if (!ret && kg_mail_header_size(bytes_of(&entity)))
		kg_mail_layer_parse(&layer, bytes_of(&entity), NULL);
	if (inner)
		*inner = layer.protection;
	if (layer.header)
		ret = write_outer_fields(GMIME_OBJECT(mail->layer.header),
					 GMIME_OBJECT(layer.header), out, err);
	if (!ret)
		ret = out->write(out, bytes_of(&entity).data, entity.len, err);
	kg_mail_layer_free(&layer);
	kgost_buf_free(&entity);
	return ret;
}
