// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Errors: their sentences, and the identifiers that they carry. */
#include "userspace/lib/base/error.h"

#include <stdarg.h>
#include <stdio.h>

int kgost_fail(struct kgost_error *err, enum kgost_code code,
	       const char *format, ...)
{
	char text[KG_MESSAGE_SIZE];
	va_list args;

	if (!err)
		return code;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	memcpy(err->message, text, strlen(text) + 1);
	*kg_error_tail(err) = (struct kg_error_tail){ 0 };
	err->code = code;
	return code;
}

/* Replaces the sentence with the three texts, and keeps the identifiers. */
static int reword(struct kgost_error *err, int code, const char *first,
		  const char *separator, const char *second)
{
	const struct kg_error_tail tail = *kg_error_tail(err);

	kgost_fail(err, code, "%s%s%s", first, separator, second);
	*kg_error_tail(err) = tail;
	return code;
}

int kgost_fail_in(struct kgost_error *err, int code, const char *format, ...)
{
	char place[KG_MESSAGE_SIZE];
	va_list args;

	if (!code || !err)
		return code;
	va_start(args, format);
	vsnprintf(place, sizeof(place), format, args);
	va_end(args);
	return reword(err, code, place, ": ", err->message);
}

int kg_fail_append(struct kgost_error *err, int code, const char *format, ...)
{
	char more[KG_MESSAGE_SIZE];
	va_list args;

	if (!code || !err)
		return code;
	va_start(args, format);
	vsnprintf(more, sizeof(more), format, args);
	va_end(args);
	return reword(err, code, err->message, "", more);
}

static const char *const failure_names[] = {
	[KGOST_FAILURE_NONE] = "none",
	[KGOST_FAILURE_BAD_SIGNATURE] = "bad_signature",
	[KGOST_FAILURE_CONTENT_CHANGED] = "content_changed",
	[KGOST_FAILURE_UNSIGNED] = "unsigned",
	[KGOST_FAILURE_UNTRUSTED] = "untrusted",
	[KGOST_FAILURE_EXPIRED] = "expired",
	[KGOST_FAILURE_NOT_YET_VALID] = "not_yet_valid",
	[KGOST_FAILURE_REVOKED] = "revoked",
	[KGOST_FAILURE_REVOCATION_UNKNOWN] = "revocation_unknown",
	[KGOST_FAILURE_WRONG_USAGE] = "wrong_usage",
	[KGOST_FAILURE_WRONG_SENDER] = "wrong_sender",
	[KGOST_FAILURE_NOT_COVERED] = "not_covered",
	[KGOST_FAILURE_KERNEL_REFUSES] = "kernel_refuses",
	[KGOST_FAILURE_WRONG_KIND] = "wrong_kind",
	[KGOST_FAILURE_MISSING_CONTENT] = "missing_content",
	[KGOST_FAILURE_MISSING_KEY] = "missing_key",
	[KGOST_FAILURE_MISSING_PART] = "missing_part",
	[KGOST_FAILURE_MALFORMED] = "malformed",
	[KGOST_FAILURE_UNSUPPORTED] = "unsupported",
	[KGOST_FAILURE_ARGUMENT] = "argument",
	[KGOST_FAILURE_IO] = "io",
	[KGOST_FAILURE_MEMORY] = "memory",
	[KGOST_FAILURE_LIMIT] = "limit",
	[KGOST_FAILURE_PASSWORD] = "password",
	[KGOST_FAILURE_KERNEL] = "kernel",
};

static bool is_failure(size_t value)
{
	return value && value < ARRAY_SIZE(failure_names) &&
	       failure_names[value];
}

const char *kgost_failure_name(enum kgost_failure failure)
{
	return !failure || is_failure(failure) ? failure_names[failure] :
						 "unknown";
}

enum kgost_failure kgost_error_failure(const struct kgost_error *err)
{
	static const enum kgost_failure by_code[] = {
		[KGOST_INVALID] = KGOST_FAILURE_BAD_SIGNATURE,
		[KGOST_MALFORMED] = KGOST_FAILURE_MALFORMED,
		[KGOST_UNSUPPORTED] = KGOST_FAILURE_UNSUPPORTED,
		[KGOST_ARGUMENT] = KGOST_FAILURE_ARGUMENT,
		[KGOST_IO] = KGOST_FAILURE_IO,
		[KGOST_MEMORY] = KGOST_FAILURE_MEMORY,
		[KGOST_LIMIT] = KGOST_FAILURE_LIMIT,
		[KGOST_PASSWORD] = KGOST_FAILURE_PASSWORD,
		[KGOST_KERNEL] = KGOST_FAILURE_KERNEL,
	};

	if (!err || !err->code)
		return KGOST_FAILURE_NONE;
	if (is_failure(kg_error_tail(err)->failure))
		return kg_error_tail(err)->failure;
	return (size_t)err->code < ARRAY_SIZE(by_code) ? by_code[err->code] :
							 KGOST_FAILURE_ARGUMENT;
}

enum kgost_remedy kgost_error_remedy(const struct kgost_error *err,
				     unsigned int *detail)
{
	const bool failed = err && err->code;

	if (detail)
		*detail = failed ? kg_error_tail(err)->detail : 0;
	return failed ? kg_error_tail(err)->remedy : KGOST_REMEDY_NONE;
}

/* Unlike strerror(), this is thread-safe, and the same in every locale. */
const char *kg_errno_text(void)
{
	const char *text = strerrordesc_np(errno);

	return text ? text : "Unknown error";
}
