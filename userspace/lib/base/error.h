/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * How the library and its parts fill in an error.
 *
 * Each function and macro here returns the code, and accepts a NULL @err, so that
 * they nest:
 *
 *	return kg_advise(err, KGOST_REMEDY_TRUST_ROOT,
 *			 kg_invalid(err, KGOST_FAILURE_UNTRUSTED, "..."));
 */
#ifndef KG_ERROR_H
#define KG_ERROR_H

#include <kgost/failure.h>

#include "kmod/core/port.h"

/*
 * Callers allocate struct kgost_error, so it cannot grow. The identifiers are kept
 * in the last bytes of its message, which the text never reaches.
 */
struct kg_error_tail {
	u8 failure; /* 0 if the code says it all */
	u8 remedy;
	u8 detail;
};

#define KG_MESSAGE_SIZE                              \
	(sizeof((struct kgost_error){ 0 }.message) - \
	 sizeof(struct kg_error_tail))

static inline struct kg_error_tail *kg_error_tail(const struct kgost_error *err)
{
	return (struct kg_error_tail *)(err->message + KG_MESSAGE_SIZE);
}

/* kgost_fail(), written so that the compiler sees that the result is @code. */
#define kg_fail(err, code, ...) (kgost_fail(err, code, __VA_ARGS__), (code))

/* Fails with KGOST_INVALID, for the reason @failure. */
#define kg_invalid(err, failure, ...) \
	kg_classify(err, failure, kg_fail(err, KGOST_INVALID, __VA_ARGS__))

#define kg_no_memory(err) kg_fail(err, KGOST_MEMORY, "out of memory")

/* KGOST_IO: "@format: " and the reason in errno. @format must be a literal. */
#define kg_fail_errno(err, format, ...) \
	kg_fail(err, KGOST_IO, format ": %s", ##__VA_ARGS__, kg_errno_text())

const char *kg_errno_text(void);

/* If @code is a failure, appends to its message, and keeps its identifiers. */
__printf(3, 4) int kg_fail_append(struct kgost_error *err, int code,
				  const char *format, ...);

/* Fails as @why did, identifiers and all. */
static inline int kg_fail_with(struct kgost_error *err,
			       const struct kgost_error *why)
{
	if (err && err != why)
		*err = *why;
	return why->code;
}

/* If @code is a failure, sets the identifier of what went wrong. */
static inline int kg_classify(struct kgost_error *err,
			      enum kgost_failure failure, int code)
{
	if (err && code)
		kg_error_tail(err)->failure = failure;
	return code;
}

/* If @code is a failure, sets its remedy, and the value that goes with that. */
static inline int kg_advise_with(struct kgost_error *err,
				 enum kgost_remedy remedy, unsigned int detail,
				 int code)
{
	if (err && code) {
		kg_error_tail(err)->remedy = remedy;
		kg_error_tail(err)->detail = detail;
	}
	return code;
}

static inline int kg_advise(struct kgost_error *err, enum kgost_remedy remedy,
			    int code)
{
	return kg_advise_with(err, remedy, 0, code);
}

/*
 * Passes on the result of judging a signer's certificate. A bad signature in its
 * chain is no fault of the document's own signature: the signer is untrusted.
 */
static inline int kg_as_trust_failure(struct kgost_error *err, int code)
{
	if (code && kgost_error_failure(err) == KGOST_FAILURE_BAD_SIGNATURE)
		kg_classify(err, KGOST_FAILURE_UNTRUSTED, code);
	return code;
}

#endif
