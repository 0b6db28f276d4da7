/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Loads the certificates that options name, and pairs a key with its own. */
#ifndef CLI_SIGNER_H
#define CLI_SIGNER_H

#include <kgost/x509.h>

#include "userspace/cli/frame/command.h"

/* clang-format off */
#define OPT_SIGNER_CERT \
	{ "cert", "FILE", "the key's certificate, and any of its chain; the " \
	  "default is the one in the key's file", .repeatable = true }
#define OPT_DETERMINISTIC \
	{ "deterministic", .help = "the same key and file give the same signature" }
#define OPT_OLD_CERT \
	{ "old-cert", "FILE|DIR", "sign only what verifies under these " \
	  "certificates now", .repeatable = true }
/* clang-format on */

/*
 * Warns if @cert does not allow @purpose, or has expired at @now. These are not
 * errors, because it is for the other party to judge the certificate.
 */
void cli_warn_if_unsuitable(const struct kgost_cert *cert,
			    enum kgost_purpose purpose, int64_t now);

/* The functions below return 0, or print the reason and return EXIT_TROUBLE. */

/* Adds the certificates of each file or directory that @option names. */
int cli_certs(const struct cli_args *args, const char *option,
	      struct kgost_certs *certs);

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

/*
 * As cli_signer_load(), for a key whose signatures the kernel can check. It also
 * applies OPT_DETERMINISTIC.
 */
int cli_kernel_signer(const struct cli_args *args, struct cli_signer *signer);

/*
 * Makes a store whose anchors are the certificates of OPT_OLD_CERT, and which
 * ignores dates, as the kernel does. @trust gets NULL if the option was not given,
 * and after a failure. The caller frees it.
 */
int cli_old_trust(const struct cli_args *args, struct kgost_trust **trust);

void cli_signer_free(struct cli_signer *signer);

#endif
