// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/cms/message.h"

#include <stdlib.h>
#include <string.h>

#include "userspace/lib/cms/signed.h"
#include "userspace/lib/x509/trust.h"

#define MAX_VERSION 5

/* How many elements are open around the head and the tail. */
#define BODY_DEPTH 3

static const struct kg_cms_type *const types[] = {
	&kg_cms_signed,	   &kg_cms_enveloped,	  &kg_cms_digested,
	&kg_cms_encrypted, &kg_cms_authenticated,
};

const char *kg_cms_keep(struct kgost_cms *cms, const char *text)
{
	void **slot = kg_array_push(cms->text, cms->texts);

	if (slot)
		*slot = strdup(text);
	if (slot && *slot)
		return *slot;
	cms->out_of_memory = true;
	return "";
}

const char *kg_cms_keep_error(struct kgost_cms *cms,
			      const struct kgost_error *err)
{
	static const struct kgost_error no_memory = { KGOST_MEMORY,
						      "out of memory" };
	void **slot = kg_array_push(cms->text, cms->texts);
	struct kgost_error *copy = slot ? malloc(sizeof(*copy)) : NULL;

	if (!copy) {
		cms->out_of_memory = true;
		return no_memory.message;
	}
	*copy = *err;
	*slot = copy;
	return copy->message;
}

const struct kgost_error *
kg_cms_verdict_error(const struct kgost_cms_verdict *verdict)
{
	if (!verdict->reason)
		return NULL;
	return (const void *)(verdict->reason -
			      offsetof(struct kgost_error, message));
}

const char *kg_cms_keep_oid(struct kgost_cms *cms, const struct ber *oid)
{
	char text[KG_OID_TEXT_SIZE];

	return kg_cms_keep(cms, kg_oid_describe(text, oid->data, oid->len));
}

int kg_cms_keep_id(struct kgost_cms *cms, const struct kg_cert_id *id,
		   const char **text, struct kgost_error *err)
{
	struct kgost_buf buf = { 0 };
	int ret = kg_cms_check(cms, err) ?: kg_cert_id_text(id, &buf, err);

	if (!ret)
		*text = kg_cms_keep(cms, (const char *)buf.data);
	kgost_buf_free(&buf);
	return ret;
}

int kg_cms_check(const struct kgost_cms *cms, struct kgost_error *err)
{
	const struct kg_cms_part *parts[] = { &cms->head, &cms->inner,
					      &cms->tail };

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		struct ber_doc doc = parts[i]->doc;

		doc.offset += parts[i]->offset;
		if (doc.problem)
			return kg_ber_check(&doc, "CMS message", err);
	}
	return cms->out_of_memory ? kg_no_memory(err) : 0;
}

int kg_cms_too_many(const char *things, int limit, struct kgost_error *err)
{
	return kg_fail(
		err, KGOST_LIMIT,
		"a CMS message may not have more than the limit of %d %s",
		limit, things);
}

int kg_cms_read_bundle(struct kgost_cms *cms, struct ber *in,
		       struct kgost_error *err)
{
	struct kgost_bundle *bundle = &cms->info.bundle;
	struct ber set;
	int ret = 0;

	/* Choices other than a SEQUENCE are not X.509, and are passed over. */
	set = cms->certs = ber_optional(in, BER_CONTEXT(0), "certificates");
	for (int n = 0; !ret && ber_more(&set); n++) {
		struct ber cert = ber_any(&set, "certificate");

		if (n == KGOST_CMS_MAX_CERTS)
			return kg_cms_too_many("certificates", n, err);
		if (cert.tag == BER_SEQUENCE)
			ret = kgost_certs_parse(&bundle->certs, cert.raw,
						cert.raw_len, err);
	}
	set = cms->crls = ber_optional(in, BER_CONTEXT(1), "crls");
	for (int n = 0; !ret && ber_more(&set); n++) {
		struct ber crl = ber_any(&set, "CRL");

		if (n == KGOST_CMS_MAX_CERTS)
			return kg_cms_too_many("CRLs", n, err);
		if (crl.tag == BER_SEQUENCE)
			ret = kgost_crls_parse(&bundle->crls, crl.raw,
					       crl.raw_len, err);
	}
	return kgost_fail_in(err, ret, "inside the message");
}

/* Takes fields up to the end, or up to one with @tag after @pass of those. */
static int take_part(struct kgost_cms *cms, struct kg_cms_part *part, u32 tag,
		     unsigned int pass, struct kgost_error *err)
{
	/* No type has more; this bounds the work on a run of tiny fields. */
	unsigned int fields = 8;
	struct ber_header h;
	int ret;

	part->offset = cms->stream.offset;
	do {
		ret = kg_stream_peek(&cms->stream, &h, err);
		if (ret || !h.tag)
			break;
		if ((h.tag | BER_CONSTRUCTED) == tag && !pass--)
			break;
		ret = kg_stream_take(&cms->stream, &part->bytes, err);
	} while (!ret && --fields);
	part->fields = ber_open(&part->doc, part->bytes.data, part->bytes.len);
	return ret;
}

/* Moves to the next object that is a message. @type is NULL after the last. */
static int next_message(struct kgost_cms *cms, const struct kg_cms_type **type,
			struct kgost_source **object, enum kgost_kind *other,
			struct kgost_error *err)
{
	for (*type = NULL;;) {
		enum kgost_kind kind;
		int ret = kgost_reader_next(cms->reader, &kind, object, err);

		if (ret || !*object)
			return ret;
		for (size_t i = 0; i < ARRAY_SIZE(types); i++)
			if (types[i]->kind == kind)
				*type = types[i];
		if (*type)
			return 0;
		*other = kind;
	}
}

static int enter_body(struct kg_stream *s, struct kgost_error *err)
{
	/* The reader has told the kind by it. */
	struct kgost_buf content_type = { 0 };
	int ret = kg_stream_enter(s, BER_SEQUENCE, "ContentInfo", err);

	ret = ret ?: kg_stream_take(s, &content_type, err);
	kgost_buf_free(&content_type);
	ret = ret ?: kg_stream_enter(s, BER_CONTEXT(0), "the content", err);
	return ret ?: kg_stream_enter(s, BER_SEQUENCE, "the content", err);
}

static int enter_content(struct kgost_cms *cms, struct kgost_error *err)
{
	struct kg_stream *s = &cms->stream;
	struct ber_header h;
	int ret = kg_stream_peek(s, &h, err);

	cms->info.detached = !h.tag;
	if (ret || !h.tag)
		return ret;
	if (cms->type->encrypted)
		return kg_stream_string(s, BER_CONTEXT_PRIMITIVE(0),
					"encryptedContent", err);
	return kg_stream_enter(s, BER_CONTEXT(0), "eContent", err) ?:
		       kg_stream_string(s, BER_OCTET_STRING, "eContent", err);
}

static int read_start(struct kgost_cms *cms, struct kgost_error *err)
{
	struct ber *head = &cms->head.fields, *inner = &cms->inner.fields;
	struct ber version;
	int ret = enter_body(&cms->stream, err);

	ret = ret   ?:
		      take_part(cms, &cms->head, BER_SEQUENCE,
				cms->type->head_sequences, err);
	ret = ret   ?:
		      kg_stream_enter(&cms->stream, BER_SEQUENCE,
				      "the content's description", err);
	ret = ret ?: take_part(cms, &cms->inner, BER_CONTEXT(0), 0, err);
	if (ret)
		return ret;

	version = ber_get(head, BER_INTEGER, "version");
	cms->version = ber_uint(&version, MAX_VERSION);
	cms->content_type = ber_get(inner, BER_OID, "contentType");
	ber_oid(&cms->content_type);
	cms->info.content_type = kg_cms_keep_oid(cms, &cms->content_type);
	ret = cms->type->read_head(cms, head, err);
	if (ret)
		return ret;
	ber_end(head);
	ber_end(inner);
	return kg_cms_check(cms, err) ?: enter_content(cms, err);
}

int kgost_cms_open(struct kgost_cms **result, struct kgost_source *message,
		   struct kgost_error *err)
{
	enum kgost_kind other = KGOST_KIND_UNKNOWN;
	struct kgost_cms *cms = calloc(1, sizeof(*cms));
	struct kgost_source *object;
	int ret;

	*result = NULL;
	if (!cms)
		return kg_no_memory(err);
	ret = kgost_reader_new(&cms->reader, message, err);
	ret = ret ?: next_message(cms, &cms->type, &object, &other, err);
	if (!ret && cms->type) {
		cms->info.kind = cms->type->kind;
		kg_stream_init(&cms->stream, object);
		ret = read_start(cms, err);
	} else if (!ret) {
		ret = kgost_wrong_kind(other, "a CMS message", err);
	}
	if (ret)
		kgost_cms_free(cms);
	else
		*result = cms;
	return ret;
}

void kgost_cms_free(struct kgost_cms *cms)
{
	if (!cms)
		return;
	for (size_t i = 0; i < cms->texts; i++)
		free(cms->text[i]);
	free(cms->text);
	kg_cms_free_signers(cms);
	free(cms->recipient_info);
	free(cms->recipient);
	kgost_bundle_free(&cms->info.bundle);
	kgost_cert_free((struct kgost_cert *)cms->info.originator);
	kgost_buf_free(&cms->check);
	kgost_buf_free(&cms->head.bytes);
	kgost_buf_free(&cms->inner.bytes);
	kgost_buf_free(&cms->tail.bytes);
	kgost_reader_free(cms->reader);
	free(cms);
}

const struct kgost_cms_info *kgost_cms_info(const struct kgost_cms *cms)
{
	return &cms->info;
}

/* A verdict on the first of two messages would pass for one on the file. */
static int check_alone(struct kgost_cms *cms, struct kgost_error *err)
{
	const struct kg_cms_type *type;
	struct kgost_source *object;
	enum kgost_kind other;
	int ret = next_message(cms, &type, &object, &other, err);

	if (ret || !type)
		return ret;
	return kg_fail(
		err, KGOST_ARGUMENT,
		"there is more than one CMS message here; put each in a file of its own");
}

static int read_end(struct kgost_cms *cms, struct kgost_error *err)
{
	int ret = kg_stream_leave(&cms->stream, BODY_DEPTH, err);

	ret = ret ?: take_part(cms, &cms->tail, 0, 0, err);
	ret = ret ?: kg_stream_leave(&cms->stream, 0, err);
	ret = ret ?: cms->type->read_tail(cms, &cms->tail.fields, err);
	if (ret)
		return ret;
	ber_end(&cms->tail.fields);
	return kg_cms_check(cms, err) ?: check_alone(cms, err);
}

/* Gives the source of the content, which can be asked for only once. */
static int start_content(struct kgost_cms *cms, struct kgost_source *detached,
			 struct kgost_source **content, struct kgost_error *err)
{
	*content = cms->info.detached ? detached : &cms->stream.string;
	if (cms->started)
		return kg_fail(err, KGOST_ARGUMENT,
			       "the message has been read already");
	if (!*content) {
		kgost_fail(
			err, KGOST_ARGUMENT,
			"the message does not hold its content, and none was given");
		return kg_classify(err, KGOST_FAILURE_MISSING_CONTENT,
				   KGOST_ARGUMENT);
	}
	cms->started = true;
	return 0;
}

int kg_cms_read_content(struct kgost_cms *cms, struct kgost_source *detached,
			struct kgost_sink *work, struct kgost_sink *copy,
			struct kgost_error *err)
{
	struct kgost_source *content;
	int ret;

	if (detached && !cms->info.detached)
		return kg_fail(err, KGOST_ARGUMENT,
			       "the message holds its content; give no other");
	ret = start_content(cms, detached, &content, err);
	ret = ret   ?:
		      kg_cms_pump(content, work, copy, &cms->info.content_size,
				  err);
	return ret ?: read_end(cms, err);
}

static int check_same(const struct kg_cms_digests *digests,
		      struct kgost_source *other, struct kgost_error *err)
{
	struct kg_cms_digests others = *digests;
	int ret = kg_cms_digest_all(&others, other, NULL, err);

	if (ret || !memcmp(others.value, digests->value, sizeof(others.value)))
		return ret;
	return kg_invalid(
		err, KGOST_FAILURE_CONTENT_CHANGED,
		"the message holds content of its own, which differs from that given");
}

int kg_cms_read_digests(struct kgost_cms *cms, struct kgost_source *detached,
			struct kg_cms_digests *digests, struct kgost_sink *copy,
			struct kgost_error *err)
{
	struct kgost_source *content;
	int ret = start_content(cms, detached, &content, err);

	if (!ret && cms->info.detached) {
		/* The signers are at hand, and know best what they need. */
		ret = read_end(cms, err);
		kg_cms_want_signers_digests(cms, digests);
	}
	ret = ret ?: kg_cms_digest_all(digests, content, copy, err);
	cms->info.content_size = digests->size;
	if (ret || cms->info.detached)
		return ret;
	ret = read_end(cms, err);
	return ret || !detached ? ret : check_same(digests, detached, err);
}

bool kg_cms_wants_author(const struct kgost_cms_checks *checks)
{
	return checks && checks->trust && kg_trust_wants_author(checks->trust);
}

int kg_cms_explain(const struct kgost_cms *cms, enum kgost_hash_id hash,
		   int code, struct kgost_error *err)
{
	if (code != KGOST_INVALID || hash != KGOST_GOST94 ||
	    cms->info.content_size)
		return code;
	return kg_fail_append(
		err, code,
		"; the content is empty, and programs disagree on the GOST R 34.11-94 digest of an empty file");
}

int kgost_cms_skip(struct kgost_cms *cms, struct kgost_error *err)
{
	struct kgost_memory_source nothing;
	struct kgost_source *none = kgost_memory_source_init(&nothing, "", 0);
	int ret = kg_cms_read_content(cms, cms->info.detached ? none : NULL,
				      NULL, NULL, err);

	if (!ret)
		kg_cms_find_signers(cms);
	return ret;
}

int kgost_cms_verify(struct kgost_cms *cms,
		     const struct kgost_cms_checks *checks,
		     struct kgost_source *content, struct kgost_sink *out,
		     struct kgost_error *err)
{
	if (!cms->type->verify)
		return kgost_wrong_kind(cms->info.kind, "a signature", err);
	return cms->type->verify(cms, checks, content, out, err);
}
