/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The verdict on a file of certificates, requests or CRLs. */
#ifndef CLI_VERIFY_X509_H
#define CLI_VERIFY_X509_H

#include "userspace/cli/options/trust.h"

/* Sets of kinds. */
#define CLI_KIND(kind) (1U << (kind))
#define CLI_CERTS \
	(CLI_KIND(KGOST_KIND_CERTIFICATE) | CLI_KIND(KGOST_KIND_REQUEST))
#define CLI_CRLS CLI_KIND(KGOST_KIND_CRL)

struct cli_x509_check {
	const struct cli_args *args;
	const struct kgost_trust *trust;
	unsigned int kinds; /* those to verify; the rest may only help */
	enum kgost_purpose purpose;
	bool name_kind; /* the verdict says what the file is */
};

/* Prints one line for all of @objects, and gives the exit status. */
int cli_verify_x509(const struct cli_x509_check *check, const char *path,
		    const struct kgost_objects *objects);

/* The whole of a command that does so for each of its operands. */
int cli_verify_x509_files(const struct cli_args *args, unsigned int kinds,
			  enum kgost_purpose purpose);

#endif
