// SPDX-License-Identifier: GPL-2.0 OR MIT
/* SubjectPublicKeyInfo: RFC 4491, 2.3 and RFC 9215, 4.3. */
#include <nettle/sha1.h>

#include "userspace/lib/key/key.h"

#define OCTETS_MAX (3 + KG_PUBLIC_MAX)

/* Encodes the key as the OCTET STRING that the BIT STRING holds. */
static size_t to_octets(u8 out[OCTETS_MAX], const struct kgost_key *key)
{
	struct der der = { .data = out, .size = OCTETS_MAX };

	kg_der_put(&der, BER_OCTET_STRING, key->pub, kg_key_public_size(key));
	return der.len;
}

/* Some programs drop the trailing zero bits, so they are put back. */
static void from_bits(struct kgost_key *key, const struct ber *bits, u8 unused)
{
	const size_t size = kg_key_public_size(key);
	u8 expected[OCTETS_MAX];
	const size_t header = to_octets(expected, key) - size;

	if (bits->len <= header || bits->len > header + size ||
	    memcmp(bits->data, expected, header)) {
		kg_ber_fail(bits, "is not an OCTET STRING of the key's size");
		return;
	}
	memcpy(key->pub, bits->data + header, bits->len - header);
	key->pub[bits->len - header - 1] &= 0xff << unused;
}

int kg_spki_read(struct kgost_key *key, const struct ber *spki,
		 struct kgost_error *err)
{
	struct ber in = *spki;
	const struct ber algorithm = kg_ber_get(&in, BER_SEQUENCE, "algorithm");
	u8 unused = 0;
	const struct ber bits =
		kg_ber_get_bits(&in, "subjectPublicKey", &unused);
	int ret;

	kg_ber_end(&in);
	ret = kg_key_algorithm_read(key, &algorithm, err);
	if (ret)
		return ret;
	from_bits(key, &bits, unused);
	return kg_ber_check(in.doc, "public key", err);
}

void kg_public_bits_write(struct der *der, const struct kgost_key *key)
{
	u8 octets[OCTETS_MAX];

	kg_der_bits(der, octets, to_octets(octets, key), 0);
}

void kg_spki_write(struct der *der, const struct kgost_key *key)
{
	const size_t mark = kg_der_begin(der, BER_SEQUENCE);

	kg_key_algorithm_write(der, key);
	kg_public_bits_write(der, key);
	kg_der_end(der, mark);
}

void kg_key_identifier(const struct kgost_key *key, u8 id[KG_KEY_ID_SIZE])
{
	u8 octets[OCTETS_MAX];
	struct sha1_ctx sha1;

	sha1_init(&sha1);
	sha1_update(&sha1, to_octets(octets, key), octets);
	sha1_digest(&sha1, KG_KEY_ID_SIZE, id);
}

int kgost_key_write_public(const struct kgost_key *key, struct kgost_buf *out,
			   struct kgost_error *err)
{
	struct der der = kg_der_new();

	kg_spki_write(&der, key);
	return kg_der_finish(&der, out, err);
}
