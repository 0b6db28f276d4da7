// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/xml/key_search.h"

#include "userspace/xml/algorithm.h"

struct search {
	struct kg_xml_match *best;
	struct kg_xml_chain *chain;
	const struct kgost_buf *value;
	const struct kgost_bundle *bundle;
	const struct kg_demands *demands;
	size_t tried;
	int code; /* of an error that stops the search */
};

static bool is_finished(const struct search *search)
{
	return search->code || (search->best->key && !search->best->trust_code);
}

static bool is_pinned(const struct kg_demands *demands,
		      const struct kgost_key *key)
{
	for (size_t i = 0; i < demands->public_keys; i++) {
		if (kgost_key_equal(demands->public_key[i], key))
			return true;
	}
	return false;
}

/* Sets the trust of @match, and the certificate that names its signer. */
static void check_trust(const struct search *search, struct kg_xml_match *match,
			const struct kgost_cert *cert)
{
	const struct kgost_trust *trust = search->demands->trust;
	struct kgost_error *err = &match->trust_error;
	struct kgost_certs path = { 0 };
	int ret;

	if (cert)
		ret = kgost_trust_verify(trust, cert, KGOST_PURPOSE_SIGN,
					 search->bundle, NULL, err);
	else
		ret = kgost_trust_verify_key(trust, match->key,
					     KGOST_PURPOSE_SIGN, search->bundle,
					     &path, err);
	if (!ret && path.count)
		cert = path.cert[0];
	/* Trust in a bare key does not vouch for the name in a certificate. */
	if (ret && is_pinned(search->demands, match->key)) {
		cert = NULL;
		ret = 0;
	}
	match->cert = cert ? kgost_cert_ref(cert) : NULL;
	match->trust_code = kg_as_trust_failure(err, ret);
	kgost_certs_free(&path);
}

void kg_xml_match_free(struct kg_xml_match *match)
{
	kgost_key_free(match->key);
	kgost_cert_free(match->cert);
}

static void try_key(struct search *search, const struct kgost_key *key,
		    const struct kgost_cert *cert)
{
	struct kg_xml_chain *chain = search->chain;
	struct kg_xml_match found = { 0 };
	int ret;

	if (!kg_xml_algorithm_fits(kg_xml_algorithm(chain->context.last), key))
		return;
	search->tried++;
	chain->key = key;
	ret = kg_xml_algorithm_check(chain, search->value);
	chain->key = NULL;
	if (!ret)
		ret = kgost_key_copy(&found.key, key, chain->err);
	if (ret) {
		search->code = ret == KGOST_INVALID ? 0 : ret;
		return;
	}

	check_trust(search, &found, cert);
	/* If no match is trusted, the error of the first one is reported. */
	if (found.trust_code && search->best->key) {
		kg_xml_match_free(&found);
	} else {
		kg_xml_match_free(search->best);
		*search->best = found;
	}
}

static void try_certs(struct search *search, const struct kgost_certs *certs)
{
	struct kgost_key *key;

	for (size_t i = 0; i < certs->count && !is_finished(search); i++) {
		/* A certificate that has no GOST key cannot be the signer's. */
		if (kgost_cert_key(&key, certs->cert[i], search->demands->trust,
				   search->bundle, NULL))
			continue;
		try_key(search, key, certs->cert[i]);
		kgost_key_free(key);
	}
}

static void try_keys(struct search *search, struct kgost_key *const *key,
		     size_t count)
{
	for (size_t i = 0; i < count && !is_finished(search); i++)
		try_key(search, key[i], NULL);
}

static int missing_key(const struct kg_xml_keys *keys, struct kgost_error *err)
{
	if (keys->missing_file) {
		kgost_fail(
			err, KGOST_ARGUMENT,
			"the signer's key is outside the document, and nothing is fetched");
		kg_advise(err, KGOST_REMEDY_GIVE_CONTENT, KGOST_ARGUMENT);
	} else {
		kgost_fail(err, KGOST_ARGUMENT,
			   "the signer's key is not in the document");
		kg_advise(err, KGOST_REMEDY_GIVE_PUBLIC_KEY, KGOST_ARGUMENT);
	}
	return kg_classify(err, KGOST_FAILURE_MISSING_KEY, KGOST_ARGUMENT);
}

int kg_xml_find_key(struct kg_xml_match *match, struct kg_xml_chain *chain,
		    const struct kgost_buf *value,
		    const struct kg_xml_keys *keys,
		    const struct kg_demands *demands)
{
	struct search search = { match, chain, value, &keys->bundle,
				 .demands = demands };
	bool in_document;

	try_certs(&search, &keys->bundle.certs);
	try_keys(&search, keys->key, keys->count);
	in_document = search.tried;
	if (!in_document) {
		try_certs(&search, kgost_trust_certs(demands->trust));
		try_keys(&search, demands->public_key, demands->public_keys);
	}

	if (search.code || match->key)
		return search.code;
	if (search.tried)
		return kg_invalid(
			chain->err, KGOST_FAILURE_BAD_SIGNATURE,
			"the signature value does not match SignedInfo%s",
			in_document ? "" : " under any of the keys given");
	if (keys->count)
		return kg_invalid(
			chain->err, KGOST_FAILURE_BAD_SIGNATURE,
			"the signature value cannot match: the key is %s, which SignatureMethod does not name",
			kgost_key_algorithm(keys->key[0]));
	return missing_key(keys, chain->err);
}
