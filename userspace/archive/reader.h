/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* libarchive reading one format from a struct kgost_source. */
#ifndef KG_ARCHIVE_READER_H
#define KG_ARCHIVE_READER_H

#include <archive.h>
#include <archive_entry.h>
#include <kgost/io.h>

#include "userspace/lib/base/error.h"

#define KG_ARCHIVE_BUFFER (64 << 10)

#define kg_damaged(err, format, ...)  \
	kg_fail(err, KGOST_MALFORMED, \
		"the archive is truncated or damaged: " format, ##__VA_ARGS__)

struct kg_reader {
	/* The current entry's bytes, with its holes filled. */
	struct kgost_source content;
	struct archive_entry *entry; /* NULL after the last */
	struct archive *archive;

	struct kgost_source *input;
	struct kgost_error input_fault; /* its code is 0 until @input fails */
	u64 input_len; /* how much has been read from it */
	u64 input_limit; /* for @input_len while a header is read; otherwise 0 */
	u64 input_data_len; /* @input_len, less any zeros at the end */

	u64 position; /* in the entry */
	const u8 *block; /* the data that comes next, after any hole */
	size_t block_len;
	u64 block_offset;
	bool entry_ended;
	u8 buffer[KG_ARCHIVE_BUFFER];
};

/*
 * @format and @filter, which may be NULL, are archive_read_support_*() functions.
 * Free @reader whatever the result.
 */
int kg_reader_open(struct kg_reader **reader, struct kgost_source *input,
		   int (*format)(struct archive *),
		   int (*filter)(struct archive *), struct kgost_error *err);
void kg_reader_free(struct kg_reader *reader);

/* Moves to the next entry. */
int kg_reader_next(struct kg_reader *reader, struct kgost_error *err);

/* Reads the input to its end, where a compressed stream has its checksum. */
int kg_reader_drain(struct kg_reader *reader, struct kgost_error *err);

#endif
