// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "tests/fuzz/x509.h"
#include "userspace/lib/x509/crl.h"

static const struct kgost_cert *leaf(void)
{
	static const char *const urls[] = { "http://ca.example/crl", NULL };
	static const struct kgost_cert *cert;
	const struct kgost_cert_params params = { .subject = "CN=Leaf",
						  .crl_urls = urls };

	if (!cert)
		cert = fuzz_cert(fuzz_ca(), params);
	return cert;
}

static void judge(struct kgost_crl *crl)
{
	const struct kgost_bundle extra = { .crls = { &crl, 1 } };
	struct kgost_trust *trust = fuzz_trust(fuzz_ca()->cert);
	const struct kgost_revocation change = { kgost_cert_serial(leaf()),
						 FUZZ_TIME,
						 KGOST_REASON_UNSPECIFIED };
	const struct kgost_crl_params next = {
		.previous = crl,
		.changes = &change,
		.count = 1,
	};
	struct kgost_buf der = { 0 };
	struct kgost_crl *issued = NULL;
	struct kgost_error err;

	kgost_trust_verify_crl(trust, crl, NULL, NULL, &err);
	kgost_trust_verify(trust, leaf(), KGOST_PURPOSE_ANY, &extra, NULL,
			   &err);
	fuzz_require(!kgost_trust_add_crls(trust, &extra.crls, NULL));
	kgost_trust_verify(trust, leaf(), KGOST_PURPOSE_ANY, NULL, NULL, &err);
	kgost_trust_free(trust);
	if (!kgost_crl_issue(&next, fuzz_ca(), &der, &err))
		fuzz_require(
			!kgost_crl_parse(&issued, der.data, der.len, &err));
	kgost_crl_free(issued);
	kgost_buf_free(&der);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct kgost_crl *crl, *genuine;
	struct kgost_x509_info info;
	struct kgost_buf der = { 0 };
	struct kg_crl_entry entry;
	struct kgost_error err;

	if (kgost_crl_parse(&crl, data, size, &err))
		return 0;
	kgost_crl_info(crl, &info);
	fuzz_inspect(&info);
	for (size_t i = 0; i < kgost_crl_count(crl); i++)
		fuzz_require(kg_crl_find(crl, kgost_crl_entry(crl, i).serial,
					 &entry));
	fuzz_sign(&crl->outer, &der);
	if (!kgost_crl_parse(&genuine, der.data, der.len, &err))
		judge(genuine);
	kgost_crl_free(genuine);
	kgost_crl_free(crl);
	kgost_buf_free(&der);
	return 0;
}
