// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/x509/trust.h"

#include <stdlib.h>
#include <time.h>

#include "userspace/lib/base/memory.h"

/* Sorting this many candidates takes about as long as checking a signature. */
#define CANDIDATES_PER_STEP 64

int kgost_trust_new(struct kgost_trust **trust, struct kgost_error *err)
{
	*trust = calloc(1, sizeof(**trust));
	if (!*trust)
		return kg_no_memory(err);
	(*trust)->time = time(NULL);
	return 0;
}

void kgost_trust_free(struct kgost_trust *trust)
{
	if (!trust)
		return;
	kgost_certs_free(&trust->certs);
	kgost_crls_free(&trust->crls);
	free(trust->index.at);
	free(trust);
}

static int push(struct kg_candidates *list, struct kg_candidate candidate,
		struct kgost_error *err)
{
	struct kg_candidate *slot = kg_array_push(list->at, list->count);

	if (!slot)
		return kg_no_memory(err);
	*slot = candidate;
	return 0;
}

static int compare(const void *first, const void *second)
{
	const struct kgost_cert *a = ((const struct kg_candidate *)first)->cert;
	const struct kgost_cert *b =
		((const struct kg_candidate *)second)->cert;

	if (a->subject.name.hash != b->subject.name.hash)
		return a->subject.name.hash < b->subject.name.hash ? -1 : 1;
	/*
	 * Among certificates with one name, the one that expires last is tried
	 * first.
	 */
	if (a->not_after != b->not_after)
		return a->not_after > b->not_after ? -1 : 1;
	return kg_bytes_compare(kgost_cert_der(a), kgost_cert_der(b));
}

/* Sorts @list and drops duplicates, which would multiply the paths to try. */
static void sort_unique(struct kg_candidates *list)
{
	size_t last = 0;

	if (!list->count)
		return;
	qsort(list->at, list->count, sizeof(*list->at), compare);
	for (size_t i = 1; i < list->count; i++) {
		if (compare(&list->at[last], &list->at[i]))
			list->at[++last] = list->at[i];
		else
			list->at[last].is_anchor |= list->at[i].is_anchor;
	}
	list->count = last + 1;
}

static int add(struct kgost_trust *trust, const struct kgost_certs *certs,
	       bool anchors, struct kgost_error *err)
{
	int ret = 0;

	for (size_t i = 0; !ret && i < certs->count; i++) {
		struct kg_candidate candidate = { certs->cert[i], anchors };

		ret = kgost_certs_add(&trust->certs, candidate.cert, err);
		if (!ret)
			ret = push(&trust->index, candidate, err);
		trust->has_anchors |= anchors;
	}
	sort_unique(&trust->index);
	return ret;
}

int kgost_trust_add_anchors(struct kgost_trust *trust,
			    const struct kgost_certs *anchors,
			    struct kgost_error *err)
{
	return add(trust, anchors, true, err);
}

int kgost_trust_add_certs(struct kgost_trust *trust,
			  const struct kgost_certs *certs,
			  struct kgost_error *err)
{
	return add(trust, certs, false, err);
}

int kgost_trust_add_crls(struct kgost_trust *trust,
			 const struct kgost_crls *crls, struct kgost_error *err)
{
	int ret = 0;

	for (size_t i = 0; !ret && i < crls->count; i++)
		ret = kgost_crls_add(&trust->crls, crls->crl[i], err);
	return ret;
}

int kg_trust_copy(struct kgost_trust **copy, const struct kgost_trust *trust,
		  struct kgost_error *err)
{
	struct kgost_trust *to;
	int ret = kgost_trust_new(copy, err);

	if (ret)
		return ret;
	to = *copy;
	*to = *trust;
	to->certs = (struct kgost_certs){ 0 };
	to->index = (struct kg_candidates){ 0 };
	to->crls = (struct kgost_crls){ 0 };
	for (size_t i = 0; !ret && i < trust->certs.count; i++)
		ret = kgost_certs_add(&to->certs, trust->certs.cert[i], err);
	for (size_t i = 0; !ret && i < trust->index.count; i++)
		ret = push(&to->index, trust->index.at[i], err);
	if (ret)
		return ret;
	return kgost_trust_add_crls(to, &trust->crls, err);
}

void kgost_trust_set_time(struct kgost_trust *trust, int64_t seconds)
{
	trust->time = seconds;
	trust->time_is_set = true;
}

int64_t kgost_trust_time(const struct kgost_trust *trust)
{
	return trust->time;
}

void kgost_trust_set_no_chain(struct kgost_trust *trust, bool no_chain)
{
	trust->no_chain = no_chain;
}

bool kgost_trust_no_chain(const struct kgost_trust *trust)
{
	return trust->no_chain;
}

const struct kgost_certs *kgost_trust_certs(const struct kgost_trust *trust)
{
	return &trust->certs;
}

bool kg_trust_is_anchor(const struct kgost_trust *trust,
			const struct kgost_cert *cert)
{
	const struct kg_candidate wanted = { .cert = cert }, *found;

	if (!trust->index.count)
		return false;
	found = bsearch(&wanted, trust->index.at, trust->index.count,
			sizeof(wanted), compare);
	return found && found->is_anchor;
}

bool kg_trust_has_ca(const struct kgost_trust *trust)
{
	for (size_t i = 0; i < trust->index.count; i++)
		if (trust->index.at[i].is_anchor &&
		    trust->index.at[i].cert->basic.ca)
			return true;
	return false;
}

int kg_bundle_check(size_t count, struct kgost_error *err)
{
	if (count <= KGOST_BUNDLE_MAX_SIZE)
		return 0;
	return kg_fail(
		err, KGOST_LIMIT,
		"it has more than %d certificates and CRLs, which is the limit",
		KGOST_BUNDLE_MAX_SIZE);
}

int kg_sources_init(struct kg_sources *sources, const struct kgost_trust *trust,
		    const struct kgost_bundle *extra, struct kgost_error *err)
{
	static const struct kgost_trust no_trust;
	static const struct kgost_bundle no_extra;

	sources->trust = trust ?: &no_trust;
	sources->extra = extra ?: &no_extra;
	return kg_bundle_check(
		sources->extra->certs.count + sources->extra->crls.count, err);
}

/*
 * Returns the first position in @index whose subject's hash is at least @hash.
 */
static size_t lower_bound(const struct kg_candidates *index, u32 hash)
{
	size_t low = 0, high = index->count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (index->at[middle].cert->subject.name.hash < hash)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

int kg_sources_find(const struct kg_sources *sources,
		    const struct kg_name *name, struct kg_candidates *found,
		    unsigned int *steps, struct kgost_error *err)
{
	const struct kg_candidates *index = &sources->trust->index;
	const struct kgost_certs *extra = &sources->extra->certs;
	int ret = 0;

	*found = (struct kg_candidates){ 0 };
	for (size_t i = lower_bound(index, name->hash);
	     !ret && i < index->count; i++) {
		const struct kg_name *subject =
			&index->at[i].cert->subject.name;

		if (subject->hash != name->hash)
			break;
		if (kg_name_matches(subject, name))
			ret = push(found, index->at[i], err);
	}
	for (size_t i = 0; !ret && i < extra->count; i++) {
		struct kg_candidate candidate = { .cert = extra->cert[i] };

		if (kg_name_matches(&candidate.cert->subject.name, name))
			ret = push(found, candidate, err);
	}
	*steps += found->count / CANDIDATES_PER_STEP;
	sort_unique(found);
	return ret;
}

int kg_missing_issuer(const struct kgost_trust *trust, const char *whose,
		      const struct kg_name *issuer, struct kgost_bytes key_id,
		      struct kgost_bytes url, struct kgost_error *err)
{
	struct kgost_buf more = { 0 };

	/* If memory runs out, these details are left out of the message. */
	if (key_id.len) {
		kg_buf_printf(&more, NULL, ", key identifier ");
		kg_hex_append(key_id, &more, NULL);
	}
	if (url.len)
		kg_buf_printf(&more, NULL, "; get it from %.*s", (int)url.len,
			      url.data);
	kg_invalid(err, KGOST_FAILURE_UNTRUSTED,
		   "the issuer of %s is missing: '%.1200s'%s", whose,
		   kg_buf_text(&issuer->text), kg_buf_text(&more));
	kgost_buf_free(&more);
	if (trust->has_anchors || trust->no_chain)
		return kg_advise(err, KGOST_REMEDY_GIVE_ISSUER, KGOST_INVALID);
	return kg_advise(err, KGOST_REMEDY_GIVE_FIRST_ANCHOR, KGOST_INVALID);
}
