// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_options.h"

#include <kgost/text.h>
#include <time.h>

#include "userspace/cli/options/key.h"
#include "userspace/cli/frame/print.h"

unsigned int cli_cms_flags(const struct cli_args *args)
{
	static const struct {
		const char *option;
		unsigned int flag;
	} flags[] = {
		{ "detached", KGOST_CMS_DETACHED },
		{ "no-attributes", KGOST_CMS_NO_ATTRIBUTES },
		{ "no-certs", KGOST_CMS_NO_CERTS },
		{ "key-id", KGOST_CMS_KEY_ID },
		{ "key-agreement", KGOST_CMS_KEY_AGREEMENT },
	};
	unsigned int result = 0;

	for (size_t i = 0; i < sizeof(flags) / sizeof(*flags); i++)
		if (cli_flag(args, flags[i].option))
			result |= flags[i].flag;
	return result;
}

static int trouble(const char *file, const struct kgost_error *err)
{
	cli_fail(file, err);
	return EXIT_TROUBLE;
}

/* It is the other side that judges a certificate, so these are no errors. */
static void warn_about(const struct kgost_cert *cert,
		       enum kgost_purpose purpose, int64_t now)
{
	char text[KGOST_TIME_TEXT_SIZE];
	struct kgost_error err;

	if (kgost_cert_allows(cert, purpose, &err))
		cli_note("warning: %s", err.message);
	if (now > kgost_cert_not_after(cert))
		cli_note("warning: the certificate of %s expired at %s",
			 kgost_cert_label(cert),
			 kgost_time_text(text, kgost_cert_not_after(cert)));
}

int cli_cms_signing_load(const struct cli_args *args,
			 enum kgost_purpose purpose, struct cli_cms_signing *s)
{
	const char *when = cli_value(args, "time");
	struct kgost_error err;
	int status;

	*s = (struct cli_cms_signing){
		.how = { &s->signer, 1, cli_cms_flags(args), .crls = &s->crls }
	};
	if (when && kgost_time_parse(when, &s->how.time, &err))
		return trouble("--time", &err);
	for (const char *const *path = cli_values(args, "crl"); *path; path++)
		if (kgost_crls_load(&s->crls, *path, &err))
			return trouble(*path, &err);
	status = cli_signer_load(args, true, &s->loaded);
	if (status)
		return status;
	s->signer = (struct kgost_cms_signer){ s->loaded.key, s->loaded.cert };
	if (!(s->how.flags & KGOST_CMS_NO_CERTS))
		s->how.certs = &s->loaded.chain;
	status = cli_allow_key(args, cli_value(args, "key"), s->signer.key);
	if (!status)
		warn_about(s->signer.cert, purpose, s->how.time ?: time(NULL));
	return status;
}

void cli_cms_signing_free(struct cli_cms_signing *s)
{
	cli_signer_free(&s->loaded);
	kgost_crls_free(&s->crls);
}

/* A recipient's file may hold the chain too, whose CAs must not get to read. */
static bool is_chain(const struct kgost_certs *certs,
		     const struct kgost_cert *cert)
{
	bool issued = false, has_leaf = false;

	for (size_t i = 0; i < certs->count; i++) {
		const struct kgost_cert *other = certs->cert[i];

		if (kgost_cert_same(other, cert))
			continue;
		has_leaf |= !kgost_cert_is_ca(other);
		issued |= kgost_name_equal(kgost_cert_issuer_der(other),
					   kgost_cert_subject_der(cert));
	}
	return issued || (has_leaf && kgost_cert_is_ca(cert));
}

static int add_recipient(const struct cli_args *args, const char *path,
			 const struct kgost_cert *cert, struct kgost_certs *to)
{
	struct kgost_error err;
	struct kgost_key *key;
	int status;

	for (size_t i = 0; i < to->count; i++)
		if (kgost_cert_same(to->cert[i], cert))
			return 0;
	if (kgost_cert_key(&key, cert, NULL, NULL, &err))
		return trouble(path, &err);
	status = cli_allow_key(args, path, key);
	kgost_key_free(key);
	if (status)
		return status;
	warn_about(cert,
		   cli_flag(args, "key-agreement") ? KGOST_PURPOSE_AGREE :
						     KGOST_PURPOSE_ENCRYPT,
		   time(NULL));
	return kgost_certs_add(to, cert, &err) ? trouble(path, &err) : 0;
}

static int add_file(const struct cli_args *args, const char *path,
		    struct kgost_certs *to)
{
	struct kgost_certs certs = { 0 };
	struct kgost_error err;
	size_t found = 0;
	int status = 0;

	if (kgost_certs_load(&certs, path, &err)) {
		status = trouble(path, &err);
	} else if (certs.count > KGOST_CMS_MAX_RECIPIENTS) {
		cli_note("%s: more than the limit of %d recipients", path,
			 KGOST_CMS_MAX_RECIPIENTS);
		status = EXIT_TROUBLE;
	}
	for (size_t i = 0; !status && i < certs.count; i++) {
		if (is_chain(&certs, certs.cert[i]))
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

	*r = (struct cli_cms_recipients){ .how = {
						  .to = &r->to,
						  .flags = cli_cms_flags(args),
						  .wrap = cli_value(args,
								    "wrap"),
					  } };
	for (; !status && *path; path++)
		status = add_file(args, *path, &r->to);
	if (status || !with_sender)
		return status;
	if (!cli_flag(args, "key"))
		return cli_flag(args, "cert") ?
			       cli_usage(
				       args,
				       "--cert goes with --key; give a recipient with --to") :
			       0;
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

bool cli_cms_has_secret(const struct cli_args *args)
{
	return cli_flag(args, "secret-file") || cli_flag(args, "secret-env");
}

int cli_cms_keys_load(const struct cli_args *args, struct cli_cms_keys *k)
{
	struct kgost_objects own = { 0 };
	struct kgost_error err;
	int status;

	*k = (struct cli_cms_keys){ .keys.certs = &k->certs };
	if (cli_cms_has_secret(args)) {
		if (cli_secret(args, &k->secret, &err))
			return trouble(NULL, &err);
		k->keys.secret = &k->secret;
	}
	if (!cli_flag(args, "key"))
		return 0;
	status = cli_key(args, &k->key, &own);
	k->keys.key = k->key;
	for (size_t i = 0; !status && i < own.count; i++)
		if (kgost_certs_parse(&k->certs, own.object[i].ber.data,
				      own.object[i].ber.len, &err))
			status = trouble(cli_value(args, "key"), &err);
	kgost_objects_free(&own);
	return status ?: cli_certs(args, "cert", &k->certs);
}

void cli_cms_keys_free(struct cli_cms_keys *k)
{
	kgost_key_free(k->key);
	kgost_certs_free(&k->certs);
	kgost_buf_free(&k->secret);
}

int cli_cms_hash(const struct cli_args *args, enum kgost_hash_id *hash)
{
	const char *name = cli_value(args, "algorithm");
	struct kgost_error err;

	return name && kgost_hash_find(name, hash, &err) ? trouble(NULL, &err) :
							   0;
}
