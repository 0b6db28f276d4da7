// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Making a CRL (RFC 5280, 5.1), from the last one and what has changed. */
#include <stdlib.h>

#include <kgost/text.h>

#include "userspace/lib/x509/crl.h"
#include "userspace/lib/x509/profile.h"

#define VERSION_2 1

struct change {
	struct kgost_revocation revocation;
	/* An entry of the previous CRL has already dealt with this change. */
	bool applied;
};

/* The changes, sorted by serial number. */
struct changes {
	struct change *at;
	size_t count;
};

static int compare(const void *a, const void *b)
{
	return kg_number_compare(((const struct change *)a)->revocation.serial,
				 ((const struct change *)b)->revocation.serial);
}

static int bad_serial(struct kgost_bytes serial, const char *problem,
		      struct kgost_error *err)
{
	struct kgost_buf hex = { 0 };

	kg_hex_append(kg_number_trim(serial), &hex, NULL);
	kgost_fail(err, KGOST_ARGUMENT, "the serial number %s %s",
		   kg_buf_text(&hex), problem);
	kgost_buf_free(&hex);
	return KGOST_ARGUMENT;
}

static int sort_changes(struct changes *changes,
			const struct kgost_crl_params *params,
			struct kgost_error *err)
{
	struct change *at = calloc(params->count + 1, sizeof(*at));

	changes->at = at;
	if (!at)
		return kg_no_memory(err);
	for (size_t i = 0; i < params->count; i++) {
		const struct kgost_revocation *change = &params->changes[i];
		int ret = kg_period_check(change->time, change->time, err);

		if (ret)
			return ret;
		if (!change->serial.len)
			return kg_fail(err, KGOST_ARGUMENT,
				       "a serial number is empty");
		at[i].revocation = *change;
	}
	qsort(at, params->count, sizeof(*at), compare);
	for (size_t i = 0; i < params->count; i++) {
		const size_t kept = changes->count;

		if (!kept || compare(&at[kept - 1], &at[i]))
			at[changes->count++] = at[i];
		else if (at[kept - 1].revocation.reason !=
			 at[i].revocation.reason)
			return bad_serial(
				at[i].revocation.serial,
				"is given twice, with different reasons", err);
	}
	return 0;
}

static int write_old_entry(struct der *der, const struct kg_crl_entry *entry,
			   const struct changes *changes,
			   struct kgost_error *err)
{
	struct change wanted = { .revocation = entry->revocation };
	struct change *change = bsearch(&wanted, changes->at, changes->count,
					sizeof(wanted), compare);
	unsigned int reason = change ? change->revocation.reason : 0;
	bool release = reason == KGOST_REASON_REMOVE_FROM_CRL;
	bool held = entry->revocation.reason == KGOST_REASON_HOLD;
	bool keep = !change || !held || reason == KGOST_REASON_HOLD;

	if (release && !held)
		return bad_serial(entry->revocation.serial,
				  "is revoked for good, not on hold", err);
	if (keep)
		kg_bytes_write(der, entry->der);
	if (change)
		change->applied = keep || release;
	return 0;
}

static int write_new_entry(struct der *der,
			   const struct kgost_revocation *revocation,
			   struct kgost_error *err)
{
	u8 reason = revocation->reason;
	size_t entry;

	if (reason == KGOST_REASON_REMOVE_FROM_CRL)
		return bad_serial(revocation->serial,
				  "is not on hold in the previous CRL", err);
	entry = kg_der_begin(der, BER_SEQUENCE);
	kg_der_put(der, BER_INTEGER, revocation->serial.data,
		   revocation->serial.len);
	kg_der_time(der, revocation->time);
	/* RFC 5280, 5.3.1: the reason "unspecified" is left out. */
	if (reason != KGOST_REASON_UNSPECIFIED) {
		size_t list = kg_der_begin(der, BER_SEQUENCE);
		struct kg_extension_marks marks =
			kg_extension_begin(der, KG_OID_REASON_CODE, false);

		kg_der_put(der, BER_ENUMERATED, &reason, 1);
		kg_extension_end(der, marks);
		kg_der_end(der, list);
	}
	kg_der_end(der, entry);
	return 0;
}

static int write_entries(struct der *der, const struct kgost_crl_params *params,
			 struct kgost_error *err)
{
	size_t old = params->previous ? params->previous->count : 0;
	struct changes changes = { 0 };
	struct der list = kg_der_new();
	int ret = sort_changes(&changes, params, err);

	for (size_t i = 0; !ret && i < old; i++) {
		struct kg_crl_entry entry = kg_crl_entry(params->previous, i);

		ret = write_old_entry(&list, &entry, &changes, err);
	}
	for (size_t i = 0; !ret && i < changes.count; i++)
		if (!changes.at[i].applied)
			ret = write_new_entry(&list, &changes.at[i].revocation,
					      err);
	/* RFC 5280, 5.1.2.6: an empty list is left out. */
	if (list.len)
		kg_der_put(der, BER_SEQUENCE, list.data, list.len);
	der->failed |= list.failed;
	kg_der_free(&list);
	free(changes.at);
	return ret;
}

static void increment_be(u8 *number, size_t len)
{
	while (len--)
		if (++number[len])
			break;
}

static int write_number(struct der *der, const struct kgost_crl_params *params,
			struct kgost_error *err)
{
	u8 last[KG_SERIAL_MAX_SIZE + 1] = { 0 }, next[sizeof(last)] = { 0 };
	struct kgost_bytes old = { 0 };
	struct kg_extension_marks marks;

	if (params->previous)
		old = kg_number_trim(params->previous->number);
	if (old.len > KG_SERIAL_MAX_SIZE)
		return kg_fail(err, KGOST_ARGUMENT,
			       "the number of the previous CRL is too long");
	if (old.len)
		memcpy(last + sizeof(last) - old.len, old.data, old.len);
	if (params->number) {
		put_unaligned_be64(params->number,
				   next + sizeof(next) - sizeof(u64));
	} else {
		memcpy(next, last, sizeof(next));
		increment_be(next, sizeof(next));
	}
	if (memcmp(next, last, sizeof(next)) <= 0)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"the number must be above that of the previous CRL");
	marks = kg_extension_begin(der, KG_OID_CRL_NUMBER, false);
	kg_der_uint_be(der, next, sizeof(next));
	kg_extension_end(der, marks);
	return 0;
}

static int check_previous(const struct kgost_crl *crl,
			  const struct kgost_issuer *issuer,
			  struct kgost_error *err)
{
	if (!kg_name_matches(&crl->issuer, &issuer->cert->subject.name) ||
	    kg_crl_check_signature(crl, issuer->key, NULL))
		return kg_fail(
			err, KGOST_ARGUMENT,
			"the previous CRL was not signed by '%s', or has been changed",
			kgost_cert_label(issuer->cert));
	if (crl->is_delta || crl->unenforced.len)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"the previous CRL is a delta CRL, or has an unknown critical extension");
	return 0;
}

static int check_request(const struct kgost_crl_params *params,
			 const struct kgost_issuer *issuer,
			 struct kgost_error *err)
{
	int ret = kg_issuer_check(issuer, err);

	if (!ret && kg_cert_may_sign_crls(issuer->cert, err))
		return kg_unfit_issuer(err);
	if (!ret && params->previous)
		ret = check_previous(params->previous, issuer, err);
	if (ret)
		return ret;
	return kg_period_check(params->this_update, params->next_update, err);
}

/* The new CRL keeps the issuingDistributionPoint of the previous one. */
static void copy_scope(struct der *der, const struct kgost_crl *previous)
{
	struct kgost_bytes value =
		kg_extension_find(previous->extensions, KG_OID_ISSUING_POINT);

	kg_extension_write(der, KG_OID_ISSUING_POINT, true, value);
}

int kgost_crl_issue(const struct kgost_crl_params *params,
		    const struct kgost_issuer *issuer, struct kgost_buf *out,
		    struct kgost_error *err)
{
	size_t tbs, tagged, list;
	struct der der;
	int ret = check_request(params, issuer, err);

	if (ret)
		return ret;
	der = kg_der_new();
	tbs = kg_der_begin(&der, BER_SEQUENCE);
	kg_der_uint(&der, VERSION_2);
	kg_signature_algorithm_write(&der, issuer->key);
	kg_bytes_write(&der, issuer->cert->subject.name.der);
	kg_der_time(&der, params->this_update);
	kg_der_time(&der, params->next_update);
	ret = write_entries(&der, params, err);

	tagged = kg_der_begin(&der, BER_CONTEXT(0));
	list = kg_der_begin(&der, BER_SEQUENCE);
	kg_authority_write(&der, issuer->cert->key_id);
	if (!ret)
		ret = write_number(&der, params, err);
	if (params->previous)
		copy_scope(&der, params->previous);
	kg_der_end(&der, list);
	kg_der_end(&der, tagged);
	kg_der_end(&der, tbs);
	return kg_signed_finish(&der, ret, issuer->key, out, err);
}
