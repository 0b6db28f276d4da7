// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_recipients.h"

#include <time.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/cms_options.h"
#include "userspace/cli/options/key.h"
#include "userspace/cli/options/signer.h"

/* A recipient's file may also hold its CAs, which must not become recipients. */
static bool is_issuer_among(const struct kgost_certs *certs,
			    const struct kgost_cert *cert)
{
	bool issued_another = false, has_leaf = false;

	for (size_t i = 0; i < certs->count; i++) {
		const struct kgost_cert *other = certs->cert[i];

		if (kgost_cert_same(other, cert))
			continue;
		has_leaf |= !kgost_cert_is_ca(other);
		issued_another |=
			kgost_name_equal(kgost_cert_issuer_der(other),
					 kgost_cert_subject_der(cert));
	}
	return issued_another || (has_leaf && kgost_cert_is_ca(cert));
}

static int add_recipient(const struct cli_args *args, const char *path,
			 const struct kgost_cert *cert, struct kgost_certs *to)
{
	enum kgost_purpose purpose = KGOST_PURPOSE_ENCRYPT;
	struct kgost_error err;
	struct kgost_key *key;
	int status;

	for (size_t i = 0; i < to->count; i++)
		if (kgost_cert_same(to->cert[i], cert))
			return 0;
	if (kgost_cert_key(&key, cert, NULL, NULL, &err))
		return cli_trouble(path, &err);
	status = cli_allow_key(args, path, key);
	kgost_key_free(key);
	if (status)
		return status;
	if (cli_flag(args, "key-agreement"))
		purpose = KGOST_PURPOSE_AGREE;
	cli_warn_if_unsuitable(cert, purpose, time(NULL));
	if (kgost_certs_add(to, cert, &err))
		return cli_trouble(path, &err);
	return 0;
}

static int add_file(const struct cli_args *args, const char *path,
		    struct kgost_certs *to)
{
	struct kgost_certs certs = { 0 };
	struct kgost_error err;
	size_t found = 0;
	int status = 0;

	if (kgost_certs_load(&certs, path, &err)) {
		status = cli_trouble(path, &err);
	} else if (certs.count > KGOST_CMS_MAX_RECIPIENTS) {
		cli_note("%s: more than the limit of %d recipients", path,
			 KGOST_CMS_MAX_RECIPIENTS);
		status = EXIT_TROUBLE;
	}
	for (size_t i = 0; !status && i < certs.count; i++) {
		if (is_issuer_among(&certs, certs.cert[i]))
			continue;
		status = add_recipient(args, path, certs.cert[i], to);
		found++;
	}
	kgost_certs_free(&certs);
	if (status || found)
		return status;
	cli_note(
		"%s: cannot tell which of these is the recipient; give that certificate alone",
		path);
	return EXIT_TROUBLE;
}

int cli_cms_recipients_load(const struct cli_args *args, bool with_sender,
			    struct cli_cms_recipients *r)
{
	const char *const *path = cli_values(args, "to");
	int status = 0;

	*r = (struct cli_cms_recipients){
		.how.to = &r->to,
		.how.flags = cli_cms_flags(args),
		.how.wrap = cli_value(args, "wrap"),
	};
	for (; !status && *path; path++)
		status = add_file(args, *path, &r->to);
	if (status || !with_sender)
		return status;
	if (!cli_flag(args, "key") && cli_flag(args, "cert"))
		return cli_usage(
			args,
			"--cert goes with --key; give a recipient with --to");
	if (!cli_flag(args, "key"))
		return 0;
	status = cli_signer_load(args, false, &r->sender);
	r->how.originator =
		(struct kgost_cms_signer){ r->sender.key, r->sender.cert };
	return status;
}

void cli_cms_recipients_free(struct cli_cms_recipients *r)
{
	cli_signer_free(&r->sender);
	kgost_certs_free(&r->to);
}
