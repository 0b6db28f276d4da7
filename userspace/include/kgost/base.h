/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Errors, buffers, and the settings of the whole process. */
#ifndef KGOST_BASE_H
#define KGOST_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define KGOST_BEGIN_DECLS extern "C" {
#define KGOST_END_DECLS }
#else
#define KGOST_BEGIN_DECLS
#define KGOST_END_DECLS
#endif

/* The compiler warns if the result of such a function is ignored. */
#define KGOST_MUST_CHECK __attribute__((warn_unused_result))

/* The release of these headers. kgost_version() gives that of the library. */
#define KGOST_VERSION_MAJOR 0
#define KGOST_VERSION_MINOR 2
#define KGOST_VERSION_PATCH 0
#define KGOST_VERSION_STRING "0.2.0"

KGOST_BEGIN_DECLS

/*
 * A function that can fail returns 0 or one of these, and takes as its last
 * argument an error to fill in, which may be NULL.
 */
enum kgost_code {
	KGOST_OK = 0,
	KGOST_INVALID = 1, /* checked, and not valid */
	KGOST_MALFORMED = 2, /* damaged, or another kind of file */
	KGOST_UNSUPPORTED = 3, /* an algorithm or a form that we lack */
	KGOST_ARGUMENT = 4, /* the request itself is wrong */
	KGOST_IO = 5,
	KGOST_MEMORY = 6,
	KGOST_LIMIT = 7, /* past one of the stated limits */
	KGOST_PASSWORD = 8, /* wrong, or needed and not given */
	KGOST_KERNEL = 9, /* the kernel lacks something, or refused */
};

struct kgost_error {
	enum kgost_code code;
	/*
	 * A sentence that says what is wrong. It may quote the input, so pass it
	 * through kgost_escape() on its way to a terminal. The bytes after its
	 * NUL are the library's: <kgost/failure.h> reads identifiers from them.
	 */
	char message[2048];
};

/*
 * Fills in @err and returns @code. The arguments may include @err->message. A
 * source or a sink of your own should report its errors in this way.
 */
int kgost_fail(struct kgost_error *err, enum kgost_code code,
	       const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Bytes on the heap. Start with all zeros. A NUL follows what was appended. */
struct kgost_buf {
	uint8_t *data;
	size_t len;
	size_t size;
};

int kgost_buf_append(struct kgost_buf *buf, const void *data, size_t len,
		     struct kgost_error *err);
/* Wipes the bytes and frees them. @buf is then empty, and can be used again. */
void kgost_buf_free(struct kgost_buf *buf);

/* Random bytes from the kernel. */
int kgost_random(void *out, size_t len, struct kgost_error *err);

const char *kgost_version(void);

enum kgost_backend {
	KGOST_BACKEND_AUTO = 0,
	KGOST_BACKEND_KERNEL = 1,
	KGOST_BACKEND_BUILTIN = 2,
};

/*
 * These two choose for the whole process: call them before starting threads.
 * The library starts as KGOST_BACKEND and KGOST_SIMD say. It passes over a
 * value there that it cannot use; a NULL @name reads the variable again, and
 * reports such a value.
 */
/* "auto", "kernel" or "builtin" */
int kgost_set_backend(const char *name, struct kgost_error *err);
/* "auto", "portable", "avx2" or "avx512" */
int kgost_set_simd(const char *name, struct kgost_error *err);

enum kgost_backend kgost_get_backend(void);
const char *kgost_get_simd(void);

/*
 * The kernel has no interface for some steps, such as key agreement. This names
 * each kind that the process has so far done itself under KGOST_BACKEND_KERNEL,
 * and gives NULL after the last.
 */
const char *kgost_step_in_process(size_t index);

KGOST_END_DECLS

#endif
