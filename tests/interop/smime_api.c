// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Uses libkgost-smime as another program would, for test_smime.py. It reads
 * standard input and writes standard output. After a failure, it prints the
 * identifier and exits with 1.
 *
 *	sign KEY CERT clear|opaque [RECIPIENT]
 *	verify ANCHOR [KEY]
 *	decrypt KEY
 *	orders KEY CERT
 */
#include <assert.h>
#include <kgost/smime.h>
#include <stdio.h>
#include <string.h>

static struct kgost_error err;
static struct kgost_source *in;
static struct kgost_buf result;
static struct kgost_memory_sink out;

static struct kgost_key *key;
static struct kgost_certs certs, to;
static struct kgost_cms_signer signer;
static const struct kgost_cms_signing signing = { .signer = &signer,
						  .signers = 1 };
static const struct kgost_cms_recipients recipients = { .to = &to };

static int load_signer(const char *key_path, const char *cert_path)
{
	int ret = kgost_key_load(&key, key_path, NULL, NULL, &err);

	if (!ret)
		ret = kgost_certs_load(&certs, cert_path, &err);
	if (!ret)
		signer = (struct kgost_cms_signer){ key, certs.cert[0] };
	return ret;
}

static int attach(struct kgost_smime_draft *draft)
{
	struct kgost_memory_source memory;

	kgost_memory_source_init(&memory, "%PDF", 4);
	return kgost_smime_attach(draft, &memory.source, "dir/a.pdf", &err);
}

static int sign(char **arg)
{
	const enum kgost_smime_form form = strcmp(arg[2], "opaque") ?
						   KGOST_SMIME_CLEAR :
						   KGOST_SMIME_OPAQUE;
	struct kgost_smime_draft *draft = NULL;
	int ret = load_signer(arg[0], arg[1]);

	if (!ret && arg[3])
		ret = kgost_certs_load(&to, arg[3], &err);
	if (!ret)
		ret = kgost_smime_draft_new(&draft, in, NULL, &err);
	if (!ret)
		ret = kgost_smime_set_field(draft, "Subject", "Счёт", &err);
	if (!ret)
		ret = attach(draft);
	if (!ret)
		ret = kgost_smime_sign(draft, &signing, form, &err);
	if (!ret && to.count)
		ret = kgost_smime_encrypt(draft, &recipients, NULL, &err);
	if (!ret)
		ret = kgost_smime_write(draft, &out.sink, &err);
	kgost_smime_draft_free(draft);
	return ret;
}

static void print_signer(const struct kgost_report *report)
{
	const struct kgost_verdict *verdict =
		kgost_report_verdict_at(report, 0);
	const struct kgost_signature *signature =
		kgost_verdict_signature_at(verdict, 0);

	fprintf(stderr, "%s\n",
		kgost_cert_subject(kgost_signature_cert(signature)));
}

static int verify(char **arg)
{
	struct kgost_report *report = NULL;
	struct kgost_verifier *verifier;
	int ret = kgost_verifier_new(&verifier, &err);

	if (!ret)
		ret = kgost_verifier_load_anchors(verifier, arg[0], &err);
	if (!ret && arg[1])
		ret = kgost_key_load(&key, arg[1], NULL, NULL, &err);
	if (!ret) {
		const struct kgost_cms_keys keys = { .key = key };

		kgost_verifier_set_keys(verifier, &keys);
		kgost_verifier_set_output(verifier, &out.sink);
		ret = kgost_smime_verify(verifier, in, &report, &err);
	}
	if (!ret)
		print_signer(report);
	kgost_report_free(report);
	kgost_verifier_free(verifier);
	return ret;
}

/* Describes and decrypts twice, since neither may use the mail up. */
static int decrypt(char **arg)
{
	const struct kgost_cms_info *info = NULL;
	struct kgost_smime_mail *mail = NULL;
	int ret = kgost_key_load(&key, arg[0], NULL, NULL, &err);
	const struct kgost_cms_keys keys = { .key = key };

	if (!ret)
		ret = kgost_smime_mail_read(&mail, in, &err);
	for (int i = 0; !ret && i < 2; i++) {
		kgost_buf_free(&result);
		ret = kgost_smime_describe(mail, &info, &err);
		if (!ret)
			ret = kgost_smime_decrypt(mail, &keys, &out.sink, NULL,
						  &err);
	}
	if (!ret) {
		fprintf(stderr, "%s: %zu recipient\n",
			kgost_smime_field(mail, "subject"), info->recipients);
		ret = kgost_smime_extract(result.data, result.len, "parts",
					  &err);
	}
	kgost_smime_mail_free(mail);
	return ret;
}

enum step {
	ATTACH,
	SIGN,
	ENCRYPT,
	SET_FIELD,
	WRITE,
	BAD_CIPHER,
	BAD_FIELD,
	STEPS
};

static int take_step(struct kgost_smime_draft *draft, enum step step)
{
	switch (step) {
	case ATTACH:
		return attach(draft);
	case SIGN:
		return kgost_smime_sign(draft, &signing, KGOST_SMIME_CLEAR,
					NULL);
	case ENCRYPT:
		return kgost_smime_encrypt(draft, &recipients, NULL, NULL);
	case SET_FIELD:
		return kgost_smime_set_field(draft, "To", "a@example.org",
					     NULL);
	case BAD_CIPHER:
		return kgost_smime_encrypt(draft, &recipients, "none", NULL);
	case BAD_FIELD:
		return kgost_smime_set_field(draft, "Content-Type", "a/b",
					     NULL);
	default:
		return kgost_smime_write(draft, &out.sink, NULL);
	}
}

/* Each digit of @sequence, in base STEPS, is one of three steps before a write. */
static void try_sequence(unsigned int sequence)
{
	struct kgost_memory_source memory;
	struct kgost_smime_draft *draft;
	enum step protection = ATTACH; /* or the last of SIGN and ENCRYPT */
	bool failed = false;

	kgost_memory_source_init(&memory, "text", 4);
	assert(!kgost_smime_draft_new(&draft, &memory.source, NULL, NULL));
	for (int i = 0; i < 3; i++, sequence /= STEPS) {
		const enum step step = sequence % STEPS;
		const bool too_late = protection != ATTACH &&
				      step <= protection;

		if (too_late || step == BAD_CIPHER || step == BAD_FIELD)
			failed = true;
		else if (step == SIGN || step == ENCRYPT)
			protection = step;
		assert(!take_step(draft, step) == !failed);
	}
	kgost_buf_free(&result);
	assert(!take_step(draft, WRITE) == !failed);
	assert(!result.len == failed);
	kgost_smime_draft_free(draft);
}

static int try_orders(char **arg)
{
	const struct kgost_cms_keys keys = { 0 };
	const struct kgost_cms_info *info;
	int ret = load_signer(arg[0], arg[1]);

	if (!ret)
		ret = kgost_certs_load(&to, arg[1], &err);
	if (ret)
		return ret;
	for (unsigned int i = 0; i < STEPS * STEPS * STEPS; i++)
		try_sequence(i);
	for (enum step step = 0; step < STEPS; step++)
		assert(take_step(NULL, step) == KGOST_ARGUMENT);
	assert(kgost_smime_describe(NULL, &info, NULL) && !info);
	assert(kgost_smime_decrypt(NULL, &keys, &out.sink, NULL, NULL));
	assert(!kgost_smime_field(NULL, "To") && !kgost_smime_protection(NULL));
	return 0;
}

int main(int argc, char **argv)
{
	int ret;

	assert(argc > 2 && !kgost_input_open(&in, "-", NULL));
	kgost_memory_sink_init(&out, &result);
	if (!strcmp(argv[1], "sign"))
		ret = sign(argv + 2);
	else if (!strcmp(argv[1], "verify"))
		ret = verify(argv + 2);
	else if (!strcmp(argv[1], "decrypt"))
		ret = decrypt(argv + 2);
	else
		ret = try_orders(argv + 2);
	if (ret)
		fprintf(stderr, "%s\n",
			kgost_failure_name(kgost_error_failure(&err)));
	/* This is written after a failure too, to show that there is nothing. */
	if (result.len)
		fwrite(result.data, 1, result.len, stdout);
	kgost_buf_free(&result);
	kgost_certs_free(&to);
	kgost_certs_free(&certs);
	kgost_key_free(key);
	kgost_input_close(in);
	return ret ? 1 : 0;
}
