// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/cms/read.h"

#include <string.h>

#include "userspace/lib/cms/signed.h"

#define MAX_VERSION 5

/* How many elements are open around the head and the tail. */
#define BODY_DEPTH 3

/*
 * Reads fields into @part until the enclosing element ends, or until a field
 * with @tag is next. The first @skip fields with that tag do not stop it.
 */
static int read_part(struct kgost_cms *cms, struct kg_cms_part *part, u32 tag,
		     unsigned int skip, struct kgost_error *err)
{
	/*
	 * No type of message has more fields. The limit bounds the work on bad
	 * input.
	 */
	unsigned int fields = 8;
	struct ber_header h;
	int ret;

	part->offset = cms->stream.offset;
	do {
		ret = kg_stream_peek(&cms->stream, &h, err);
		if (ret || !h.tag)
			break;
		if ((h.tag | BER_CONSTRUCTED) == tag && !skip--)
			break;
		ret = kg_stream_take(&cms->stream, &part->bytes, err);
	} while (!ret && --fields);
	part->fields =
		kg_ber_open(&part->doc, part->bytes.data, part->bytes.len);
	return ret;
}

static bool is_message(enum kgost_kind kind)
{
	return kind == KGOST_KIND_SIGNED_DATA ||
	       kind == KGOST_KIND_ENVELOPED_DATA ||
	       kind == KGOST_KIND_DIGESTED_DATA ||
	       kind == KGOST_KIND_ENCRYPTED_DATA ||
	       kind == KGOST_KIND_AUTHENTICATED_DATA;
}

int kg_cms_next_message(struct kgost_cms *cms, enum kgost_kind *kind,
			struct kgost_source **message, struct kgost_error *err)
{
	*kind = KGOST_KIND_UNKNOWN;
	for (;;) {
		enum kgost_kind next;
		const int ret =
			kgost_reader_next(cms->reader, &next, message, err);

		if (ret || !*message)
			return ret;
		*kind = next;
		if (is_message(next))
			return 0;
	}
}

static int enter_body(struct kg_stream *s, struct kgost_error *err)
{
	/*
	 * The reader has already derived the kind from this OID, so it is
	 * discarded.
	 */
	struct kgost_buf content_type = { 0 };
	int ret = kg_stream_enter(s, BER_SEQUENCE, "ContentInfo", err);

	if (!ret)
		ret = kg_stream_take(s, &content_type, err);
	kgost_buf_free(&content_type);
	if (ret)
		return ret;
	ret = kg_stream_enter(s, BER_CONTEXT(0), "the content", err);
	if (ret)
		return ret;
	return kg_stream_enter(s, BER_SEQUENCE, "the content", err);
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
	ret = kg_stream_enter(s, BER_CONTEXT(0), "eContent", err);
	if (ret)
		return ret;
	return kg_stream_string(s, BER_OCTET_STRING, "eContent", err);
}

int kg_cms_read_start(struct kgost_cms *cms, struct kgost_error *err)
{
	struct ber *head = &cms->head.fields, *inner = &cms->inner.fields;
	struct ber version;
	int ret = enter_body(&cms->stream, err);

	if (ret)
		return ret;
	ret = read_part(cms, &cms->head, BER_SEQUENCE,
			cms->type->head_sequences, err);
	if (ret)
		return ret;
	ret = kg_stream_enter(&cms->stream, BER_SEQUENCE,
			      "the content's description", err);
	if (ret)
		return ret;
	ret = read_part(cms, &cms->inner, BER_CONTEXT(0), 0, err);
	if (ret)
		return ret;

	version = kg_ber_get(head, BER_INTEGER, "version");
	cms->version = kg_ber_uint(&version, MAX_VERSION);
	cms->content_type = kg_ber_get(inner, BER_OID, "contentType");
	kg_ber_oid(&cms->content_type);
	cms->info.content_type = kg_cms_keep_oid(cms, &cms->content_type);
	ret = cms->type->read_head(cms, head, err);
	if (ret)
		return ret;
	kg_ber_end(head);
	kg_ber_end(inner);
	ret = kg_cms_check_fields(cms, err);
	if (ret)
		return ret;
	return enter_content(cms, err);
}

/*
 * A verdict on the first of two messages could be mistaken for a verdict on the
 * whole file.
 */
static int check_no_second_message(struct kgost_cms *cms,
				   struct kgost_error *err)
{
	struct kgost_source *second;
	enum kgost_kind kind;
	const int ret = kg_cms_next_message(cms, &kind, &second, err);

	if (ret || !second)
		return ret;
	return kg_fail(
		err, KGOST_ARGUMENT,
		"there is more than one CMS message here; put each in a file of its own");
}

static int read_end(struct kgost_cms *cms, struct kgost_error *err)
{
	int ret = kg_stream_leave(&cms->stream, BODY_DEPTH, err);

	if (ret)
		return ret;
	ret = read_part(cms, &cms->tail, 0, 0, err);
	if (ret)
		return ret;
	ret = kg_stream_leave(&cms->stream, 0, err);
	if (ret)
		return ret;
	ret = cms->type->read_tail(cms, &cms->tail.fields, err);
	if (ret)
		return ret;
	kg_ber_end(&cms->tail.fields);
	ret = kg_cms_check_fields(cms, err);
	if (ret)
		return ret;
	return check_no_second_message(cms, err);
}

/* Sets @content to the source of the content, which can be read only once. */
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
	if (ret)
		return ret;
	ret = kg_cms_tee(content, work, copy, &cms->info.content_size, err);
	if (ret)
		return ret;
	return read_end(cms, err);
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
		/*
		 * The SignerInfos can be read first, and name the digests to
		 * compute.
		 */
		ret = read_end(cms, err);
		kg_cms_want_signers_digests(cms, digests);
	}
	if (!ret)
		ret = kg_cms_digest_all(digests, content, copy, err);
	cms->info.content_size = digests->size;
	if (ret || cms->info.detached)
		return ret;
	ret = read_end(cms, err);
	if (ret || !detached)
		return ret;
	return check_same(digests, detached, err);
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
