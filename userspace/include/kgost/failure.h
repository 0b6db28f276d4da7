/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The identifiers that an error carries beside its sentence: what went wrong,
 * and what would mend it. Later releases may add values to both lists.
 */
#ifndef KGOST_FAILURE_H
#define KGOST_FAILURE_H

#include <kgost/base.h>

KGOST_BEGIN_DECLS

enum kgost_failure {
	KGOST_FAILURE_NONE = 0,

	/* The check was made, and the answer is no. */

	/*
	 * The signature value or the MAC is wrong. A module, an IMA signature
	 * and CMS without attributes carry no digest of their content, so this
	 * is also the result when their content has changed.
	 */
	KGOST_FAILURE_BAD_SIGNATURE = 1,
	/* The content differs from what was signed. */
	KGOST_FAILURE_CONTENT_CHANGED = 2,
	KGOST_FAILURE_UNSIGNED = 3,
	/* The signer is not known, or no valid chain leads to an anchor. */
	KGOST_FAILURE_UNTRUSTED = 4,
	KGOST_FAILURE_EXPIRED = 5,
	KGOST_FAILURE_NOT_YET_VALID = 6,
	KGOST_FAILURE_REVOKED = 7,
	/* CRLs were given, but no current one covers the certificate. */
	KGOST_FAILURE_REVOCATION_UNKNOWN = 8,
	/* The certificate's keyUsage or extKeyUsage forbids this use. */
	KGOST_FAILURE_WRONG_USAGE = 9,
	/* The mail's sender is none of its signers. */
	KGOST_FAILURE_WRONG_SENDER = 10,
	/* No signature covers an element or a file that was demanded. */
	KGOST_FAILURE_NOT_COVERED = 11,
	/* The signature has a form that the kernel does not accept. */
	KGOST_FAILURE_KERNEL_REFUSES = 12,

	/* The check could not be made. */

	/* The file is of another kind than was expected, or than its name says. */
	KGOST_FAILURE_WRONG_KIND = 32,
	/* The content of a detached signature was not given. */
	KGOST_FAILURE_MISSING_CONTENT = 33,
	/* The check needs a key that was not given. */
	KGOST_FAILURE_MISSING_KEY = 34,
	/* An optional part is not installed: see <kgost/part.h>. */
	KGOST_FAILURE_MISSING_PART = 35,
	/* The rest say no more than the enum kgost_code of the same name. */
	KGOST_FAILURE_MALFORMED = 36,
	KGOST_FAILURE_UNSUPPORTED = 37,
	KGOST_FAILURE_ARGUMENT = 38,
	KGOST_FAILURE_IO = 39,
	KGOST_FAILURE_MEMORY = 40,
	KGOST_FAILURE_LIMIT = 41,
	KGOST_FAILURE_PASSWORD = 42,
	KGOST_FAILURE_KERNEL = 43,
};

/* @err has been filled in by a call that failed. NULL gives no failure. */
enum kgost_failure kgost_error_failure(const struct kgost_error *err);

/* The enumerator's name in lower case, such as "content_changed". */
const char *kgost_failure_name(enum kgost_failure failure);

/*
 * What the user can do about an error. The library's sentences name no command
 * and no option, so that each program can give this advice in its own terms.
 */
enum kgost_remedy {
	KGOST_REMEDY_NONE = 0,

	/* Verifying. */
	KGOST_REMEDY_TREAT_AS_KIND = 1, /* the detail is an enum kgost_kind */
	KGOST_REMEDY_IDENTIFY_FILE = 2,
	KGOST_REMEDY_GIVE_CONTENT = 3,
	KGOST_REMEDY_GIVE_ISSUER = 4,
	KGOST_REMEDY_GIVE_FIRST_ANCHOR = 5,
	KGOST_REMEDY_TRUST_ROOT = 6,
	KGOST_REMEDY_TRUST_SIGNER = 7,
	KGOST_REMEDY_GIVE_KEY_HOLDER = 8, /* a certificate for a bare key */
	KGOST_REMEDY_GIVE_PUBLIC_KEY = 9,
	KGOST_REMEDY_GIVE_SECRET = 10,
	KGOST_REMEDY_GIVE_RECIPIENT_KEY = 11,
	KGOST_REMEDY_SET_EARLIER_TIME = 12,
	KGOST_REMEDY_RENEW_CRL = 13,
	KGOST_REMEDY_CHECK_DIGEST_ONLY = 14,
	KGOST_REMEDY_CHECK_REQUEST_ONLY = 15,
	KGOST_REMEDY_USE_HASH = 16, /* the detail is an enum kgost_hash_id */
	KGOST_REMEDY_DECRYPT_MAIL = 17,
	KGOST_REMEDY_FILL_TEMPLATE = 18,
	KGOST_REMEDY_OMIT_CONTENT = 19,

	/* Keys and certificates. */
	KGOST_REMEDY_LIST_CURVES = 32,
	KGOST_REMEDY_LIST_KEY_CIPHERS = 33,
	KGOST_REMEDY_LIST_RECIPIENTS = 34,
	KGOST_REMEDY_GIVE_AS_CERTIFICATE = 35,
	KGOST_REMEDY_GIVE_CERTIFICATE = 36,
	KGOST_REMEDY_GIVE_PRIVATE_KEY = 37,
	KGOST_REMEDY_GIVE_SUBJECT = 38,
	KGOST_REMEDY_MAKE_CA = 39,
	KGOST_REMEDY_MAKE_IMA_CERTIFICATE = 40,
	KGOST_REMEDY_CONVERT_TO_UTF8 = 41,
	KGOST_REMEDY_CONVERT_TO_PKCS8 = 42,

	/* The kernel. */
	KGOST_REMEDY_USE_BUILTIN = 64,
	KGOST_REMEDY_LOAD_CRYPTO_USER = 65,
	KGOST_REMEDY_INSTALL_MODULES = 66,
	KGOST_REMEDY_LOAD_KEY_PARSER = 67,
	KGOST_REMEDY_LOAD_DRIVERS = 68,
	KGOST_REMEDY_LIST_KEYRING = 69,
	KGOST_REMEDY_ADD_KEY_FILE = 70, /* put the key in a keyring again */
	KGOST_REMEDY_ADD_IMA_KEY = 71,
	KGOST_REMEDY_USE_SIGFILE = 72,
	KGOST_REMEDY_BE_ROOT_OR_USE_SIGFILE = 73,
	KGOST_REMEDY_FIND_UUID = 74,
	KGOST_REMEDY_CHECK_SYSTEM = 75,
	KGOST_REMEDY_READ_KERNEL_LOG = 76,

	/* Signing XML and mail. */
	KGOST_REMEDY_CHOOSE_KEY_INFO = 96,
	KGOST_REMEDY_CHOOSE_PARENT = 97,
	KGOST_REMEDY_CHOOSE_SMEV_PARENT = 98,
	KGOST_REMEDY_CHOOSE_PARENT_OR_DETACH = 99,
	KGOST_REMEDY_SIGN_OPAQUE = 100,
	KGOST_REMEDY_USE_CMS = 101,
	KGOST_REMEDY_FOLLOW_TEMPLATE = 102, /* omit the settings it decides */
};

/* Unless @detail is NULL, it gets the value that some remedies come with. */
enum kgost_remedy kgost_error_remedy(const struct kgost_error *err,
				     unsigned int *detail);

/*
 * If @code is a failure, puts "@format: " before the message of @err, and keeps
 * its identifiers, which kgost_fail() would clear. Returns @code.
 */
int kgost_fail_in(struct kgost_error *err, int code, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

KGOST_END_DECLS

#endif
