// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <ctype.h>
#include <kgost/text.h>

#include "userspace/lib/key/password.h"

u32 kg_password_limit(const struct kg_password *password)
{
	const struct kgost_password *source = password->source;

	if (source && source->max_iterations)
		return source->max_iterations;
	return KGOST_ITERATION_LIMIT;
}

int kg_password_check_limit(const struct kg_password *password, u64 iterations,
			    struct kgost_error *err)
{
	const u32 limit = kg_password_limit(password);

	if (iterations > limit)
		return kg_fail(err, KGOST_LIMIT,
			       "%llu iterations are over the limit of %u",
			       (unsigned long long)iterations, limit);
	return 0;
}

int kg_password_get(struct kg_password *password, u64 iterations,
		    struct kgost_error *err)
{
	const struct kgost_password *source = password->source;
	struct kgost_error *why = &password->missing;
	int ret = kg_password_check_limit(password, iterations, err);

	if (ret || password->asked)
		return ret;
	password->asked = true;
	if (source)
		ret = source->get(source->context, &password->utf8, why);
	else
		ret = kg_fail(why, KGOST_PASSWORD, "a password is needed");
	why->code = ret;
	if (ret && ret != KGOST_PASSWORD)
		return kg_fail_with(err, why);
	/* This makes utf8.data non-NULL even for an empty password. */
	return kgost_buf_append(&password->utf8, "", 0, err);
}

/*
 * Describes a mistake that is hard to see in a password file, or returns NULL.
 */
static const char *whitespace_hint(const struct kgost_buf *text)
{
	if (!text->len)
		return "is empty";
	if (isblank(text->data[0]) || isblank(text->data[text->len - 1]))
		return "starts or ends with a space, which counts";
	return NULL;
}

int kg_password_finish(struct kg_password *password, int code,
		       struct kgost_error *err)
{
	if (code == KGOST_PASSWORD && err) {
		const char *hint = whitespace_hint(&password->utf8);

		if (password->missing.code)
			*err = password->missing;
		else if (hint)
			kg_fail_append(err, code, "; the password given %s",
				       hint);
	}
	kgost_buf_free(&password->utf8);
	return code;
}

int kg_password_encode(const struct kg_password *password, const char *encoding,
		       struct kgost_buf *out, struct kgost_error *err)
{
	return kgost_text_convert("UTF-8", encoding, password->utf8.data,
				  password->utf8.len, out, err);
}
