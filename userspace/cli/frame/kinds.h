/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * How `kgost show` and `kgost verify` learn of a kind of file:
 *
 *	KIND(signed_data) = {
 *		.kind = KGOST_KIND_SIGNED_DATA,
 *		.describe = describe,
 *		.verify = verify,
 *	};
 *
 * Put this in a file that is linked whole, userspace/cli/kind_AREA.c: the
 * linker takes nothing from libcli.a that is not called by name.
 */
#ifndef CLI_KINDS_H
#define CLI_KINDS_H

#include <kgost/object.h>
#include <kgost/x509.h>

#include "userspace/cli/frame/print.h"

struct cli_object {
	/* OPT_JSON. Of `show`: OPT_PASSWORD. Of `verify`: OPT_TRUST, --content. */
	const struct cli_args *args;
	const char *path; /* may be "-" */
	enum kgost_kind kind;
	/* From kgost_reader_next(), and unread. NULL for a file that is claimed. */
	struct kgost_source *source;
};

/* Any of the functions may be NULL. */
struct cli_kind {
	/* Leave this out in an entry that only claims files. */
	enum kgost_kind kind;

	/*
	 * Adds members to @tree, which already has "file" and "kind". Keys are
	 * lower_case_with_underscores; values are any JSON. Returns a library
	 * code.
	 */
	int (*describe)(const struct cli_object *object, json_t *tree,
			struct kgost_error *err);

	/* Prints the verdict with cli_report(), and gives the exit status. */
	int (*verify)(const struct cli_object *object,
		      const struct kgost_trust *trust);

	/*
	 * Whether @path has a signature of this entry's beside it or in an
	 * attribute. verify() is then called, for each entry that claims the
	 * file; so is describe(), if the file's kind has none.
	 */
	bool (*claims)(const char *path);
};

#define KIND(id)                                                            \
	static const struct cli_kind id##_kind;                             \
	static const struct cli_kind *const id##_kind_entry                 \
		__attribute__((used, section("kgost_kinds"))) = &id##_kind; \
	static const struct cli_kind id##_kind

/* For other trees: subject, issuer, serial and dates. NULL if memory is short. */
json_t *cli_describe_cert(const struct kgost_cert *cert);

/* A string of lower-case hex digits. */
json_t *cli_json_hex(const void *data, size_t len);
/* The same for a serial number, without the zero that only keeps it positive. */
json_t *cli_json_serial(struct kgost_bytes serial);
/* A string such as "2024-05-01T12:00:00Z". */
json_t *cli_json_time(int64_t seconds);

#endif
