// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The key bag that CryptoPro CSP exports, PBE 1.2.840.113549.1.12.1.80. No
 * standard describes it. The plaintext looks like a PrivateKeyInfo, whose key
 * is a CryptoAPI PRIVATEKEYBLOB: a header, and then
 *
 *	SEQUENCE {
 *		SEQUENCE {
 *			ukm		OCTET STRING,
 *			wrapped		SEQUENCE { key, mac OCTET STRING },
 *			parameters	[0] { usage BIT STRING, algorithm [0] }
 *		},
 *		mac	OCTET STRING
 *	}
 *
 * The key is wrapped once more, under the key that the password gave.
 */
#include "kmod/core/bytes.h"
#include "kmod/core/hash/kdf.h"
#include "kmod/core/block/keywrap.h"
#include "userspace/lib/key/container.h"

#define BLOB_HEADER_SIZE 16

struct wrapped {
	u8 ukm[KG_WRAP_UKM_SIZE];
	u8 key[KG_PRIVATE_MAX];
	u8 mac[KG_IMIT_SIZE];
	size_t size;
};

static bool unwrap_with(const u8 *kek, const struct wrapped *w, u8 *priv)
{
	const struct kg_block_cipher *cipher = &kg_block_ciphers[KG_SBOX_CPA];
	struct kg_block_key block;
	u8 mac[KG_IMIT_SIZE];

	kg_block_setkey(&block, cipher, kek);
	block.table_free = true;
	kg_block_run(&block, KG_OP_DECRYPT, NULL, priv, w->key, w->size);
	memzero_explicit(&block, sizeof(block));
	kg_block_mac(cipher, kek, w->ukm, priv, w->size, mac);
	return kg_equal(mac, w->mac, sizeof(mac));
}

/*
 * The wrap is that of RFC 7836, 4.6 or that of RFC 4357, 6.3. The blob does not
 * say which, so both are tried against its MAC.
 */
static int unwrap(struct kgost_key *key, const struct wrapped *w,
		  const u8 *derived, struct kgost_error *err)
{
	static const u8 label[] = { 0x26, 0xbd, 0xb8, 0x78 };
	u8 kek[KG_KEY_SIZE], priv[KG_PRIVATE_MAX];
	bool mac_matches;
	int ret;

	kg_kdf_256(derived, KG_KEY_SIZE, label, sizeof(label), w->ukm,
		   sizeof(w->ukm), kek);
	mac_matches = unwrap_with(kek, w, priv);
	if (!mac_matches) {
		kg_kek_diversify(&kg_block_ciphers[KG_SBOX_CPA], kek, derived,
				 w->ukm);
		mac_matches = unwrap_with(kek, w, priv);
	}
	if (mac_matches)
		ret = kg_key_set_private(key, priv, 1, err);
	else
		ret = kg_fail(
			err, KGOST_UNSUPPORTED,
			"the password is right, but the CryptoPro key blob is damaged or wrapped in an unknown way");
	memzero_explicit(kek, sizeof(kek));
	memzero_explicit(priv, sizeof(priv));
	return ret;
}

int kg_cryptopro_read(struct kgost_key *key, const struct kgost_buf *plain,
		      const u8 derived[KG_KEY_SIZE], struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber top = kg_ber_open(&doc, plain->data, plain->len);
	struct ber in = kg_ber_get(&top, BER_SEQUENCE, "PrivateKeyInfo");
	struct ber wrapped, parameters, algorithm;
	struct wrapped w;
	int ret;

	kg_ber_get(&in, BER_INTEGER, "version");
	kg_ber_get(&in, BER_SEQUENCE, "privateKeyAlgorithm");
	in = kg_ber_get(&in, BER_OCTET_STRING, "privateKey");
	in.pos = min_t(size_t, in.len, BLOB_HEADER_SIZE);
	in = kg_ber_get(&in, BER_SEQUENCE, "key blob");
	in = kg_ber_get(&in, BER_SEQUENCE, "key blob");
	kg_ber_get_bytes(&in, BER_OCTET_STRING, "ukm", w.ukm, sizeof(w.ukm));
	wrapped = kg_ber_get(&in, BER_SEQUENCE, "wrapped key");
	parameters = kg_ber_get(&in, BER_CONTEXT(0), "key parameters");
	kg_ber_optional(&parameters, BER_BIT_STRING, "key usage");
	algorithm = kg_ber_get(&parameters, BER_CONTEXT(0), "key algorithm");

	ret = kg_private_algorithm_read(key, &algorithm, err);
	if (ret)
		return ret;
	w.size = key->group->size;
	kg_ber_get_bytes(&wrapped, BER_OCTET_STRING, "encryptedKey", w.key,
			 w.size);
	kg_ber_get_bytes(&wrapped, BER_OCTET_STRING, "macKey", w.mac,
			 sizeof(w.mac));
	ret = kg_ber_check(&doc, "CryptoPro key blob", err);
	if (ret)
		return ret;
	return unwrap(key, &w, derived, err);
}
