/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The keys that commands name. */
#ifndef CLI_KEY_H
#define CLI_KEY_H

#include <kgost/key.h>

#include "userspace/cli/frame/command.h"

/* Gives the password of OPT_PASSWORD, or asks for that of @file. */
struct cli_key_password {
	struct kgost_password password;
	const struct cli_args *args;
	const char *file;
};

const struct kgost_password *cli_key_password_init(struct cli_key_password *p,
						   const struct cli_args *args,
						   const char *file);

/* Whether an option gives the password. @prefix is as for cli_password(). */
bool cli_has_password(const struct cli_args *args, const char *prefix);

/* These return 0, or print the reason and return EXIT_TROUBLE. */

/*
 * Loads the private key of OPT_KEY. If @certs is not NULL, it gets those that
 * came with the key, as from a PFX; free it whatever the result.
 */
int cli_key(const struct cli_args *args, struct kgost_key **key,
	    struct kgost_objects *certs);

/* The same for the key called @name, which may be public. */
int cli_key_load(const struct cli_args *args, const char *name,
		 struct kgost_key **key, struct kgost_objects *certs);

/*
 * For making something new with @key, which came from @file (or NULL): refuses
 * a legacy key unless OPT_LEGACY was given.
 */
int cli_allow_key(const struct cli_args *args, const char *file,
		  const struct kgost_key *key);

#endif
