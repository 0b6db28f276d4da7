// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Checking, searching and writing one manifest. */
#include "userspace/lib/integrity/manifest_file.h"

#include <linux/hash_info.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#define VERSION 1
#define CRC_SIZE 4

struct header {
	u8 magic[8];
	u8 version[4];
	u8 count[4];
	u8 ima[KG_IMA_HEADER_SIZE];
	u8 reserved[7];
};

#define MAX_ENTRY_SIZE (KG_MAX_CONTENT_ID + KGOST_MAX_SIGNATURE)
#define MAX_FILE_SIZE                       \
	(sizeof(struct header) + CRC_SIZE + \
	 (u64)KGOST_MANIFEST_MAX_ENTRIES * MAX_ENTRY_SIZE)
#define ENTRIES_PER_READ 256

/*
 * An entry puts two keys in the filter: its size, and its size with its digest.
 * Fewer than 1% of the searches for something else then reach the file.
 */
#define FILTER_BYTES_PER_ENTRY 3
#define FILTER_PROBES 6

static bool is_known_kind(const u8 header[KG_IMA_HEADER_SIZE],
			  enum kgost_hash_id hash)
{
	u8 data[KG_IMA_HEADER_SIZE + KGOST_MAX_SIGNATURE] = { 0 };
	struct kgost_ima_digsig signature;

	memcpy(data, header, KG_IMA_HEADER_SIZE);
	return !kgost_ima_digsig_parse(
		&signature, data,
		KG_IMA_HEADER_SIZE + 2 * kgost_hash_size(hash), NULL);
}

/* The bit that probe number @probe tests for the first @len bytes of an entry. */
static size_t filter_bit(const struct kg_manifest *m, const u8 *id, size_t len,
			 unsigned int probe)
{
	const u64 golden_ratio = 0x9e3779b97f4a7c15;
	u64 mixed = (get_unaligned_be64(id) * FILTER_PROBES + probe + 1) *
		    golden_ratio;

	if (len > KG_SIZE_BYTES)
		mixed ^= get_unaligned_be64(id + KG_SIZE_BYTES);
	mixed = (mixed ^ mixed >> 32) * golden_ratio;
	return (mixed >> 32) * m->filter_bits >> 32;
}

static void filter_add(struct kg_manifest *m, const u8 *id, size_t len)
{
	for (unsigned int probe = 0; probe < FILTER_PROBES; probe++) {
		const size_t bit = filter_bit(m, id, len, probe);

		m->filter[bit / 8] |= 1 << bit % 8;
	}
}

static bool filter_may_have(const struct kg_manifest *m, const u8 *id,
			    size_t len)
{
	for (unsigned int probe = 0; probe < FILTER_PROBES; probe++) {
		const size_t bit = filter_bit(m, id, len, probe);

		if (!(m->filter[bit / 8] & 1 << bit % 8))
			return false;
	}
	return true;
}

static int damaged(const char *how, struct kgost_error *err)
{
	return kg_fail(err, KGOST_MALFORMED,
		       "the manifest is damaged: %s; get a new copy of it",
		       how);
}

static int read_at(int fd, void *data, size_t len, u64 offset,
		   struct kgost_error *err)
{
	for (size_t done = 0; done < len;) {
		const ssize_t got = TEMP_FAILURE_RETRY(pread(
			fd, (u8 *)data + done, len - done, offset + done));

		if (got < 0)
			return kg_fail_errno(err, "cannot read");
		if (!got)
			return damaged("it is truncated", err);
		done += got;
	}
	return 0;
}

static u64 entry_offset(const struct kg_manifest *m, size_t index)
{
	return sizeof(struct header) +
	       (u64)index * kg_manifest_entry_size(m->hash);
}

/* Every version starts with the magic, and ends with this checksum. */
static int check_frame(int fd, u64 size, struct header *h,
		       struct kgost_error *err)
{
	u8 data[32 << 10];
	u32 crc = 0;
	int ret = read_at(fd, h, min_t(u64, size, sizeof(*h)), 0, err);

	if (ret)
		return ret;
	if (memcmp(h->magic, KGOST_MANIFEST_MAGIC,
		   min_t(u64, size, sizeof(h->magic))))
		return kg_fail(
			err, KGOST_MALFORMED,
			"this is not a manifest, or its first bytes are damaged");
	if (size < sizeof(*h) + CRC_SIZE)
		return damaged("it is truncated", err);
	if (size > MAX_FILE_SIZE)
		return kg_fail(
			err, KGOST_LIMIT,
			"the file is too large for a manifest, which has at most %d entries",
			KGOST_MANIFEST_MAX_ENTRIES);
	size -= CRC_SIZE;
	for (u64 at = 0; !ret && at < size; at += sizeof(data)) {
		const size_t len = min_t(u64, size - at, sizeof(data));

		ret = read_at(fd, data, len, at, err);
		if (!ret)
			crc = crc32(crc, data, len);
	}
	if (!ret)
		ret = read_at(fd, data, CRC_SIZE, size, err);
	if (!ret && get_unaligned_be32(data) != crc)
		return damaged("its checksum is wrong", err);
	return ret;
}

static int read_header(struct kg_manifest *m, const struct header *h, u64 size,
		       struct kgost_error *err)
{
	static const u8 zeros[sizeof(h->reserved)];

	if (get_unaligned_be32(h->version) != VERSION)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"the manifest is of version %u, and this release reads only version %d",
			get_unaligned_be32(h->version), VERSION);
	m->hash = h->ima[2] == HASH_ALGO_STREEBOG_256 ? KGOST_STREEBOG256 :
							KGOST_STREEBOG512;
	memcpy(m->ima_header, h->ima, sizeof(h->ima));
	if (!is_known_kind(h->ima, m->hash) ||
	    memcmp(h->reserved, zeros, sizeof(zeros)))
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"the manifest has a kind of IMA signature that this release lacks (type %u, version %u, hash %u)",
			h->ima[0], h->ima[1], h->ima[2]);
	m->count = get_unaligned_be32(h->count);
	if (m->count > KGOST_MANIFEST_MAX_ENTRIES)
		return kg_fail(
			err, KGOST_LIMIT,
			"the manifest has more than %d entries, which is the limit",
			KGOST_MANIFEST_MAX_ENTRIES);
	if (entry_offset(m, m->count) + CRC_SIZE != size)
		return damaged("its length does not fit its number of entries",
			       err);
	return 0;
}

/* Checks the order of the entries, and fills the filter. */
static int index_entries(struct kg_manifest *m, struct kgost_error *err)
{
	const size_t entry_size = kg_manifest_entry_size(m->hash);
	const size_t id_size = kg_content_id_size(m->hash);
	u8 data[ENTRIES_PER_READ * MAX_ENTRY_SIZE], last[KG_MAX_CONTENT_ID];

	m->filter_bits = 8 * (m->count + 1) * FILTER_BYTES_PER_ENTRY;
	m->filter = calloc(m->filter_bits / 8, 1);
	if (!m->filter)
		return kg_no_memory(err);
	for (size_t i = 0; i < m->count; i++) {
		const u8 *entry = data + i % ENTRIES_PER_READ * entry_size;

		if (entry == data) {
			const size_t n =
				min_t(size_t, m->count - i, ENTRIES_PER_READ);
			const int ret = read_at(m->fd, data, n * entry_size,
						entry_offset(m, i), err);

			if (ret)
				return ret;
		}
		if (i && memcmp(last, entry, id_size) >= 0)
			return damaged("its entries are out of order", err);
		if (!i || memcmp(last, entry, KG_SIZE_BYTES))
			filter_add(m, entry, KG_SIZE_BYTES);
		filter_add(m, entry, id_size);
		memcpy(last, entry, id_size);
	}
	return 0;
}

int kg_manifest_open(struct kg_manifest *manifest, int fd,
		     struct kgost_error *err)
{
	struct header h = { 0 };
	struct stat st;
	int ret;

	*manifest = (struct kg_manifest){ .fd = fd };
	if (fstat(fd, &st))
		return kg_fail_errno(err, "cannot read");
	if (!S_ISREG(st.st_mode))
		return kg_fail(err, KGOST_ARGUMENT,
			       "a manifest must be a regular file");
	ret = check_frame(fd, st.st_size, &h, err);
	if (!ret)
		ret = read_header(manifest, &h, st.st_size, err);
	if (!ret)
		ret = index_entries(manifest, err);
	if (ret)
		free(manifest->filter);
	return ret;
}

void kg_manifest_close(struct kg_manifest *manifest)
{
	close(manifest->fd);
	free(manifest->filter);
}

bool kg_manifest_find(const struct kg_manifest *manifest, u64 size,
		      const u8 *digest, struct kg_ima_attribute *signature)
{
	const size_t entry_size = kg_manifest_entry_size(manifest->hash);
	const size_t id_size = kg_content_id_size(manifest->hash);
	const size_t len = digest ? id_size : KG_SIZE_BYTES;
	u8 id[KG_MAX_CONTENT_ID], entry[MAX_ENTRY_SIZE];
	size_t low = 0, high = manifest->count;
	int order = 1;

	put_unaligned_be64(size, id);
	if (digest)
		memcpy(id + KG_SIZE_BYTES, digest, id_size - KG_SIZE_BYTES);
	if (!filter_may_have(manifest, id, len))
		return false;
	while (order && low < high) {
		const size_t middle = low + (high - low) / 2;

		/* What can no longer be read covers nothing. */
		if (read_at(manifest->fd, entry, entry_size,
			    entry_offset(manifest, middle), NULL))
			return false;
		order = memcmp(entry, id, len);
		if (order < 0)
			low = middle + 1;
		else
			high = middle;
	}
	if (!order && signature) {
		memcpy(signature->data, manifest->ima_header,
		       KG_IMA_HEADER_SIZE);
		memcpy(signature->data + KG_IMA_HEADER_SIZE, entry + id_size,
		       entry_size - id_size);
		signature->len = KG_IMA_HEADER_SIZE + entry_size - id_size;
	}
	return !order;
}

int kg_manifest_start(struct kg_manifest_writer *writer,
		      struct kgost_sink *output,
		      const struct kgost_ima_digsig *template, size_t count,
		      struct kgost_error *err)
{
	struct header h = { 0 };

	*writer = (struct kg_manifest_writer){ .output = output };
	memcpy(h.magic, KGOST_MANIFEST_MAGIC, sizeof(h.magic));
	put_unaligned_be32(VERSION, h.version);
	put_unaligned_be32(count, h.count);
	kg_ima_write_header(h.ima, template);
	return kg_manifest_put(writer, &h, sizeof(h), err);
}

int kg_manifest_put(struct kg_manifest_writer *writer, const void *data,
		    size_t len, struct kgost_error *err)
{
	writer->crc = crc32_z(writer->crc, data, len);
	return writer->output->write(writer->output, data, len, err);
}

int kg_manifest_finish(struct kg_manifest_writer *writer,
		       struct kgost_error *err)
{
	u8 crc[CRC_SIZE];

	put_unaligned_be32(writer->crc, crc);
	return writer->output->write(writer->output, crc, sizeof(crc), err);
}
