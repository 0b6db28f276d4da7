/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The verification of one file, while it is under way. */
#ifndef KG_VERIFY_CHECK_H
#define KG_VERIFY_CHECK_H

#include "userspace/lib/verify/report.h"
#include "userspace/lib/verify/verifier.h"
#include "userspace/lib/x509/trust.h"

struct kg_check {
	const struct kgost_verifier *verifier;
	const char
		*path; /* "-" for standard input, and for a caller's stream */
	bool is_stdin;
	/* Views of the verifier's store that differ from it only in settings. */
	struct kgost_trust trust;
	struct kgost_trust kernel_trust; /* for modules and IMA */
	struct kgost_report *report; /* NULL once memory has run out */
};

void kg_check_init(struct kg_check *check,
		   const struct kgost_verifier *verifier, const char *path);

static inline bool kg_check_has_name(const struct kg_check *check)
{
	return strcmp(check->path, "-");
}

/*
 * Gives @verdict its result, and moves it into the report. Its file is the one
 * that is being checked, unless it has been set.
 */
void kg_check_add(struct kg_check *check, struct kgost_verdict *verdict,
		  int code, const struct kgost_error *err);

/* Adds a verdict that says only why the file could not be checked in @format. */
void kg_check_refuse(struct kg_check *check, enum kgost_format format, int code,
		     const struct kgost_error *err);

/* Fails if the verifier demands something that @kind cannot show. */
int kg_check_demands(const struct kg_check *check, enum kgost_kind kind,
		     struct kgost_error *err);

/* An open file that reports how much of it has been read. */
struct kg_input {
	struct kgost_source source;
	struct kgost_source *file;
	const struct kgost_verifier *verifier;
	u64 done;
};

/* Start with all zeros, and close @input whatever the result. */
int kg_input_open(struct kg_input *input, const struct kg_check *check,
		  const char *path, struct kgost_error *err);
void kg_input_close(struct kg_input *input);

#endif
