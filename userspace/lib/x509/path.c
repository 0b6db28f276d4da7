// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Building paths: depth first, from the certificate upwards, by names and
 * signatures alone. Names repeat among real CAs, so each namesake is tried; a
 * budget of steps bounds the search, whatever the certificates are.
 */
#include "userspace/lib/x509/path.h"

#include <stdio.h>
#include <stdlib.h>

/*
 * Of all the failures, the user is told the one that got furthest: any of a
 * whole path, the nearer its start the better; else that of the longest part.
 */
enum {
	RANK_NO_ISSUER,
	RANK_SIGNATURE,
	RANKS_A_LINK,
	RANK_WHOLE_PATH = RANKS_A_LINK * (KGOST_CHAIN_MAX_LENGTH + 1),
};

/* The result of a branch that led nowhere. Any other ends the search. */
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

/* Notes the failure in @b->latest, unless it is one that ends the search. */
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
	return RANKS_A_LINK * path->len + rank;
}

int kg_cert_signed_by(const struct kgost_cert *cert,
		      const struct kgost_cert *issuer,
		      const struct kgost_key *key, struct kgost_error *err)
{
	return kgost_fail_in(err, kg_signed_verify(&cert->outer, key, err),
			     "'%s', as issued by '%s'", kgost_cert_label(cert),
			     kgost_cert_label(issuer));
}

/* Parameters flow downwards, so some signatures had to wait until now. */
static int resolve_keys(struct kg_chain *path, size_t *culprit,
			struct kgost_error *err)
{
	for (size_t i = path->len; i--;) {
		const struct kgost_cert *cert = path->cert[i];
		bool top = i + 1 == path->len;
		int ret = 0;

		*culprit = i;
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

static int finish(struct builder *b)
{
	struct kg_search *search = b->search;
	size_t culprit = 0;
	int ret = resolve_keys(&search->path, &culprit, &b->latest);

	if (!ret && search->judge)
		ret = search->judge(search, &culprit, &b->latest);
	return dead_end(b, ret,
			RANK_WHOLE_PATH + KGOST_CHAIN_MAX_LENGTH - culprit);
}

static bool ends_path(const struct kg_search *search,
		      const struct kg_candidate *issuer)
{
	return search->judge ? issuer->is_anchor :
			       !kg_subject_inherits(&issuer->cert->subject);
}

/* A name and a key that stand twice in a path make a loop (RFC 4158, 5.2). */
static bool makes_loop(const struct kg_chain *path,
		       const struct kgost_cert *cert)
{
	for (size_t i = 0; i < path->len; i++) {
		const struct kg_subject *met = &path->cert[i]->subject;

		if (kg_name_matches(&met->name, &cert->subject.name) &&
		    kg_bytes_equal(met->spki, cert->subject.spki))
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
	bool ends = ends_path(b->search, issuer);
	int ret;

	if (!ends && makes_loop(path, issuer->cert))
		return DEAD_END;
	ret = kg_path_step(&b->search->steps, &b->latest);
	ret = ret ?: check_link(last, issuer->cert, &b->latest);
	if (path->len > 1)
		kg_as_trust_failure(&b->latest, ret);
	/* A namesake with another key identifier was never likely: no news. */
	if (ret && !kg_key_id_fits(last->authority_key_id, issuer->cert))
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
	ret = ends ? finish(b) : extend(b);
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

/* The order in which candidates are tried. */
enum round {
	LIKELY_ANCHORS,
	LIKELY_OTHERS,
	OTHER_KEY_IDS,
	ROUNDS
};

static enum round round_of(const struct kgost_cert *cert,
			   const struct kg_candidate *issuer)
{
	if (!kg_key_id_fits(cert->authority_key_id, issuer->cert))
		return OTHER_KEY_IDS;
	return issuer->is_anchor ? LIKELY_ANCHORS : LIKELY_OTHERS;
}

static int extend(struct builder *b)
{
	const struct kg_chain *path = &b->search->path;
	const struct kgost_cert *last = path->cert[path->len - 1];
	struct kg_candidates found;
	bool linked = false;
	int ret =
		kg_sources_find(&b->search->sources, &last->issuer, &found, &b->search->steps, &b->latest) ?:
			DEAD_END;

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
	if (search->judge && kg_trust_is_anchor(search->sources.trust, cert))
		ret = finish(&b);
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
	search->judge = NULL;
	ret = kg_as_trust_failure(err, kg_path_find(search, cert, err));
	if (!ret)
		*key = search->path.key[0];
	return kgost_fail_in(err, ret,
			     "the key of '%s' inherits its parameters",
			     kgost_cert_label(cert));
}
