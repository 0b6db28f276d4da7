// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Makes the calls of <kgost/xml.h> that its arguments name, in their order.
 * Each argument is NAME or NAME=VALUE. The first call that fails ends the
 * program.
 */
#include <kgost/xml.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct kgost_xml_signer *signer;
static struct kgost_verifier *verifier;
static struct kgost_certs certs;
static struct kgost_error err;

/*
 * The signer must have copied the key and the certificate, which are freed
 * here.
 */
static int set_key(const char *path)
{
	struct kgost_key *key;
	int ret = kgost_key_load(&key, path, NULL, NULL, &err);

	if (ret)
		return ret;
	ret = kgost_xml_signer_set_key(
		signer, key, certs.count ? certs.cert[0] : NULL, NULL, &err);
	kgost_key_free(key);
	kgost_certs_free(&certs);
	return ret;
}

static int sign(const char *path)
{
	struct kgost_source *input = NULL;
	struct kgost_buf document = { 0 };
	struct kgost_memory_sink sink;
	int ret = path ? kgost_input_open(&input, path, &err) : 0;

	if (!ret)
		ret = kgost_xml_sign(signer, input,
				     kgost_memory_sink_init(&sink, &document),
				     &err);
	if (document.len)
		fwrite(document.data, 1, document.len, stdout);
	kgost_input_close(input);
	kgost_buf_free(&document);
	return ret;
}

/*
 * Prints the states of the signature, the content and the trust, for each
 * signature.
 */
static int verify(const char *path)
{
	const struct kgost_signature *s;
	const struct kgost_verdict *verdict;
	struct kgost_report *report;
	struct kgost_source *input;
	int ret = kgost_input_open(&input, path, &err);

	if (ret)
		return ret;
	ret = kgost_xml_verify(verifier, input, &report, &err);
	verdict = kgost_report_verdict_at(report, 0);
	for (size_t i = 0; (s = kgost_verdict_signature_at(verdict, i)); i++)
		printf("%d %d %d\n",
		       kgost_signature_state(s, KGOST_FACT_SIGNATURE),
		       kgost_signature_state(s, KGOST_FACT_CONTENT),
		       kgost_signature_state(s, KGOST_FACT_TRUST));
	kgost_report_free(report);
	kgost_input_close(input);
	return ret;
}

static int call(const char *name, const char *value)
{
	const int number = value ? (int)strtol(value, NULL, 10) : 0;

	if (!strcmp(name, "cert"))
		return kgost_certs_load(&certs, value, &err);
	if (!strcmp(name, "key"))
		return set_key(value);
	if (!strcmp(name, "secret"))
		return kgost_xml_signer_set_secret(
			signer, value, value ? strlen(value) : 0, &err);
	if (!strcmp(name, "id"))
		return kgost_xml_signer_add_id(signer, value, &err);
	if (!strcmp(name, "file"))
		return kgost_xml_signer_add_file(signer, value, &err);
	if (!strcmp(name, "parent"))
		return kgost_xml_signer_set_parent(signer, value, &err);
	if (!strcmp(name, "actor"))
		return kgost_xml_signer_set_actor(signer, value, &err);
	if (!strcmp(name, "template"))
		return kgost_xml_signer_set_template(signer, value, &err);
	if (!strcmp(name, "sign"))
		return sign(value);
	if (!strcmp(name, "trust"))
		return kgost_verifier_load_anchors(verifier, value, &err);
	if (!strcmp(name, "verify"))
		return verify(value);

	if (!strcmp(name, "form"))
		kgost_xml_signer_set_form(signer, number);
	else if (!strcmp(name, "c14n"))
		kgost_xml_signer_set_c14n(signer, number);
	else if (!strcmp(name, "uris"))
		kgost_xml_signer_set_uris(signer, number);
	else if (!strcmp(name, "digest"))
		kgost_xml_signer_set_digest(signer, number);
	else if (!strcmp(name, "hmac"))
		kgost_xml_signer_set_hmac(signer, number);
	else if (!strcmp(name, "key-info"))
		kgost_xml_signer_set_key_info(signer, number);
	else
		abort();
	return 0;
}

int main(int argc, char **argv)
{
	int ret = kgost_xml_signer_new(&signer, &err);

	if (!ret)
		ret = kgost_verifier_new(&verifier, &err);
	for (int i = 1; i < argc && !ret; i++) {
		char *value = strchr(argv[i], '=');

		if (value)
			*value++ = '\0';
		ret = call(argv[i], value);
	}
	if (ret)
		fprintf(stderr, "%s: %s\n",
			kgost_failure_name(kgost_error_failure(&err)),
			err.message);
	kgost_certs_free(&certs);
	kgost_verifier_free(verifier);
	kgost_xml_signer_free(signer);
	return ret != 0;
}
