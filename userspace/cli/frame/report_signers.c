// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/report_signers.h"

#include <kgost/text.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/frame/print.h"

/* Of each signer, two things are shown: the signature, and the trust. */
struct outcome {
	enum kgost_state state;
	const struct kgost_error *why;
};

static struct outcome outcome_of(const struct kgost_signature *signature,
				 enum kgost_fact fact)
{
	return (struct outcome){ kgost_signature_state(signature, fact),
				 kgost_signature_fact_error(signature, fact) };
}

/* A signature is shown as valid only if its content is right too. */
static struct outcome validity_of(const struct kgost_signature *signature)
{
	const struct outcome content =
		outcome_of(signature, KGOST_FACT_CONTENT);

	return content.why ? content :
			     outcome_of(signature, KGOST_FACT_SIGNATURE);
}

static void print_outcome(int indent, const char *what, const char *good,
			  const char *bad, struct outcome outcome)
{
	const char *const words[] = { [KGOST_NOT_CHECKED] = "not checked",
				      [KGOST_PASSED] = good,
				      [KGOST_FAILED] = bad };
	struct cli_sentence sentence;

	cli_line("%*s%s: %s%s%s", indent, "", what, words[outcome.state],
		 outcome.why ? ": " : "",
		 outcome.why ? cli_explain(outcome.why, &sentence) : "");
}

static void print_signer(const struct kgost_signature *s, size_t number)
{
	const char *id = kgost_signature_field(s, KGOST_FIELD_ID);
	const struct kgost_cert *cert = kgost_signature_cert(s);
	const char *who = cert ? kgost_cert_subject(cert) : id;
	const int indent = 4 + 2 * kgost_signature_depth(s);
	char text[KGOST_TIME_TEXT_SIZE];
	int64_t time;

	if (kgost_signature_depth(s))
		cli_line("%*scountersigner: %s", indent - 2, "", who);
	else
		cli_line("  signer %zu: %s", number, who);
	if (cert)
		cli_line("%*scertificate: %s", indent, "", id);
	cli_line("%*stime: %s%s", indent, "",
		 kgost_signature_time(s, &time) ? kgost_time_text(text, time) :
						  "not stated",
		 kgost_signature_flags(s) & KGOST_SIGNATURE_HAS_TIMESTAMP ?
			 " (its time stamp is not checked)" :
			 "");
	cli_line("%*salgorithm: %s; digest %s", indent, "",
		 kgost_signature_field(s, KGOST_FIELD_ALGORITHM),
		 kgost_signature_field(s, KGOST_FIELD_DIGEST));
	print_outcome(indent, "signature", "valid", "INVALID", validity_of(s));
	print_outcome(indent, "trust", "trusted", "NOT TRUSTED",
		      outcome_of(s, KGOST_FACT_TRUST));
}

void cli_print_signers(const struct kgost_verdict *verdict)
{
	const struct kgost_signature *signature;
	size_t number = 0;

	for (size_t i = 0; (signature = kgost_verdict_signature_at(verdict, i));
	     i++) {
		number += !kgost_signature_depth(signature);
		print_signer(signature, number);
	}
}

static void set_outcome(json_t *tree, const char *key, const char *reason_key,
			struct outcome outcome)
{
	struct cli_sentence sentence;

	json_object_set_new(tree, key,
			    outcome.state == KGOST_NOT_CHECKED ?
				    json_null() :
				    json_boolean(outcome.state ==
						 KGOST_PASSED));
	if (outcome.why)
		cli_json_set_text(tree, reason_key,
				  cli_explain(outcome.why, &sentence));
}

static json_t *json_signer(const struct kgost_signature *s)
{
	const unsigned int flags = kgost_signature_flags(s);
	struct kgost_cms_signature stated = {
		.id = kgost_signature_field(s, KGOST_FIELD_ID),
		.cert = kgost_signature_cert(s),
		.algorithm = kgost_signature_field(s, KGOST_FIELD_ALGORITHM),
		.digest = kgost_signature_field(s, KGOST_FIELD_DIGEST),
		.has_attributes = flags & KGOST_SIGNATURE_HAS_ATTRIBUTES,
		.names_cert = flags & KGOST_SIGNATURE_CADES_BES,
		.has_timestamp = flags & KGOST_SIGNATURE_HAS_TIMESTAMP,
	};
	json_t *tree;

	stated.has_time = kgost_signature_time(s, &stated.time);
	tree = cli_describe_signer(&stated);
	set_outcome(tree, "signature_valid", "signature_reason",
		    validity_of(s));
	set_outcome(tree, "trusted", "trust_reason",
		    outcome_of(s, KGOST_FACT_TRUST));
	return tree;
}

json_t *cli_json_signers(const struct kgost_verdict *verdict)
{
	const struct kgost_signature *signature;
	json_t *signers = json_array();

	for (size_t i = 0; (signature = kgost_verdict_signature_at(verdict, i));
	     i++)
		cli_json_add_signer(signers, kgost_signature_depth(signature),
				    json_signer(signature));
	return signers;
}
