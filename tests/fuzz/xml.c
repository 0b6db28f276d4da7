// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Fuzzes verifying, inspecting and signing, through the public functions. */
#include <kgost/ca.h>
#include <kgost/xml.h>

#include "tests/fuzz/fuzz.h"

static const struct kgost_buf secret = { (uint8_t *)"0123456789abcdef", 16, 0 };
static struct kgost_verifier *verifier;
static struct kgost_xml_signer *signers[4];

/* SMEV 3 takes no HMAC, so it gets a key with a certificate. */
static void set_key(struct kgost_xml_signer *signer)
{
	const struct kgost_cert_params params = { .subject = "CN=Fuzz" };
	struct kgost_buf der = { 0 };
	struct kgost_cert *cert;
	struct kgost_key *key;

	fuzz_require(!kgost_key_generate(&key, KGOST_GENERATION_2012,
					 "tc26-256-a", NULL));
	fuzz_require(!kgost_cert_self(&params, key, &der, NULL));
	fuzz_require(!kgost_cert_parse(&cert, der.data, der.len, NULL));
	fuzz_require(!kgost_xml_signer_set_key(signer, key, cert, NULL, NULL));
	kgost_cert_free(cert);
	kgost_buf_free(&der);
	kgost_key_free(key);
}

static void set_up(void)
{
	static const enum kgost_xml_form forms[] = {
		KGOST_XML_ENVELOPED,
		KGOST_XML_ENVELOPING,
		KGOST_XML_SMEV3,
		KGOST_XML_WSS,
	};
	const struct kgost_cms_keys keys = { .secret = &secret };

	fuzz_require(!kgost_verifier_new(&verifier, NULL));
	kgost_verifier_set_no_chain(verifier, true);
	kgost_verifier_set_keys(verifier, &keys);
	for (size_t i = 0; i < 4; i++) {
		fuzz_require(!kgost_xml_signer_new(&signers[i], NULL));
		kgost_xml_signer_set_form(signers[i], forms[i]);
		if (forms[i] == KGOST_XML_SMEV3)
			set_key(signers[i]);
		else
			fuzz_require(!kgost_xml_signer_set_secret(
				signers[i], secret.data, secret.len, NULL));
	}
}

static int verify(const uint8_t *data, size_t size)
{
	struct kgost_buf content = { 0 };
	struct kgost_memory_source source;
	struct kgost_memory_sink sink;
	int ret;

	kgost_verifier_set_output(verifier,
				  kgost_memory_sink_init(&sink, &content));
	ret = kgost_xml_verify(verifier,
			       kgost_memory_source_init(&source, data, size),
			       NULL, NULL);
	fuzz_require(!ret || !content.len);
	kgost_buf_free(&content);
	return ret;
}

/*
 * Whether the input is a document that has neither a signature nor a template.
 */
static bool is_unsigned(const uint8_t *data, size_t size)
{
	struct kgost_memory_source source;
	struct kgost_xml_info *info;
	bool result;

	if (kgost_xml_inspect(
		    &info, kgost_memory_source_init(&source, data, size), NULL))
		return false;
	result = !kgost_xml_info_signature_at(info, 0);
	kgost_xml_info_free(info);
	return result;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const bool must_verify = is_unsigned(data, size);
	struct kgost_buf document = { 0 };
	struct kgost_memory_source source;
	struct kgost_memory_sink sink;
	int ret;

	if (!verifier)
		set_up();
	verify(data, size);
	ret = kgost_xml_sign(signers[size % 4],
			     kgost_memory_source_init(&source, data, size),
			     kgost_memory_sink_init(&sink, &document), NULL);
	if (!ret && must_verify)
		fuzz_require(!verify(document.data, document.len));
	kgost_buf_free(&document);
	return 0;
}
