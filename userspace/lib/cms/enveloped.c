// SPDX-License-Identifier: GPL-2.0 OR MIT
/* EnvelopedData and EncryptedData (RFC 5652, 6 and 8). */
#include <string.h>

#include "userspace/lib/cms/frame.h"
#include "userspace/lib/cms/read.h"
#include "userspace/lib/cms/recipient.h"

static int read_cipher(struct kgost_cms *cms, struct ber *in __maybe_unused,
		       struct kgost_error *err)
{
	struct kg_cms_cipher cipher;

	cms->algorithm = kg_cms_algorithm_read(&cms->inner.fields, BER_SEQUENCE,
					       "contentEncryptionAlgorithm");
	/*
	 * An unsupported cipher is no error here, so that the message can be
	 * shown.
	 */
	if (kg_cms_cipher_read(&cipher, &cms->algorithm, NULL)) {
		cms->info.algorithm = kg_cms_keep_oid(cms, &cms->algorithm.oid);
	} else {
		cms->info.algorithm = cipher.suite ? cipher.suite->name :
						     cipher.block->name;
		cms->info.unprotected = !kg_cms_cipher_mac_size(&cipher);
	}
	return kg_cms_check_fields(cms, err);
}

static int read_envelope(struct kgost_cms *cms, struct ber *in,
			 struct kgost_error *err)
{
	const int ret = kg_cms_read_recipients(cms, in, err);

	if (ret)
		return ret;
	return read_cipher(cms, in, err);
}

static int read_tail(struct kgost_cms *cms, struct ber *in,
		     struct kgost_error *err)
{
	const struct ber attributes =
		kg_ber_optional(in, BER_CONTEXT(1), "unprotectedAttrs");
	const struct ber mac =
		kg_cms_attribute(&attributes, KG_OID_CONTENT_MAC);

	if (mac.tag && mac.tag != BER_OCTET_STRING)
		kg_ber_fail(&mac, "has the wrong type");
	return kgost_buf_append(&cms->digest_or_mac, mac.data, mac.len, err);
}

const struct kg_cms_type kg_cms_enveloped = {
	.kind = KGOST_KIND_ENVELOPED_DATA,
	.encrypted = true,
	.read_head = read_envelope,
	.read_tail = read_tail,
};

const struct kg_cms_type kg_cms_encrypted = {
	.kind = KGOST_KIND_ENCRYPTED_DATA,
	.encrypted = true,
	.read_head = read_cipher,
	.read_tail = read_tail,
};

static int copy_secret(const struct kgost_buf *secret, u8 key[KGOST_KEY_SIZE],
		       struct kgost_error *err)
{
	if (!secret) {
		kgost_fail(
			err, KGOST_ARGUMENT,
			"the message has no recipients; it takes the secret key that was shared for it");
		return kg_classify(err, KGOST_FAILURE_MISSING_KEY,
				   KGOST_ARGUMENT);
	}
	if (secret->len != KGOST_KEY_SIZE)
		return kg_fail(err, KGOST_ARGUMENT,
			       "the secret key has %zu bytes, and must have %d",
			       secret->len, KGOST_KEY_SIZE);
	memcpy(key, secret->data, KGOST_KEY_SIZE);
	return 0;
}

static int decrypt(struct kgost_cms *cms, const struct kg_cms_cipher *cipher,
		   const u8 key[KGOST_KEY_SIZE], struct kgost_sink *out,
		   struct kgost_error *err)
{
	const size_t mac_size = kg_cms_cipher_mac_size(cipher);
	struct kg_cms_crypter crypter;
	int ret = kg_cms_crypter_open(&crypter, cipher, key, true, out, err);

	if (!ret)
		ret = kg_cms_read_content(cms, NULL, &crypter.sink, NULL, err);
	/*
	 * Changing one bit of the cipher's OID would turn the MAC check off, so
	 * a MAC is also refused where the cipher has none.
	 */
	if (!ret && cms->digest_or_mac.len != mac_size)
		ret = kg_invalid(
			err, KGOST_FAILURE_BAD_SIGNATURE,
			"the message was changed: %s",
			mac_size ? "its MAC is missing or truncated" :
				   "it has a MAC, and its cipher has none");
	return kg_cms_crypter_close(&crypter, cms->digest_or_mac.data, ret,
				    err);
}

int kgost_cms_decrypt(struct kgost_cms *cms, const struct kgost_cms_keys *keys,
		      struct kgost_sink *out, struct kgost_error *err)
{
	struct kg_cms_cipher cipher;
	u8 key[KGOST_KEY_SIZE];
	int ret;

	if (!cms->type->encrypted)
		return kgost_wrong_kind(cms->info.kind, "an encrypted message",
					err);
	ret = kg_cms_cipher_read(&cipher, &cms->algorithm, err);
	if (!ret && cms->type == &kg_cms_enveloped)
		ret = kg_cms_recover_key(cms, keys, key, err);
	else if (!ret)
		ret = copy_secret(keys ? keys->secret : NULL, key, err);
	if (!ret)
		ret = decrypt(cms, &cipher, key, out, err);
	memzero_explicit(key, sizeof(key));
	return ret;
}

static void write_tail(struct der *der, const u8 *mac, size_t len)
{
	struct kg_cms_attribute_marks marks;
	size_t set;

	der->len = 0;
	if (!len)
		return;
	set = kg_der_begin(der, BER_CONTEXT(1));
	marks = kg_cms_attribute_begin(der, KG_OID_CONTENT_MAC);
	kg_der_put(der, BER_OCTET_STRING, mac, len);
	kg_cms_attribute_end(der, marks);
	kg_der_end(der, set);
}

/* Writes all that follows the head. */
static int encrypt(struct kg_cms_frame *frame,
		   const struct kg_cms_cipher *cipher,
		   const u8 key[KGOST_KEY_SIZE], struct kgost_source *content,
		   struct kgost_error *err)
{
	const size_t mac_size = kg_cms_cipher_mac_size(cipher);
	u8 mac[KG_MAX_BLOCK_SIZE] = { 0 };
	struct kg_cms_crypter crypter;
	u64 size;
	int ret;

	kg_der_oid(&frame->inner, KG_OID_DATA);
	kg_cms_cipher_write(&frame->inner, cipher);
	write_tail(&frame->tail, mac, mac_size);
	ret = kg_cms_crypter_open(&crypter, cipher, key, false, &frame->sink,
				  err);
	if (!ret)
		ret = kg_cms_frame_begin(frame, err);
	if (!ret)
		ret = kg_cms_tee(content, &crypter.sink, NULL, &size, err);
	ret = kg_cms_crypter_close(&crypter, mac, ret, err);
	write_tail(&frame->tail, mac, mac_size);
	return ret;
}

/*
 * Chooses the cipher and the key wrap. The default for each depends on the
 * other, and on the recipients' keys.
 */
static int choose_algorithms(const struct kgost_cms_recipients *recipients,
			     const char *name, struct kg_cms_cipher *cipher,
			     const struct kg_cms_wrap **wrap,
			     struct kgost_error *err)
{
	const bool legacy = kg_cms_has_legacy_key(recipients);
	int ret = kg_cms_requested_wrap(recipients, wrap, err);
	const bool use_28147 = *wrap ? !(*wrap)->kexp15 : legacy;

	if (!name)
		name = use_28147 ? "gost28147" : kg_cms_suites->name;
	if (ret)
		return ret;
	ret = kg_cms_cipher_choose(cipher, name,
				   legacy ? KG_SBOX_CPA : KG_SBOX_TC26Z, err);
	if (ret)
		return ret;
	if (!*wrap)
		*wrap = kg_cms_wrap_by_name(
			cipher->suite ? cipher->block->name : "cryptopro");
	/*
	 * GOST 28147-89 goes with the wraps of RFC 4490, 4, and a suite with
	 * KExp15.
	 */
	if ((*wrap)->kexp15 != !!cipher->suite)
		return kg_fail(err, KGOST_ARGUMENT,
			       "the %s key wrap does not go with the cipher %s",
			       (*wrap)->name, name);
	return 0;
}

int kgost_cms_encrypt(const struct kgost_cms_recipients *recipients,
		      const char *cipher, struct kgost_source *content,
		      struct kgost_sink *out, struct kgost_error *err)
{
	const struct kg_cms_wrap *wrap;
	struct kg_cms_cipher chosen;
	struct kg_cms_frame frame;
	u8 key[KGOST_KEY_SIZE];
	bool version_0;
	int ret = choose_algorithms(recipients, cipher, &chosen, &wrap, err);

	if (ret)
		return ret;
	version_0 = !kg_cms_cipher_mac_size(&chosen) &&
		    !kg_cms_needs_version_2(recipients, wrap);
	kg_cms_frame_init(&frame, KG_OID_ENVELOPED_DATA, content->size, out);
	kg_der_uint(&frame.head, version_0 ? 0 : 2);
	ret = kgost_random(key, sizeof(key), err);
	if (!ret)
		ret = kg_cms_write_recipients(&frame.head, recipients, wrap,
					      key, err);
	if (!ret)
		ret = encrypt(&frame, &chosen, key, content, err);
	memzero_explicit(key, sizeof(key));
	return kg_cms_frame_close(&frame, ret, err);
}

int kgost_cms_encrypt_secret(const struct kgost_buf *secret, const char *cipher,
			     struct kgost_source *content,
			     struct kgost_sink *out, struct kgost_error *err)
{
	struct kg_cms_cipher chosen;
	struct kg_cms_frame frame;
	u8 key[KGOST_KEY_SIZE];
	int ret = kg_cms_cipher_choose(&chosen, cipher ?: kg_cms_suites->name,
				       KG_SBOX_TC26Z, err);

	if (ret)
		return ret;
	ret = copy_secret(secret, key, err);
	if (ret)
		return ret;
	kg_cms_frame_init(&frame, KG_OID_ENCRYPTED_DATA, content->size, out);
	kg_der_uint(&frame.head, kg_cms_cipher_mac_size(&chosen) ? 2 : 0);
	ret = encrypt(&frame, &chosen, key, content, err);
	memzero_explicit(key, sizeof(key));
	return kg_cms_frame_close(&frame, ret, err);
}
