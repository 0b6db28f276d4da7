// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Verifying SignedData: each signature's value, and then the trust in its
 * signer.
 */
#include <string.h>

#include "userspace/lib/cms/read.h"
#include "userspace/lib/cms/signed.h"

/*
 * Several certificates may match one signer's identifier. At most this many are
 * tried.
 */
#define MAX_CANDIDATES 8

struct signer_check {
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

static int find_algorithm(struct signer_check *t, struct kgost_error *err)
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

/*
 * Gets the digest of the content or, for a countersignature, of the signature
 * that it signs.
 */
static int digest_content(struct signer_check *t,
			  const struct kg_cms_digests *digests,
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

static int note_empty_content(const struct signer_check *t, int code,
			      struct kgost_error *err)
{
	if (t->report->depth)
		return code;
	return kg_cms_note_empty_gost94(t->cms, t->algorithm->hash, code, err);
}

/*
 * If there are signed attributes, checks them, and replaces the digest with
 * theirs.
 */
static int digest_attributes(struct signer_check *t, struct kgost_error *err)
{
	const struct ber *type = t->report->depth ? NULL :
						    &t->cms->content_type;
	const struct ber *attributes = &t->signer->attributes;
	int ret;

	if (!attributes->tag)
		return kg_cms_check_type_is_data(type, err);
	ret = kg_cms_content_attrs_check(&t->signer->content_attrs, type,
					 t->digest,
					 kgost_hash_size(t->algorithm->hash),
					 err);
	if (ret)
		return note_empty_content(t, ret, err);
	return kg_cms_digest_attributes(t->algorithm->hash, attributes->raw,
					attributes->raw_len, t->digest, err);
}

static int check_value(const struct signer_check *t,
		       const struct kgost_key *key, struct kgost_error *err)
{
	const struct kgost_buf *value = &t->signer->value;
	int ret;

	if (key->algorithm != t->algorithm)
		return kg_invalid(
			err, KGOST_FAILURE_BAD_SIGNATURE,
			"the signature's algorithm is %s, but the key's is %s",
			t->report->algorithm, kgost_key_algorithm(key));
	ret = kgost_verify(key, t->digest, value->data, value->len, err);
	if (ret != KGOST_INVALID || t->signer->attributes.tag)
		return ret;
	kg_invalid(
		err, KGOST_FAILURE_BAD_SIGNATURE,
		"the signature does not match: it or the content was changed, or they do not belong together");
	return note_empty_content(t, ret, err);
}

static int check_signature(const struct signer_check *t,
			   const struct kgost_cert *cert,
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

static struct kgost_cms_verdict check_trust(const struct signer_check *t,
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

/*
 * Tries @cert as the signer's, and keeps the outcome if it is the best so far.
 * If @failed, the signature is already known to be bad and only trust is
 * checked.
 */
static void try_cert(struct signer_check *t, const struct kgost_cert *cert,
		     bool failed)
{
	struct kgost_cms_signature outcome = *t->report;
	struct kgost_error err;

	if (!failed)
		outcome.signature =
			verdict(t->cms, check_signature(t, cert, &err), &err);
	outcome.trust = check_trust(t, cert);
	if (t->report->cert && rank(&outcome) <= rank(t->report))
		return;
	kgost_cert_free((struct kgost_cert *)t->report->cert);
	outcome.cert = kgost_cert_ref(cert);
	*t->report = outcome;
}

static void try_certs(struct signer_check *t, const struct kgost_certs *certs,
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

void kg_cms_verify_signer(struct kgost_cms *cms, size_t index,
			  const struct kg_cms_digests *digests,
			  const struct kgost_cms_checks *checks)
{
	struct kgost_cms_signature *report = &cms->signature[index];
	struct signer_check t = { .cms = cms,
				  .signer = &cms->signer[index],
				  .report = report,
				  .checks = checks };
	struct kgost_error err;
	int ret = find_algorithm(&t, &err);

	if (!ret)
		ret = digest_content(&t, digests, &err);
	if (!ret)
		ret = digest_attributes(&t, &err);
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
deciding_verdict(const struct kgost_cms_signature *report)
{
	return report->signature.code ? &report->signature : &report->trust;
}

/*
 * Returns the worst result. An invalid signature is worse than an unchecked
 * one.
 */
static int overall_result(const struct kgost_cms *cms, struct kgost_error *err)
{
	const struct kgost_cms_signature *worst = NULL;
	int code = 0;

	if (!cms->signers)
		return kg_invalid(err, KGOST_FAILURE_UNSIGNED,
				  "the message has no signer");
	for (size_t i = 0; i < cms->signers && code != KGOST_INVALID; i++) {
		const int own = deciding_verdict(&cms->signature[i])->code;

		if (own && (!code || own == KGOST_INVALID)) {
			worst = &cms->signature[i];
			code = own;
		}
	}
	if (!worst)
		return 0;
	kg_fail_with(err, kg_cms_verdict_error(deciding_verdict(worst)));
	if (cms->signers == 1)
		return code;
	return kgost_fail_in(
		err, code, "%s %s", worst->depth ? "countersigner" : "signer",
		worst->cert ? kgost_cert_label(worst->cert) : worst->id);
}

static int verify(struct kgost_cms *cms, const struct kgost_cms_checks *checks,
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
		/*
		 * A bundle of certificates has no signer, and so needs no
		 * content.
		 */
		ret = kgost_cms_skip(cms, err);
		if (ret)
			return ret;
		if (!cms->signers)
			return overall_result(cms, err);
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
		kg_cms_verify_signer(cms, i, &digests, checks);
	ret = kg_cms_check_fields(cms, err);
	if (ret)
		return ret;
	return overall_result(cms, err);
}

const struct kg_cms_type kg_cms_signed = {
	.kind = KGOST_KIND_SIGNED_DATA,
	.read_head = kg_cms_read_signed_head,
	.read_tail = kg_cms_read_signed_tail,
	.verify = verify,
};
