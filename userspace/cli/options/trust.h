/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The options that say whom to trust, and what to demand of a file. */
#ifndef CLI_TRUST_H
#define CLI_TRUST_H

#include <kgost/verify.h>

#include "userspace/cli/frame/command.h"

/* clang-format off */
#define OPT_TRUST OPT_TRUST_WITH_DEFAULT(KGOST_DEFAULT_ANCHORS)
#define OPT_IMA_TRUST \
	OPT_TRUST_WITH_DEFAULT(KGOST_DEFAULT_IMA_CERTS " and " KGOST_DEFAULT_ANCHORS)
#define OPT_TRUST_WITH_DEFAULT(anchors) \
	{ "trust", "FILE|DIR", "trust these certificates; the default is " \
	  anchors, .repeatable = true }, \
	{ "cert", "FILE|DIR", "more certificates to look among", \
	  .repeatable = true }, \
	{ "no-chain", \
	  .help = "check the signature only: no trust, dates or revocation" }, \
	{ "crl", "FILE|DIR", "revocation lists", .repeatable = true }, \
	{ "at", "TIME", \
	  .help = "judge at this time (ISO 8601), or 'any' to ignore dates" }
/* clang-format on */

/*
 * Makes a verifier for @format from OPT_TRUST, and from --public-key, --content
 * and --id where the command has them. It prints the reason and gives NULL if it
 * cannot.
 */
struct kgost_verifier *cli_verifier(const struct cli_args *args,
				    enum kgost_format format);

#endif
