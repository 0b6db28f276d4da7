// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdlib.h>
#include <time.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/issuing.h"
#include "userspace/cli/options/signer.h"

#define SECONDS_PER_DAY 86400
#define DEFAULT_DAYS 30

/* The parameters, and what they point to. */
struct crl_plan {
	struct kgost_crl_params params;
	/* Every change gets its time and its reason from here. */
	struct kgost_revocation common;
	struct kgost_crls previous;
	struct kgost_certs revoked;
	struct kgost_revocation *changes;
	struct kgost_buf *serials; /* one for each change */
};

static int read_times(const struct cli_args *args, struct crl_plan *plan)
{
	struct kgost_crl_params *params = &plan->params;
	uint64_t days = DEFAULT_DAYS;

	if (cli_flag(args, "days") && cli_flag(args, "next-update"))
		return cli_usage(args,
				 "give --days or --next-update, not both");
	params->this_update = time(NULL);
	if (cli_time(args, "this-update", &params->this_update) ||
	    cli_number(args, "days", 1, CLI_MAX_DAYS, &days))
		return EXIT_TROUBLE;
	params->next_update =
		params->this_update + (int64_t)days * SECONDS_PER_DAY;
	plan->common.time = params->this_update;
	if (cli_time(args, "next-update", &params->next_update))
		return EXIT_TROUBLE;
	return cli_time(args, "revoked-at", &plan->common.time);
}

static int read_previous(const char *path, struct crl_plan *plan)
{
	struct kgost_error err;

	if (kgost_crls_load(&plan->previous, path, &err))
		return cli_fail(path, &err);
	plan->params.previous = plan->previous.crl[0];
	if (plan->previous.count == 1)
		return 0;
	cli_note("%s: this holds several CRLs; give only the last one", path);
	return EXIT_TROUBLE;
}

static int read_options(const struct cli_args *args, struct crl_plan *plan)
{
	const char *reason = cli_value(args, "reason");
	const char *from = cli_value(args, "from");
	struct cli_sentence sentence;
	struct kgost_error err;

	if (reason && kgost_reason_find(reason, &plan->common.reason, &err))
		return cli_usage(args, "--reason: %s",
				 cli_explain(&err, &sentence));
	if (read_times(args, plan) ||
	    cli_number(args, "number", 1, UINT64_MAX, &plan->params.number) ||
	    (from && read_previous(from, plan)))
		return EXIT_TROUBLE;
	return cli_certs(args, "revoke", &plan->revoked);
}

static void add_change(struct crl_plan *plan, struct kgost_bytes serial)
{
	struct kgost_revocation *change = &plan->changes[plan->params.count++];

	*change = plan->common;
	change->serial = serial;
}

/* If another CA issued @cert, its serial number would revoke an unrelated one. */
static int add_cert(struct crl_plan *plan, const struct kgost_cert *cert,
		    const struct kgost_cert *ca)
{
	struct kgost_cert *issuer = (struct kgost_cert *)ca;
	const struct kgost_bundle issuers = { .certs = { &issuer, 1 } };

	/* The file may hold the CA's own certificate too, which is not revoked. */
	if (kgost_cert_same(cert, ca) && plan->revoked.count > 1)
		return 0;
	if (!kgost_name_equal(kgost_cert_issuer_der(cert),
			      kgost_cert_subject_der(ca)) ||
	    kgost_cert_check_signature(cert, NULL, &issuers, NULL)) {
		cli_note("'%s' was not issued by '%s', which cannot revoke it",
			 kgost_cert_label(cert), kgost_cert_label(ca));
		return EXIT_TROUBLE;
	}
	add_change(plan, kgost_cert_serial(cert));
	return 0;
}

static int list_changes(const struct cli_args *args, struct crl_plan *plan,
			const struct kgost_cert *ca)
{
	const char *const *hex = cli_values(args, "revoke-serial");
	size_t capacity = plan->revoked.count + 1;
	int status = 0;

	for (size_t i = 0; hex[i]; i++)
		capacity++;
	plan->changes = calloc(capacity, sizeof(*plan->changes));
	plan->serials = calloc(capacity, sizeof(*plan->serials));
	plan->params.changes = plan->changes;
	if (!plan->changes || !plan->serials)
		return cli_out_of_memory();
	for (size_t i = 0; !status && hex[i]; i++) {
		struct kgost_buf *serial = &plan->serials[i];

		status = cli_serial(args, "revoke-serial", hex[i], serial);
		add_change(plan,
			   (struct kgost_bytes){ serial->data, serial->len });
	}
	for (size_t i = 0; !status && i < plan->revoked.count; i++)
		status = add_cert(plan, plan->revoked.cert[i], ca);
	return status;
}

static void free_plan(struct crl_plan *plan)
{
	for (size_t i = 0; i < plan->params.count; i++)
		kgost_buf_free(&plan->serials[i]);
	free(plan->serials);
	free(plan->changes);
	kgost_certs_free(&plan->revoked);
	kgost_crls_free(&plan->previous);
}

static int run(const struct cli_args *args)
{
	struct cli_signer signer = { 0 };
	struct kgost_buf der = { 0 };
	struct crl_plan plan = { 0 };
	struct kgost_issuer issuer;
	struct kgost_error err;
	int status = read_options(args, &plan);

	if (!status)
		status = cli_issuer_load(args, &signer, &issuer);
	if (!status)
		status = list_changes(args, &plan, issuer.cert);
	if (!status && kgost_crl_issue(&plan.params, &issuer, &der, &err))
		status = cli_fail(NULL, &err);
	if (!status)
		status = cli_write_issued(args, "X509 CRL", &der);
	kgost_buf_free(&der);
	cli_signer_free(&signer);
	free_plan(&plan);
	return status;
}

COMMAND(crl_issue) = {
	.name = "crl issue",
	.summary = "issue a certificate revocation list",
	.details =
		"--key and --cert are the CA's. The last CRL is the CA's only record: give it\n"
		"with --from, and its entries carry over and the number goes up by one.\n"
		"\n"
		"The reasons are unspecified, keyCompromise, cACompromise, affiliationChanged,\n"
		"superseded, cessationOfOperation, privilegeWithdrawn, aACompromise and\n"
		"certificateHold; removeFromCRL ends a hold.",
	/* clang-format off */
	.options = OPTIONS(
		OPT_ISSUER,
		{ "from", "CRL", .help = "the CA's last CRL" },
		{ "revoke", "CERT", "revoke this certificate", .repeatable = true },
		{ "revoke-serial", "HEX", "revoke this serial number",
		  .repeatable = true },
		{ "reason", "NAME", .help = "why these are revoked" },
		{ "revoked-at", "TIME", .help = "since when; the default is "
		  "--this-update" },
		{ "this-update", "TIME", .help = "the CRL's date; the default is now" },
		{ "next-update", "TIME", .help = "when the next is due" },
		{ "days", "N", .help = "the next is due in N days; the default is 30" },
		{ "number", "N", .help = "the CRL's number" },
		OPT_ISSUED_OUTPUT),
	/* clang-format on */
	.example =
		"kgost crl issue --key ca.key --cert ca.crt -o ca.crl\n"
		"kgost crl issue --key ca.key --cert ca.crt --from ca.crl --revoke old.crt -o ca.crl",
	.run = run,
};
