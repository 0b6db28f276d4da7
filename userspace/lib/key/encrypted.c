// SPDX-License-Identifier: GPL-2.0 OR MIT
/* EncryptedPrivateKeyInfo: RFC 5958, 3. */
#include "userspace/lib/key/container.h"

static int parse(struct kg_pbe *pbe, struct kgost_buf *encrypted,
		 const u8 *data, size_t len, struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber top = kg_ber_open(&doc, data, len);
	struct ber in =
		kg_ber_get(&top, BER_SEQUENCE, "EncryptedPrivateKeyInfo");
	const struct ber algorithm =
		kg_ber_get(&in, BER_SEQUENCE, "encryptionAlgorithm");
	const struct ber string =
		kg_ber_get_string(&in, BER_OCTET_STRING, "encryptedData");
	const int ret = kg_pbe_read(pbe, &algorithm, err);

	if (ret || !encrypted)
		return ret;
	return kg_ber_string(&string, encrypted, err);
}

int kg_encrypted_key_read(struct kgost_key *key, const u8 *data, size_t len,
			  struct kg_password *password, struct kgost_error *err)
{
	struct kgost_buf text = { 0 };
	u8 derived[KG_KEY_SIZE];
	struct kg_pbe pbe;
	int ret = parse(&pbe, &text, data, len, err);

	if (!ret)
		ret = kg_pbe_decrypt(&pbe, password, &text, derived, err);
	if (!ret && pbe.cipher->scheme == KG_PBE_CRYPTOPRO)
		ret = kg_cryptopro_read(key, &text, derived, err);
	else if (!ret)
		ret = kg_pkcs8_read(key, text.data, text.len, err);
	memzero_explicit(derived, sizeof(derived));
	kgost_buf_free(&text);
	return ret;
}

int kg_encrypted_key_inspect(struct kgost_protection_info *info,
			     const struct kgost_buf *ber,
			     struct kgost_error *err)
{
	struct kg_pbe pbe;
	const int ret = parse(&pbe, NULL, ber->data, ber->len, err);

	if (ret)
		return ret;
	info->cipher = kg_oids[pbe.cipher->oid].label;
	kg_kdf_inspect(info, &pbe.kdf);
	return 0;
}

int kg_encrypted_write(struct der *der, u8 tag, struct der *plain,
		       const struct kgost_protection *protection,
		       struct kgost_error *err)
{
	struct kg_password password = kg_password_known(protection->password);
	struct kgost_buf text = { 0 };
	struct kg_pbe pbe;
	int ret = kg_der_finish(plain, &text, err);

	if (!ret)
		ret = kg_pbe_new(&pbe, protection, err);
	if (!ret)
		ret = kg_pbe_encrypt(&pbe, &password, &text, err);
	if (!ret) {
		kg_pbe_write(der, &pbe);
		kg_der_put(der, tag, text.data, text.len);
	}
	kgost_buf_free(&text);
	return ret;
}

int kgost_key_write_encrypted(const struct kgost_key *key,
			      const struct kgost_protection *protection,
			      struct kgost_buf *out, struct kgost_error *err)
{
	struct der der = kg_der_new(), plain = kg_der_new();
	int ret = kg_key_need_private(key, "written out", err);
	size_t info;

	if (ret)
		return ret;
	kg_pkcs8_write(&plain, key);
	info = kg_der_begin(&der, BER_SEQUENCE);
	ret = kg_encrypted_write(&der, BER_OCTET_STRING, &plain, protection,
				 err);
	kg_der_end(&der, info);
	if (!ret)
		return kg_der_finish(&der, out, err);
	kg_der_free(&der);
	return ret;
}
