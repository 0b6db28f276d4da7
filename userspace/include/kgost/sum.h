/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Lists of checksums, in the forms of sha256sum, BSD, OpenSSL and gostsum. */
#ifndef KGOST_SUM_H
#define KGOST_SUM_H

#include <kgost/hash.h>

KGOST_BEGIN_DECLS

#define KGOST_SUM_LIST_LIMIT ((size_t)128 << 20)

struct kgost_sum {
	char *path;
	enum kgost_hash_id id;
	uint8_t digest[KGOST_MAX_DIGEST];
};

/* Start with all zeros. */
struct kgost_sum_list {
	struct kgost_sum *sum;
	size_t count;
	/* Lines that are neither checksums, nor blank, nor comments. */
	size_t bad_lines;
	size_t first_bad_line;
};

/*
 * Appends one line, with its newline: "DIGEST  PATH", or with @tag "HASH (PATH)
 * = DIGEST". A line whose path needs escapes starts with a backslash.
 */
int kgost_sum_format(const struct kgost_sum *sum, bool tag,
		     struct kgost_buf *out, struct kgost_error *err);

/*
 * Reads a list. A line's hash is the one that its tag names, or else
 * Streebog-512 if the digest is that long, or else @id. A list with no usable
 * line is an error.
 */
int kgost_sum_list_read(struct kgost_sum_list *list,
			struct kgost_source *source, enum kgost_hash_id id,
			struct kgost_error *err);
void kgost_sum_list_free(struct kgost_sum_list *list);

/*
 * Compares the file's @digest with the listed one. A mismatch is KGOST_INVALID,
 * with KGOST_FAILURE_CONTENT_CHANGED. If the list has another byte order or
 * another hash, the message says so; a small file may be read again to find
 * that out.
 */
int kgost_sum_check(const struct kgost_sum *sum, const uint8_t *digest,
		    struct kgost_error *err);

KGOST_END_DECLS

#endif
