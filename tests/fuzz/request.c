// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "tests/fuzz/x509.h"
#include "userspace/lib/x509/request.h"

static void issue(struct kgost_request *request)
{
	const int64_t start = FUZZ_TIME;
	const struct kgost_cert_params params = { .not_before = &start };
	struct kgost_buf der = { 0 };
	struct kgost_cert *cert = NULL;
	struct kgost_error err;

	/* The CA has signed it again, so it must pass for the CA's own. */
	request->subject.key = *fuzz_ca()->key;
	if (!kgost_cert_issue_request(&params, request, fuzz_ca(), &der, &err))
		fuzz_require(!kgost_cert_parse(&cert, der.data, der.len, &err));
	kgost_cert_free(cert);
	kgost_buf_free(&der);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct kgost_request *request, *genuine;
	struct kgost_x509_info info;
	struct kgost_buf der = { 0 };
	struct kgost_error err;

	if (kgost_request_parse(&request, data, size, &err))
		return 0;
	kgost_request_info(request, &info);
	fuzz_inspect(&info);
	kgost_request_verify(request, &err);
	fuzz_sign(&request->outer, &der);
	if (!kgost_request_parse(&genuine, der.data, der.len, &err))
		issue(genuine);
	kgost_request_free(genuine);
	kgost_request_free(request);
	kgost_buf_free(&der);
	return 0;
}
