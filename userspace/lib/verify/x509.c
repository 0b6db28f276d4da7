// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The verdict on a file of certificates, requests or CRLs. */
#include "userspace/lib/verify/formats.h"

struct job {
	const struct kgost_trust *trust;
	enum kgost_purpose purpose;
	bool wants_certs, wants_crls;
	struct kgost_bundle bundle; /* the file's own */
	struct kgost_certs *chain; /* of the first object */
	size_t requests;
};

static bool is_among(const struct kgost_cert *cert,
		     const struct kgost_certs *certs)
{
	for (size_t i = 0; i < certs->count; i++)
		if (kgost_cert_same(cert, certs->cert[i]))
			return true;
	return false;
}

/* Where to keep a chain, or NULL once the first has been kept. */
static struct kgost_certs *chain_to_fill(const struct job *job)
{
	return job->chain->count ? NULL : job->chain;
}

static int verify_cert(struct job *job, const struct kgost_cert *cert,
		       struct kgost_error *err)
{
	const struct kgost_trust *trust = job->trust;
	int ret = 0;

	if (is_among(cert, job->chain))
		return 0;
	/* A chain does not check its anchor's signature, but this user asks for it. */
	if (trust->no_chain || kgost_cert_claims_self(cert))
		ret = kgost_cert_check_signature(cert, trust, &job->bundle,
						 err);
	if (!ret && trust->no_chain && job->purpose)
		ret = kgost_cert_allows(cert, job->purpose, err);
	if (ret)
		return ret;
	return kgost_trust_verify(trust, cert, job->purpose, &job->bundle,
				  chain_to_fill(job), err);
}

static int verify_request(struct job *job, const struct kgost_buf *ber,
			  struct kgost_error *err)
{
	struct kgost_request *request;
	int ret = kgost_request_parse(&request, ber->data, ber->len, err);

	if (!ret)
		ret = kgost_trust_verify_request(job->trust, request, err);
	kgost_request_free(request);
	job->requests++;
	return ret;
}

static int verify_all(struct job *job, const struct kgost_objects *objects,
		      struct kgost_error *err)
{
	const struct kgost_bundle *own = &job->bundle;
	size_t certs, crls;
	int ret = 0;

	for (size_t i = 0; !ret && i < objects->count; i++) {
		const struct kgost_object *object = &objects->object[i];

		if (object->kind == KGOST_KIND_REQUEST && job->wants_certs)
			ret = verify_request(job, &object->ber, err);
		else
			ret = kgost_bundle_add(&job->bundle, object, err);
	}
	certs = job->wants_certs ? own->certs.count : 0;
	crls = job->wants_crls ? own->crls.count : 0;
	for (size_t i = 0; !ret && i < certs; i++)
		ret = verify_cert(job, own->certs.cert[i], err);
	for (size_t i = 0; !ret && i < crls; i++)
		ret = kgost_trust_verify_crl(job->trust, own->crls.crl[i], own,
					     chain_to_fill(job), err);
	if (ret || certs || crls || job->requests)
		return ret;
	return kgost_wrong_kind(objects->object[0].kind,
				job->wants_certs ? "a certificate" : "a CRL",
				err);
}

void kg_verify_x509(struct kg_check *check, const struct kgost_objects *objects,
		    enum kgost_format format)
{
	struct kgost_verdict verdict = { .format = format,
					 .kind = objects->object[0].kind };
	struct job job = {
		.trust = &check->trust,
		.purpose = check->verifier->purpose,
		.wants_certs = format != KGOST_FORMAT_CRLS,
		.wants_crls = format != KGOST_FORMAT_CERTIFICATES,
		.chain = &verdict.chain,
	};
	struct kgost_error err;
	int ret = kg_check_demands(check, KGOST_KIND_CERTIFICATE, &err);

	if (!ret)
		ret = verify_all(&job, objects, &err);
	if (format == KGOST_FORMAT_ANY)
		verdict.format = verdict.kind == KGOST_KIND_CRL ?
					 KGOST_FORMAT_CRLS :
					 KGOST_FORMAT_CERTIFICATES;
	if (ret)
		kgost_certs_free(&verdict.chain);
	if (objects->count == job.requests)
		kg_verdict_add_note(&verdict, KGOST_NOTE_REQUEST_ONLY,
				    "a request, signed with its own key");
	else
		kg_verdict_note_trust(&verdict, job.trust);
	kgost_bundle_free(&job.bundle);
	kg_check_add(check, &verdict, ret, &err);
}
