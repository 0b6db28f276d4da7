// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The questions that callers ask of a trust store. */
#include <stdlib.h>

#include "userspace/lib/x509/crl.h"
#include "userspace/lib/x509/path.h"

static int start(struct kg_search *search, const struct kgost_trust *trust,
		 const struct kgost_bundle *extra, struct kgost_error *err)
{
	search->steps = 0;
	search->judge = NULL;
	return kg_sources_init(&search->sources, trust, extra, err);
}

/* RFC 4491, 3. A key that is wanted for a purpose is checked as it is used. */
static int check_key(const struct kg_chain *path, struct kgost_error *err)
{
	const struct kgost_key *key = &path->key[0];
	struct kg_scratch scratch;

	if (key->group &&
	    kg_gost3410_check_public(key->group, key->pub, &scratch))
		return kg_cert_fail(
			err, KGOST_FAILURE_UNTRUSTED, path->cert[0],
			"has a key that is not an element of its group");
	return 0;
}

static int verify(struct kg_search *search, const struct kgost_cert *cert,
		  enum kgost_purpose purpose, struct kgost_error *err)
{
	int ret;

	search->judge = kg_path_validate;
	ret = kg_path_find(search, cert, err);
	if (!ret && purpose == KGOST_PURPOSE_ANY)
		return check_key(&search->path, err);
	return ret ?: kgost_cert_allows(cert, purpose, err);
}

static int give_chain(const struct kg_chain *path, struct kgost_certs *chain,
		      struct kgost_error *err)
{
	int ret = 0;

	for (size_t i = 0; chain && !ret && i < path->len; i++)
		ret = kgost_certs_add(chain, path->cert[i], err);
	return ret;
}

int kgost_trust_verify(const struct kgost_trust *trust,
		       const struct kgost_cert *cert,
		       enum kgost_purpose purpose,
		       const struct kgost_bundle *extra,
		       struct kgost_certs *chain, struct kgost_error *err)
{
	struct kg_search search;
	int ret;

	if (trust->no_chain)
		return 0;
	ret = start(&search, trust, extra, err);
	ret = ret ?: verify(&search, cert, purpose, err);
	return ret ?: give_chain(&search.path, chain, err);
}

int kgost_cert_key(struct kgost_key **key, const struct kgost_cert *cert,
		   const struct kgost_trust *trust,
		   const struct kgost_bundle *extra, struct kgost_error *err)
{
	struct kg_search search;
	struct kgost_key found;
	int ret = start(&search, trust, extra, err);

	*key = NULL;
	ret = ret ?: kg_cert_resolve_key(&search, cert, &found, err);
	return ret ?: kgost_key_copy(key, &found, err);
}

int kgost_cert_check_signature(const struct kgost_cert *cert,
			       const struct kgost_trust *trust,
			       const struct kgost_bundle *extra,
			       struct kgost_error *err)
{
	struct kg_search search;
	struct kgost_key key;
	int ret = start(&search, trust, extra, err);

	if (ret)
		return ret;
	if (!kgost_cert_claims_self(cert) ||
	    kg_subject_inherits(&cert->subject))
		return kg_path_find(&search, cert, err);
	ret = kg_cert_resolve_key(&search, cert, &key, err);
	ret = ret ?: kg_cert_signed_by(cert, cert, &key, err);
	/* A CA that changes its key signs the new one with the old. */
	return ret && kg_path_find(&search, cert, NULL) ? ret : 0;
}

/* Whether the next candidate deserves a try, after the result @code. */
static bool may_go_on(int code)
{
	return code == KGOST_INVALID || code == KGOST_UNSUPPORTED;
}

static int verify_holder(struct kg_search *search,
			 const struct kgost_cert *cert,
			 const struct kgost_key *key,
			 enum kgost_purpose purpose, struct kgost_error *err)
{
	int ret = kg_path_step(&search->steps, err);

	ret = ret ?: verify(search, cert, purpose, err);
	if (!ret && !kgost_key_equal(&search->path.key[0], key))
		return kg_cert_fail(err, KGOST_FAILURE_UNTRUSTED, cert,
				    "holds the key with other parameters");
	return kg_as_trust_failure(err, ret);
}

int kgost_trust_verify_key(const struct kgost_trust *trust,
			   const struct kgost_key *key,
			   enum kgost_purpose purpose,
			   const struct kgost_bundle *extra,
			   struct kgost_certs *chain, struct kgost_error *err)
{
	const struct kgost_certs *own = &trust->certs, *more;
	struct kg_search search;
	int ret;

	if (trust->no_chain)
		return 0;
	ret = start(&search, trust, extra, err);
	if (ret)
		return ret;
	more = &search.sources.extra->certs;
	ret = kg_invalid(err, KGOST_FAILURE_UNTRUSTED,
			 "the key is in no trusted certificate");
	kg_advise(err, KGOST_REMEDY_GIVE_KEY_HOLDER, ret);
	for (size_t i = 0; may_go_on(ret) && i < own->count + more->count;
	     i++) {
		const struct kgost_cert *cert =
			i < own->count ? own->cert[i] :
					 more->cert[i - own->count];

		if (kgost_cert_has_key(cert, key))
			ret = verify_holder(&search, cert, key, purpose, err);
	}
	return ret ?: give_chain(&search.path, chain, err);
}

static int check_crl_signer(struct kg_search *search,
			    const struct kgost_crl *crl,
			    const struct kgost_cert *signer,
			    struct kgost_error *err)
{
	struct kgost_key key;
	int ret = kg_path_step(&search->steps, err);

	ret = ret ?: kg_cert_resolve_key(search, signer, &key, err);
	return ret ?: kg_crl_check_signature(crl, &key, err);
}

static int judge_crl(struct kg_search *search, const struct kgost_crl *crl,
		     const struct kgost_cert *signer, struct kgost_error *err)
{
	const struct kgost_trust *trust = search->sources.trust;
	int ret;

	search->path.len = 0;
	if (trust->no_chain)
		return 0;
	ret = kg_crl_check_use(crl, signer, err);
	ret = ret ?: kg_crl_check_dates(crl, trust->time, err);
	if (ret)
		return ret;
	ret = verify(search, signer, KGOST_PURPOSE_ANY, err);
	return kg_as_trust_failure(err, ret);
}

static int find_crl_signer(struct kg_search *search,
			   const struct kgost_crl *crl,
			   const struct kg_candidates *found,
			   struct kgost_error *err)
{
	bool judged = false;
	int ret = kg_missing_issuer(search->sources.trust, "the CRL",
				    &crl->issuer, crl->authority_key_id,
				    (struct kgost_bytes){ 0 }, err);

	for (size_t i = 0; may_go_on(ret) && i < found->count; i++) {
		const struct kgost_cert *signer = found->at[i].cert;
		bool likely = kg_key_id_fits(crl->authority_key_id, signer);
		struct kgost_error why;
		int code = check_crl_signer(search, crl, signer, &why);

		if (!code) {
			ret = judge_crl(search, crl, signer, err);
			judged = true;
		} else if (!may_go_on(code) || (likely && !judged)) {
			ret = kg_fail_with(err, &why);
		}
	}
	return ret;
}

int kgost_trust_verify_crl(const struct kgost_trust *trust,
			   const struct kgost_crl *crl,
			   const struct kgost_bundle *extra,
			   struct kgost_certs *chain, struct kgost_error *err)
{
	struct kg_candidates found = { 0 };
	struct kg_search search;
	int ret = start(&search, trust, extra, err);

	ret = ret   ?:
		      kg_sources_find(&search.sources, &crl->issuer, &found,
				      &search.steps, err);
	ret = ret ?: find_crl_signer(&search, crl, &found, err);
	free(found.at);
	return ret ?: give_chain(&search.path, chain, err);
}
