// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Finding the recipient that a private key belongs to, and recovering the
 * content key.
 */
#include <string.h>

#include "userspace/lib/cms/recipient.h"

/*
 * An attempt on one recipient. It has its own BER document, so that a parse
 * error in one recipient does not affect the others.
 */
struct attempt {
	struct kgost_cms *cms;
	const struct kgost_cms_keys *keys;
	const struct kg_cms_recipient_info *info;
	struct ber_doc doc;
	struct kg_cms_wrapped wrapped;
	struct kgost_key peer;
	const char *missing_originator;
};

/* Makes @element record its parse errors in the attempt's document. */
static struct ber rebind(struct attempt *a, struct ber element)
{
	a->doc.start = element.doc->start;
	element.doc = &a->doc;
	return element;
}

/* Returns the attempt's parse error if it has one, and otherwise @code. */
static int check_parsed(const struct attempt *a, int code,
			struct kgost_error *err)
{
	return kg_ber_check_or(&a->doc, "key of a recipient", code, err);
}

static int read_sbox(struct attempt *a, struct ber *in, struct kgost_error *err)
{
	const struct kg_block_cipher *block;
	int ret = kg_cms_sbox_read(&block, in, err);

	if (!ret)
		a->wrapped.sbox = block->sbox;
	return ret;
}

static void read_ukm(struct attempt *a, struct ber *in)
{
	kg_ber_get_bytes(in, BER_OCTET_STRING, "ukm", a->wrapped.ukm,
			 a->wrapped.wrap->ukm_size);
	kg_ber_end(in);
}

/*
 * Reads a Gost28147-89-EncryptedKey, which must have no maskKey (RFC 4490,
 * 4.1.1).
 */
static void read_encrypted_key(struct attempt *a, struct ber *in)
{
	struct ber key = kg_ber_get(in, BER_SEQUENCE, "EncryptedKey");

	kg_ber_get_bytes(&key, BER_OCTET_STRING, "encryptedKey",
			 a->wrapped.bytes, KGOST_KEY_SIZE);
	kg_ber_get_bytes(&key, BER_OCTET_STRING, "macKey",
			 a->wrapped.bytes + KGOST_KEY_SIZE,
			 KGOST_WRAPPED_SIZE - KGOST_KEY_SIZE);
	kg_ber_end(&key);
}

static int read_transport(struct attempt *a, struct ber *encrypted,
			  struct kgost_error *err)
{
	struct ber outer = kg_ber_get(encrypted, BER_SEQUENCE, "KeyTransport");
	struct ber in = outer, spki;
	int ret = 0;

	kg_ber_end(encrypted);
	if (a->wrapped.wrap->kexp15) {
		kg_ber_get_bytes(&in, BER_OCTET_STRING, "encryptedKey",
				 a->wrapped.bytes,
				 a->wrapped.wrap->wrapped_size);
		spki = kg_ber_get(&in, BER_SEQUENCE, "ephemeralPublicKey");
	} else {
		read_encrypted_key(a, &outer);
		in = kg_ber_get(&outer, BER_CONTEXT(0), "transportParameters");
		kg_ber_end(&outer);
		ret = read_sbox(a, &in, err);
		spki = kg_ber_get(&in, BER_CONTEXT(0), "ephemeralPublicKey");
	}
	read_ukm(a, &in);
	ret = check_parsed(a, ret, err);
	if (ret)
		return ret;
	return kg_spki_read(&a->peer, &spki, err);
}

static const struct kgost_cert *find_cert(const struct kgost_certs *certs,
					  const struct kg_cert_id *id)
{
	for (size_t i = 0; certs && i < certs->count; i++)
		if (kg_cert_id_matches(id, certs->cert[i]))
			return certs->cert[i];
	return NULL;
}

static int read_originator(struct attempt *a, struct kgost_error *err)
{
	const struct kg_cms_recipient_info *info = a->info;
	const struct kgost_cert *cert;
	struct kgost_bytes bytes;
	struct ber spki;

	if (info->originator_key.tag) {
		spki = rebind(a, info->originator_key);
		return kg_spki_read(&a->peer, &spki, err);
	}
	cert = find_cert(a->keys->certs, &info->originator);
	if (!cert)
		cert = find_cert(&a->cms->info.bundle.certs, &info->originator);
	if (!cert) {
		a->missing_originator =
			a->cms->recipient[info - a->cms->recipient_info]
				.originator;
		return kg_fail(
			err, KGOST_ARGUMENT,
			"the message was made with its sender's own key; give the sender's certificate (%s) too",
			a->missing_originator);
	}
	bytes = kgost_cert_spki(cert);
	spki = kg_ber_open(&a->doc, bytes.data, bytes.len);
	spki = kg_ber_get(&spki, BER_SEQUENCE, "subjectPublicKeyInfo");
	return kg_spki_read(&a->peer, &spki, err);
}

static int read_agreement(struct attempt *a, struct ber *encrypted,
			  struct kgost_error *err)
{
	const struct kg_cms_wrap *wrap = a->wrapped.wrap;
	struct ber in;
	int ret = 0;

	if (!wrap->kexp15) {
		read_encrypted_key(a, encrypted);
		kg_ber_end(encrypted);
		/*
		 * Some programs repeat the UKM in these parameters. That copy
		 * is ignored.
		 */
		in = rebind(a, a->info->wrap_parameters);
		ret = read_sbox(a, &in, err);
	} else if (encrypted->len == wrap->wrapped_size) {
		memcpy(a->wrapped.bytes, encrypted->data, encrypted->len);
	} else {
		return kg_fail(err, KGOST_MALFORMED,
			       "a recipient's key has the wrong length");
	}
	in = rebind(a, a->info->ukm);
	read_ukm(a, &in);
	ret = check_parsed(a, ret, err);
	if (ret)
		return ret;
	return read_originator(a, err);
}

static int try_recipient(struct attempt *a, size_t index,
			 u8 key[KGOST_KEY_SIZE], struct kgost_error *err)
{
	const struct kg_cms_recipient_info *info =
		&a->cms->recipient_info[index];
	struct kgost_buf bytes = { 0 };
	struct ber encrypted;
	int ret;

	if (!info->wrap)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"the key is encrypted with %s, which is not supported",
			a->cms->recipient[index].wrap ?: "an unknown method");
	a->info = info;
	a->wrapped.wrap = info->wrap;
	ret = kg_ber_string(&info->encrypted_key, &bytes, err);
	encrypted = kg_ber_open(&a->doc, bytes.data, bytes.len);
	if (!ret)
		ret = info->agreement ? read_agreement(a, &encrypted, err) :
					read_transport(a, &encrypted, err);
	kgost_buf_free(&bytes);
	if (ret)
		return ret;
	ret = kg_key_inherit(&a->peer, a->keys->key, err);
	if (ret)
		return ret;
	return kg_cms_unwrap(&a->wrapped, a->keys->key, &a->peer, key, err);
}

static const struct kgost_cert *
find_cert_with_key(const struct kgost_certs *certs, const struct kgost_key *key)
{
	for (size_t i = 0; certs && i < certs->count; i++)
		if (kgost_cert_has_key(certs->cert[i], key))
			return certs->cert[i];
	return NULL;
}

static bool names_own_cert(const struct attempt *a, size_t index)
{
	const struct kg_cert_id *id = &a->cms->recipient_info[index].id;
	const struct kgost_cert *cert;

	if (!id->key_id.len && !id->serial.len)
		return false;
	cert = find_cert(a->keys->certs, id);
	return cert && kgost_cert_has_key(cert, a->keys->key);
}

static int no_matching_recipient(const struct kgost_cms *cms,
				 struct kgost_error *err)
{
	const size_t room = sizeof(err->message) - 100;
	size_t i;

	kgost_fail(err, KGOST_ARGUMENT,
		   "this key fits no recipient; the message is for:");
	for (i = 0; err && i < cms->recipients; i++) {
		const char *id = cms->recipient[i].id;

		if (i && strlen(err->message) + strlen(id) > room) {
			kg_fail_append(err, KGOST_ARGUMENT, " and %zu more",
				       cms->recipients - i);
			return kg_advise(err, KGOST_REMEDY_LIST_RECIPIENTS,
					 KGOST_ARGUMENT);
		}
		kg_fail_append(err, KGOST_ARGUMENT, " (%zu) %s", i + 1, id);
	}
	return KGOST_ARGUMENT;
}

/*
 * Tries the recipients that name the key's certificate, and sets @named if
 * there are any.
 */
static int try_named(struct attempt *a, bool *named, u8 key[KGOST_KEY_SIZE],
		     struct kgost_error *err)
{
	int ret = KGOST_ARGUMENT;

	for (size_t i = 0; ret && i < a->cms->recipients; i++) {
		if (!names_own_cert(a, i))
			continue;
		*named = true;
		ret = try_recipient(a, i, key, err);
	}
	if (ret == KGOST_INVALID)
		kgost_fail_in(err, ret,
			      "the message names this key, but was changed");
	return ret;
}

/*
 * Tries every recipient. A wrapped key has a MAC, so the right one is
 * recognised without a certificate.
 */
static int try_all(struct attempt *a, u8 key[KGOST_KEY_SIZE],
		   struct kgost_error *err)
{
	for (size_t i = 0; i < a->cms->recipients; i++) {
		const int ret = try_recipient(a, i, key, err);

		if (!ret || ret == KGOST_MEMORY)
			return ret;
		/* With one recipient, report its error. */
		if (a->cms->recipients == 1 && a->cms->recipient_info->wrap &&
		    (ret == KGOST_MALFORMED || ret == KGOST_UNSUPPORTED))
			return ret;
	}
	no_matching_recipient(a->cms, err);
	if (a->missing_originator)
		kgost_fail_in(err, KGOST_ARGUMENT,
			      "without the sender's certificate (%.500s)",
			      a->missing_originator);
	return KGOST_ARGUMENT;
}

int kg_cms_recover_key(struct kgost_cms *cms, const struct kgost_cms_keys *keys,
		       u8 key[KGOST_KEY_SIZE], struct kgost_error *err)
{
	struct attempt a = { .cms = cms, .keys = keys };
	const struct kgost_cert *sender;
	bool named = false;
	int ret;

	if (!keys || !keys->key || !kgost_key_is_private(keys->key)) {
		kgost_fail(err, KGOST_ARGUMENT,
			   "this is %s; it takes a recipient's private key",
			   kgost_kind_name(cms->info.kind));
		return kg_classify(err, KGOST_FAILURE_MISSING_KEY,
				   KGOST_ARGUMENT);
	}
	if (!keys->key->has_priv)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"a key that the kernel holds can only sign; give the key's file");
	ret = try_named(&a, &named, key, err);
	if (!named)
		ret = try_all(&a, key, err);
	if (ret)
		return ret;
	cms->sender = a.peer;
	sender = find_cert_with_key(keys->certs, &a.peer);
	if (sender && !cms->info.originator)
		cms->info.originator = kgost_cert_ref(sender);
	return 0;
}
