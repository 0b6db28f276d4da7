// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/x509/subject.h"

static struct ber take_spki(struct ber *in)
{
	return kg_ber_get(in, BER_SEQUENCE, "subjectPublicKeyInfo");
}

int kg_subject_read(struct kg_subject *subject, struct ber *in,
		    struct kgost_error *err)
{
	int ret = kg_name_read(&subject->name, in, "subject", err);
	struct ber spki = take_spki(in);

	subject->spki = kg_whole(&spki);
	if (!ret && kg_spki_read(&subject->key, &spki, NULL))
		subject->key = (struct kgost_key){ 0 };
	return ret;
}

int kg_subject_key(const struct kg_subject *subject, struct kgost_key *key,
		   struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber in, spki;

	if (subject->key.algorithm) {
		*key = subject->key;
		return 0;
	}
	/* The key could not be parsed. Parse it again to get the error. */
	in = kg_bytes_open(&doc, subject->spki);
	spki = take_spki(&in);
	return kg_spki_read(key, &spki, err);
}

void kg_subject_info(const struct kg_subject *subject,
		     struct kgost_x509_info *info)
{
	struct ber_doc doc;
	struct ber in = kg_bytes_open(&doc, subject->spki);
	struct ber spki = take_spki(&in);
	struct ber algorithm = kg_ber_get(&spki, BER_SEQUENCE, "algorithm");
	struct ber oid = kg_ber_get(&algorithm, BER_OID, "algorithm");

	info->subject = kg_buf_text(&subject->name.text);
	info->subject_der = subject->name.der;
	info->key = subject->key.group ? &subject->key : NULL;
	kg_oid_label(info->key_algorithm, kg_contents(&oid));
}
