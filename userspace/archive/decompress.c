// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * libarchive ignores gzip's checksum, and gives an xz stream all the memory that it
 * asks for. So those two are left to zlib and liblzma, and the rest to libarchive.
 */
#include "userspace/archive/decompress.h"

#include <lzma.h>
#include <stdlib.h>
#include <zlib.h>

#include "userspace/archive/peek.h"
#include "userspace/archive/reader.h"

#define TAR_MAGIC_OFFSET 257
/* This is also the largest window that libzstd allows by default. */
#define MAX_DICTIONARY_MIB 128

struct kg_decompressor {
	struct kg_peek input;
	struct kg_reader *reader; /* if libarchive does the work */

	struct kgost_source plain; /* if it does not */
	z_stream zlib;
	lzma_stream lzma;
	bool input_ended;
	bool at_end; /* of a gzip member, or of all xz streams */
	u8 buffer[KG_ARCHIVE_BUFFER];
};

static int refill(struct kg_decompressor *d, size_t *len,
		  struct kgost_error *err)
{
	const int ret = kgost_read(&d->input.source, d->buffer,
				   sizeof(d->buffer), len, err);

	d->input_ended = !ret && *len < sizeof(d->buffer);
	return ret;
}

static int inflate_some(struct kg_decompressor *d, struct kgost_error *err)
{
	z_stream *z = &d->zlib;
	int status;

	/* Zeros may pad the file, and another gzip member may follow. */
	if (d->at_end && !*z->next_in) {
		z->next_in++;
		z->avail_in--;
		return 0;
	}
	status = inflate(z, Z_NO_FLUSH);
	d->at_end = status == Z_STREAM_END;
	if (d->at_end)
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
		container_of(source, struct kg_decompressor, plain);
	const uInt room = min_t(size_t, len, KG_ARCHIVE_BUFFER);
	z_stream *z = &d->zlib;
	size_t filled = 0;
	int ret = 0;

	z->next_out = data;
	z->avail_out = room;
	while (!ret && z->avail_out == room) {
		if (z->avail_in) {
			ret = inflate_some(d, err);
		} else if (!d->input_ended) {
			ret = refill(d, &filled, err);
			z->next_in = d->buffer;
			z->avail_in = filled;
		} else if (d->at_end) {
			break;
		} else {
			ret = kg_damaged(err, "the gzip stream ends too early");
		}
	}
	*got = room - z->avail_out;
	return ret;
}

static int start_gzip(struct kg_decompressor *d, struct kgost_error *err)
{
	/* Adding 16 asks for gzip's header and trailer. */
	if (inflateInit2(&d->zlib, MAX_WBITS + 16) != Z_OK)
		return kg_no_memory(err);
	d->plain.read = read_gzip;
	return 0;
}

static int unxz_some(struct kg_decompressor *d, struct kgost_error *err)
{
	switch (lzma_code(&d->lzma, d->input_ended ? LZMA_FINISH : LZMA_RUN)) {
	case LZMA_STREAM_END:
		d->at_end = true;
		return 0;
	case LZMA_OK:
		return 0;
	case LZMA_MEM_ERROR:
		return kg_no_memory(err);
	case LZMA_MEMLIMIT_ERROR:
		return kg_fail(
			err, KGOST_LIMIT,
			"the archive was compressed with a dictionary of more than %d MiB, which is the limit",
			MAX_DICTIONARY_MIB);
	case LZMA_BUF_ERROR:
		return kg_damaged(err, "the LZMA stream ends too early");
	default:
		return kg_damaged(err, "the LZMA stream is corrupt");
	}
}

static int read_xz(struct kgost_source *source, void *data, size_t len,
		   size_t *got, struct kgost_error *err)
{
	struct kg_decompressor *d =
		container_of(source, struct kg_decompressor, plain);
	lzma_stream *x = &d->lzma;
	int ret = 0;

	x->next_out = data;
	x->avail_out = len;
	while (!ret && x->avail_out == len && !d->at_end) {
		if (x->avail_in || d->input_ended) {
			ret = unxz_some(d, err);
		} else {
			x->next_in = d->buffer;
			ret = refill(d, &x->avail_in, err);
		}
	}
	*got = len - x->avail_out;
	return ret;
}

/* This reads .lzma and .lz files too. The decoder itself needs under 1 MiB. */
static int start_xz(struct kg_decompressor *d, struct kgost_error *err)
{
	if (lzma_auto_decoder(&d->lzma, (MAX_DICTIONARY_MIB + 1) << 20,
			      LZMA_CONCATENATED) != LZMA_OK)
		return kg_no_memory(err);
	d->plain.read = read_xz;
	return 0;
}

/* Each row has one of the two functions. */
static const struct compression {
	const char *magic;
	int (*start)(struct kg_decompressor *d, struct kgost_error *err);
	int (*filter)(struct archive *archive);
} compressions[] = {
	{ "\x1f\x8b", start_gzip, NULL },
	{ "\3757zXZ", start_xz, NULL },
	{ "\x5d", start_xz, NULL },
	{ "LZIP", start_xz, NULL },
	{ "\x28\xb5\x2f\xfd", NULL, archive_read_support_filter_zstd },
	/* pzstd starts with a skippable frame. */
	{ "\x50\x2a\x4d\x18", NULL, archive_read_support_filter_zstd },
	{ "BZh", NULL, archive_read_support_filter_bzip2 },
	{ "\x04\x22\x4d\x18", NULL, archive_read_support_filter_lz4 },
	{ "\x02\x21\x4c\x18", NULL, archive_read_support_filter_lz4 },
	{ "\x1f\x9d", NULL, archive_read_support_filter_compress },
};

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
	for (size_t i = 0; i < ARRAY_SIZE(compressions); i++) {
		const struct compression *c = &compressions[i];

		if (!kg_peek_has(&d->input, 0, c->magic))
			continue;
		if (c->filter)
			return start_filter(d, c->filter, plain, err);
		d->plain.size = KGOST_SIZE_UNKNOWN;
		*plain = &d->plain;
		return c->start(d, err);
	}
	return 0;
}

void kg_decompressor_free(struct kg_decompressor *decompressor)
{
	if (!decompressor)
		return;
	if (decompressor->plain.read == read_gzip)
		inflateEnd(&decompressor->zlib);
	lzma_end(&decompressor->lzma);
	kg_reader_free(decompressor->reader);
	free(decompressor);
}
