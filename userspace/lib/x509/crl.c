// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Parsing a CRL (RFC 5280, 5.1). */
#include "userspace/lib/x509/crl.h"

#include <stdlib.h>

#include <kgost/ca.h>

#include "userspace/lib/base/memory.h"

static const char *const reason_names[] = {
	"unspecified",	   "keyCompromise",
	"cACompromise",	   "affiliationChanged",
	"superseded",	   "cessationOfOperation",
	"certificateHold", NULL,
	"removeFromCRL",   "privilegeWithdrawn",
	"aACompromise",
};

const char *kgost_reason_name(unsigned int reason)
{
	if (reason >= ARRAY_SIZE(reason_names) || !reason_names[reason])
		return "unknown";
	return reason_names[reason];
}

int kgost_reason_find(const char *name, unsigned int *reason,
		      struct kgost_error *err)
{
	return kg_choose(reason_names, ARRAY_SIZE(reason_names),
			 "a reason for revoking", name, reason, err);
}

static void read_entry_extension(struct kg_crl_entry *entry, struct ber *list)
{
	struct kg_extension extension = kg_extension_read(list);
	struct ber item;
	s64 time;

	if (extension.id == KG_OID_REASON_CODE) {
		item = kg_ber_get(&extension.value, BER_ENUMERATED,
				  "reasonCode");
		entry->revocation.reason = kg_ber_uint(&item, UINT8_MAX);
	} else if (extension.id == KG_OID_INVALIDITY_DATE) {
		item = kg_ber_any(&extension.value, "invalidityDate");
		time = kg_ber_time(&item);
		entry->invalid_from = min_t(s64, entry->invalid_from, time);
	} else if (extension.critical ||
		   extension.id == KG_OID_CERTIFICATE_ISSUER) {
		entry->unenforced = extension.oid;
	}
}

static struct kg_crl_entry read_entry(struct ber *entries)
{
	struct ber in =
		kg_ber_get(entries, BER_SEQUENCE, "revokedCertificates");
	struct ber serial = kg_ber_get(&in, BER_INTEGER, "userCertificate");
	struct ber date = kg_ber_any(&in, "revocationDate");
	struct ber list =
		kg_ber_optional(&in, BER_SEQUENCE, "crlEntryExtensions");
	struct kg_crl_entry entry = {
		.der = kg_whole(&in),
		.revocation = { kg_contents(&serial), kg_ber_time(&date),
				KGOST_REASON_UNSPECIFIED },
	};

	entry.invalid_from = entry.revocation.time;
	while (kg_ber_more(&list))
		read_entry_extension(&entry, &list);
	kg_ber_end(&in);
	return entry;
}

static u32 serial_hash(struct kgost_bytes serial)
{
	return kg_bytes_hash(kg_number_trim(serial));
}

static int read_entries(struct kgost_crl *crl, struct ber *tbs,
			struct kgost_error *err)
{
	struct ber entries =
		kg_ber_optional(tbs, BER_SEQUENCE, "revokedCertificates");

	while (kg_ber_more(&entries)) {
		struct kg_crl_entry entry = read_entry(&entries);
		struct kg_crl_slot *slot;

		if (!kg_ber_ok(&entries))
			break;
		slot = kg_array_push(crl->slot, crl->count);
		if (!slot)
			return kg_no_memory(err);
		slot->offset = entry.der.data - crl->outer.der.data;
		slot->serial_hash = serial_hash(entry.revocation.serial);
		if (entry.unenforced.len)
			crl->unenforced = entry.unenforced;
	}
	return 0;
}

static void read_extension(struct kgost_crl *crl, struct ber *list)
{
	struct kg_extension extension = kg_extension_read(list);
	struct ber item;

	switch (extension.id) {
	case KG_OID_AUTHORITY_KEY_ID:
		item = kg_authority_read(&extension.value).key_id;
		crl->authority_key_id = kg_contents(&item);
		break;
	case KG_OID_CRL_NUMBER:
		item = kg_ber_get(&extension.value, BER_INTEGER, "cRLNumber");
		crl->number = kg_contents(&item);
		break;
	case KG_OID_ISSUING_POINT:
		crl->scope = kg_scope_read(&extension.value);
		break;
	case KG_OID_DELTA_CRL:
		crl->is_delta = true;
		break;
	/*
	 * These restrict nothing. At least one real CA marks
	 * cRLDistributionPoints critical.
	 */
	case KG_OID_ISSUER_ALT_NAME:
	case KG_OID_AUTHORITY_INFO:
	case KG_OID_FRESHEST_CRL:
	case KG_OID_CRL_POINTS:
		break;
	default:
		if (extension.critical)
			crl->unenforced = extension.oid;
	}
}

static void read_dates(struct kgost_crl *crl, struct ber *tbs)
{
	struct ber date = kg_ber_any(tbs, "thisUpdate");

	crl->this_update = kg_ber_time(&date);
	date = kg_ber_optional(tbs, BER_UTC_TIME, "nextUpdate");
	if (!date.tag)
		date = kg_ber_optional(tbs, BER_GENERALIZED_TIME, "nextUpdate");
	crl->next_update = date.tag ? kg_ber_time(&date) : INT64_MAX;
}

static int read_tbs(struct kg_signed *outer, struct ber *tbs,
		    struct kgost_error *err)
{
	struct kgost_crl *crl = container_of(outer, struct kgost_crl, outer);
	struct ber version = kg_ber_optional(tbs, BER_INTEGER, "version");
	struct ber list;
	int ret;

	crl->version = kg_ber_uint(&version, 1) + 1;
	kg_signed_read_algorithm(outer, tbs);
	ret = kg_name_read(&crl->issuer, tbs, "issuer", err);
	read_dates(crl, tbs);
	if (!ret)
		ret = read_entries(crl, tbs, err);

	list = kg_extensions_read(tbs, BER_CONTEXT(0));
	crl->extensions = kg_contents(&list);
	if (!ret)
		ret = kg_extensions_check(list, err);
	while (!ret && kg_ber_more(&list))
		read_extension(crl, &list);
	return ret;
}

int kgost_crl_parse(struct kgost_crl **crl, const void *ber, size_t len,
		    struct kgost_error *err)
{
	static const struct kg_signed_kind kind = { "CRL", "tbsCertList",
						    KGOST_OBJECTS_LIMIT,
						    read_tbs };
	int ret;

	*crl = calloc(1, sizeof(**crl));
	if (!*crl)
		return kg_no_memory(err);
	atomic_init(&(*crl)->references, 1);
	ret = kg_signed_parse(&(*crl)->outer, &kind, ber, len, err);
	if (ret) {
		kgost_crl_free(*crl);
		*crl = NULL;
	}
	return ret;
}

struct kgost_crl *kgost_crl_ref(const struct kgost_crl *crl)
{
	struct kgost_crl *shared = (struct kgost_crl *)crl;

	shared->references++;
	return shared;
}

void kgost_crl_free(struct kgost_crl *crl)
{
	if (!crl || --crl->references)
		return;
	free(crl->slot);
	kg_name_free(&crl->issuer);
	kg_signed_free(&crl->outer);
	free(crl);
}

struct kg_crl_entry kg_crl_entry(const struct kgost_crl *crl, size_t index)
{
	const struct kgost_buf *der = &crl->outer.der;
	u32 offset = crl->slot[index].offset;
	struct ber_doc doc;
	struct ber in =
		kg_ber_open(&doc, der->data + offset, der->len - offset);

	return read_entry(&in);
}

bool kg_crl_find(const struct kgost_crl *crl, struct kgost_bytes serial,
		 struct kg_crl_entry *entry)
{
	u32 hash = serial_hash(serial);

	for (size_t i = 0; i < crl->count; i++) {
		if (crl->slot[i].serial_hash != hash)
			continue;
		*entry = kg_crl_entry(crl, i);
		if (!kg_number_compare(entry->revocation.serial, serial))
			return true;
	}
	return false;
}

int kg_crl_check_signature(const struct kgost_crl *crl,
			   const struct kgost_key *key, struct kgost_error *err)
{
	return kgost_fail_in(err, kg_signed_verify(&crl->outer, key, err),
			     "the CRL of '%s'", kg_name_label(&crl->issuer));
}

struct kgost_bytes kgost_crl_der(const struct kgost_crl *crl)
{
	return kg_buf_bytes(&crl->outer.der);
}

int64_t kgost_crl_this_update(const struct kgost_crl *crl)
{
	return crl->this_update;
}

int64_t kgost_crl_next_update(const struct kgost_crl *crl)
{
	return crl->next_update;
}

size_t kgost_crl_count(const struct kgost_crl *crl)
{
	return crl->count;
}

struct kgost_revocation kgost_crl_entry(const struct kgost_crl *crl,
					size_t index)
{
	return kg_crl_entry(crl, index).revocation;
}

void kgost_crl_info(const struct kgost_crl *crl, struct kgost_x509_info *info)
{
	kg_signed_info(&crl->outer, info);
	info->version = crl->version;
	info->issuer = kg_buf_text(&crl->issuer.text);
	info->issuer_der = crl->issuer.der;
	info->extensions = crl->extensions;
}
