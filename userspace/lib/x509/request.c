// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Parsing and checking a certification request (RFC 2986). */
#include "userspace/lib/x509/request.h"

#include <stdlib.h>

#include "userspace/lib/x509/extension.h"
#include "userspace/lib/x509/trust.h"

static int read_attribute(struct kgost_request *request, struct ber *list,
			  struct kgost_error *err)
{
	struct ber attribute = kg_ber_get(list, BER_SEQUENCE, "attribute");
	struct ber type = kg_ber_get(&attribute, BER_OID, "attribute type");
	struct ber values = kg_ber_get(&attribute, BER_SET, "attribute values");
	enum kg_oid id = kg_ber_oid(&type);
	struct ber extensions;

	kg_ber_end(&attribute);
	/*
	 * Windows may write both attributes. The standard one takes precedence.
	 */
	if (id != KG_OID_EXTENSION_REQUEST &&
	    (id != KG_OID_MS_EXTENSION_REQUEST || request->extensions.len))
		return 0;
	extensions = kg_ber_get(&values, BER_SEQUENCE, "extensionRequest");
	request->extensions = kg_contents(&extensions);
	return kg_extensions_check(extensions, err);
}

static int read_info(struct kg_signed *outer, struct ber *info,
		     struct kgost_error *err)
{
	struct kgost_request *request =
		container_of(outer, struct kgost_request, outer);
	struct ber version = kg_ber_get(info, BER_INTEGER, "version");
	struct ber list;
	int ret;

	kg_ber_uint(&version, 0);
	ret = kg_subject_read(&request->subject, info, err);
	list = kg_ber_optional(info, BER_CONTEXT(0), "attributes");
	while (!ret && kg_ber_more(&list))
		ret = read_attribute(request, &list, err);
	return ret;
}

int kgost_request_parse(struct kgost_request **request, const void *ber,
			size_t len, struct kgost_error *err)
{
	static const struct kg_signed_kind kind = { "request",
						    "certificationRequestInfo",
						    KGOST_CERT_MAX_SIZE,
						    read_info };
	int ret;

	*request = calloc(1, sizeof(**request));
	if (!*request)
		return kg_no_memory(err);
	ret = kg_signed_parse(&(*request)->outer, &kind, ber, len, err);
	if (ret) {
		kgost_request_free(*request);
		*request = NULL;
	}
	return ret;
}

void kgost_request_free(struct kgost_request *request)
{
	if (!request)
		return;
	kg_name_free(&request->subject.name);
	kg_signed_free(&request->outer);
	free(request);
}

int kgost_request_verify(const struct kgost_request *request,
			 struct kgost_error *err)
{
	struct kgost_key key;
	int ret = kg_subject_key(&request->subject, &key, err);

	if (!ret)
		ret = kg_signed_verify(&request->outer, &key, err);
	return kgost_fail_in(err, ret, "the request of '%s'",
			     kg_name_label(&request->subject.name));
}

int kgost_trust_verify_request(const struct kgost_trust *trust,
			       const struct kgost_request *request,
			       struct kgost_error *err)
{
	const int ret = kgost_request_verify(request, err);

	if (ret || !kg_trust_requires_signer(trust))
		return ret;
	kg_invalid(err, KGOST_FAILURE_UNTRUSTED,
		   "only a request: no CA has signed it");
	return kg_advise(err, KGOST_REMEDY_CHECK_REQUEST_ONLY, KGOST_INVALID);
}

void kgost_request_info(const struct kgost_request *request,
			struct kgost_x509_info *info)
{
	kg_signed_info(&request->outer, info);
	kg_subject_info(&request->subject, info);
	info->version = 1;
	info->extensions = request->extensions;
}
