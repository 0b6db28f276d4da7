/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Loads the keys that a command's options name. */
#ifndef CLI_KEY_H
#define CLI_KEY_H

#include <kgost/key.h>
#include <kgost/x509.h>

#include "userspace/cli/frame/command.h"

/* A source of the password for @file: OPT_PASSWORD, or else the terminal. */
struct cli_key_password {
	struct kgost_password password;
	const struct cli_args *args;
	const char *file;
};

const struct kgost_password *cli_key_password_init(struct cli_key_password *p,
						   const struct cli_args *args,
						   const char *file);

/* Parses the certificates that came with a key, and adds them to @certs. */
int cli_parse_certs(const struct kgost_objects *objects,
		    struct kgost_certs *certs, struct kgost_error *err);

/* The rest return 0, or print the reason and return EXIT_TROUBLE. */

/*
 * Loads the private key of OPT_KEY. If @certs is not NULL, it gets the
 * certificates that came with the key, as in a PFX. Free it whatever the result.
 */
int cli_key(const struct cli_args *args, struct kgost_key **key,
	    struct kgost_objects *certs);

/* The same for the key called @name, which may be public. */
int cli_key_load(const struct cli_args *args, const char *name,
		 struct kgost_key **key, struct kgost_objects *certs);

/*
 * Refuses a legacy @key, unless OPT_LEGACY was given. Call this before making
 * anything new with the key. @file is where it came from, or NULL.
 */
int cli_allow_key(const struct cli_args *args, const char *file,
		  const struct kgost_key *key);

#endif
