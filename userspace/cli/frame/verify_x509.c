// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/verify_x509.h"

#include <stdio.h>

#include "userspace/cli/options/files.h"
#include "userspace/cli/frame/print.h"

struct job {
	const struct cli_x509_check *check;
	struct kgost_bundle bundle; /* the file's own */
	struct kgost_certs chain; /* of the first object */
	size_t requests;
	char note[128];
	struct kgost_error err;
};

static bool is_among(const struct kgost_cert *cert,
		     const struct kgost_certs *certs)
{
	for (size_t i = 0; i < certs->count; i++)
		if (kgost_cert_same(cert, certs->cert[i]))
			return true;
	return false;
}

static int verify_cert(struct job *job, const struct kgost_cert *cert)
{
	const struct kgost_trust *trust = job->check->trust;
	struct kgost_certs *chain = job->chain.count ? NULL : &job->chain;
	int ret = 0;

	if (is_among(cert, &job->chain))
		return 0;
	/* An anchor needs no signature, but one asking about it wants to know. */
	if (kgost_trust_no_chain(trust) || kgost_cert_claims_self(cert))
		ret = kgost_cert_check_signature(cert, trust, &job->bundle,
						 &job->err);
	if (!ret && kgost_trust_no_chain(trust) && job->check->purpose)
		ret = kgost_cert_allows(cert, job->check->purpose, &job->err);
	return ret   ?:
		       kgost_trust_verify(trust, cert, job->check->purpose,
					  &job->bundle, chain, &job->err);
}

static int verify_request(struct job *job, const struct kgost_buf *ber)
{
	struct kgost_request *request;
	int ret = kgost_request_parse(&request, ber->data, ber->len, &job->err);

	ret = ret   ?:
		      kgost_trust_verify_request(job->check->trust, request,
						 &job->err);
	kgost_request_free(request);
	job->requests++;
	return ret;
}

static int verify_all(struct job *job, const struct kgost_objects *objects)
{
	const unsigned int kinds = job->check->kinds;
	const struct kgost_bundle *own = &job->bundle;
	size_t certs, crls;
	int ret = 0;

	for (size_t i = 0; !ret && i < objects->count; i++) {
		const struct kgost_object *object = &objects->object[i];

		if (object->kind == KGOST_KIND_REQUEST && kinds & CLI_CERTS)
			ret = verify_request(job, &object->ber);
		else
			ret = kgost_bundle_add(&job->bundle, object, &job->err);
	}
	certs = kinds & CLI_CERTS ? own->certs.count : 0;
	crls = kinds & CLI_CRLS ? own->crls.count : 0;
	for (size_t i = 0; !ret && i < certs; i++)
		ret = verify_cert(job, own->certs.cert[i]);
	for (size_t i = 0; !ret && i < crls; i++)
		ret = kgost_trust_verify_crl(
			job->check->trust, own->crls.crl[i], own,
			job->chain.count ? NULL : &job->chain, &job->err);
	if (ret || certs || crls || job->requests)
		return ret;
	return kgost_wrong_kind(objects->object[0].kind,
				kinds & CLI_CERTS ? "a certificate" : "a CRL",
				&job->err);
}

static const char *note(struct job *job, const struct kgost_objects *in)
{
	const char *caveat = cli_trust_note(job->check->trust);

	if (in->count == job->requests)
		return "a request, signed with its own key";
	if (!job->check->name_kind)
		return caveat;
	snprintf(job->note, sizeof(job->note), "%s%s%s",
		 kgost_kind_name(in->object[0].kind), caveat ? "; " : "",
		 caveat ?: "");
	return job->note;
}

int cli_verify_x509(const struct cli_x509_check *check, const char *path,
		    const struct kgost_objects *objects)
{
	struct job job = { .check = check };
	const int ret = verify_all(&job, objects);
	const int status = cli_report(check->args, path, ret,
				      note(&job, objects), &job.err);

	if (!ret && cli_flag(check->args, "verbose") &&
	    !cli_flag(check->args, "json"))
		for (size_t i = 0; i < job.chain.count; i++)
			cli_line("  %zu: %s", i,
				 kgost_cert_subject(job.chain.cert[i]));
	kgost_certs_free(&job.chain);
	kgost_bundle_free(&job.bundle);
	return status;
}

static int verify_file(const struct cli_x509_check *check, const char *path)
{
	struct kgost_objects objects = { 0 };
	struct kgost_error err;
	const int status = kgost_objects_load(&objects, path, &err) ?
				   cli_fail(path, &err) :
				   cli_verify_x509(check, path, &objects);

	kgost_objects_free(&objects);
	return status;
}

int cli_verify_x509_files(const struct cli_args *args, unsigned int kinds,
			  enum kgost_purpose purpose)
{
	struct cli_x509_check check = { .args = args,
					.kinds = kinds,
					.purpose = purpose };
	struct kgost_trust *trust;
	int status = cli_trust(args, &trust);

	if (status)
		return status;
	check.trust = trust;
	for (size_t i = 0; i < args->operands; i++) {
		status = cli_worst(status,
				   verify_file(&check, args->operand[i]));
		cli_progress(i + 1, args->operands);
	}
	kgost_trust_free(trust);
	return status;
}
