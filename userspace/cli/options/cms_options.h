/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The options that the cms and smime commands share. */
#ifndef CLI_CMS_OPTIONS_H
#define CLI_CMS_OPTIONS_H

#include <kgost/cms.h>

#include "userspace/cli/options/files.h"
#include "userspace/cli/options/signer.h"

/* clang-format off */
#define OPT_CMS_KEY_ID \
	{ "key-id", .help = "name certificates by key identifier, rather " \
	  "than by issuer and serial number" }
#define OPT_CMS_NO_ATTRIBUTES \
	{ "no-attributes", .help = "cover the content alone, with no attributes" }
#define OPT_CMS_DETACHED { "detached", .help = "leave the content out" }
#define OPT_CMS_CONTENT \
	{ "content", "FILE", .help = "the content of a detached message; the " \
	  "default is the message's name without its last extension" }
#define OPT_CMS_SIGNING \
	OPT_KEY, OPT_SIGNER_CERT, \
	{ "crl", "FILE", "carry these revocation lists", .repeatable = true }, \
	{ "no-certs", .help = "carry no certificates" }, \
	OPT_CMS_NO_ATTRIBUTES, OPT_CMS_KEY_ID, \
	{ "time", "TIME", .help = "state this signing time (ISO 8601)" }, \
	OPT_LEGACY
#define OPT_CMS_TO(is_required) \
	{ "to", "CERT", "a recipient's certificate", .repeatable = true, \
	  .required = (is_required) }, \
	{ "wrap", "NAME", .help = "the key wrap: kuznyechik, magma, cryptopro " \
	  "or gost28147; the default suits the rest" }, \
	{ "key-agreement", .help = "use key agreement, not key transport" }, \
	OPT_CMS_KEY_ID, OPT_LEGACY
#define OPT_CMS_CIPHER \
	{ "cipher", "NAME", .help = "kuznyechik-ctr-acpkm-omac (the default " \
	  "for 2012 keys), magma-ctr-acpkm-omac, either without -omac, " \
	  "gost28147, or gost28147-X for the S-box X" }
#define OPT_CMS_SENDER \
	{ "key", "KEY", .help = "agree on the key with this private key of " \
	  "yours, rather than with an ephemeral one" }, \
	OPT_PASSWORD, OPT_SIGNER_CERT, \
	{ "no-certs", .help = "do not carry the key's certificate" }
#define OPT_CMS_RECIPIENT_KEY \
	{ "key", "KEY", .help = "a recipient's private key" }, OPT_PASSWORD
#define OPT_CMS_RECIPIENT_CERT \
	{ "cert", "FILE|DIR", "the key's certificate, which is optional; and " \
	  "the sender's, if the message needs it", .repeatable = true }
/* clang-format on */

/* The KGOST_CMS_ flags of the options above. */
unsigned int cli_cms_flags(const struct cli_args *args);

/*
 * The load functions return 0, or print the reason and return EXIT_TROUBLE.
 * Free the result in either case.
 */

struct cli_cms_signing {
	struct kgost_cms_signing how;
	struct kgost_cms_signer signer;
	struct cli_signer loaded;
	struct kgost_crls crls;
};

int cli_cms_signing_load(const struct cli_args *args,
			 enum kgost_purpose purpose, struct cli_cms_signing *s);
void cli_cms_signing_free(struct cli_cms_signing *s);

struct cli_cms_recipients {
	struct kgost_cms_recipients how;
	struct kgost_certs to;
	struct cli_signer sender;
};

/* OPT_CMS_TO, and OPT_CMS_SENDER if @with_sender. */
int cli_cms_recipients_load(const struct cli_args *args, bool with_sender,
			    struct cli_cms_recipients *r);
void cli_cms_recipients_free(struct cli_cms_recipients *r);

struct cli_cms_keys {
	struct kgost_cms_keys keys;
	struct kgost_key *key;
	struct kgost_certs certs;
	struct kgost_buf secret;
};

bool cli_cms_has_secret(const struct cli_args *args);
/* Whichever of --key, with its --cert, and OPT_SECRET are given. */
int cli_cms_keys_load(const struct cli_args *args, struct cli_cms_keys *k);
void cli_cms_keys_free(struct cli_cms_keys *k);

/* OPT_CMS_HASH's value, or @hash as it is. */
int cli_cms_hash(const struct cli_args *args, enum kgost_hash_id *hash);

/* clang-format off */
#define OPT_CMS_HASH \
	{ "algorithm", "NAME", "streebog256 (the default), streebog512 or " \
	  "gost94", .letter = 'a' }
/* clang-format on */

#endif
