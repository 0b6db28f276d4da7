// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Lists of certificates and of CRLs. */
#include <stdlib.h>

#include <kgost/x509.h>

#include "userspace/lib/base/memory.h"

int kgost_certs_add(struct kgost_certs *certs, const struct kgost_cert *cert,
		    struct kgost_error *err)
{
	struct kgost_cert **slot = kg_array_push(certs->cert, certs->count);

	if (!slot)
		return kg_no_memory(err);
	*slot = kgost_cert_ref(cert);
	return 0;
}

int kgost_certs_parse(struct kgost_certs *certs, const void *ber, size_t len,
		      struct kgost_error *err)
{
	struct kgost_cert *cert;
	int ret = kgost_cert_parse(&cert, ber, len, err);

	if (!ret)
		ret = kgost_certs_add(certs, cert, err);
	kgost_cert_free(cert);
	return ret;
}

void kgost_certs_free(struct kgost_certs *certs)
{
	for (size_t i = 0; i < certs->count; i++)
		kgost_cert_free(certs->cert[i]);
	free(certs->cert);
	*certs = (struct kgost_certs){ 0 };
}

int kgost_crls_add(struct kgost_crls *crls, const struct kgost_crl *crl,
		   struct kgost_error *err)
{
	struct kgost_crl **slot = kg_array_push(crls->crl, crls->count);

	if (!slot)
		return kg_no_memory(err);
	*slot = kgost_crl_ref(crl);
	return 0;
}

int kgost_crls_parse(struct kgost_crls *crls, const void *ber, size_t len,
		     struct kgost_error *err)
{
	struct kgost_crl *crl;
	int ret = kgost_crl_parse(&crl, ber, len, err);

	if (!ret)
		ret = kgost_crls_add(crls, crl, err);
	kgost_crl_free(crl);
	return ret;
}

void kgost_crls_free(struct kgost_crls *crls)
{
	for (size_t i = 0; i < crls->count; i++)
		kgost_crl_free(crls->crl[i]);
	free(crls->crl);
	*crls = (struct kgost_crls){ 0 };
}

void kgost_bundle_free(struct kgost_bundle *bundle)
{
	kgost_certs_free(&bundle->certs);
	kgost_crls_free(&bundle->crls);
}
