// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/cms/frame.h"

#include <kgost/cms.h>

/* Three end-of-contents markers, which is the most that is written at once. */
static const u8 end_of_contents[6];

static bool is_indefinite(const struct kg_cms_frame *frame)
{
	return !frame->detached && frame->size == KGOST_SIZE_UNKNOWN;
}

/* Encrypted content is tagged implicitly, and other content explicitly. */
static bool is_implicit(const struct kg_cms_frame *frame)
{
	return frame->type == KG_OID_ENVELOPED_DATA ||
	       frame->type == KG_OID_ENCRYPTED_DATA;
}

static int emit(const struct kg_cms_frame *frame, const void *data, size_t len,
		struct kgost_error *err)
{
	return len ? frame->out->write(frame->out, data, len, err) : 0;
}

static int changed_size(struct kgost_error *err)
{
	return kg_fail(
		err, KGOST_IO,
		"the input changed its size while it was read; try again, or give it through a pipe");
}

static int write_content(struct kgost_sink *sink, const void *data, size_t len,
			 struct kgost_error *err)
{
	struct kg_cms_frame *frame =
		container_of(sink, struct kg_cms_frame, sink);
	u8 bytes[BER_MAX_HEADER];
	struct der header = { .data = bytes, .size = sizeof(bytes) };
	int ret;

	if (frame->detached || !len)
		return 0;
	if (is_indefinite(frame))
		kg_der_header(&header, BER_OCTET_STRING, len);
	else if (len > frame->size - frame->written)
		return changed_size(err);
	frame->written += len;
	ret = emit(frame, bytes, header.len, err);
	if (ret)
		return ret;
	return emit(frame, data, len, err);
}

void kg_cms_frame_init(struct kg_cms_frame *frame, enum kg_oid type, u64 size,
		       struct kgost_sink *out)
{
	*frame = (struct kg_cms_frame){
		.head = kg_der_new(),
		.inner = kg_der_new(),
		.tail = kg_der_new(),
		.size = size,
		.sink.write = write_content,
		.type = type,
		.out = out,
	};
}

static u64 with_header(u64 len)
{
	return kg_der_header_size(len) + len;
}

static void open_element(const struct kg_cms_frame *frame, struct der *der,
			 u8 tag, u64 len)
{
	const u8 indefinite[] = { tag | BER_CONSTRUCTED, 0x80 };

	if (is_indefinite(frame))
		kg_der_raw(der, indefinite, sizeof(indefinite));
	else
		kg_der_header(der, tag, len);
}

/*
 * Applies the reader's size limit, so that every message written can be read.
 */
static int check_fields(const struct kg_cms_frame *frame,
			struct kgost_error *err)
{
	if (frame->head.failed || frame->inner.failed || frame->tail.failed)
		return kg_no_memory(err);
	if (with_header(kg_oids[frame->type].len) + frame->head.len +
		    frame->inner.len + frame->tail.len >
	    KGOST_CMS_MAX_FIELDS)
		return kg_fail(
			err, KGOST_LIMIT,
			"apart from its content, the message would be over the limit of %zu MiB",
			KGOST_CMS_MAX_FIELDS >> 20);
	return 0;
}

static int write_start(const struct kg_cms_frame *frame,
		       struct kgost_error *err)
{
	const u64 size = frame->size == KGOST_SIZE_UNKNOWN ? 0 : frame->size;
	const u64 tagged = is_implicit(frame) ? size : with_header(size);
	const u64 info =
		frame->inner.len + (frame->detached ? 0 : with_header(tagged));
	const u64 body = frame->head.len + with_header(info) + frame->tail.len;
	struct der der = kg_der_new();
	int ret;

	open_element(frame, &der, BER_SEQUENCE,
		     with_header(kg_oids[frame->type].len) +
			     with_header(with_header(body)));
	kg_der_oid(&der, frame->type);
	open_element(frame, &der, BER_CONTEXT(0), with_header(body));
	open_element(frame, &der, BER_SEQUENCE, body);
	kg_der_raw(&der, frame->head.data, frame->head.len);
	open_element(frame, &der, BER_SEQUENCE, info);
	kg_der_raw(&der, frame->inner.data, frame->inner.len);
	if (is_implicit(frame)) {
		open_element(frame, &der, BER_CONTEXT_PRIMITIVE(0), size);
	} else if (!frame->detached) {
		open_element(frame, &der, BER_CONTEXT(0), tagged);
		open_element(frame, &der, BER_OCTET_STRING, size);
	}
	ret = der.failed ? kg_no_memory(err) :
			   emit(frame, der.data, der.len, err);
	kg_der_free(&der);
	return ret;
}

/*
 * A detached message is written as a whole, in DER, when the frame is closed.
 */
int kg_cms_frame_begin(struct kg_cms_frame *frame, struct kgost_error *err)
{
	int ret = check_fields(frame, err);

	if (ret || frame->detached)
		return ret;
	return write_start(frame, err);
}

static int write_end(const struct kg_cms_frame *frame, struct kgost_error *err)
{
	int ret = check_fields(frame, err);

	if (ret)
		return ret;
	if (frame->detached)
		ret = write_start(frame, err);
	else if (is_indefinite(frame))
		ret = emit(frame, end_of_contents, is_implicit(frame) ? 4 : 6,
			   err);
	else if (frame->written != frame->size)
		ret = changed_size(err);
	if (ret)
		return ret;
	ret = emit(frame, frame->tail.data, frame->tail.len, err);
	if (ret)
		return ret;
	return emit(frame, end_of_contents, is_indefinite(frame) ? 6 : 0, err);
}

int kg_cms_frame_close(struct kg_cms_frame *frame, int code,
		       struct kgost_error *err)
{
	if (!code)
		code = write_end(frame, err);
	kg_der_free(&frame->head);
	kg_der_free(&frame->inner);
	kg_der_free(&frame->tail);
	return code;
}
