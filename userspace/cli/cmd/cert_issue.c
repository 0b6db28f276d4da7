// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/issuing.h"
#include "userspace/cli/options/key.h"
#include "userspace/cli/options/signer.h"

/* What is to be certified. Only one of the two is set. */
struct applicant {
	struct kgost_request *request;
	struct kgost_key *key;
};

static int parse_applicant(struct applicant *applicant,
			   const struct kgost_objects *in,
			   struct kgost_error *err)
{
	const struct kgost_object *object = in->object;
	struct kgost_memory_source memory;

	for (size_t i = 0; i < in->count; i++)
		if (in->object[i].kind == KGOST_KIND_REQUEST)
			return kgost_request_parse(&applicant->request,
						   in->object[i].ber.data,
						   in->object[i].ber.len, err);
	if (object->kind != KGOST_KIND_PUBLIC_KEY)
		return kgost_wrong_kind(object->kind,
					"a request or a public key", err);
	kgost_memory_source_init(&memory, object->ber.data, object->ber.len);
	return kgost_key_read(&applicant->key, &memory.source, NULL, NULL, err);
}

static int load_applicant(const struct cli_args *args,
			  struct applicant *applicant)
{
	const char *path = args->operand[0];
	struct kgost_objects objects = { 0 };
	struct kgost_x509_info info;
	struct kgost_error err;
	int ret = kgost_objects_load(&objects, path, &err);

	if (!ret)
		ret = parse_applicant(applicant, &objects, &err);
	kgost_objects_free(&objects);
	if (ret)
		return cli_fail(path, &err);
	info.key = applicant->key;
	if (applicant->request)
		kgost_request_info(applicant->request, &info);
	return info.key ? cli_allow_key(args, path, info.key) : 0;
}

static int issue(const struct cli_args *args,
		 const struct kgost_cert_params *params,
		 const struct applicant *applicant,
		 const struct kgost_issuer *issuer)
{
	struct kgost_buf der = { 0 };
	struct kgost_error err;
	int ret, status;

	if (applicant->request)
		ret = kgost_cert_issue_request(params, applicant->request,
					       issuer, &der, &err);
	else
		ret = kgost_cert_issue(params, applicant->key, issuer, &der,
				       &err);
	if (!ret)
		status = cli_write_issued(args, "CERTIFICATE", &der);
	else if (ret == KGOST_ARGUMENT)
		status = cli_fail(NULL, &err);
	else
		status = cli_fail(args->operand[0], &err);
	kgost_buf_free(&der);
	return status;
}

static int run(const struct cli_args *args)
{
	struct applicant applicant = { 0 };
	struct cli_signer signer = { 0 };
	struct kgost_issuer issuer;
	struct cli_cert_params p;
	int status = cli_cert_params(args, &p);

	if (!status)
		status = load_applicant(args, &applicant);
	if (!status)
		status = cli_issuer_load(args, &signer, &issuer);
	if (!status)
		status = issue(args, &p.params, &applicant, &issuer);
	cli_signer_free(&signer);
	kgost_request_free(applicant.request);
	kgost_key_free(applicant.key);
	kgost_buf_free(&p.serial);
	return status;
}

COMMAND(cert_issue) = {
	.name = "cert issue",
	.summary = "issue a certificate for a request or a public key",
	.operands = "FILE",
	.details =
		"--key and --cert are the CA's. A request's signature is checked. Its subject,\n"
		"alternative names and sign tool are copied, unless options replace them, so\n"
		"read it first with 'kgost show'. What the key may do is set by --profile\n"
		"alone. A bare public key needs --subject.",
	.options = OPTIONS(OPT_ISSUER, OPT_SUBJECT(false), OPT_REQUESTED,
			   OPT_ISSUER_TERMS, OPT_ISSUED_OUTPUT),
	.example =
		"kgost cert issue --key ca.key --cert ca.crt --profile ima my.csr -o my.crt",
	.run = run,
};
