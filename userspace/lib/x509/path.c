// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Building certification paths. The search goes depth first from the
 * certificate towards an anchor, and looks only at names and signatures. Real
 * CAs share names, so every certificate with the issuer's name is tried. A
 * limit on the number of steps bounds the search for any input.
 */
#include "userspace/lib/x509/path.h"

#include <stdio.h>
#include <stdlib.h>

/*
 * If every path fails, the failure of the highest rank is reported. A complete
 * path outranks any partial one, and ranks higher the closer its fault is to
 * the first certificate. Among partial paths, the longest ranks highest.
 */
enum {
	RANK_NO_ISSUER,
	RANK_SIGNATURE,
	RANKS_PER_LINK,
	RANK_WHOLE_PATH = RANKS_PER_LINK * (KGOST_CHAIN_MAX_LENGTH + 1),
};

/* The result of a branch that failed. Any other result ends the search. */
#define DEAD_END (-1)

struct builder {
	struct kg_search *search;
	struct kgost_error latest, best;
	size_t best_rank; /* 0 until there is a failure */
};

int kg_path_step(unsigned int *steps, struct kgost_error *err)
{
	if (++*steps <= KGOST_CHAIN_MAX_STEPS)
		return 0;
	return kg_fail(
		err, KGOST_LIMIT,
		"no chain was found in %d tries, which is the limit; too many certificates or CRLs share a name",
		KGOST_CHAIN_MAX_STEPS);
}

/*
 * Returns DEAD_END, and saves @b->latest if @rank is the highest so far.
 * Success, and errors that must end the search, are returned unchanged.
 */
static int dead_end(struct builder *b, int code, size_t rank)
{
	if (code != KGOST_INVALID && code != KGOST_UNSUPPORTED)
		return code;
	if (rank > b->best_rank) {
		b->best = b->latest;
		b->best_rank = rank;
	}
	return DEAD_END;
}

static size_t link_rank(const struct kg_chain *path, size_t rank)
{
	return RANKS_PER_LINK * path->len + rank;
}

int kg_cert_signed_by(const struct kgost_cert *cert,
		      const struct kgost_cert *issuer,
		      const struct kgost_key *key, struct kgost_error *err)
{
	return kgost_fail_in(err, kg_signed_verify(&cert->outer, key, err),
			     "'%s', as issued by '%s'", kgost_cert_label(cert),
			     kgost_cert_label(issuer));
}

/*
 * Fills in the keys of a complete path, from the top down, and checks its
 * signatures. A key may inherit parameters from its issuer, so a signature made
 * with such a key cannot be checked any earlier.
 */
static int resolve_keys(struct kg_chain *path, size_t *failed_at,
			struct kgost_error *err)
{
	for (size_t i = path->len; i--;) {
		const struct kgost_cert *cert = path->cert[i];
		bool top = i + 1 == path->len;
		int ret = 0;

		*failed_at = i;
		path->key[i] = cert->subject.key;
		if (!top)
			ret = kg_cert_signed_by(cert, path->cert[i + 1],
						&path->key[i + 1], err);
		if (ret)
			return i ? kg_as_trust_failure(err, ret) : ret;
		/* RFC 4491, 2.3.1; RFC 5280, 6.1.4 (e) */
		if (kg_subject_inherits(&cert->subject) &&
		    (top ||
		     kg_key_inherit(&path->key[i], &path->key[i + 1], NULL)))
			return kg_cert_fail(
				err, KGOST_FAILURE_UNTRUSTED, cert,
				"has a key without parameters, and no issuer to inherit them from");
	}
	return 0;
}

static int complete_path(struct builder *b)
{
	struct kg_search *search = b->search;
	size_t failed_at = 0;
	int ret = resolve_keys(&search->path, &failed_at, &b->latest);

	if (!ret && search->validate)
		ret = search->validate(search, &failed_at, &b->latest);
	return dead_end(b, ret,
			RANK_WHOLE_PATH + KGOST_CHAIN_MAX_LENGTH - failed_at);
}

static bool ends_path(const struct kg_search *search,
		      const struct kg_candidate *issuer)
{
	return search->validate ? issuer->is_anchor :
				  !kg_subject_inherits(&issuer->cert->subject);
}

/* A path has a loop if a name and its key occur twice (RFC 4158, 5.2). */
static bool makes_loop(const struct kg_chain *path,
		       const struct kgost_cert *cert)
{
	for (size_t i = 0; i < path->len; i++) {
		const struct kg_subject *earlier = &path->cert[i]->subject;

		if (kg_name_matches(&earlier->name, &cert->subject.name) &&
		    kg_bytes_equal(earlier->spki, cert->subject.spki))
			return true;
	}
	return false;
}

static int check_link(const struct kgost_cert *cert,
		      const struct kgost_cert *issuer, struct kgost_error *err)
{
	struct kgost_key key;
	int ret = kg_subject_key(&issuer->subject, &key, err);

	if (ret)
		return kgost_fail_in(err, ret, "'%s', the issuer of '%s'",
				     kgost_cert_label(issuer),
				     kgost_cert_label(cert));
	return key.group ? kg_cert_signed_by(cert, issuer, &key, err) : 0;
}

static int extend(struct builder *b);

/* Sets @linked if @issuer has signed the last certificate of the path. */
static int try_issuer(struct builder *b, const struct kg_candidate *issuer,
		      bool *linked)
{
	struct kg_chain *path = &b->search->path;
	const struct kgost_cert *last = path->cert[path->len - 1];
	bool is_last = ends_path(b->search, issuer);
	int ret;

	if (!is_last && makes_loop(path, issuer->cert))
		return DEAD_END;
	ret = kg_path_step(&b->search->steps, &b->latest);
	if (!ret)
		ret = check_link(last, issuer->cert, &b->latest);
	if (path->len > 1)
		kg_as_trust_failure(&b->latest, ret);
	/* The key identifier differs, so do not report this failure. */
	if (ret && !kg_key_id_may_match(last->authority_key_id, issuer->cert))
		return dead_end(b, ret, 0);
	if (ret)
		return dead_end(b, ret, link_rank(path, RANK_SIGNATURE));
	*linked = true;
	if (path->len == KGOST_CHAIN_MAX_LENGTH) {
		kgost_fail(
			&b->latest, KGOST_LIMIT,
			"the chain of '%s' is longer than %d certificates, which is the limit",
			kgost_cert_label(path->cert[0]),
			KGOST_CHAIN_MAX_LENGTH);
		return dead_end(b, KGOST_INVALID,
				link_rank(path, RANK_SIGNATURE));
	}

	path->cert[path->len++] = issuer->cert;
	ret = is_last ? complete_path(b) : extend(b);
	if (ret)
		path->len--;
	return ret;
}

static int no_issuer(struct builder *b)
{
	const struct kgost_trust *trust = b->search->sources.trust;
	const struct kg_chain *path = &b->search->path;
	const struct kgost_cert *last = path->cert[path->len - 1];
	char whose[300];

	snprintf(whose, sizeof(whose), "'%.256s'", kgost_cert_label(last));
	if (!kgost_cert_claims_self(last)) {
		kg_missing_issuer(trust, whose, &last->issuer,
				  last->authority_key_id,
				  kg_cert_issuer_url(last), &b->latest);
	} else if (kg_subject_inherits(&last->subject)) {
		kg_invalid(
			&b->latest, KGOST_FAILURE_UNTRUSTED,
			"%s has a key without parameters, and is its own issuer",
			whose);
	} else {
		kg_invalid(&b->latest, KGOST_FAILURE_UNTRUSTED,
			   "%s is self-signed, and not a trust anchor", whose);
		kg_advise(&b->latest, KGOST_REMEDY_TRUST_ROOT, KGOST_INVALID);
	}
	return dead_end(b, KGOST_INVALID, link_rank(path, RANK_NO_ISSUER));
}

/*
 * Issuers are tried in this order. Those whose key identifier does not match
 * are tried only if no other has signed the certificate.
 */
enum round {
	MATCHING_ANCHORS,
	MATCHING_OTHERS,
	OTHER_KEY_IDS,
	ROUNDS
};

static enum round round_of(const struct kgost_cert *cert,
			   const struct kg_candidate *issuer)
{
	if (!kg_key_id_may_match(cert->authority_key_id, issuer->cert))
		return OTHER_KEY_IDS;
	return issuer->is_anchor ? MATCHING_ANCHORS : MATCHING_OTHERS;
}

static int extend(struct builder *b)
{
	const struct kg_chain *path = &b->search->path;
	const struct kgost_cert *last = path->cert[path->len - 1];
	struct kg_candidates found;
	bool linked = false;
	int ret = kg_sources_find(&b->search->sources, &last->issuer, &found,
				  &b->search->steps, &b->latest);

	if (!ret)
		ret = DEAD_END;
	for (enum round round = 0; round < ROUNDS; round++) {
		if (round == OTHER_KEY_IDS && linked)
			break;
		for (size_t i = 0; ret == DEAD_END && i < found.count; i++)
			if (round_of(last, &found.at[i]) == round)
				ret = try_issuer(b, &found.at[i], &linked);
	}
	free(found.at);
	return ret == DEAD_END && !linked ? no_issuer(b) : ret;
}

int kg_path_find(struct kg_search *search, const struct kgost_cert *cert,
		 struct kgost_error *err)
{
	struct builder b = { .search = search };
	int ret;

	search->path.cert[0] = cert;
	search->path.len = 1;
	if (search->validate && kg_trust_is_anchor(search->sources.trust, cert))
		ret = complete_path(&b);
	else
		ret = extend(&b);
	if (!ret)
		return 0;
	return kg_fail_with(err, ret == DEAD_END ? &b.best : &b.latest);
}

int kg_cert_resolve_key(struct kg_search *search, const struct kgost_cert *cert,
			struct kgost_key *key, struct kgost_error *err)
{
	int ret = kg_subject_key(&cert->subject, key, err);

	if (ret || key->group)
		return kgost_fail_in(err, ret, "'%s'", kgost_cert_label(cert));
	search->validate = NULL;
	ret = kg_as_trust_failure(err, kg_path_find(search, cert, err));
	if (!ret)
		*key = search->path.key[0];
	return kgost_fail_in(err, ret,
			     "the key of '%s' inherits its parameters",
			     kgost_cert_label(cert));
}
