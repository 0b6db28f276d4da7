// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Verifying certificates, public keys and CRLs against a trust store. */
#include <stdlib.h>

#include "userspace/lib/x509/crl.h"
#include "userspace/lib/x509/path.h"

static int start(struct kg_search *search, const struct kgost_trust *trust,
		 const struct kgost_bundle *extra, struct kgost_error *err)
{
	search->steps = 0;
	search->validate = NULL;
	return kg_sources_init(&search->sources, trust, extra, err);
}

/*
 * Validates the public key (RFC 4491, 3). This is needed only when no purpose
 * is given, as a key is otherwise validated when it is used.
 */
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

	search->validate = kg_path_validate;
	ret = kg_path_find(search, cert, err);
	if (!ret && purpose == KGOST_PURPOSE_ANY)
		return check_key(&search->path, err);
	if (ret)
		return ret;
	return kgost_cert_allows(cert, purpose, err);
}

static int copy_chain(const struct kg_chain *path, struct kgost_certs *chain,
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
	if (ret)
		return ret;
	ret = verify(&search, cert, purpose, err);
	if (ret)
		return ret;
	return copy_chain(&search.path, chain, err);
}

int kgost_cert_key(struct kgost_key **key, const struct kgost_cert *cert,
		   const struct kgost_trust *trust,
		   const struct kgost_bundle *extra, struct kgost_error *err)
{
	struct kg_search search;
	struct kgost_key found;
	int ret = start(&search, trust, extra, err);

	*key = NULL;
	if (ret)
		return ret;
	ret = kg_cert_resolve_key(&search, cert, &found, err);
	if (ret)
		return ret;
	return kgost_key_copy(key, &found, err);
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
	if (!ret)
		ret = kg_cert_signed_by(cert, cert, &key, err);
	/*
	 * After a key rollover, a self-issued certificate is signed with the
	 * old key.
	 */
	if (ret && !kg_path_find(&search, cert, NULL))
		return 0;
	return ret;
}

/* Whether another candidate may be tried after one failed with @code. */
static bool may_try_next(int code)
{
	return code == KGOST_INVALID || code == KGOST_UNSUPPORTED;
}

static int verify_key_cert(struct kg_search *search,
			   const struct kgost_cert *cert,
			   const struct kgost_key *key,
			   enum kgost_purpose purpose, struct kgost_error *err)
{
	int ret = kg_path_step(&search->steps, err);

	if (!ret)
		ret = verify(search, cert, purpose, err);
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
	for (size_t i = 0; may_try_next(ret) && i < own->count + more->count;
	     i++) {
		const struct kgost_cert *cert =
			i < own->count ? own->cert[i] :
					 more->cert[i - own->count];

		if (kgost_cert_has_key(cert, key))
			ret = verify_key_cert(&search, cert, key, purpose, err);
	}
	if (ret)
		return ret;
	return copy_chain(&search.path, chain, err);
}

static int check_crl_signer(struct kg_search *search,
			    const struct kgost_crl *crl,
			    const struct kgost_cert *signer,
			    struct kgost_error *err)
{
	struct kgost_key key;
	int ret = kg_path_step(&search->steps, err);

	if (ret)
		return ret;
	ret = kg_cert_resolve_key(search, signer, &key, err);
	if (ret)
		return ret;
	return kg_crl_check_signature(crl, &key, err);
}

static int validate_crl(struct kg_search *search, const struct kgost_crl *crl,
			const struct kgost_cert *signer,
			struct kgost_error *err)
{
	const struct kgost_trust *trust = search->sources.trust;
	int ret;

	search->path.len = 0;
	if (trust->no_chain)
		return 0;
	ret = kg_crl_check_use(crl, signer, err);
	if (ret)
		return ret;
	ret = kg_crl_check_dates(crl, trust->time, err);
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
	bool validated = false;
	int ret = kg_missing_issuer(search->sources.trust, "the CRL",
				    &crl->issuer, crl->authority_key_id,
				    (struct kgost_bytes){ 0 }, err);

	for (size_t i = 0; may_try_next(ret) && i < found->count; i++) {
		const struct kgost_cert *signer = found->at[i].cert;
		bool key_id_matches =
			kg_key_id_may_match(crl->authority_key_id, signer);
		struct kgost_error why;
		int code = check_crl_signer(search, crl, signer, &why);

		if (!code) {
			ret = validate_crl(search, crl, signer, err);
			validated = true;
		} else if (!may_try_next(code) ||
			   (key_id_matches && !validated)) {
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

	if (!ret)
		ret = kg_sources_find(&search.sources, &crl->issuer, &found,
				      &search.steps, err);
	if (!ret)
		ret = find_crl_signer(&search, crl, &found, err);
	free(found.at);
	if (ret)
		return ret;
	return copy_chain(&search.path, chain, err);
}
