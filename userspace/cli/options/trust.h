/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The options that say whom to trust, and who is signing. */
#ifndef CLI_TRUST_H
#define CLI_TRUST_H

#include <kgost/x509.h>

#include "userspace/cli/frame/command.h"

/* clang-format off */
/* For a command that, like the kernel, looks at neither dates nor CRLs. */
#define OPT_ANCHORS \
	{ "trust", "FILE|DIR", "trust these certificates; the default is " \
	  "/etc/kgost/trust", .repeatable = true }, \
	{ "cert", "FILE|DIR", "more certificates to look among", \
	  .repeatable = true }, \
	{ "no-chain", \
	  .help = "check the signature only: no trust, dates or revocation" }
#define OPT_TRUST \
	OPT_ANCHORS, \
	{ "crl", "FILE|DIR", "revocation lists", .repeatable = true }, \
	{ "at", "TIME", \
	  .help = "judge at this time (ISO 8601), or 'any' to ignore dates" }
#define OPT_SIGNER_CERT \
	{ "cert", "FILE", "the key's certificate, and any of its chain; the " \
	  "default is the one in the key's file", .repeatable = true }
/* clang-format on */

/* These return 0, or print the reason and return EXIT_TROUBLE. */

/* Builds the store that OPT_TRUST describes. */
int cli_trust(const struct cli_args *args, struct kgost_trust **trust);

/* Adds the certificates of each file or directory that @option names. */
int cli_certs(const struct cli_args *args, const char *option,
	      struct kgost_certs *certs);

/* Reads an ISO 8601 time. Leaves @seconds as it is if @option was not given. */
int cli_time(const struct cli_args *args, const char *option, int64_t *seconds);

struct cli_signer {
	struct kgost_key *key;
	struct kgost_cert *cert; /* the one that holds @key, or NULL */
	struct kgost_certs chain; /* the others that were given */
};

/*
 * Loads OPT_KEY, and the certificates of OPT_SIGNER_CERT or else of the key's
 * own file. If there are any, one must match the key; if there are none, that
 * is an error only with @need_cert. After a failure there is nothing to free.
 */
int cli_signer_load(const struct cli_args *args, bool need_cert,
		    struct cli_signer *signer);
void cli_signer_free(struct cli_signer *signer);

/* For cli_verdict(): what @trust leaves unchecked, or NULL. */
const char *cli_trust_note(const struct kgost_trust *trust);

#endif
