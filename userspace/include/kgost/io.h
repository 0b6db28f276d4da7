/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Streams of bytes, and files that are written atomically. */
#ifndef KGOST_IO_H
#define KGOST_IO_H

#include <kgost/base.h>

KGOST_BEGIN_DECLS

#define KGOST_SIZE_UNKNOWN UINT64_MAX

/* To make a source or a sink of your own, embed one of these in a struct. */
struct kgost_source {
	/* Reads 1 to @len bytes and sets @got, which is 0 at the end. */
	int (*read)(struct kgost_source *source, void *data, size_t len,
		    size_t *got, struct kgost_error *err);
	/* Goes back to the first byte. NULL for a pipe. */
	int (*rewind)(struct kgost_source *source, struct kgost_error *err);
	uint64_t size; /* the total, or KGOST_SIZE_UNKNOWN */
};

struct kgost_sink {
	int (*write)(struct kgost_sink *sink, const void *data, size_t len,
		     struct kgost_error *err);
};

/* Reads @len bytes, or fewer if the source ends first. */
int kgost_read(struct kgost_source *source, void *data, size_t len, size_t *got,
	       struct kgost_error *err);
/* Appends the rest of @source to @out; more than @limit is KGOST_LIMIT. */
int kgost_read_all(struct kgost_source *source, size_t limit,
		   struct kgost_buf *out, struct kgost_error *err);
int kgost_copy(struct kgost_source *source, struct kgost_sink *sink,
	       struct kgost_error *err);

/* Streams over memory. The init functions return the embedded stream. */
struct kgost_memory_source {
	struct kgost_source source;
	const uint8_t *data;
	size_t pos;
};

struct kgost_memory_sink {
	struct kgost_sink sink;
	struct kgost_buf *buf;
};

struct kgost_source *kgost_memory_source_init(struct kgost_memory_source *m,
					      const void *data, size_t len);
struct kgost_sink *kgost_memory_sink_init(struct kgost_memory_sink *m,
					  struct kgost_buf *buf);

/* Opens a file, or standard input for "-". Errors do not repeat the path. */
int kgost_input_open(struct kgost_source **input, const char *path,
		     struct kgost_error *err);
void kgost_input_close(struct kgost_source *input);

/* Appends a whole file to @out; more than @limit is KGOST_LIMIT. */
int kgost_read_file(const char *path, size_t limit, struct kgost_buf *out,
		    struct kgost_error *err);

/* Only the owner may read the file. Use this for secrets. */
#define KGOST_OUTPUT_PRIVATE 1U
/* Keep the old file's extended attributes too, except those of IMA and EVM. */
#define KGOST_OUTPUT_IN_PLACE 2U

/*
 * Opens an output that takes the name @path only when it is committed. It keeps
 * the mode and owner of a file that it replaces, and a symbolic link is
 * followed. "-" is standard output. Standard output, devices and pipes are
 * written directly. Errors name the path.
 */
int kgost_output_open(struct kgost_sink **output, const char *path,
		      unsigned int flags, struct kgost_error *err);
/*
 * Closes @output, which may be NULL. If @code is 0, it is committed; if not, it
 * is discarded and @err is left alone. Returns @code, or the commit's failure.
 */
int kgost_output_close(struct kgost_sink *output, int code,
		       struct kgost_error *err);

int kgost_write_file(const char *path, unsigned int flags, const void *data,
		     size_t len, struct kgost_error *err);

/* A list of paths. Start with all zeros. */
struct kgost_paths {
	char **path;
	size_t count;
};

/*
 * Adds @path or, if it is a directory, the regular files below it, in the order
 * of their names. Links inside a directory are not followed. Errors name the
 * path.
 */
int kgost_paths_add(struct kgost_paths *paths, const char *path,
		    struct kgost_error *err);
void kgost_paths_free(struct kgost_paths *paths);

/*
 * Calls @work for each index below @count, and returns when all are done. It
 * uses up to @threads threads, or one for each CPU if that is 0.
 */
void kgost_parallel(size_t count, unsigned int threads,
		    void (*work)(size_t index, void *context), void *context);

KGOST_END_DECLS

#endif
