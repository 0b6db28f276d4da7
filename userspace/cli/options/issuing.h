/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the commands that make certificates, requests and CRLs share. */
#ifndef CLI_ISSUING_H
#define CLI_ISSUING_H

#include <kgost/ca.h>

#include "userspace/cli/options/signer.h"

/* clang-format off */
#define OPT_SUBJECT(is_required) \
	{ "subject", "NAME", "such as 'CN=Build key, O=Example, C=RU'", \
	  .required = (is_required) }
/* These are what the subject may ask for in a request. */
#define OPT_REQUESTED \
	{ "profile", "NAME", \
	  .help = "general (the default), sign, encrypt, module, ima or ca" }, \
	{ "path-length", "N", .help = "allow N CAs below this one" }, \
	{ "key-usage", "NAME", "such as digitalSignature, in place of the " \
	  "profile's", .repeatable = true }, \
	{ "ext-key-usage", "NAME", "such as emailProtection, or an OID", \
	  .repeatable = true }, \
	{ "alt-name", "TYPE:NAME", "TYPE is email, dns, uri or ip", \
	  .repeatable = true }, \
	{ "policy", "CLASS", "KC1, KC2, KC3, KB1, KB2, KA1, or an OID", \
	  .repeatable = true }, \
	{ "subject-sign-tool", "TEXT", .help = "the tool that holds the key" }
/* These are for the issuer alone to decide. */
#define OPT_ISSUER_TERMS \
	{ "days", "N", \
	  .help = "how long it lasts; 365, or 3650 for ca, module and ima" }, \
	{ "not-before", "TIME", .help = "when it starts; the default is now" }, \
	{ "not-after", "TIME", .help = "when it ends, in place of --days" }, \
	{ "serial", "HEX", .help = "the serial number; the default is random" }, \
	{ "crl-url", "URL", "where the issuer's CRL is", .repeatable = true }, \
	{ "issuer-url", "URL", "where the issuer's certificate is", \
	  .repeatable = true }, \
	{ "issuer-sign-tool", "TEXT", .help = "the issuer's signing tool" }, \
	{ "issuer-ca-tool", "TEXT", .help = "the issuer's CA software" }, \
	{ "issuer-sign-tool-cert", "TEXT", \
	  .help = "the signing tool's notice of conformance" }, \
	{ "issuer-ca-tool-cert", "TEXT", \
	  .help = "the CA software's notice of conformance" }, \
	{ "identification", "KIND", .help = "personal, remote-cert, " \
	  "remote-passport or remote-system" }
#define OPT_ISSUER \
	OPT_KEY, \
	{ "cert", "FILE", "the CA's certificate; the default is the one in " \
	  "the key's file", .repeatable = true }
#define OPT_ISSUED_OUTPUT \
	OPT_LEGACY, { "der", .help = "write DER rather than PEM" }, OPT_OUTPUT
/* clang-format on */

/* The number of days from 1970 to the end of 9999. */
#define CLI_MAX_DAYS 2932896

/* The parameters, and the values that they point to. */
struct cli_cert_params {
	struct kgost_cert_params params;
	int64_t not_before, not_after;
	unsigned int path_length;
	struct kgost_buf serial;
};

/* These return 0, or print the reason and return the exit status. */

/* Free @p->serial, whatever the result. */
int cli_cert_params(const struct cli_args *args, struct cli_cert_params *p);

/* Converts @hex, a value of @option, and appends it as the contents of an INTEGER. */
int cli_serial(const struct cli_args *args, const char *option, const char *hex,
	       struct kgost_buf *serial);

/* Loads OPT_ISSUER. Free @signer, whatever the result. */
int cli_issuer_load(const struct cli_args *args, struct cli_signer *signer,
		    struct kgost_issuer *issuer);

/* Writes @der to -o, as DER or as PEM with @label. */
int cli_write_issued(const struct cli_args *args, const char *label,
		     const struct kgost_buf *der);

/* Runs a command whose result is made by @make, and signed with the subject's key. */
int cli_self_sign(const struct cli_args *args, const char *label,
		  int (*make)(const struct kgost_cert_params *params,
			      const struct kgost_key *key,
			      struct kgost_buf *out, struct kgost_error *err));

#endif
