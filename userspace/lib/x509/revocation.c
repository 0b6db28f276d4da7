// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Checking whether a certificate is revoked (RFC 5280, 6.3). */
#include <stdlib.h>
#include <time.h>

#include <kgost/text.h>

#include "userspace/lib/x509/crl.h"
#include "userspace/lib/x509/path.h"

/* The status of one certificate, according to the CRLs examined so far. */
struct status {
	const struct kgost_cert *cert, *issuer;
	const struct kgost_key *issuer_key;
	s64 time;

	/*
	 * A hold can be lifted, so the newest CRL decides whether there is one.
	 */
	const struct kgost_crl *newest;
	bool held;
	s64 held_from;

	bool covered;
	struct kgost_error why_uncovered; /* valid if its code is not 0 */
};

int kg_crl_check_use(const struct kgost_crl *crl,
		     const struct kgost_cert *issuer, struct kgost_error *err)
{
	char label[KGOST_LABEL_SIZE];

	if (!crl->unenforced.len)
		return kg_cert_may_sign_crls(issuer, err);
	kg_oid_label(label, crl->unenforced);
	return kg_invalid(
		err, KGOST_FAILURE_UNTRUSTED,
		"the CRL of '%s' has the critical extension %s, which kgost does not enforce",
		kg_name_label(&crl->issuer), label);
}

int kg_crl_check_dates(const struct kgost_crl *crl, s64 time,
		       struct kgost_error *err)
{
	char text[KGOST_TIME_TEXT_SIZE];

	if (time == KGOST_TIME_ANY)
		return 0;
	if (time < crl->this_update)
		return kg_invalid(err, KGOST_FAILURE_NOT_YET_VALID,
				  "the CRL of '%s' is not valid until %s",
				  kg_name_label(&crl->issuer),
				  kgost_time_text(text, crl->this_update));
	if (time > crl->next_update) {
		kg_invalid(err, KGOST_FAILURE_EXPIRED,
			   "the CRL of '%s' expired at %s",
			   kg_name_label(&crl->issuer),
			   kgost_time_text(text, crl->next_update));
		return kg_advise(err, KGOST_REMEDY_RENEW_CRL, KGOST_INVALID);
	}
	return 0;
}

/*
 * A CRL issued after the time of verification is accepted too, provided that
 * the certificate had not expired by then: an expired one may be dropped from
 * CRLs.
 */
static int check_current(const struct status *status,
			 const struct kgost_crl *crl, struct kgost_error *err)
{
	if (status->time < crl->this_update && crl->this_update <= time(NULL) &&
	    crl->this_update <= status->cert->not_after)
		return 0;
	return kg_crl_check_dates(crl, status->time, err);
}

/* Real CRLs have two or three names. The limit keeps the comparison linear. */
#define MAX_POINT_NAMES 64

static bool has_name(struct kgost_bytes names, const struct ber *wanted)
{
	struct ber_doc doc;
	struct ber in = kg_bytes_open(&doc, names);

	for (int i = 0; i < MAX_POINT_NAMES && kg_ber_more(&in); i++) {
		struct ber name = kg_ber_any(&in, "fullName");

		if (kg_ber_ok(&in) && kg_ber_same(&name, wanted))
			return true;
	}
	return false;
}

/*
 * Whether one of @names is a distribution point of @cert. A certificate without
 * distribution points matches any names.
 */
static bool has_distribution_point(const struct kgost_cert *cert,
				   struct kgost_bytes names)
{
	struct kgost_bytes value =
		kg_extension_find(cert->extensions, KG_OID_CRL_POINTS);
	struct ber_doc doc;
	struct ber in = kg_bytes_open(&doc, value);
	struct ber points =
		kg_ber_get(&in, BER_SEQUENCE, "cRLDistributionPoints");

	while (kg_ber_more(&points)) {
		struct ber own = kg_distribution_point_read(&points);

		while (kg_ber_more(&own)) {
			struct ber name = kg_ber_any(&own, "fullName");

			if (kg_ber_ok(&own) && has_name(names, &name))
				return true;
		}
	}
	return !value.len;
}

/*
 * Returns why @cert is outside the scope of @crl, or NULL (RFC 5280, 6.3.3
 * (b)). Absence from such a CRL does not show that a certificate is valid.
 */
static const char *out_of_scope(const struct kgost_crl *crl,
				const struct kgost_cert *cert)
{
	const struct kg_scope *scope = &crl->scope;

	if (crl->is_delta)
		return "is a delta CRL";
	if (scope->only_some_reasons)
		return "is for some reasons only";
	if (scope->only_attributes ||
	    (cert->basic.ca ? scope->only_users : scope->only_cas))
		return "is for another kind of certificate";
	if (scope->named && !has_distribution_point(cert, scope->names))
		return "is for another distribution point";
	return NULL;
}

static int revoked(const struct kgost_cert *cert, s64 time, unsigned int reason,
		   struct kgost_error *err)
{
	char text[KGOST_TIME_TEXT_SIZE];

	return kg_cert_fail(err, KGOST_FAILURE_REVOKED, cert,
			    "was revoked at %s (%s)",
			    kgost_time_text(text, time),
			    kgost_reason_name(reason));
}

static bool is_newer(const struct kgost_crl *a, const struct kgost_crl *b)
{
	if (a->this_update != b->this_update)
		return a->this_update > b->this_update;
	return kg_number_compare(a->number, b->number) > 0;
}

/*
 * Updates @status from @crl, whose signature has been verified. @entry is NULL
 * if the CRL does not list the certificate.
 */
static int apply_crl(struct status *status, const struct kgost_crl *crl,
		     const struct kg_crl_entry *entry, struct kgost_error *err)
{
	bool any_time = status->time == KGOST_TIME_ANY;
	bool listed = entry &&
		      entry->revocation.reason !=
			      KGOST_REASON_REMOVE_FROM_CRL &&
		      (any_time || entry->invalid_from <= status->time);

	if (listed && entry->revocation.reason != KGOST_REASON_HOLD)
		return revoked(status->cert, entry->revocation.time,
			       entry->revocation.reason, err);
	/* A CRL issued after the time of verification cannot lift a hold. */
	if (!listed && !any_time && crl->this_update > status->time)
		return 0;
	if (!status->newest || is_newer(crl, status->newest)) {
		status->newest = crl;
		status->held = listed;
		status->held_from = listed ? entry->revocation.time : 0;
	}
	return 0;
}

static bool is_from_issuer(const struct status *status,
			   const struct kgost_crl *crl)
{
	return kg_name_matches(&crl->issuer, &status->cert->issuer);
}

/*
 * Applies a CRL from the trust store. A bad signature on it is an error if its
 * key identifier is that of the issuer.
 */
static int apply_trusted_crl(struct status *status, const struct kgost_crl *crl,
			     struct kgost_error *err)
{
	bool key_id_matches =
		kg_key_id_may_match(crl->authority_key_id, status->issuer);
	struct kg_crl_entry entry;
	struct kgost_error why;
	const char *excluded;
	bool listed;
	int ret = kg_crl_check_signature(crl, status->issuer_key, &why);

	if (ret == KGOST_INVALID && !key_id_matches)
		return 0;
	/*
	 * Without key identifiers, it may come from another CA of the same
	 * name.
	 */
	if (ret == KGOST_INVALID &&
	    !(crl->authority_key_id.len && status->issuer->key_id.len)) {
		status->why_uncovered = why;
		return 0;
	}
	if (!ret)
		ret = kg_crl_check_use(crl, status->issuer, &why);
	if (ret == KGOST_INVALID)
		kg_classify(&why, KGOST_FAILURE_REVOCATION_UNKNOWN, ret);
	if (ret)
		return kg_fail_with(err, &why);

	excluded = out_of_scope(crl, status->cert);
	if (excluded)
		kg_invalid(&status->why_uncovered,
			   KGOST_FAILURE_REVOCATION_UNKNOWN,
			   "the CRL of '%s' %s", kg_name_label(&crl->issuer),
			   excluded);
	else if (!check_current(status, crl, &status->why_uncovered))
		status->covered = true;
	listed = kg_crl_find(crl, status->cert->serial, &entry);
	if (excluded && !listed)
		return 0;
	return apply_crl(status, crl, listed ? &entry : NULL, err);
}

/* A CRL from the message may revoke, but never proves validity. */
static int apply_message_crl(struct status *status, const struct kgost_crl *crl,
			     unsigned int *steps, struct kgost_error *err)
{
	struct kg_crl_entry entry;
	int ret;

	if (!kg_crl_find(crl, status->cert->serial, &entry))
		return 0;
	ret = kg_path_step(steps, err);
	if (ret || kg_crl_check_use(crl, status->issuer, NULL) ||
	    kg_crl_check_signature(crl, status->issuer_key, NULL))
		return ret;
	return apply_crl(status, crl, &entry, err);
}

static int not_covered(const struct status *status, struct kgost_error *err)
{
	struct kgost_bytes url = kg_cert_crl_url(status->cert);

	if (status->why_uncovered.code) {
		kg_fail_with(err, &status->why_uncovered);
		kg_classify(err, KGOST_FAILURE_REVOCATION_UNKNOWN,
			    KGOST_INVALID);
		return kgost_fail_in(err, KGOST_INVALID,
				     "'%s' cannot be checked for revocation",
				     kgost_cert_label(status->cert));
	}
	return kg_cert_fail(
		err, KGOST_FAILURE_REVOCATION_UNKNOWN, status->cert,
		"cannot be checked for revocation: no CRL of '%s' was given%s%.*s",
		kgost_cert_label(status->issuer),
		url.len ? "; get it from " : "", (int)url.len,
		url.len ? (const char *)url.data : "");
}

int kg_revocation_check(struct kg_search *search, size_t index,
			struct kgost_error *unknown, struct kgost_error *err)
{
	const struct kgost_crls *own = &search->sources.trust->crls;
	const struct kgost_crls *extra = &search->sources.extra->crls;
	struct status status = {
		.cert = search->path.cert[index],
		.issuer = search->path.cert[index + 1],
		.issuer_key = &search->path.key[index + 1],
		.time = search->sources.trust->time,
	};
	int ret = 0;

	for (size_t i = 0; !ret && i < own->count; i++)
		if (is_from_issuer(&status, own->crl[i]))
			ret = apply_trusted_crl(&status, own->crl[i], err);
	for (size_t i = 0; !ret && i < extra->count; i++)
		if (is_from_issuer(&status, extra->crl[i]))
			ret = apply_message_crl(&status, extra->crl[i],
						&search->steps, err);
	if (ret)
		return ret;
	if (status.held)
		return revoked(status.cert, status.held_from, KGOST_REASON_HOLD,
			       err);
	/*
	 * If the store has CRLs, one must cover the first certificate. A CA
	 * above it needs none, unless its issuer's CRL was given and is
	 * unusable.
	 */
	if (!status.covered && !unknown->code &&
	    (index ? status.why_uncovered.code : own->count))
		not_covered(&status, unknown);
	return 0;
}

/* Leaves @status->issuer NULL if the certificate's issuer is not at hand. */
static int find_issuer(struct kg_search *search, struct status *status,
		       struct kgost_key *key, struct kgost_error *err)
{
	struct kg_candidates found;
	int ret = kg_sources_find(&search->sources, &status->cert->issuer,
				  &found, &search->steps, err);

	for (size_t i = 0; !ret && !status->issuer && i < found.count; i++) {
		const struct kgost_cert *issuer = found.at[i].cert;

		ret = kg_path_step(&search->steps, err);
		if (ret || kg_subject_key(&issuer->subject, key, NULL) ||
		    kg_signed_verify(&status->cert->outer, key, NULL))
			continue;
		status->issuer = issuer;
		status->issuer_key = key;
	}
	free(found.at);
	return ret;
}

/*
 * Without the issuer's key the CRL's signature cannot be checked. The user gave the
 * CRL, and it can only revoke, so it is believed.
 */
static int apply_unchecked_crl(struct status *status,
			       const struct kgost_crl *crl,
			       struct kgost_error *err)
{
	const struct kgost_bytes key_id = status->cert->authority_key_id;
	struct kg_crl_entry entry;
	bool listed;

	if (key_id.len && crl->authority_key_id.len &&
	    !kg_bytes_equal(key_id, crl->authority_key_id))
		return 0;
	listed = kg_crl_find(crl, status->cert->serial, &entry);
	if (!listed && out_of_scope(crl, status->cert))
		return 0;
	return apply_crl(status, crl, listed ? &entry : NULL, err);
}

int kg_anchor_revocation_check(struct kg_search *search,
			       struct kgost_error *err)
{
	const struct kgost_crls *crls = &search->sources.trust->crls;
	struct status status = {
		.cert = search->path.cert[search->path.len - 1],
		.time = search->sources.trust->time,
	};
	struct kgost_key key;
	int ret;

	if (!crls->count || kgost_cert_claims_self(status.cert))
		return 0;
	ret = find_issuer(search, &status, &key, err);
	for (size_t i = 0; !ret && i < crls->count; i++) {
		if (!is_from_issuer(&status, crls->crl[i]))
			continue;
		if (status.issuer)
			ret = apply_trusted_crl(&status, crls->crl[i], err);
		else
			ret = apply_unchecked_crl(&status, crls->crl[i], err);
	}
	if (ret || !status.held)
		return ret;
	return revoked(status.cert, status.held_from, KGOST_REASON_HOLD, err);
}
