/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The stored form of one manifest, which docs/manifests.md describes. */
#ifndef KG_INTEGRITY_MANIFEST_FILE_H
#define KG_INTEGRITY_MANIFEST_FILE_H

#include <kgost/manifest.h>

#include "userspace/lib/integrity/ima.h"

/* The value of security.ima. */
struct kg_ima_attribute {
	u8 data[KGOST_IMA_MAX_SIZE];
	size_t len;
};

/* What an entry is found by: a file's size as be64, and then its digest. */
#define KG_SIZE_BYTES 8
#define KG_MAX_CONTENT_ID (KG_SIZE_BYTES + KGOST_MAX_DIGEST)

/*
 * An open manifest. Its entries stay in the file and are read with pread(), as a
 * mapping would raise SIGBUS if the file were truncated. A Bloom filter answers
 * most searches for what is absent, so that many manifests cost little more than one.
 */
struct kg_manifest {
	int fd;
	size_t count;
	u8 ima_header[KG_IMA_HEADER_SIZE]; /* that of every signature */
	enum kgost_hash_id hash;
	u8 *filter;
	size_t filter_bits;
};

/* Checks the whole file at @fd. If that succeeds, @manifest owns @fd. */
int kg_manifest_open(struct kg_manifest *manifest, int fd,
		     struct kgost_error *err);
void kg_manifest_close(struct kg_manifest *manifest);

/*
 * Whether there is an entry for @size and, unless it is NULL, @digest. Unless
 * @signature is NULL, it gets that of the entry, which may be wrong.
 */
bool kg_manifest_find(const struct kg_manifest *manifest, u64 size,
		      const u8 *digest, struct kg_ima_attribute *signature);

struct kg_manifest_writer {
	struct kgost_sink *output;
	u32 crc;
};

/* Start, then write @count entries in order, in pieces of any size, then finish. */
int kg_manifest_start(struct kg_manifest_writer *writer,
		      struct kgost_sink *output,
		      const struct kgost_ima_digsig *template, size_t count,
		      struct kgost_error *err);
int kg_manifest_put(struct kg_manifest_writer *writer, const void *data,
		    size_t len, struct kgost_error *err);
int kg_manifest_finish(struct kg_manifest_writer *writer,
		       struct kgost_error *err);

static inline size_t kg_content_id_size(enum kgost_hash_id hash)
{
	return KG_SIZE_BYTES + kgost_hash_size(hash);
}

/* A signature is twice as long as the digest that it signs. */
static inline size_t kg_manifest_entry_size(enum kgost_hash_id hash)
{
	return kg_content_id_size(hash) + 2 * kgost_hash_size(hash);
}

#endif
