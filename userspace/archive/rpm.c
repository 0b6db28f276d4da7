// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * RPM packages: a lead, a signature header, a header, and a cpio payload. The
 * payload's compression often has no checksum, so damage is found by the SHA-256
 * digests that the headers give. libarchive would skip those.
 */
#include <kgost/text.h>
#include <nettle/sha2.h>
#include <stdlib.h>

#include "userspace/archive/members.h"
#include "userspace/archive/packages.h"
#include "userspace/archive/reader.h"

#define LEAD_SIZE 96
#define HEADER_MAGIC "\x8e\xad\xe8\x01"
#define INTRO_SIZE 16
#define INDEX_ENTRY_SIZE 16
/* These are rpm's own limits. */
#define MAX_TAGS 0xffff
#define MAX_DATA 0x0fffffff

#define TAG_HEADER_SHA256 273 /* in the signature header */
#define TAG_PAYLOAD_SHA256 5092
#define HEX_SIZE ((size_t)2 * SHA256_DIGEST_SIZE)

/* The package, with a digest of what has been read since the last check. */
struct hashed {
	struct kgost_source source;
	struct kgost_source *input;
	struct sha256_ctx sha256;
};

static int read_hashed(struct kgost_source *source, void *data, size_t len,
		       size_t *got, struct kgost_error *err)
{
	struct hashed *h = container_of(source, struct hashed, source);
	const int ret = h->input->read(h->input, data, len, got, err);

	if (!ret)
		sha256_update(&h->sha256, *got, data);
	return ret;
}

/* Old packages have no digests, and then @expected is empty. */
static int check_digest(struct hashed *h, const char *expected,
			const char *what, struct kgost_error *err)
{
	u8 digest[SHA256_DIGEST_SIZE];
	char hex[HEX_SIZE + 1];

	sha256_digest(&h->sha256, sizeof(digest), digest);
	kgost_hex(hex, digest, sizeof(digest));
	if (*expected && strcmp(hex, expected))
		return kg_damaged(err, "the digest of its %s is wrong", what);
	return 0;
}

static int take(struct hashed *h, void *data, size_t len,
		struct kgost_error *err)
{
	size_t got;
	const int ret = kgost_read(&h->source, data, len, &got, err);

	if (!ret && got < len)
		return kg_damaged(err, "it ends inside a header");
	return ret;
}

static int skip(struct hashed *h, size_t len, struct kgost_error *err)
{
	u8 data[4096];
	int ret = 0;

	for (size_t n; !ret && len; len -= n) {
		n = min_t(size_t, len, sizeof(data));
		ret = take(h, data, n, err);
	}
	return ret;
}

/*
 * Reads a header whose length is padded to a multiple of @align. If it has @tag,
 * @hex gets the digest that is its value.
 */
static int read_header(struct hashed *h, size_t align, u32 tag,
		       char hex[HEX_SIZE + 1], struct kgost_error *err)
{
	u8 intro[INTRO_SIZE], entry[INDEX_ENTRY_SIZE];
	size_t tags, len, offset = 0;
	bool found = false;
	int ret = take(h, intro, sizeof(intro), err);

	if (ret)
		return ret;
	tags = get_unaligned_be32(intro + 8);
	len = get_unaligned_be32(intro + 12);
	if (memcmp(intro, HEADER_MAGIC, strlen(HEADER_MAGIC)) ||
	    tags > MAX_TAGS || len > MAX_DATA)
		return kg_damaged(err, "a header is malformed");
	for (size_t i = 0; i < tags; i++) {
		ret = take(h, entry, sizeof(entry), err);
		if (ret)
			return ret;
		if (get_unaligned_be32(entry) == tag) {
			offset = get_unaligned_be32(entry + 8);
			found = true;
		}
	}
	if (found && (offset > len || len - offset < HEX_SIZE))
		return kg_damaged(err, "a digest lies outside its header");
	len += -len % align;
	if (!found)
		return skip(h, len, err);
	ret = skip(h, offset, err);
	if (!ret)
		ret = take(h, hex, HEX_SIZE, err);
	if (!ret)
		ret = skip(h, len - offset - HEX_SIZE, err);
	return ret;
}

/* A decompressor may stop before the end of its input. */
static int drain(struct hashed *h, struct kgost_error *err)
{
	u8 data[4096];
	size_t got;
	int ret;

	do
		ret = read_hashed(&h->source, data, sizeof(data), &got, err);
	while (!ret && got);
	return ret;
}

int kg_walk_rpm(struct kgost_source *input, struct kg_member_visitor *visitor,
		struct kgost_error *err)
{
	char header[HEX_SIZE + 1] = "", payload[HEX_SIZE + 1] = "";
	struct hashed h = {
		.source = { .read = read_hashed, .size = KGOST_SIZE_UNKNOWN },
		.input = input,
	};
	int ret;

	sha256_init(&h.sha256);
	ret = skip(&h, LEAD_SIZE, err);
	if (!ret)
		ret = read_header(&h, 8, TAG_HEADER_SHA256, header, err);
	sha256_init(&h.sha256);
	if (!ret)
		ret = read_header(&h, 1, TAG_PAYLOAD_SHA256, payload, err);
	if (!ret)
		ret = check_digest(&h, header, "header", err);
	if (!ret)
		ret = kg_walk_cpio(&h.source, visitor, err);
	if (!ret)
		ret = drain(&h, err);
	if (!ret)
		ret = check_digest(&h, payload, "payload", err);
	return ret;
}
