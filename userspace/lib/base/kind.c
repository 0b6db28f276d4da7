// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/base/kind.h"

#include <elf.h>
#include <strings.h>

#include "userspace/lib/base/asn1.h"

static const struct {
	const char *name;
	enum kg_oid content_type; /* of a kind of CMS message */
} kinds[] = {
	[KGOST_KIND_UNKNOWN] = { .name = "a file of no kind that kgost knows" },
	[KGOST_KIND_CERTIFICATE] = { .name = "a certificate" },
	[KGOST_KIND_REQUEST] = { .name = "a certificate request" },
	[KGOST_KIND_CRL] = { .name = "a revocation list" },
	[KGOST_KIND_PUBLIC_KEY] = { .name = "a public key" },
	[KGOST_KIND_PRIVATE_KEY] = { .name = "a private key" },
	[KGOST_KIND_ENCRYPTED_KEY] = { .name = "an encrypted private key" },
	[KGOST_KIND_PKCS12] = { .name = "a PKCS#12 key store" },
	[KGOST_KIND_SIGNED_DATA] = { "a CMS signature", KG_OID_SIGNED_DATA },
	[KGOST_KIND_ENVELOPED_DATA] = { "a CMS envelope",
					KG_OID_ENVELOPED_DATA },
	[KGOST_KIND_DIGESTED_DATA] = { "CMS digested data",
				       KG_OID_DIGESTED_DATA },
	[KGOST_KIND_ENCRYPTED_DATA] = { "CMS encrypted data",
					KG_OID_ENCRYPTED_DATA },
	[KGOST_KIND_AUTHENTICATED_DATA] = { "CMS authenticated data",
					    KG_OID_AUTHENTICATED_DATA },
	[KGOST_KIND_ELF] = { .name = "a program or a library" },
	[KGOST_KIND_MODULE] = { .name = "a kernel module" },
	[KGOST_KIND_COMPRESSED] = { .name = "a compressed file, perhaps a kernel module" },
	[KGOST_KIND_IMA_SIGNATURE] = { .name = "an IMA signature" },
	[KGOST_KIND_XML] = { .name = "an XML document" },
	[KGOST_KIND_MAIL] = { .name = "a mail message" },
};

const char *kgost_kind_name(enum kgost_kind kind)
{
	return kinds[(size_t)kind < ARRAY_SIZE(kinds) ? kind : 0].name;
}

int kgost_wrong_kind(enum kgost_kind kind, const char *wanted,
		     struct kgost_error *err)
{
	if (!kind || (size_t)kind >= ARRAY_SIZE(kinds))
		return kg_fail(err, KGOST_MALFORMED,
			       "this is not %s, in DER, PEM or base64", wanted);
	kgost_fail(err, KGOST_MALFORMED, "this is %s, not %s", kinds[kind].name,
		   wanted);
	kg_classify(err, KGOST_FAILURE_WRONG_KIND, KGOST_MALFORMED);
	return kg_advise_with(err, KGOST_REMEDY_TREAT_AS_KIND, kind,
			      KGOST_MALFORMED);
}

/*
 * A cursor over the first bytes of an object. Unlike struct ber, it accepts an
 * element whose end lies beyond those bytes.
 */
struct head {
	const u8 *p;
	size_t left;
	size_t last_len; /* the length of the element that was last entered */
};

/* Steps into the next element. Returns its tag, or 0 if there is none. */
static u32 enter(struct head *h)
{
	struct ber_header header;

	if (kg_ber_parse_header(&header, h->p, h->left))
		return 0;
	h->p += header.size;
	h->left -= header.size;
	h->last_len = min_t(u64, header.len, h->left);
	return header.tag;
}

/* Steps over the next element, and returns its tag. */
static u32 skip(struct head *h)
{
	struct ber_doc doc;
	struct ber rest = kg_ber_open(&doc, h->p, h->left);
	const size_t size = kg_ber_any(&rest, "element").raw_len;
	struct head inside = *h;

	h->p += size;
	h->left = size ? h->left - size : 0;
	return enter(&inside);
}

static u32 peek(struct head h)
{
	return enter(&h);
}

static enum kgost_kind kind_of_content_info(struct head *h)
{
	enum kg_oid type;

	enter(h);
	type = kg_oid_find(h->p, h->last_len);
	for (size_t kind = 0; type && kind < ARRAY_SIZE(kinds); kind++)
		if (kinds[kind].content_type == type)
			return kind;
	return KGOST_KIND_UNKNOWN;
}

/*
 * Tells a request, a version 1 certificate and a version 2 CRL apart. The
 * signed part of each starts with an INTEGER, which is where @h stands.
 */
static enum kgost_kind kind_of_signed(struct head *h)
{
	struct head second;

	skip(h);
	second = *h;
	enter(&second);
	/*
	 * In a request a name follows; in the others, an AlgorithmIdentifier.
	 */
	if (peek(second) != BER_OID)
		return KGOST_KIND_REQUEST;
	skip(h);
	skip(h);
	/*
	 * After the issuer, a certificate has a SEQUENCE and a CRL has a time.
	 */
	return peek(*h) == BER_SEQUENCE ? KGOST_KIND_CERTIFICATE :
					  KGOST_KIND_CRL;
}

enum kgost_kind kg_kind_of_ber(const u8 *head, size_t len)
{
	struct head h = { head, len, 0 }, first;

	if (enter(&h) != BER_SEQUENCE)
		return KGOST_KIND_UNKNOWN;
	if (peek(h) == BER_OID)
		return kind_of_content_info(&h);
	first = h;
	switch (enter(&first)) {
	case BER_INTEGER:
		skip(&h);
		if (peek(h) != BER_SEQUENCE)
			return KGOST_KIND_UNKNOWN;
		/* A PFX has version 3, and a PrivateKeyInfo has 0 or 1. */
		return first.last_len == 1 && first.p[0] == 3 ?
			       KGOST_KIND_PKCS12 :
			       KGOST_KIND_PRIVATE_KEY;
	case BER_SEQUENCE:
		break;
	default:
		return KGOST_KIND_UNKNOWN;
	}
	switch (peek(first)) {
	case BER_OID:
		skip(&h);
		return peek(h) == BER_BIT_STRING ? KGOST_KIND_PUBLIC_KEY :
						   KGOST_KIND_ENCRYPTED_KEY;
	case BER_CONTEXT(0):
		return KGOST_KIND_CERTIFICATE;
	case BER_INTEGER:
		return kind_of_signed(&first);
	case BER_SEQUENCE:
		return KGOST_KIND_CRL;
	default:
		return KGOST_KIND_UNKNOWN;
	}
}

#define starts_with(head, len, magic) \
	((len) >= sizeof(magic) - 1 && !memcmp(head, magic, sizeof(magic) - 1))

enum kgost_kind kg_kind_of_binary(const u8 *head, size_t len)
{
	if (starts_with(head, len, ELFMAG) && len >= EI_NIDENT + 2) {
		const u16 type = head[EI_DATA] == ELFDATA2MSB ?
					 get_unaligned_be16(head + EI_NIDENT) :
					 get_unaligned_le16(head + EI_NIDENT);

		return type == ET_REL ? KGOST_KIND_MODULE : KGOST_KIND_ELF;
	}
	/* These are the magic numbers of xz, zstd and gzip. */
	if (starts_with(head, len, "\3757zXZ") ||
	    starts_with(head, len, "\x28\xb5\x2f\xfd") ||
	    starts_with(head, len, "\x1f\x8b"))
		return KGOST_KIND_COMPRESSED;
	/* The type EVM_IMA_XATTR_DIGSIG is followed by the version. */
	if (starts_with(head, len, "\x03\x02") ||
	    starts_with(head, len, "\x03\x03"))
		return KGOST_KIND_IMA_SIGNATURE;
	return KGOST_KIND_UNKNOWN;
}

enum kgost_kind kg_kind_of_text(const char *head)
{
	const char *line = head;

	if (*head == '<')
		return KGOST_KIND_XML;
	/* A mail's header ends at the first empty line. */
	while (*line && !strchr("\r\n-", *line)) {
		if (!strncasecmp(line, "Content-Type:", 13) ||
		    !strncasecmp(line, "MIME-Version:", 13))
			return KGOST_KIND_MAIL;
		line += strcspn(line, "\r\n");
		if (line[strspn(line, "\r")] == '\n')
			line += strspn(line, "\r");
		line += !!*line;
	}
	return KGOST_KIND_UNKNOWN;
}
