// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/signer.h"

#include <kgost/module.h>
#include <kgost/text.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/key.h"

int cli_certs(const struct cli_args *args, const char *option,
	      struct kgost_certs *certs)
{
	struct kgost_error err;

	for (const char *const *path = cli_values(args, option); *path; path++)
		if (kgost_certs_load(certs, *path, &err))
			return cli_fail(*path, &err);
	return 0;
}

void cli_warn_if_unsuitable(const struct kgost_cert *cert,
			    enum kgost_purpose purpose, int64_t now)
{
	char text[KGOST_TIME_TEXT_SIZE];
	struct cli_sentence sentence;
	struct kgost_error err;

	if (kgost_cert_allows(cert, purpose, &err))
		cli_note("warning: %s", cli_explain(&err, &sentence));
	if (now > kgost_cert_not_after(cert))
		cli_note("warning: the certificate of %s expired at %s",
			 kgost_cert_label(cert),
			 kgost_time_text(text, kgost_cert_not_after(cert)));
}

/* Finds the certificate of the signer's key. All the others are its chain. */
static int assign_certs(struct cli_signer *signer,
			const struct kgost_certs *certs)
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

static int check_cert_found(const struct cli_args *args, bool need_cert,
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
	struct kgost_error err;
	int status;

	*signer = (struct cli_signer){ 0 };
	status = cli_certs(args, "cert", &certs);
	if (!status)
		status = cli_key(args, &signer->key, &enclosed);
	if (!status && !certs.count && cli_parse_certs(&enclosed, &certs, &err))
		status = cli_fail(cli_value(args, "key"), &err);
	if (!status)
		status = assign_certs(signer, &certs);
	if (!status)
		status = check_cert_found(args, need_cert, signer);
	kgost_objects_free(&enclosed);
	kgost_certs_free(&certs);
	if (status)
		cli_signer_free(signer);
	return status;
}

int cli_kernel_signer(const struct cli_args *args, struct cli_signer *signer)
{
	const char *name = cli_value(args, "key");
	int status = cli_signer_load(args, true, signer);
	struct kgost_cms_signer pair;
	struct kgost_error err;

	if (status)
		return status;
	pair = (struct kgost_cms_signer){ signer->key, signer->cert };
	if (kgost_check_kernel_signer(&pair, &err) ||
	    kgost_key_set_deterministic(signer->key,
					cli_flag(args, "deterministic"), &err))
		status = cli_fail(name, &err);
	else
		status = cli_allow_key(args, name, signer->key);
	if (status)
		cli_signer_free(signer);
	return status;
}

int cli_old_trust(const struct cli_args *args, struct kgost_trust **trust)
{
	struct kgost_certs certs = { 0 };
	struct kgost_error err;
	int status;

	*trust = NULL;
	if (!cli_flag(args, "old-cert"))
		return 0;
	status = cli_certs(args, "old-cert", &certs);
	if (!status && (kgost_trust_new(trust, &err) ||
			kgost_trust_add_anchors(*trust, &certs, &err)))
		status = cli_fail(NULL, &err);
	kgost_certs_free(&certs);
	if (status) {
		kgost_trust_free(*trust);
		*trust = NULL;
		return EXIT_TROUBLE;
	}
	kgost_trust_set_time(*trust, KGOST_TIME_ANY);
	return 0;
}

void cli_signer_free(struct cli_signer *signer)
{
	kgost_key_free(signer->key);
	kgost_cert_free(signer->cert);
	kgost_certs_free(&signer->chain);
	*signer = (struct cli_signer){ 0 };
}
