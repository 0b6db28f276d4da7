// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Unencrypted private keys (RFC 5958), in each form that programs write. */
#include "kmod/core/bytes.h"
#include "userspace/lib/key/private.h"

/* Real keys have one mask, or none. */
#define MASK_LIMIT 64

static bool is_key_and_masks(const struct kgost_key *key, size_t len)
{
	return len && len % key->group->size == 0 &&
	       len / key->group->size <= 1 + MASK_LIMIT;
}

static int read_integer(struct kgost_key *key, const struct ber *integer,
			struct kgost_error *err)
{
	const size_t size = key->group->size;
	const size_t sign = integer->len == size + 1 && !integer->data[0];
	u8 priv[KG_PRIVATE_MAX] = { 0 };
	int ret;

	if (integer->len - sign > size) {
		kg_ber_fail(integer, "is too large");
		return 0;
	}
	kg_reverse(priv, integer->data + sign, integer->len - sign);
	ret = kg_key_set_private(key, priv, 1, err);
	memzero_explicit(priv, sizeof(priv));
	return ret;
}

/*
 * The privateKey field has one of four forms: the raw key and its masks; the
 * same in an OCTET STRING; that in a SEQUENCE with the public key (R
 * 50.1.112-2016); or an INTEGER.
 */
static int read_value(struct kgost_key *key, struct ber value,
		      struct kgost_error *err)
{
	if (!is_key_and_masks(key, value.len)) {
		if (kg_ber_peek(&value) == BER_INTEGER) {
			value = kg_ber_get(&value, BER_INTEGER, "privateKey");
			return read_integer(key, &value, err);
		}
		if (kg_ber_peek(&value) == BER_SEQUENCE)
			value = kg_ber_get(&value, BER_SEQUENCE, "privateKey");
		if (kg_ber_peek(&value) == BER_OCTET_STRING)
			value = kg_ber_get(&value, BER_OCTET_STRING,
					   "privateKey");
	}
	if (is_key_and_masks(key, value.len))
		return kg_key_set_private(key, value.data,
					  value.len / key->group->size, err);
	kg_ber_fail(&value, "has the wrong length for its algorithm");
	return 0;
}

/* The field ends with the point, whether or not an OCTET STRING wraps it. */
static void check_public(const struct kgost_key *key, const struct ber *field)
{
	const size_t size = key->group->public_size;

	if (field->len > size &&
	    memcmp(field->data + field->len - size, key->pub, size))
		kg_ber_fail(field, "does not belong to the private key");
}

int kg_private_algorithm_read(struct kgost_key *key,
			      const struct ber *algorithm,
			      struct kgost_error *err)
{
	const int ret = kg_key_algorithm_read(key, algorithm, err);

	if (ret || key->group)
		return ret;
	kg_ber_fail(algorithm, "names no parameter set");
	kg_ber_check(algorithm->doc, "private key", err);
	return KGOST_MALFORMED;
}

int kg_pkcs8_read(struct kgost_key *key, const u8 *data, size_t len,
		  struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber top = kg_ber_open(&doc, data, len);
	struct ber in = kg_ber_get(&top, BER_SEQUENCE, "PrivateKeyInfo");
	const struct ber version = kg_ber_get(&in, BER_INTEGER, "version");
	const struct ber algorithm =
		kg_ber_get(&in, BER_SEQUENCE, "privateKeyAlgorithm");
	struct ber value =
		kg_ber_get_string(&in, BER_OCTET_STRING, "privateKey");
	struct ber pub;
	int ret;

	kg_ber_uint(&version, 1);
	kg_ber_optional(&in, BER_CONTEXT(0), "attributes");
	pub = kg_ber_optional(&in, BER_CONTEXT_PRIMITIVE(1), "publicKey");
	/* A constructed string this short has only one piece in practice. */
	if (value.tag & BER_CONSTRUCTED) {
		in = value;
		value = kg_ber_get(&in, BER_OCTET_STRING, "privateKey");
		kg_ber_end(&in);
	}

	ret = kg_private_algorithm_read(key, &algorithm, err);
	if (ret)
		return ret;
	ret = read_value(key, value, err);
	if (key->has_priv)
		check_public(key, &pub);
	if (ret)
		return ret;
	return kg_ber_check(&doc, "private key", err);
}

void kg_pkcs8_write(struct der *der, const struct kgost_key *key)
{
	const size_t info = kg_der_begin(der, BER_SEQUENCE);
	size_t value;

	kg_der_uint(der, 0);
	kg_key_algorithm_write(der, key);
	value = kg_der_begin(der, BER_OCTET_STRING);
	/* Software from before 2012 reads only the nested OCTET STRING. */
	if (key->algorithm->generation == KGOST_GENERATION_2012)
		kg_der_raw(der, key->priv, key->group->size);
	else
		kg_der_put(der, BER_OCTET_STRING, key->priv, key->group->size);
	kg_der_end(der, value);
	kg_der_end(der, info);
}

int kgost_key_write_private(const struct kgost_key *key, struct kgost_buf *out,
			    struct kgost_error *err)
{
	const int ret = kg_key_need_private(key, "written out", err);
	struct der der;

	if (ret)
		return ret;
	der = kg_der_new();
	kg_pkcs8_write(&der, key);
	return kg_der_finish(&der, out, err);
}
