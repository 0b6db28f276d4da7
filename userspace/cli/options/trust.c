// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/trust.h"

#include <errno.h>
#include <kgost/text.h>
#include <string.h>
#include <unistd.h>

#include "userspace/cli/options/key.h"
#include "userspace/cli/frame/print.h"

#define DEFAULT_ANCHORS "/etc/kgost/trust"

int cli_certs(const struct cli_args *args, const char *option,
	      struct kgost_certs *certs)
{
	struct kgost_error err;

	for (const char *const *path = cli_values(args, option); *path; path++)
		if (kgost_certs_load(certs, *path, &err))
			return cli_fail(*path, &err);
	return 0;
}

/* That nobody has put anchors there yet is no error. */
static int load_default_anchors(struct kgost_certs *anchors)
{
	struct kgost_error err;
	int ret;

	if (access(DEFAULT_ANCHORS, F_OK) && errno == ENOENT)
		return 0;
	ret = kgost_certs_load(anchors, DEFAULT_ANCHORS, &err);
	return ret == KGOST_ARGUMENT ? 0 :
				       cli_result(DEFAULT_ANCHORS, ret, &err);
}

static int add_certs(const struct cli_args *args, struct kgost_trust *trust)
{
	struct kgost_certs anchors = { 0 }, others = { 0 };
	struct kgost_error err;
	int status = cli_flag(args, "trust") ?
			     cli_certs(args, "trust", &anchors) :
			     load_default_anchors(&anchors);

	status = status ?: cli_certs(args, "cert", &others);
	if (!status && (kgost_trust_add_anchors(trust, &anchors, &err) ||
			kgost_trust_add_certs(trust, &others, &err)))
		status = cli_fail(NULL, &err);
	kgost_certs_free(&anchors);
	kgost_certs_free(&others);
	return status;
}

static int add_crls(const struct cli_args *args, struct kgost_trust *trust)
{
	const char *const *path = cli_values(args, "crl");
	struct kgost_crls crls = { 0 };
	struct kgost_error err;
	int status = 0;

	for (; !status && *path; path++)
		status = cli_result(*path, kgost_crls_load(&crls, *path, &err),
				    &err);
	if (!status && kgost_trust_add_crls(trust, &crls, &err))
		status = cli_fail(NULL, &err);
	kgost_crls_free(&crls);
	return status;
}

int cli_time(const struct cli_args *args, const char *option, int64_t *seconds)
{
	const char *text = cli_value(args, option);
	struct kgost_error err;

	if (text && kgost_time_parse(text, seconds, &err))
		return cli_usage(args, "--%s: %s", option, err.message);
	return 0;
}

static int set_rules(const struct cli_args *args, struct kgost_trust *trust)
{
	const char *at = cli_value(args, "at");
	int64_t time = kgost_trust_time(trust);
	int status = 0;

	if (at && !strcmp(at, "any"))
		time = KGOST_TIME_ANY;
	else
		status = cli_time(args, "at", &time);
	kgost_trust_set_time(trust, time);
	kgost_trust_set_no_chain(trust, cli_flag(args, "no-chain"));
	return status;
}

int cli_trust(const struct cli_args *args, struct kgost_trust **trust)
{
	struct kgost_error err;

	if (kgost_trust_new(trust, &err))
		return cli_fail(NULL, &err);
	if (!set_rules(args, *trust) && !add_certs(args, *trust) &&
	    !add_crls(args, *trust))
		return 0;
	kgost_trust_free(*trust);
	*trust = NULL;
	return EXIT_TROUBLE;
}

const char *cli_trust_note(const struct kgost_trust *trust)
{
	if (kgost_trust_no_chain(trust))
		return "signature only; trust, dates and revocation not checked";
	if (kgost_trust_time(trust) == KGOST_TIME_ANY)
		return "dates not checked";
	return NULL;
}

static int parse_enclosed(const char *file, const struct kgost_objects *objects,
			  struct kgost_certs *certs)
{
	struct kgost_error err;

	for (size_t i = 0; i < objects->count; i++) {
		const struct kgost_buf *ber = &objects->object[i].ber;

		if (kgost_certs_parse(certs, ber->data, ber->len, &err))
			return cli_fail(file, &err);
	}
	return 0;
}

static int sort_out(struct cli_signer *signer, const struct kgost_certs *certs)
{
	struct kgost_error err;

	for (size_t i = 0; i < certs->count; i++) {
		const struct kgost_cert *cert = certs->cert[i];

		if (!signer->cert && kgost_cert_has_key(cert, signer->key))
			signer->cert = kgost_cert_ref(cert);
		if (signer->cert && kgost_cert_same(cert, signer->cert))
			continue;
		if (kgost_certs_add(&signer->chain, cert, &err))
			return cli_fail(NULL, &err);
	}
	return 0;
}

static int check_found(const struct cli_args *args, bool need_cert,
		       const struct cli_signer *signer)
{
	const char *key = cli_value(args, "key");

	if (signer->cert || (!signer->chain.count && !need_cert))
		return 0;
	if (signer->chain.count)
		cli_note(
			"%s: the key does not match the certificate of '%s'; give the one that was made for this key",
			key, kgost_cert_label(signer->chain.cert[0]));
	else
		cli_note(
			"%s: this key comes with no certificate; give one with --cert",
			key);
	return EXIT_TROUBLE;
}

int cli_signer_load(const struct cli_args *args, bool need_cert,
		    struct cli_signer *signer)
{
	struct kgost_objects enclosed = { 0 };
	struct kgost_certs certs = { 0 };
	int status;

	*signer = (struct cli_signer){ 0 };
	status = cli_certs(args, "cert", &certs);
	status = status ?: cli_key(args, &signer->key, &enclosed);
	if (!status && !certs.count)
		status = parse_enclosed(cli_value(args, "key"), &enclosed,
					&certs);
	status = status ?: sort_out(signer, &certs);
	status = status ?: check_found(args, need_cert, signer);
	kgost_objects_free(&enclosed);
	kgost_certs_free(&certs);
	if (status)
		cli_signer_free(signer);
	return status;
}

void cli_signer_free(struct cli_signer *signer)
{
	kgost_key_free(signer->key);
	kgost_cert_free(signer->cert);
	kgost_certs_free(&signer->chain);
	*signer = (struct cli_signer){ 0 };
}
