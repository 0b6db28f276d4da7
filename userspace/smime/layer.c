// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/smime/layer.h"

#include <string.h>
#include <strings.h>

#include "userspace/lib/base/error.h"

int kg_mail_read_text(struct kgost_source *source, struct kgost_buf *text,
		      struct kgost_error *err)
{
	const int ret = kgost_read_all(source, KGOST_SMIME_MAX_SIZE, text, err);

	if (ret)
		return ret;
	return kg_mail_decode_text(text, err);
}

static int refuse_as_not_mail(struct kgost_bytes text, struct kgost_error *err)
{
	enum kgost_kind kind = KGOST_KIND_UNKNOWN;
	struct kgost_memory_source memory;
	struct kgost_source *object;
	struct kgost_reader *reader;

	kgost_memory_source_init(&memory, text.data, text.len);
	if (!kgost_reader_new(&reader, &memory.source, err)) {
		kgost_reader_next(reader, &kind, &object, NULL);
		kgost_reader_free(reader);
	}
	if (kind && kind != KGOST_KIND_MAIL)
		return kgost_wrong_kind(kind, "a mail message", err);
	return kgost_fail(
		err, KGOST_MALFORMED,
		"this is not a mail message: it does not start with header fields and an empty line");
}

/* Whether @type is "application/@subtype", or the older "x-" form of that. */
static bool is_application(const char *type, const char *subtype)
{
	static const char prefix[] = "application/";

	if (!type || strncasecmp(type, prefix, strlen(prefix)))
		return false;
	type += strlen(prefix);
	return !strcasecmp(type + (strncasecmp(type, "x-", 2) ? 0 : 2),
			   subtype);
}

/* A gateway may lose the media type and keep the file name (RFC 8551, 3.10). */
static bool is_cms(GMimeObject *part, const char *subtype, const char *suffix)
{
	const char *name, *dot;
	char *type;
	bool found;

	if (!GMIME_IS_PART(part))
		return false;
	type = g_mime_content_type_get_mime_type(
		g_mime_object_get_content_type(part));
	name = g_mime_part_get_filename(GMIME_PART(part));
	dot = name ? strrchr(name, '.') : NULL;
	found = is_application(type, subtype) ||
		(is_application(type, "octet-stream") && dot &&
		 !strcasecmp(dot, suffix));
	g_free(type);
	return found;
}

static int read_cms(struct kg_mail_layer *layer, struct kgost_bytes text,
		    struct kgost_error *err)
{
	const struct kgost_bytes header = { text.data,
					    kg_mail_header_size(text) };
	struct kgost_buf normalized = { 0 };
	GMimeObject *part;
	int ret;

	/* GMime misses the header's end if lines have gained a second CR. */
	ret = kg_mail_to_crlf(header, &normalized, err);
	if (!ret)
		ret = kgost_buf_append(&normalized, text.data + header.len,
				       text.len - header.len, err);
	if (!ret)
		ret = kg_mime_parse_part(&part, bytes_of(&normalized), err);
	kgost_buf_free(&normalized);
	if (ret)
		return ret;
	if (layer->clear_signed ? is_cms(part, "pkcs7-signature", ".p7s") :
				  is_cms(part, "pkcs7-mime", ".p7m"))
		ret = kg_mime_content(GMIME_PART(part), &layer->cms, err);
	else
		ret = kgost_fail(
			err, KGOST_MALFORMED,
			"the mail's second part is not a PKCS#7 signature");
	g_object_unref(part);
	return ret;
}

static int read_clear_signed(struct kg_mail_layer *layer, GMimeObject *top_part,
			     struct kgost_bytes body, struct kgost_error *err)
{
	const char *protocol =
		g_mime_object_get_content_type_parameter(top_part, "protocol");
	const char *boundary =
		g_mime_object_get_content_type_parameter(top_part, "boundary");
	struct kgost_bytes part[2];
	int ret;

	if (protocol && !is_application(protocol, "pkcs7-signature"))
		return kgost_fail(err, KGOST_UNSUPPORTED,
				  "the mail is signed with %s, not with S/MIME",
				  protocol);
	if (!boundary)
		return kgost_fail(err, KGOST_MALFORMED,
				  "the multipart/signed names no boundary");
	ret = kg_mail_split_signed(body, boundary, part, err);
	if (ret)
		return ret;
	layer->clear_signed = true;
	layer->signed_part = part[0];
	return read_cms(layer, part[1], err);
}

int kg_mail_layer_open(const struct kg_mail_layer *layer,
		       struct kg_mail_cms *cms, struct kgost_error *err)
{
	kgost_cms_free(cms->message);
	kgost_memory_source_init(&cms->source, layer->cms.data, layer->cms.len);
	return kgost_cms_open(&cms->message, &cms->source.source, err);
}

/* The CMS decides the protection, whatever the smime-type parameter says. */
static int find_protection(struct kg_mail_layer *layer, struct kgost_error *err)
{
	struct kg_mail_cms cms = { 0 };
	const int ret = kg_mail_layer_open(layer, &cms, err);
	enum kgost_kind kind;

	if (ret)
		return ret;
	kind = kgost_cms_info(cms.message)->kind;
	kgost_cms_free(cms.message);
	if (layer->clear_signed && kind != KGOST_KIND_SIGNED_DATA)
		return kg_fail(err, KGOST_MALFORMED,
			       "the mail's signature is %s",
			       kgost_kind_name(kind));
	layer->has_cms = true;
	if (kind == KGOST_KIND_SIGNED_DATA)
		layer->protection = KGOST_SMIME_SIGNED;
	else if (kind == KGOST_KIND_ENVELOPED_DATA)
		layer->protection = KGOST_SMIME_ENCRYPTED;
	return 0;
}

int kg_mail_layer_parse(struct kg_mail_layer *layer, struct kgost_bytes text,
			struct kgost_error *err)
{
	struct kgost_bytes header, body;
	GMimeObject *top_part;
	int ret;

	*layer = (struct kg_mail_layer){ 0 };
	text = kg_mail_skip_to_header(text);
	header = (struct kgost_bytes){ text.data, kg_mail_header_size(text) };
	body = (struct kgost_bytes){ text.data + header.len,
				     text.len - header.len };
	if (!header.len)
		return refuse_as_not_mail(text, err);
	ret = kg_mime_parse_message(&layer->header, header, err);
	if (ret)
		return ret;
	top_part = g_mime_message_get_mime_part(layer->header);
	if (!top_part)
		return 0;

	if (g_mime_content_type_is_type(
		    g_mime_object_get_content_type(top_part), "multipart",
		    "signed"))
		ret = read_clear_signed(layer, top_part, body, err);
	else if (is_cms(top_part, "pkcs7-mime", ".p7m"))
		ret = read_cms(layer, text, err);
	else
		return 0;
	if (ret)
		return ret;
	return find_protection(layer, err);
}

void kg_mail_layer_free(struct kg_mail_layer *layer)
{
	kgost_buf_free(&layer->cms);
	if (layer->header)
		g_object_unref(layer->header);
	*layer = (struct kg_mail_layer){ 0 };
}

static int refuse_as_not_encrypted(const struct kg_mail_layer *layer,
				   struct kgost_error *err)
{
	if (layer->protection == KGOST_SMIME_SIGNED) {
		kgost_fail(err, KGOST_MALFORMED,
			   "this mail is signed, not encrypted");
		kg_advise_with(err, KGOST_REMEDY_TREAT_AS_KIND, KGOST_KIND_MAIL,
			       KGOST_MALFORMED);
	} else {
		kgost_fail(err, KGOST_MALFORMED,
			   "this mail is not encrypted with S/MIME");
	}
	return kg_classify(err, KGOST_FAILURE_WRONG_KIND, KGOST_MALFORMED);
}

int kg_mail_layer_decrypt(const struct kg_mail_layer *layer,
			  const struct kgost_cms_keys *keys,
			  struct kgost_buf *entity, struct kgost_error *err)
{
	struct kg_mail_cms cms = { 0 };
	struct kgost_memory_sink sink;
	int ret;

	if (layer->protection != KGOST_SMIME_ENCRYPTED)
		return refuse_as_not_encrypted(layer, err);
	ret = kg_mail_layer_open(layer, &cms, err);
	if (!ret)
		ret = kgost_cms_decrypt(cms.message, keys,
					kgost_memory_sink_init(&sink, entity),
					err);
	kgost_cms_free(cms.message);
	return ret;
}
