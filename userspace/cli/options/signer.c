// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/signer.h"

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
