/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A key file's password, asked for only once it is needed. */
#ifndef KG_KEY_PASSWORD_H
#define KG_KEY_PASSWORD_H

#include <kgost/keyfile.h>

#include "userspace/lib/base/error.h"

/* The password of one file. Set @source, and the rest to zero. */
struct kg_password {
	const struct kgost_password *source;
	bool asked;
	struct kgost_buf utf8;
	/*
	 * Some programs omit an empty password's NUL (RFC 7292, B.1 and B.2).
	 */
	bool unterminated;
	/*
	 * If no password was given, this says why, and the empty one is tried.
	 */
	struct kgost_error missing;
};

/* Wraps a password that the caller owns. Do not call kg_password_finish(). */
static inline struct kg_password kg_password_known(const struct kgost_buf *utf8)
{
	static u8 empty[1];

	return (struct kg_password){
		.asked = true, .utf8 = { utf8->data ?: empty, utf8->len, 0 }
	};
}

/* These give the most iterations that one KDF may take, and enforce that. */
u32 kg_password_limit(const struct kg_password *password);
int kg_password_check_limit(const struct kg_password *password, u64 iterations,
			    struct kgost_error *err);

/* Checks @iterations against the limit, and then fills in @password->utf8. */
int kg_password_get(struct kg_password *password, u64 iterations,
		    struct kgost_error *err);
/*
 * Wipes the password, adds a hint to a KGOST_PASSWORD error, and returns @code.
 */
int kg_password_finish(struct kg_password *password, int code,
		       struct kgost_error *err);

static inline int kg_wrong_password(struct kgost_error *err)
{
	return kg_fail(err, KGOST_PASSWORD,
		       "wrong password, or the file is damaged");
}

/* Appends the password in one of iconv's encodings. */
int kg_password_encode(const struct kg_password *password, const char *encoding,
		       struct kgost_buf *out, struct kgost_error *err);

#endif
