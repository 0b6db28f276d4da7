// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Judges each signature: whether it is right, and then whether it is trusted. */
#include <string.h>

#include "userspace/lib/cms/signed.h"

/* Several certificates may answer to one name; this many are tried. */
#define MAX_CANDIDATES 8

struct trial {
	struct kgost_cms *cms;
	const struct kg_cms_signer_info *signer;
	struct kgost_cms_signature *report;
	const struct kgost_cms_checks *checks; /* may be NULL */
	const struct kg_key_algorithm *algorithm;
	u8 digest[KGOST_MAX_DIGEST]; /* the one that was signed */
	unsigned int tried;
};

static struct kgost_cms_verdict verdict(struct kgost_cms *cms, int code,
					const struct kgost_error *err)
{
	return (struct kgost_cms_verdict){
		.checked = !code || code == KGOST_INVALID,
		.code = code,
		.reason = code ? kg_cms_keep_error(cms, err) : NULL,
	};
}

static int find_algorithm(struct trial *t, struct kgost_error *err)
{
	const struct kg_cms_algorithm *named = &t->signer->algorithm;
	enum kgost_hash_id hash;
	int ret;

	t->algorithm = kg_key_algorithm_by_oid(named->id);
	if (!t->algorithm || (named->id != t->algorithm->key_oid &&
			      named->id != t->algorithm->sign_oid))
		return kg_unsupported_oid(&named->oid, "signature algorithm",
					  err);
	ret = kg_cms_hash(&t->signer->digest_algorithm, &hash, err);
	if (!ret && hash != t->algorithm->hash)
		return kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
				  "%s may not be used with %s",
				  t->report->digest, t->report->algorithm);
	return ret;
}

/* The digest of the content; for a countersignature, of what it signs. */
static int digest_subject(struct trial *t, const struct kg_cms_digests *digests,
			  struct kgost_error *err)
{
	const struct kgost_buf *countersigned =
		&t->cms->signer[t->signer->parent].value;
	const enum kgost_hash_id hash = t->algorithm->hash;

	if (t->report->depth)
		return kgost_digest(hash, countersigned->data,
				    countersigned->len, t->digest, err);
	if (!digests->wanted[hash])
		return kg_invalid(
			err, KGOST_FAILURE_BAD_SIGNATURE,
			"the message does not list %s among its digest algorithms",
			t->report->digest);
	memcpy(t->digest, digests->value[hash], sizeof(t->digest));
	return 0;
}

static int explain(const struct trial *t, int code, struct kgost_error *err)
{
	return t->report->depth ?
		       code :
		       kg_cms_explain(t->cms, t->algorithm->hash, code, err);
}

/* With signed attributes, it is their digest that was signed. */
static int digest_attributes(struct trial *t, struct kgost_error *err)
{
	const struct ber *type = t->report->depth ? NULL :
						    &t->cms->content_type;
	const struct ber *attributes = &t->signer->attributes;
	int ret;

	if (!attributes->tag)
		return kg_cms_check_unbound(type, err);
	ret = kg_cms_binding_check(&t->signer->binding, type, t->digest,
				   kgost_hash_size(t->algorithm->hash), err);
	if (ret)
		return explain(t, ret, err);
	return kg_cms_digest_attributes(t->algorithm->hash, attributes->raw,
					attributes->raw_len, t->digest, err);
}

static int check_value(const struct trial *t, const struct kgost_key *key,
		       struct kgost_error *err)
{
	const struct kgost_buf *value = &t->signer->value;
	int ret;

	if (key->algorithm != t->algorithm)
		return kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
				  "the signature is of %s, but the key of %s",
				  t->report->algorithm,
				  kgost_key_algorithm(key));
	ret = kgost_verify(key, t->digest, value->data, value->len, err);
	if (ret != KGOST_INVALID || t->signer->attributes.tag)
		return ret;
	kg_invalid(
		err, KGOST_FAILURE_BAD_SIGNATURE,
		"the signature does not match: one of it and what it signs was changed, or they do not belong together");
	return explain(t, ret, err);
}

static int check_signature(const struct trial *t, const struct kgost_cert *cert,
			   struct kgost_error *err)
{
	struct kgost_key *key;
	int ret = kgost_cert_key(&key, cert,
				 t->checks ? t->checks->trust : NULL,
				 &t->cms->info.bundle, err);

	if (ret)
		return ret;
	ret = check_value(t, key, err);
	kgost_key_free(key);
	for (size_t i = 0; !ret && i < ARRAY_SIZE(t->signer->ess); i++)
		ret = kg_ess_check(&t->signer->ess[i], cert, err);
	return ret;
}

static struct kgost_cms_verdict judge_trust(const struct trial *t,
					    const struct kgost_cert *cert)
{
	struct kgost_error err;
	int ret;

	if (!t->checks || kgost_trust_no_chain(t->checks->trust))
		return (struct kgost_cms_verdict){ 0 };
	ret = kgost_trust_verify(t->checks->trust, cert, t->checks->purpose,
				 &t->cms->info.bundle, NULL, &err);
	return verdict(t->cms, kg_as_trust_failure(&err, ret), &err);
}

static int rank(const struct kgost_cms_signature *report)
{
	return 2 * !report->signature.code + !report->trust.code;
}

/* Keeps the best outcome. A signature that has failed already stays failed. */
static void try_cert(struct trial *t, const struct kgost_cert *cert,
		     bool failed)
{
	struct kgost_cms_signature outcome = *t->report;
	struct kgost_error err;

	if (!failed)
		outcome.signature =
			verdict(t->cms, check_signature(t, cert, &err), &err);
	outcome.trust = judge_trust(t, cert);
	if (t->report->cert && rank(&outcome) <= rank(t->report))
		return;
	kgost_cert_free((struct kgost_cert *)t->report->cert);
	outcome.cert = kgost_cert_ref(cert);
	*t->report = outcome;
}

static void try_certs(struct trial *t, const struct kgost_certs *certs,
		      bool failed)
{
	const struct kgost_cms_signature *report = t->report;

	for (size_t i = 0; i < certs->count && t->tried < MAX_CANDIDATES; i++) {
		const struct kgost_cert *cert = certs->cert[i];

		if (report->cert && !report->signature.code &&
		    !report->trust.code)
			return;
		if (!kg_cert_id_matches(&t->signer->id, cert) ||
		    (report->cert && kgost_cert_same(report->cert, cert)))
			continue;
		t->tried++;
		try_cert(t, cert, failed);
	}
}

void kg_cms_judge(struct kgost_cms *cms, size_t index,
		  const struct kg_cms_digests *digests,
		  const struct kgost_cms_checks *checks)
{
	struct kgost_cms_signature *report = &cms->signature[index];
	struct trial t = { .cms = cms,
			   .signer = &cms->signer[index],
			   .report = report,
			   .checks = checks };
	struct kgost_error err;
	int ret = find_algorithm(&t, &err);

	ret = ret ?: digest_subject(&t, digests, &err);
	ret = ret ?: digest_attributes(&t, &err);
	if (ret)
		report->signature = verdict(cms, ret, &err);

	if (checks)
		try_certs(&t, kgost_trust_certs(checks->trust), ret);
	try_certs(&t, &cms->info.bundle.certs, ret);
	if (ret || report->cert)
		return;
	ret = kg_invalid(
		&err, KGOST_FAILURE_UNTRUSTED,
		"the signer's certificate (%s) is neither in the message nor among those given",
		report->id);
	report->signature = verdict(cms, ret, &err);
	report->signature.checked = false;
}

static const struct kgost_cms_verdict *
decisive(const struct kgost_cms_signature *report)
{
	return report->signature.code ? &report->signature : &report->trust;
}

/* One that is plainly bad outranks one that could not be checked. */
static int sum_up(const struct kgost_cms *cms, struct kgost_error *err)
{
	const struct kgost_cms_signature *worst = NULL;
	int code = 0;

	if (!cms->signers)
		return kg_invalid(err, KGOST_FAILURE_UNSIGNED,
				  "the message has no signer");
	for (size_t i = 0; i < cms->signers && code != KGOST_INVALID; i++) {
		const int own = decisive(&cms->signature[i])->code;

		if (own && (!code || own == KGOST_INVALID)) {
			worst = &cms->signature[i];
			code = own;
		}
	}
	if (!worst)
		return 0;
	kg_fail_with(err, kg_cms_verdict_error(decisive(worst)));
	if (cms->signers == 1)
		return code;
	return kgost_fail_in(
		err, code, "%s %s", worst->depth ? "countersigner" : "signer",
		worst->cert ? kgost_cert_label(worst->cert) : worst->id);
}

int kg_cms_verify_signed(struct kgost_cms *cms,
			 const struct kgost_cms_checks *checks,
			 struct kgost_source *content, struct kgost_sink *out,
			 struct kgost_error *err)
{
	struct kg_cms_digests digests = { 0 };
	int ret;

	if (!checks || !checks->trust)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"a signature cannot be judged without a trust store");
	if (!cms->info.detached) {
		kg_cms_want_listed_digests(cms, &digests);
	} else if (!content) {
		/* A bundle of certificates is not short of content. */
		ret = kgost_cms_skip(cms, err);
		if (ret || !cms->signers)
			return ret ?: sum_up(cms, err);
		kgost_fail(
			err, KGOST_ARGUMENT,
			"the signature is detached, and the file that it signs was not given");
		return kg_classify(err, KGOST_FAILURE_MISSING_CONTENT,
				   KGOST_ARGUMENT);
	}
	ret = kg_cms_read_digests(cms, content, &digests, out, err);
	if (ret)
		return ret;
	for (size_t i = 0; i < cms->signers; i++)
		kg_cms_judge(cms, i, &digests, checks);
	return kg_cms_check(cms, err) ?: sum_up(cms, err);
}
