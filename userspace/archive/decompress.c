// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/archive/decompress.h"

#include <stdlib.h>
#include <zlib.h>

#include "userspace/archive/peek.h"
#include "userspace/archive/reader.h"

#define TAR_MAGIC_OFFSET 257

static const struct {
	const char *magic;
	int (*filter)(struct archive *archive);
} filters[] = {
	{ "\3757zXZ", archive_read_support_filter_xz },
	{ "\x28\xb5\x2f\xfd", archive_read_support_filter_zstd },
	{ "\x50\x2a\x4d\x18", archive_read_support_filter_zstd }, /* pzstd */
	{ "BZh", archive_read_support_filter_bzip2 },
	{ "\x04\x22\x4d\x18", archive_read_support_filter_lz4 },
	{ "\x02\x21\x4c\x18", archive_read_support_filter_lz4 },
	{ "LZIP", archive_read_support_filter_lzip },
	{ "\x1f\x9d", archive_read_support_filter_compress },
	{ "\x5d", archive_read_support_filter_lzma },
};

struct kg_decompressor {
	struct kg_peek input;
	struct kg_reader *reader;

	/* libarchive ignores gzip's checksum, so gzip is left to zlib. */
	struct kgost_source gunzip;
	z_stream zlib;
	bool between_members;
	u8 buffer[KG_ARCHIVE_BUFFER];
};

static int inflate_some(struct kg_decompressor *d, struct kgost_error *err)
{
	z_stream *z = &d->zlib;
	int status;

	/* Zeros may pad the file, and another gzip member may follow. */
	if (d->between_members && !*z->next_in) {
		z->next_in++;
		z->avail_in--;
		return 0;
	}
	status = inflate(z, Z_NO_FLUSH);
	d->between_members = status == Z_STREAM_END;
	if (d->between_members)
		status = inflateReset(z);
	if (status == Z_MEM_ERROR)
		return kg_no_memory(err);
	if (status != Z_OK)
		return kg_damaged(err, "gzip: %s", z->msg ?: "bad data");
	return 0;
}

static int read_gzip(struct kgost_source *source, void *data, size_t len,
		     size_t *got, struct kgost_error *err)
{
	struct kg_decompressor *d =
		container_of(source, struct kg_decompressor, gunzip);
	const uInt room = min_t(size_t, len, KG_ARCHIVE_BUFFER);
	z_stream *z = &d->zlib;
	size_t filled;
	int ret = 0;

	z->next_out = data;
	z->avail_out = room;
	while (!ret && z->avail_out == room) {
		if (z->avail_in) {
			ret = inflate_some(d, err);
			continue;
		}
		ret = kgost_read(&d->input.source, d->buffer, sizeof(d->buffer),
				 &filled, err);
		if (ret || (!filled && d->between_members))
			break;
		if (!filled)
			ret = kg_damaged(err, "the gzip stream ends too early");
		z->next_in = d->buffer;
		z->avail_in = filled;
	}
	*got = room - z->avail_out;
	return ret;
}

static int start_gzip(struct kg_decompressor *d, struct kgost_source **plain,
		      struct kgost_error *err)
{
	/* Adding 16 asks for gzip's header and trailer. */
	if (inflateInit2(&d->zlib, MAX_WBITS + 16) != Z_OK)
		return kg_no_memory(err);
	d->gunzip = (struct kgost_source){ .read = read_gzip,
					   .size = KGOST_SIZE_UNKNOWN };
	*plain = &d->gunzip;
	return 0;
}

static int start_filter(struct kg_decompressor *d,
			int (*filter)(struct archive *archive),
			struct kgost_source **plain, struct kgost_error *err)
{
	int ret = kg_reader_open(&d->reader, &d->input.source,
				 archive_read_support_format_raw, filter, err);

	if (!ret)
		ret = kg_reader_next(d->reader, err);
	if (!ret && !d->reader->entry)
		return kg_damaged(err, "it is empty");
	if (!ret)
		*plain = &d->reader->content;
	return ret;
}

int kg_decompress(struct kg_decompressor **decompressor,
		  struct kgost_source *input, struct kgost_source **plain,
		  struct kgost_error *err)
{
	struct kg_decompressor *d = calloc(1, sizeof(*d));
	int ret;

	*decompressor = d;
	if (!d)
		return kg_no_memory(err);
	*plain = &d->input.source;
	ret = kg_peek_start(&d->input, input, err);
	/* A plain tar file starts with a name, which could look like anything. */
	if (ret || kg_peek_has(&d->input, TAR_MAGIC_OFFSET, "ustar"))
		return ret;
	if (kg_peek_has(&d->input, 0, "\x1f\x8b"))
		return start_gzip(d, plain, err);
	for (size_t i = 0; i < ARRAY_SIZE(filters); i++)
		if (kg_peek_has(&d->input, 0, filters[i].magic))
			return start_filter(d, filters[i].filter, plain, err);
	return 0;
}

void kg_decompressor_free(struct kg_decompressor *decompressor)
{
	if (!decompressor)
		return;
	if (decompressor->gunzip.read)
		inflateEnd(&decompressor->zlib);
	kg_reader_free(decompressor->reader);
	free(decompressor);
}
