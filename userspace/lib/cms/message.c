// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/cms/message.h"

#include <stdlib.h>
#include <string.h>

#include "userspace/lib/x509/trust.h"

static const char *keep(struct kgost_cms *cms, const char *text)
{
	void **slot = kg_array_push(cms->text, cms->texts);

	if (slot)
		*slot = strdup(text);
	if (slot && *slot)
		return *slot;
	cms->out_of_memory = true;
	return "";
}

const char *kg_cms_keep_error(struct kgost_cms *cms,
			      const struct kgost_error *err)
{
	static const struct kgost_error no_memory = { KGOST_MEMORY,
						      "out of memory" };
	void **slot = kg_array_push(cms->text, cms->texts);
	struct kgost_error *copy = slot ? malloc(sizeof(*copy)) : NULL;

	if (!copy) {
		cms->out_of_memory = true;
		return no_memory.message;
	}
	*copy = *err;
	*slot = copy;
	return copy->message;
}

const struct kgost_error *
kg_cms_verdict_error(const struct kgost_cms_verdict *verdict)
{
	if (!verdict->reason)
		return NULL;
	return (const void *)(verdict->reason -
			      offsetof(struct kgost_error, message));
}

const char *kg_cms_keep_oid(struct kgost_cms *cms, const struct ber *oid)
{
	char text[KG_OID_TEXT_SIZE];

	return keep(cms, kg_oid_describe(text, oid->data, oid->len));
}

int kg_cms_keep_id(struct kgost_cms *cms, const struct kg_cert_id *id,
		   const char **text, struct kgost_error *err)
{
	struct kgost_buf buf = { 0 };
	int ret = kg_cms_check_fields(cms, err);

	if (!ret)
		ret = kg_cert_id_text(id, &buf, err);
	if (!ret)
		*text = keep(cms, (const char *)buf.data);
	kgost_buf_free(&buf);
	return ret;
}

int kg_cms_check_fields(const struct kgost_cms *cms, struct kgost_error *err)
{
	const struct kg_cms_part *parts[] = { &cms->head, &cms->inner,
					      &cms->tail };

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		struct ber_doc doc = parts[i]->doc;

		doc.offset += parts[i]->offset;
		if (doc.problem)
			return kg_ber_check(&doc, "CMS message", err);
	}
	return cms->out_of_memory ? kg_no_memory(err) : 0;
}

int kg_cms_too_many(const char *things, int limit, struct kgost_error *err)
{
	return kg_fail(
		err, KGOST_LIMIT,
		"a CMS message may not have more than the limit of %d %s",
		limit, things);
}

int kg_cms_read_bundle(struct kgost_cms *cms, struct ber *in,
		       struct kgost_error *err)
{
	struct kgost_bundle *bundle = &cms->info.bundle;
	struct ber set;
	int ret = 0;

	/* Choices other than a SEQUENCE are not X.509, and are skipped. */
	set = cms->certs = kg_ber_optional(in, BER_CONTEXT(0), "certificates");
	for (int n = 0; !ret && kg_ber_more(&set); n++) {
		struct ber cert = kg_ber_any(&set, "certificate");

		if (n == KGOST_CMS_MAX_CERTS)
			return kg_cms_too_many("certificates", n, err);
		if (cert.tag == BER_SEQUENCE)
			ret = kgost_certs_parse(&bundle->certs, cert.raw,
						cert.raw_len, err);
	}
	set = cms->crls = kg_ber_optional(in, BER_CONTEXT(1), "crls");
	for (int n = 0; !ret && kg_ber_more(&set); n++) {
		struct ber crl = kg_ber_any(&set, "CRL");

		if (n == KGOST_CMS_MAX_CERTS)
			return kg_cms_too_many("CRLs", n, err);
		if (crl.tag == BER_SEQUENCE)
			ret = kgost_crls_parse(&bundle->crls, crl.raw,
					       crl.raw_len, err);
	}
	return kgost_fail_in(err, ret, "inside the message");
}

bool kg_cms_requires_signer(const struct kgost_cms_checks *checks)
{
	return checks && checks->trust &&
	       kg_trust_requires_signer(checks->trust);
}

int kg_cms_note_empty_gost94(const struct kgost_cms *cms,
			     enum kgost_hash_id hash, int code,
			     struct kgost_error *err)
{
	if (code != KGOST_INVALID || hash != KGOST_GOST94 ||
	    cms->info.content_size)
		return code;
	return kg_fail_append(
		err, code,
		"; the content is empty, and programs disagree on the GOST R 34.11-94 digest of an empty file");
}
