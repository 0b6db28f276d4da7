// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Writing RecipientInfos. */
#include "userspace/lib/cms/recipient.h"

struct entry {
	const struct kgost_cms_recipients *how;
	const struct kgost_cert *cert;
	const struct kgost_key *recipient;
	const struct kgost_key *sender; /* ephemeral or static */
	struct kg_cms_wrapped wrapped;
};

/*
 * Key transport cannot carry a static sender's key, or name the GOST 28147-89
 * wrap.
 */
static bool uses_agreement(const struct kgost_cms_recipients *how,
			   const struct kg_cms_wrap *wrap)
{
	return how->flags & KGOST_CMS_KEY_AGREEMENT || how->originator.key ||
	       wrap->oid == KG_OID_WRAP_NONE;
}

/*
 * Whether the sender is named by its certificate. With the wraps of RFC 4490,
 * 4.1.1, the public key itself must be given, even if it is static.
 */
static bool names_originator(const struct kgost_cms_recipients *how,
			     const struct kg_cms_wrap *wrap)
{
	return how->originator.key && how->originator.cert && wrap->kexp15;
}

bool kg_cms_needs_version_2(const struct kgost_cms_recipients *how,
			    const struct kg_cms_wrap *wrap)
{
	return uses_agreement(how, wrap) || how->flags & KGOST_CMS_KEY_ID;
}

bool kg_cms_has_legacy_key(const struct kgost_cms_recipients *how)
{
	bool legacy = false;

	for (size_t i = 0; !legacy && how->to && i < how->to->count; i++) {
		struct kgost_key *key;

		/* A failure is reported when the key is used. */
		if (kgost_cert_key(&key, how->to->cert[i], NULL, NULL, NULL))
			continue;
		legacy = kgost_key_generation(key) != KGOST_GENERATION_2012;
		kgost_key_free(key);
	}
	return legacy;
}

int kg_cms_requested_wrap(const struct kgost_cms_recipients *how,
			  const struct kg_cms_wrap **wrap,
			  struct kgost_error *err)
{
	*wrap = how->wrap ? kg_cms_wrap_by_name(how->wrap) : NULL;
	if (*wrap || !how->wrap)
		return 0;
	return kg_fail(
		err, KGOST_ARGUMENT,
		"there is no key wrap '%s'; choose from kuznyechik, magma, cryptopro, gost28147",
		how->wrap);
}

static enum kg_oid agreement_oid(const struct kgost_key *key)
{
	switch (kgost_key_generation(key)) {
	case KGOST_GENERATION_94:
		return KG_OID_ESDH_94;
	case KGOST_GENERATION_2001:
		return KG_OID_ESDH_2001;
	default:
		return key->algorithm->agreement_oid;
	}
}

static const struct kg_sbox *sbox_of(const struct kgost_key *key)
{
	if (key->sbox && kg_gost28147_with(key->sbox))
		return key->sbox;
	return &kg_sboxes[kgost_key_generation(key) == KGOST_GENERATION_2012 ?
				  KG_SBOX_TC26Z :
				  KG_SBOX_CPA];
}

static void write_kexp15_algorithm(struct der *der, const struct entry *e)
{
	const size_t mark = kg_der_begin(der, BER_SEQUENCE);

	kg_der_oid(der, e->wrapped.wrap->oid);
	kg_cms_algorithm_write(der, BER_SEQUENCE, agreement_oid(e->recipient));
	kg_der_end(der, mark);
}

static void write_agreement_algorithm(struct der *der, const struct entry *e)
{
	const size_t agreement = kg_der_begin(der, BER_SEQUENCE);
	size_t wrap, parameters;

	kg_der_oid(der, agreement_oid(e->recipient));
	wrap = kg_der_begin(der, BER_SEQUENCE);
	kg_der_oid(der, e->wrapped.wrap->oid);
	parameters = kg_der_begin(der, BER_SEQUENCE);
	kg_der_oid_text(der, e->wrapped.sbox->oid);
	kg_der_end(der, parameters);
	kg_der_end(der, wrap);
	kg_der_end(der, agreement);
}

/*
 * RFC 4490, 4.2.1: the algorithm must be identical to that in the certificate.
 */
static void write_key_algorithm(struct der *der, const struct entry *e)
{
	const struct kgost_bytes bytes = kgost_cert_spki(e->cert);
	struct ber_doc doc;
	struct ber in = kg_ber_open(&doc, bytes.data, bytes.len);

	in = kg_ber_get(&in, BER_SEQUENCE, "subjectPublicKeyInfo");
	in = kg_ber_get(&in, BER_SEQUENCE, "algorithm");
	kg_der_put(der, BER_SEQUENCE, in.data, in.len);
}

/* The sender's key has the recipient's parameters, in the same encoding. */
static void write_sender_key(struct der *der, u8 tag, const struct entry *e)
{
	const size_t spki = kg_der_begin(der, tag);

	write_key_algorithm(der, e);
	kg_public_bits_write(der, e->sender);
	kg_der_end(der, spki);
}

static void write_encrypted_key(struct der *der, const struct entry *e)
{
	const size_t mark = kg_der_begin(der, BER_SEQUENCE);

	kg_der_put(der, BER_OCTET_STRING, e->wrapped.bytes, KGOST_KEY_SIZE);
	kg_der_put(der, BER_OCTET_STRING, e->wrapped.bytes + KGOST_KEY_SIZE,
		   KGOST_WRAPPED_SIZE - KGOST_KEY_SIZE);
	kg_der_end(der, mark);
}

static void write_ukm(struct der *der, const struct entry *e)
{
	kg_der_put(der, BER_OCTET_STRING, e->wrapped.ukm,
		   e->wrapped.wrap->ukm_size);
}

static void write_key_transport(struct der *der, const struct entry *e)
{
	const size_t transport = kg_der_begin(der, BER_SEQUENCE);
	const struct kg_cms_wrap *wrap = e->wrapped.wrap;

	if (wrap->kexp15) {
		kg_der_put(der, BER_OCTET_STRING, e->wrapped.bytes,
			   wrap->wrapped_size);
		write_sender_key(der, BER_SEQUENCE, e);
		write_ukm(der, e);
	} else {
		size_t parameters;

		write_encrypted_key(der, e);
		parameters = kg_der_begin(der, BER_CONTEXT(0));
		kg_der_oid_text(der, e->wrapped.sbox->oid);
		write_sender_key(der, BER_CONTEXT(0), e);
		write_ukm(der, e);
		kg_der_end(der, parameters);
	}
	kg_der_end(der, transport);
}

static void write_transport(struct der *der, const struct entry *e)
{
	const size_t info = kg_der_begin(der, BER_SEQUENCE);
	size_t key;

	kg_der_uint(der, e->how->flags & KGOST_CMS_KEY_ID ? 2 : 0);
	kg_cms_cert_id_write(der, e->cert, e->how->flags);
	if (e->wrapped.wrap->kexp15)
		write_kexp15_algorithm(der, e);
	else
		write_key_algorithm(der, e);
	key = kg_der_begin(der, BER_OCTET_STRING);
	write_key_transport(der, e);
	kg_der_end(der, key);
	kg_der_end(der, info);
}

static void write_recipient_keys(struct der *der, const struct entry *e)
{
	const struct kgost_bytes key_id = kgost_cert_key_id(e->cert);
	const size_t keys = kg_der_begin(der, BER_SEQUENCE);
	const size_t key = kg_der_begin(der, BER_SEQUENCE);
	size_t mark;

	if (e->how->flags & KGOST_CMS_KEY_ID) {
		mark = kg_der_begin(der, BER_CONTEXT(0));
		kg_der_put(der, BER_OCTET_STRING, key_id.data, key_id.len);
		kg_der_end(der, mark);
	} else {
		kg_issuer_serial_write(der, e->cert);
	}
	mark = kg_der_begin(der, BER_OCTET_STRING);
	if (e->wrapped.wrap->kexp15)
		kg_der_raw(der, e->wrapped.bytes,
			   e->wrapped.wrap->wrapped_size);
	else
		write_encrypted_key(der, e);
	kg_der_end(der, mark);
	kg_der_end(der, key);
	kg_der_end(der, keys);
}

static void write_agreement(struct der *der, const struct entry *e)
{
	const size_t info = kg_der_begin(der, BER_CONTEXT(1));
	size_t mark;

	kg_der_uint(der, 3);
	mark = kg_der_begin(der, BER_CONTEXT(0));
	if (names_originator(e->how, e->wrapped.wrap))
		kg_issuer_serial_write(der, e->how->originator.cert);
	else
		write_sender_key(der, BER_CONTEXT(1), e);
	kg_der_end(der, mark);
	mark = kg_der_begin(der, BER_CONTEXT(1));
	write_ukm(der, e);
	kg_der_end(der, mark);
	if (e->wrapped.wrap->kexp15)
		write_kexp15_algorithm(der, e);
	else
		write_agreement_algorithm(der, e);
	write_recipient_keys(der, e);
	kg_der_end(der, info);
}

static int check_static(const struct entry *e, struct kgost_error *err)
{
	if (e->sender->algorithm == e->recipient->algorithm &&
	    e->sender->group->domain == e->recipient->group->domain)
		return 0;
	return kg_fail(
		err, KGOST_ARGUMENT,
		"its key is of %s on %s, and static key agreement needs a sender's key of the same algorithm and curve",
		kgost_key_algorithm(e->recipient),
		kgost_key_curve(e->recipient));
}

static int write_recipient(struct der *der, struct entry *e,
			   const u8 key[KGOST_KEY_SIZE],
			   struct kgost_error *err)
{
	struct kgost_key *recipient, ephemeral;
	int ret = kg_cms_check_cert_id(e->cert, e->how->flags, err);

	if (ret)
		return ret;
	ret = kgost_cert_key(&recipient, e->cert, NULL, NULL, err);
	if (ret)
		return ret;
	e->recipient = recipient;
	e->wrapped.sbox = sbox_of(recipient);
	e->sender = e->how->originator.key ?: &ephemeral;
	ret = e->how->originator.key ?
		      check_static(e, err) :
		      kg_key_generate_like(&ephemeral, recipient, err);
	if (!ret)
		ret = kg_cms_wrap(&e->wrapped, e->sender, recipient, key, err);
	if (!ret && uses_agreement(e->how, e->wrapped.wrap))
		write_agreement(der, e);
	else if (!ret)
		write_transport(der, e);
	e->sender = e->recipient = NULL;
	memzero_explicit(&ephemeral, sizeof(ephemeral));
	kgost_key_free(recipient);
	return ret;
}

static void write_originator_info(struct der *der,
				  const struct kgost_cert *cert)
{
	const struct kgost_bytes bytes = kgost_cert_der(cert);
	const size_t info = kg_der_begin(der, BER_CONTEXT(0));

	kg_der_put(der, BER_CONTEXT(0), bytes.data, bytes.len);
	kg_der_end(der, info);
}

int kg_cms_write_recipients(struct der *der,
			    const struct kgost_cms_recipients *how,
			    const struct kg_cms_wrap *wrap,
			    const u8 key[KGOST_KEY_SIZE],
			    struct kgost_error *err)
{
	const struct kgost_cms_signer *sender = &how->originator;
	struct entry e = { .how = how, .wrapped.wrap = wrap };
	size_t set;
	int ret = 0;

	if (!how->to || !how->to->count)
		return kg_fail(err, KGOST_ARGUMENT, "no recipient was given");
	if (how->to->count > KGOST_CMS_MAX_RECIPIENTS)
		return kg_cms_too_many("recipients", KGOST_CMS_MAX_RECIPIENTS,
				       err);
	if (sender->key && sender->cert &&
	    !kgost_cert_has_key(sender->cert, sender->key))
		return kg_fail(err, KGOST_ARGUMENT,
			       "the sender's certificate is for another key");
	if (names_originator(how, wrap) && !(how->flags & KGOST_CMS_NO_CERTS))
		write_originator_info(der, sender->cert);

	set = kg_der_begin(der, BER_SET);
	for (size_t i = 0; !ret && i < how->to->count; i++) {
		e.cert = how->to->cert[i];
		ret = kgost_fail_in(err, write_recipient(der, &e, key, err),
				    "recipient %s", kgost_cert_label(e.cert));
	}
	kg_der_end_sorted(der, set);
	return ret;
}
