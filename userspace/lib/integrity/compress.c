// SPDX-License-Identifier: GPL-2.0 OR MIT
#define ZLIB_CONST
#include <lzma.h>
#include <stdlib.h>
#include <zlib.h>
#include <zstd.h>

#include "userspace/lib/base/error.h"
#include "userspace/lib/integrity/compress.h"

#define BUFFER_SIZE ((size_t)64 << 10)
/* This is enough for `xz -9`, and equals zstd's default limit. */
#define XZ_MEMORY_LIMIT ((u64)128 << 20)
/* Kbuild uses this size and CRC32, which the kernel's decoder accepts. */
#define XZ_DICTIONARY (1U << 20)
#define GZIP_WINDOW (MAX_WBITS + 16)
/* The flags FHCRC, FEXTRA and FCOMMENT, which add fields to a gzip header. */
#define GZIP_FLAGS_OFFSET 3
#define GZIP_EXTRA_FIELDS 0x16

enum step {
	STEP_MORE,
	STEP_END,
	STEP_FAILED,
};

/* A compressor or a decompressor. Each step advances @in and @out. */
struct codec {
	const struct format *format;
	bool pack;
	const u8 *in;
	size_t in_len;
	u8 *out;
	size_t out_len;
	lzma_stream xz;
	z_stream gzip;
	ZSTD_CCtx *zstd_pack;
	ZSTD_DCtx *zstd_unpack;
	unsigned int xz_streams;
	bool past_first_stream;
	const char *kernel_fault;
};

struct format {
	const char *name;
	const char *suffix;
	const char *magic;
	bool (*start)(struct codec *c);
	enum step (*step)(struct codec *c, bool last);
};

static void advance(struct codec *c, size_t taken, size_t given)
{
	c->in += taken;
	c->in_len -= taken;
	c->out += given;
	c->out_len -= given;
}

static enum step copy_step(struct codec *c, bool last)
{
	const size_t n = min_t(size_t, c->in_len, c->out_len);

	memcpy(c->out, c->in, n);
	advance(c, n, n);
	return last && !c->in_len ? STEP_END : STEP_MORE;
}

static bool xz_start(struct codec *c)
{
	lzma_options_lzma options;
	const lzma_filter filters[] = { { LZMA_FILTER_LZMA2, &options },
					{ LZMA_VLI_UNKNOWN, NULL } };

	if (!c->pack)
		return lzma_stream_decoder(&c->xz, XZ_MEMORY_LIMIT,
					   LZMA_CONCATENATED |
						   LZMA_TELL_ANY_CHECK) ==
		       LZMA_OK;
	lzma_lzma_preset(&options, LZMA_PRESET_DEFAULT);
	options.dict_size = XZ_DICTIONARY;
	return lzma_stream_encoder(&c->xz, filters, LZMA_CHECK_CRC32) ==
	       LZMA_OK;
}

static enum step xz_step(struct codec *c, bool last)
{
	lzma_ret ret;

	c->xz.next_in = c->in;
	c->xz.avail_in = c->in_len;
	c->xz.next_out = c->out;
	c->xz.avail_out = c->out_len;
	ret = lzma_code(&c->xz, last ? LZMA_FINISH : LZMA_RUN);
	advance(c, c->xz.next_in - c->in, c->xz.next_out - c->out);
	/* This comes after the header of each stream. */
	if (ret == LZMA_GET_CHECK) {
		c->past_first_stream = c->xz_streams++;
		if (lzma_get_check(&c->xz) > LZMA_CHECK_CRC32 &&
		    !c->past_first_stream)
			c->kernel_fault = "its xz check is not CRC32";
		return STEP_MORE;
	}
	if (ret == LZMA_STREAM_END)
		return STEP_END;
	return ret == LZMA_OK ? STEP_MORE : STEP_FAILED;
}

static bool zstd_start(struct codec *c)
{
	if (!c->pack) {
		c->zstd_unpack = ZSTD_createDCtx();
		return c->zstd_unpack;
	}
	c->zstd_pack = ZSTD_createCCtx();
	return c->zstd_pack && !ZSTD_isError(ZSTD_CCtx_setParameter(
				       c->zstd_pack, ZSTD_c_checksumFlag, 1));
}

static enum step zstd_step(struct codec *c, bool last)
{
	ZSTD_inBuffer in = { c->in, c->in_len, 0 };
	ZSTD_outBuffer out = { c->out, c->out_len, 0 };
	size_t left;

	if (c->pack)
		left = ZSTD_compressStream2(c->zstd_pack, &out, &in,
					    last ? ZSTD_e_end :
						   ZSTD_e_continue);
	else
		left = ZSTD_decompressStream(c->zstd_unpack, &out, &in);
	advance(c, in.pos, out.pos);
	if (ZSTD_isError(left))
		return STEP_FAILED;
	return !left && (last || !c->pack) ? STEP_END : STEP_MORE;
}

static bool gzip_start(struct codec *c)
{
	if (!c->pack)
		return inflateInit2(&c->gzip, GZIP_WINDOW) == Z_OK;
	return deflateInit2(&c->gzip, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
			    GZIP_WINDOW, MAX_MEM_LEVEL,
			    Z_DEFAULT_STRATEGY) == Z_OK;
}

static enum step gzip_step(struct codec *c, bool last)
{
	int ret;

	c->gzip.next_in = c->in;
	c->gzip.avail_in = min_t(size_t, c->in_len, BUFFER_SIZE);
	c->gzip.next_out = c->out;
	c->gzip.avail_out = min_t(size_t, c->out_len, BUFFER_SIZE);
	if (c->pack)
		ret = deflate(&c->gzip, last ? Z_FINISH : Z_NO_FLUSH);
	else
		ret = inflate(&c->gzip, Z_NO_FLUSH);
	advance(c, c->gzip.next_in - c->in, c->gzip.next_out - c->out);
	if (ret == Z_STREAM_END) {
		/* Another member may follow, as after `cat a.gz b.gz`. */
		if (!c->pack)
			inflateReset(&c->gzip);
		return STEP_END;
	}
	return ret == Z_OK ? STEP_MORE : STEP_FAILED;
}

static const struct format formats[] = {
	[KGOST_UNCOMPRESSED] = { "none", ".ko", "", NULL, copy_step },
	[KGOST_XZ] = { "xz", ".ko.xz", "\3757zXZ", xz_start, xz_step },
	[KGOST_ZSTD] = { "zstd", ".ko.zst", "\x28\xb5\x2f\xfd", zstd_start,
			 zstd_step },
	[KGOST_GZIP] = { "gzip", ".ko.gz", "\x1f\x8b", gzip_start, gzip_step },
};

const char *kgost_compression_name(enum kgost_compression compression)
{
	return formats[compression].name;
}

bool kg_compression_by_name(const char *path, enum kgost_compression *format)
{
	const size_t len = strlen(path);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(formats); i++) {
		const size_t n = strlen(formats[i].suffix);

		if (len >= n && !strcmp(path + len - n, formats[i].suffix)) {
			*format = (enum kgost_compression)i;
			return true;
		}
	}
	return false;
}

static int codec_start(struct codec *c, enum kgost_compression format,
		       struct kgost_error *err)
{
	c->format = &formats[format];
	if (c->format->start && !c->format->start(c))
		return kg_no_memory(err);
	return 0;
}

/* Each library's end function accepts a stream that was never started. */
static void codec_free(struct codec *c)
{
	lzma_end(&c->xz);
	ZSTD_freeCCtx(c->zstd_pack);
	ZSTD_freeDCtx(c->zstd_unpack);
	if (c->pack)
		deflateEnd(&c->gzip);
	else
		inflateEnd(&c->gzip);
}

struct unpack {
	struct kgost_source source;
	struct kgost_source *from;
	struct codec codec;
	bool input_ended; /* @from has reached its end */
	bool stream_complete; /* the input so far is a complete stream */
	u8 buffer[BUFFER_SIZE];
};

static int refill(struct unpack *u, struct kgost_error *err)
{
	const int ret = kgost_read(u->from, u->buffer, sizeof(u->buffer),
				   &u->codec.in_len, err);

	u->codec.in = u->buffer;
	u->input_ended = u->codec.in_len < sizeof(u->buffer);
	return ret;
}

static int unpack_read(struct kgost_source *source, void *data, size_t len,
		       size_t *got, struct kgost_error *err)
{
	struct unpack *u = container_of(source, struct unpack, source);
	struct codec *c = &u->codec;

	c->out = data;
	c->out_len = len;
	while (c->out_len == len) {
		const int ret = c->in_len || u->input_ended ? 0 :
							      refill(u, err);
		const bool no_input = !c->in_len, later = c->past_first_stream;
		enum step step;

		if (ret)
			return ret;
		if (no_input && u->stream_complete)
			break;
		step = c->format->step(c, u->input_ended);
		u->stream_complete = step == STEP_END;
		c->past_first_stream |= u->stream_complete;
		if (later && c->out_len < len)
			c->kernel_fault = "it is compressed in several streams";
		if (step == STEP_FAILED ||
		    (no_input && !u->stream_complete && c->out_len == len))
			return kg_fail(
				err, KGOST_MALFORMED,
				"the %s data is damaged or cut short, or needs over 128 MB of memory",
				c->format->name);
	}
	*got = len - c->out_len;
	return 0;
}

static enum kgost_compression recognise(const u8 *data, size_t len)
{
	size_t i = ARRAY_SIZE(formats);

	while (--i) {
		const size_t n = strlen(formats[i].magic);

		if (len >= n && !memcmp(data, formats[i].magic, n))
			break;
	}
	return (enum kgost_compression)i;
}

int kg_unpack_open(struct kgost_source **unpack, enum kgost_compression *format,
		   struct kgost_source *from, struct kgost_error *err)
{
	struct unpack *u = calloc(1, sizeof(*u));
	int ret;

	*unpack = NULL;
	if (!u)
		return kg_no_memory(err);
	u->source.read = unpack_read;
	u->source.size = KGOST_SIZE_UNKNOWN;
	u->from = from;
	ret = refill(u, err);
	if (!ret) {
		*format = recognise(u->buffer, u->codec.in_len);
		if (*format == KGOST_GZIP &&
		    u->buffer[GZIP_FLAGS_OFFSET] & GZIP_EXTRA_FIELDS)
			u->codec.kernel_fault =
				"its gzip header has extra fields";
		ret = codec_start(&u->codec, *format, err);
	}
	if (ret)
		kg_unpack_close(&u->source);
	else
		*unpack = &u->source;
	return ret;
}

const char *kg_unpack_kernel_fault(const struct kgost_source *unpack)
{
	return container_of(unpack, struct unpack, source)->codec.kernel_fault;
}

void kg_unpack_close(struct kgost_source *unpack)
{
	struct unpack *u;

	if (!unpack)
		return;
	u = container_of(unpack, struct unpack, source);
	codec_free(&u->codec);
	free(u);
}

struct pack {
	struct kgost_sink sink;
	struct kgost_sink *to;
	struct codec codec;
	u8 buffer[BUFFER_SIZE];
};

static int pack_run(struct pack *p, const void *data, size_t len, bool last,
		    struct kgost_error *err)
{
	struct codec *c = &p->codec;
	enum step step = STEP_MORE;
	int ret = 0;

	c->in = data;
	c->in_len = len;
	while (!ret && (last ? step != STEP_END : c->in_len > 0)) {
		c->out = p->buffer;
		c->out_len = sizeof(p->buffer);
		step = c->format->step(c, last);
		if (step == STEP_FAILED)
			return kg_no_memory(err);
		ret = p->to->write(p->to, p->buffer, c->out - p->buffer, err);
	}
	return ret;
}

static int pack_write(struct kgost_sink *sink, const void *data, size_t len,
		      struct kgost_error *err)
{
	return pack_run(container_of(sink, struct pack, sink), data, len, false,
			err);
}

int kg_pack_open(struct kgost_sink **pack, enum kgost_compression format,
		 struct kgost_sink *to, struct kgost_error *err)
{
	struct pack *p = calloc(1, sizeof(*p));
	int ret;

	*pack = NULL;
	if (!p)
		return kg_no_memory(err);
	p->sink.write = pack_write;
	p->to = to;
	p->codec.pack = true;
	ret = codec_start(&p->codec, format, err);
	if (ret)
		return kg_pack_close(&p->sink, ret, err);
	*pack = &p->sink;
	return 0;
}

int kg_pack_close(struct kgost_sink *pack, int code, struct kgost_error *err)
{
	struct pack *p;

	if (!pack)
		return code;
	p = container_of(pack, struct pack, sink);
	if (!code)
		code = pack_run(p, "", 0, true, err);
	codec_free(&p->codec);
	free(p);
	return code;
}
