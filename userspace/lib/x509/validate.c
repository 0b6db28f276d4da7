// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Validating a path whose signatures have been checked (RFC 5280, 6.1.3 and
 * 6.1.4).
 */
#include <kgost/text.h>

#include "userspace/lib/x509/path.h"

static int check_dates(const struct kgost_cert *cert, s64 time,
		       struct kgost_error *err)
{
	char text[KGOST_TIME_TEXT_SIZE];

	if (time == KGOST_TIME_ANY)
		return 0;
	if (time < cert->not_before)
		return kg_cert_fail(err, KGOST_FAILURE_NOT_YET_VALID, cert,
				    "is not valid until %s",
				    kgost_time_text(text, cert->not_before));
	if (time > cert->not_after) {
		kg_cert_fail(err, KGOST_FAILURE_EXPIRED, cert, "expired at %s",
			     kgost_time_text(text, cert->not_after));
		return kg_advise(err, KGOST_REMEDY_SET_EARLIER_TIME,
				 KGOST_INVALID);
	}
	return 0;
}

static int check_extensions(const struct kgost_cert *cert,
			    struct kgost_error *err)
{
	char label[KGOST_LABEL_SIZE];

	if (!cert->unenforced.len)
		return kgost_cert_allows(cert, KGOST_PURPOSE_ANY, err);
	kg_oid_label(label, cert->unenforced);
	return kg_cert_fail(
		err, KGOST_FAILURE_UNTRUSTED, cert,
		"has the critical extension %s, which kgost does not enforce",
		label);
}

static int check_issuer(const struct kg_chain *path, size_t index,
			struct kgost_error *err)
{
	const struct kgost_cert *cert = path->cert[index];
	int ret = kg_cert_may_issue(cert, index + 1 == path->len, err);
	size_t cas = 0;

	/* The end-entity certificate and self-issued ones do not count. */
	for (size_t i = 1; i < index; i++)
		cas += !kg_cert_is_self_issued(path->cert[i]);
	if (ret || cas <= cert->basic.path_length)
		return ret;
	return kg_cert_fail(
		err, KGOST_FAILURE_UNTRUSTED, cert,
		"has a path length limit of %u, and the CAs below it number %zu",
		cert->basic.path_length, cas);
}

int kg_path_validate(struct kg_search *search, size_t *failed_at,
		     struct kgost_error *err)
{
	const struct kgost_trust *trust = search->sources.trust;
	const struct kg_chain *path = &search->path;
	struct kgost_error unknown = { 0 };

	for (size_t i = 0; i < path->len; i++) {
		int ret = check_extensions(path->cert[i], err);

		/* An issuer's bad keyUsage makes the subject untrusted. */
		if (i)
			kg_classify(err, KGOST_FAILURE_UNTRUSTED, ret);
		if (!ret && i)
			ret = check_issuer(path, i, err);
		if (!ret)
			ret = check_dates(path->cert[i], trust->time, err);
		if (!ret && i + 1 < path->len)
			ret = kg_revocation_check(search, i, &unknown, err);
		else if (!ret && trust->crls_revoke_anchors)
			ret = kg_anchor_revocation_check(search, err);
		*failed_at = i;
		if (ret)
			return ret;
	}
	/*
	 * An unknown revocation status comes last, so that it hides no other
	 * fault.
	 */
	return unknown.code ? kg_fail_with(err, &unknown) : 0;
}
