/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Writes a private key, for the commands that make or convert one. */
#ifndef CLI_KEYFILE_H
#define CLI_KEYFILE_H

#include <kgost/keyfile.h>

#include "userspace/cli/frame/command.h"

/* clang-format off */
#define OPT_PROTECTION \
	{ "encrypt", .help = "encrypt the key, asking for a password if none is given" }, \
	{ "cipher", "NAME", .help = "encrypt it with this; the default is gost28147" }, \
	{ "iterations", "N", .help = "rounds of PBKDF2; the default is 100000" }
#define OPT_KEY_DER { "der", .help = "write DER rather than PEM" }
/* clang-format on */

/*
 * Writes @key to -o, which only its owner may read, and gives the exit status.
 * With @certs (see kgost_key_write_pkcs12()) it is a PFX. Otherwise it is
 * PKCS#8, encrypted if OPT_PROTECTION or a password asks for that. @prefix is
 * as for cli_password().
 */
int cli_write_key(const struct cli_args *args, const char *prefix,
		  const struct kgost_key *key, const struct kgost_buf *certs);

#endif
