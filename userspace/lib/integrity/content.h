/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The size and digests of a file, by which manifests know it. */
#ifndef KG_INTEGRITY_CONTENT_H
#define KG_INTEGRITY_CONTENT_H

#include <kgost/hash.h>

#include "userspace/lib/base/error.h"

/* IMA's hashes are the first two of enum kgost_hash_id. A set of them is a mask. */
#define KG_IMA_HASHES 2
#define KG_HASH_BIT(hash) (1U << (hash))

struct kg_content {
	u64 size;
	unsigned int hashes; /* the digests that are known */
	u8 digest[KG_IMA_HASHES][KGOST_MAX_DIGEST];
};

/*
 * Adds the digests in @hashes that @content lacks, in one pass over @head and then
 * @rest. It reads nothing if there are none, and fails if the size is not @content's.
 */
int kg_content_hash(struct kg_content *content, unsigned int hashes,
		    const void *head, size_t head_len,
		    struct kgost_source *rest, struct kgost_error *err);

/* A regular file that is open for reading. */
struct kg_open_file {
	int fd;
	u32 mode;
	struct kg_content content;
};

int kg_file_from_fd(struct kg_open_file *file, int fd, struct kgost_error *err);
/* The caller closes @file->fd, unless this fails. */
int kg_file_open(struct kg_open_file *file, const char *path,
		 struct kgost_error *err);

/* As kg_content_hash(). These two leave the descriptor's offset alone. */
int kg_file_hash(struct kg_open_file *file, unsigned int hashes,
		 struct kgost_error *err);
/* A file that cannot be read counts as a program, so that its fault is reported. */
bool kg_file_is_program(const struct kg_open_file *file);

#endif
