// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/smime/mime.h"

#include <pthread.h>

#include "userspace/lib/base/error.h"

/* GMime's default options belong to the program, so the library has its own. */
static GMimeParserOptions *parser_options;
static GMimeFormatOptions *format_options;

static void init(void)
{
	/* These decode a header that has raw 8-bit text, whatever the locale. */
	static const char *charsets[] = { "utf-8", "windows-1251", NULL };

	g_mime_init();
	parser_options = g_mime_parser_options_new();
	g_mime_parser_options_set_fallback_charsets(parser_options, charsets);
	format_options = g_mime_format_options_new();
	g_mime_format_options_set_newline_format(format_options,
						 GMIME_NEWLINE_FORMAT_DOS);
}

/*
 * Only the initialisation needs serialising. g_mime_init() is not thread-safe, but
 * it registers every type that is used here. After it, GMime 3.2 changes no shared
 * state except its table of charset names, which it locks. The options are only
 * read, and no object is shared between threads.
 */
static void init_once(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, init);
}

static GMimeStream *stream_of(struct kgost_bytes bytes)
{
	return g_mime_stream_mem_new_with_buffer((const char *)bytes.data,
						 bytes.len);
}

static int parse(GMimeObject **object, bool is_message, struct kgost_bytes text,
		 struct kgost_error *err)
{
	const int ret = kg_mail_check_limits(text, err);
	GMimeStream *stream;
	GMimeParser *parser;

	*object = NULL;
	if (ret)
		return ret;
	init_once();
	stream = stream_of(text);
	parser = g_mime_parser_new_with_stream(stream);
	if (is_message)
		*object = (GMimeObject *)g_mime_parser_construct_message(
			parser, parser_options);
	else
		*object = g_mime_parser_construct_part(parser, parser_options);
	g_object_unref(parser);
	g_object_unref(stream);
	if (!*object)
		return kg_fail(err, KGOST_MALFORMED,
			       "the mail has a damaged header");
	return 0;
}

int kg_mime_parse_message(GMimeMessage **message, struct kgost_bytes text,
			  struct kgost_error *err)
{
	GMimeObject *object;
	const int ret = parse(&object, true, text, err);

	*message = (GMimeMessage *)object;
	return ret;
}

int kg_mime_parse_part(GMimeObject **part, struct kgost_bytes text,
		       struct kgost_error *err)
{
	return parse(part, false, text, err);
}

/* Appends the bytes of a memory stream. @written is the result of filling it. */
static int append_stream(GMimeStream *stream, ssize_t written,
			 struct kgost_buf *out, struct kgost_error *err)
{
	const GByteArray *bytes =
		g_mime_stream_mem_get_byte_array(GMIME_STREAM_MEM(stream));

	if (written < 0)
		return kg_fail(err, KGOST_MALFORMED,
			       "a part of the mail cannot be converted");
	if (bytes->len > KGOST_SMIME_MAX_SIZE) {
		kgost_fail(err, KGOST_LIMIT,
			   "the mail would be over the limit of %zu MiB",
			   KGOST_SMIME_MAX_SIZE >> 20);
		return kg_advise(err, KGOST_REMEDY_USE_CMS, KGOST_LIMIT);
	}
	return kgost_buf_append(out, bytes->data, bytes->len, err);
}

int kg_mime_print(GMimeObject *object, struct kgost_buf *out,
		  struct kgost_error *err)
{
	GMimeStream *stream = g_mime_stream_mem_new();
	const ssize_t written =
		g_mime_object_write_to_stream(object, format_options, stream);
	const int ret = append_stream(stream, written, out, err);

	g_object_unref(stream);
	return ret;
}

int kg_mime_content(GMimePart *part, struct kgost_buf *out,
		    struct kgost_error *err)
{
	GMimeDataWrapper *content = g_mime_part_get_content(part);
	GMimeStream *stream = g_mime_stream_mem_new();
	ssize_t written = 0;
	int ret;

	if (content)
		written = g_mime_data_wrapper_write_to_stream(content, stream);
	ret = append_stream(stream, written, out, err);
	g_object_unref(stream);
	return ret;
}

void kg_mime_set_content(GMimePart *part, struct kgost_bytes content)
{
	GMimeStream *stream = stream_of(content);
	GMimeDataWrapper *wrapper = g_mime_data_wrapper_new_with_stream(
		stream, GMIME_CONTENT_ENCODING_DEFAULT);

	g_mime_part_set_content(part, wrapper);
	g_object_unref(wrapper);
	g_object_unref(stream);
}

GMimeObject *kg_mime_new_part(const char *type, const char *subtype,
			      const char *name, struct kgost_bytes content)
{
	GMimePart *part;

	init_once();
	part = g_mime_part_new_with_type(type, subtype);
	kg_mime_set_content(part, content);
	if (name) {
		g_mime_part_set_content_encoding(part,
						 GMIME_CONTENT_ENCODING_BASE64);
		g_mime_part_set_filename(part, name);
	}
	return GMIME_OBJECT(part);
}

GMimeMessage *kg_mime_new_message(void)
{
	init_once();
	return g_mime_message_new(TRUE);
}

void kg_mime_set_body(GMimeMessage *message, GMimeObject *body)
{
	g_mime_message_set_mime_part(message, body);
	g_object_unref(body);
}
