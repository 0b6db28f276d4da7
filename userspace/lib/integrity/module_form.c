// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The encodings of a module's signature that are valid CMS, but that the kernel's
 * ASN.1 decoder, or its PKCS#7 and X.509 parsers, refuse.
 */
#include "asn1/ber.h"
#include "userspace/lib/integrity/trailer.h"

#define MAX_MESSAGE 65535
/* A tag of one byte, and a length of at most three. */
#define MAX_HEADER 4
#define YEAR_2050 2524608000LL

static const char *const signature_algorithms[] = { "1.2.643.7.1.1.3.2",
						    "1.2.643.7.1.1.3.3",
						    "1.2.840.113549.1.1.5",
						    "1.2.840.113549.1.1.11",
						    "1.2.840.113549.1.1.12",
						    "1.2.840.113549.1.1.13",
						    "1.2.840.113549.1.1.14",
						    "1.2.840.10045.4.1",
						    "1.2.840.10045.4.3.1",
						    "1.2.840.10045.4.3.2",
						    "1.2.840.10045.4.3.3",
						    "1.2.840.10045.4.3.4",
						    NULL };

static const char *const key_algorithms[] = { "1.2.643.7.1.1.1.1",
					      "1.2.643.7.1.1.1.2",
					      "1.2.840.113549.1.1.1",
					      "1.2.840.10045.2.1", NULL };

/* Reads the next element, whatever its tag, as the kernel's decoder would. */
static struct ber next(struct ber *in)
{
	const struct ber item = kg_ber_any(in, "");

	if (item.tag && (item.tag > 0xff || item.data - item.raw > MAX_HEADER))
		kg_ber_fail(
			&item,
			"has a tag of several bytes, or a length of over three");
	return item;
}

/* Reads a SET OF or a SEQUENCE OF. */
static struct ber next_list(struct ber *in)
{
	const struct ber list = next(in);

	if (!list.len)
		kg_ber_fail(&list, "has an empty list or name");
	return list;
}

static void check_algorithm(struct ber *in, const char *const *known)
{
	struct ber algorithm = next(in);
	const struct ber oid = next(&algorithm);
	char dotted[KG_OID_TEXT_SIZE];

	if (!kg_ber_ok(in))
		return;
	kg_oid_to_text(dotted, oid.data, oid.len);
	while (*known && strcmp(*known, dotted))
		known++;
	if (!*known)
		kg_ber_fail(
			&oid,
			"carries a certificate whose algorithm is not GOST R 34.10-2012, RSA or ECDSA");
}

static void check_date(struct ber *validity)
{
	const struct ber date = next(validity);
	const s64 seconds = kg_ber_time(&date);

	if (seconds < 0 ||
	    (date.tag == BER_GENERALIZED_TIME && seconds < YEAR_2050))
		kg_ber_fail(
			&date,
			"carries a certificate with a date before 1970, or in the wrong form");
}

static void check_certificate(struct ber *certificates)
{
	struct ber certificate = next(certificates), tbs, validity, key;

	if (certificate.tag != BER_SEQUENCE)
		kg_ber_fail(&certificate,
			    "carries a certificate that is not X.509");
	tbs = next(&certificate);
	kg_ber_optional(&tbs, BER_CONTEXT(0), "version");
	next(&tbs); /* the serial number */
	check_algorithm(&tbs, signature_algorithms);
	next_list(&tbs); /* the issuer */
	validity = next(&tbs);
	check_date(&validity);
	check_date(&validity);
	next_list(&tbs); /* the subject */
	key = next(&tbs);
	check_algorithm(&key, key_algorithms);
}

/* The kernel finds a key by the bytes of its issuer's name, which are in DER. */
static void check_issuer(struct ber id)
{
	struct ber name = next_list(&id);

	while (kg_ber_more(&name)) {
		const struct ber part = next_list(&name);

		if (part.data + part.len != part.raw + part.raw_len)
			kg_ber_fail(&part,
				    "has an issuer's name that is not in DER");
	}
}

static void check_signer(struct ber *signers, u64 message_version)
{
	struct ber signer = next(signers);
	const struct ber version = next(&signer), id = next(&signer);
	const u64 expected = id.tag == BER_SEQUENCE ? 1 : 3;
	struct ber value;

	if (kg_ber_uint(&version, UINT8_MAX) != expected ||
	    message_version != expected)
		kg_ber_fail(
			&version,
			"has a version that does not fit how it names its signers");
	if (id.tag == BER_SEQUENCE)
		check_issuer(id);
	next(&signer); /* the digest algorithm */
	next(&signer); /* the signature algorithm */
	value = next(&signer);
	if (value.tag != BER_OCTET_STRING || id.tag == BER_CONTEXT(0))
		kg_ber_fail(&value, "has a string in pieces");
	if (kg_ber_more(&signer))
		next_list(&signer); /* the unsigned attributes */
}

const char *kg_module_encoding_fault(const struct kgost_buf *signature)
{
	struct ber_doc doc;
	struct ber top = kg_ber_open(&doc, signature->data, signature->len);
	struct ber info = next(&top), content, message, version, list;

	if (signature->len > MAX_MESSAGE)
		return "is over 65,535 bytes";
	next(&info); /* the type */
	content = next(&info);
	message = next(&content);
	version = next(&message);
	next_list(&message); /* the digest algorithms */
	next(&message); /* the type of the content */
	if (kg_ber_peek(&message) == BER_CONTEXT(0))
		for (list = next(&message); kg_ber_more(&list);)
			check_certificate(&list);
	if (kg_ber_peek(&message) == BER_CONTEXT(1))
		return "carries a CRL";
	for (list = next_list(&message); kg_ber_more(&list);)
		check_signer(&list, kg_ber_uint(&version, UINT8_MAX));
	return doc.problem;
}
