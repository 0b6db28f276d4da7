// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/archive/reader.h"

#include <stdlib.h>

/* libarchive holds a member's header in memory, whatever length it claims. */
#define MAX_HEADER_MIB 16

static int failed(const struct kg_reader *r, struct kgost_error *err)
{
	const char *reason = archive_error_string(r->archive);

	if (r->input_fault.code)
		return kg_fail_with(err, &r->input_fault);
	return kg_damaged(err, "%s", reason ?: "it ends too early");
}

static la_ssize_t fill_buffer(struct archive *archive __maybe_unused,
			      void *reader, const void **data)
{
	struct kg_reader *r = reader;
	size_t got, len;

	*data = r->buffer;
	if (r->input_limit && r->input_len > r->input_limit)
		kgost_fail(
			&r->input_fault, KGOST_LIMIT,
			"a member's header is longer than %d MiB, which is the limit",
			MAX_HEADER_MIB);
	if (r->input_fault.code ||
	    r->input->read(r->input, r->buffer, sizeof(r->buffer), &got,
			   &r->input_fault))
		return ARCHIVE_FATAL;
	for (len = got; len && !r->buffer[len - 1];)
		len--;
	if (len)
		r->input_data_len = r->input_len + len;
	r->input_len += got;
	return got;
}

static int next_block(struct kg_reader *r, struct kgost_error *err)
{
	const u64 size = r->content.size;
	const void *block;
	la_int64_t offset;
	size_t len;
	const int status =
		archive_read_data_block(r->archive, &block, &len, &offset);

	if (status == ARCHIVE_EOF && !r->input_fault.code) {
		/* A sparse file may end with a hole. */
		r->entry_ended = true;
		r->block_offset = size == KGOST_SIZE_UNKNOWN ? r->position :
							       size;
		if (r->position < r->block_offset &&
		    archive_format(r->archive) >> 16 !=
			    ARCHIVE_FORMAT_TAR >> 16)
			return kg_damaged(err, "a member ends too early");
		return 0;
	}
	if (status != ARCHIVE_OK)
		return failed(r, err);
	if (offset < 0 || (u64)offset < r->position || (u64)offset > size ||
	    len > size - offset)
		return kg_damaged(err, "a member's data lies outside it");
	r->block = block;
	r->block_len = len;
	r->block_offset = offset;
	return 0;
}

static int read_content(struct kgost_source *source, void *data, size_t len,
			size_t *got, struct kgost_error *err)
{
	struct kg_reader *r = container_of(source, struct kg_reader, content);

	*got = 0;
	while (r->position == r->block_offset && !r->block_len) {
		const int ret = r->entry_ended ? 0 : next_block(r, err);

		if (ret || (r->entry_ended && r->position == r->block_offset))
			return ret;
	}
	if (r->position < r->block_offset) {
		*got = min_t(u64, len, r->block_offset - r->position);
		memset(data, 0, *got);
	} else {
		*got = min_t(size_t, len, r->block_len);
		memcpy(data, r->block, *got);
		r->block += *got;
		r->block_len -= *got;
		r->block_offset += *got;
	}
	r->position += *got;
	return 0;
}

int kg_reader_open(struct kg_reader **reader, struct kgost_source *input,
		   int (*format)(struct archive *),
		   int (*filter)(struct archive *), struct kgost_error *err)
{
	struct kg_reader *r = calloc(1, sizeof(*r));

	*reader = r;
	if (r)
		r->archive = archive_read_new();
	if (!r || !r->archive || format(r->archive) != ARCHIVE_OK)
		return kg_no_memory(err);
	r->content.read = read_content;
	r->input = input;
	/* A warning here means that libarchive would run another program. */
	if (filter && filter(r->archive) != ARCHIVE_OK)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"libarchive was built without this kind of compression");
	if (archive_read_open(r->archive, r, NULL, fill_buffer, NULL))
		return failed(r, err);
	return 0;
}

void kg_reader_free(struct kg_reader *reader)
{
	if (reader)
		archive_read_free(reader->archive);
	free(reader);
}

/* A name that the locale cannot show is kept as bytes, which is what we want. */
static bool is_about_charset(struct archive *archive)
{
	const char *warning = archive_error_string(archive);

	return warning && strstr(warning, "can't be converted");
}

int kg_reader_next(struct kg_reader *reader, struct kgost_error *err)
{
	struct archive_entry *entry;
	int status;

	if (reader->entry && archive_read_data_skip(reader->archive))
		return failed(reader, err);
	reader->entry = NULL;
	reader->input_limit = reader->input_len + (MAX_HEADER_MIB << 20);
	status = archive_read_next_header(reader->archive, &entry);
	reader->input_limit = 0;
	if (reader->input_fault.code)
		return failed(reader, err);
	if (status == ARCHIVE_EOF)
		return 0;
	if (status != ARCHIVE_OK &&
	    !(status == ARCHIVE_WARN && is_about_charset(reader->archive)))
		return failed(reader, err);
	if (!archive_entry_pathname(entry) || archive_entry_size(entry) < 0)
		return kg_damaged(err, "a member has no name or no size");
	reader->entry = entry;
	reader->content.size = archive_format(reader->archive) ==
					       ARCHIVE_FORMAT_RAW ?
				       KGOST_SIZE_UNKNOWN :
				       (u64)archive_entry_size(entry);
	reader->position = 0;
	reader->block_offset = 0;
	reader->block_len = 0;
	reader->entry_ended = false;
	return 0;
}

int kg_reader_drain(struct kg_reader *reader, struct kgost_error *err)
{
	const void *data;
	la_ssize_t got;

	do
		got = fill_buffer(NULL, reader, &data);
	while (got > 0);
	return got ? failed(reader, err) : 0;
}
