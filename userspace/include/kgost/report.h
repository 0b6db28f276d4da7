/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What the verifier found. A report on a file holds verdicts, a verdict holds
 * signatures, and a signature holds references to what it covers.
 *
 * A function that ends in _at counts from 0, and gives NULL after the last item.
 * Whatever a getter returns lasts as long as the report. Text may come from the
 * file, so pass it through kgost_escape() on its way to a terminal.
 */
#ifndef KGOST_REPORT_H
#define KGOST_REPORT_H

#include <kgost/failure.h>
#include <kgost/x509.h>

KGOST_BEGIN_DECLS

/* The ways in which a file can be verified. */
enum kgost_format {
	KGOST_FORMAT_ANY = 0, /* whatever its contents show it to be */
	KGOST_FORMAT_CERTIFICATES = 1, /* or requests; its CRLs only help */
	KGOST_FORMAT_CRLS = 2, /* its certificates only help */
	KGOST_FORMAT_CMS = 3,
	KGOST_FORMAT_MODULE = 4,
	KGOST_FORMAT_IMA = 5, /* any file that has an IMA signature */
	KGOST_FORMAT_XML = 6,
	KGOST_FORMAT_MAIL = 7,
};

struct kgost_report;
struct kgost_verdict;
struct kgost_signature;
struct kgost_reference;
struct kgost_node;

/* @report may be NULL. */
void kgost_report_free(struct kgost_report *report);

/*
 * The error of the worst verdict, or NULL if all are good. A check that could
 * not be made counts as worse than one that failed. A NULL @report means that
 * memory ran out, and gives that error.
 */
const struct kgost_error *kgost_report_error(const struct kgost_report *report);

/*
 * There is a verdict for each signed object in the file, and for each signature
 * beside it or in its attributes. There is at least one, unless @report is NULL.
 */
const struct kgost_verdict *
kgost_report_verdict_at(const struct kgost_report *report, size_t index);

/* Verdicts. */

/* NULL if the verdict is good. */
const struct kgost_error *
kgost_verdict_error(const struct kgost_verdict *verdict);
/* The file that was judged, which may be a signature beside the one asked for. */
const char *kgost_verdict_file(const struct kgost_verdict *verdict);
/* The file that a CMS message was checked against, or NULL. */
const char *kgost_verdict_content(const struct kgost_verdict *verdict);
/* KGOST_FORMAT_ANY if the file was refused before a format was chosen. */
enum kgost_format kgost_verdict_format(const struct kgost_verdict *verdict);
/* What was judged, or KGOST_KIND_UNKNOWN if that was not learnt. */
enum kgost_kind kgost_verdict_kind(const struct kgost_verdict *verdict);

/* What the reader of a good verdict should know. */
enum kgost_note {
	KGOST_NOTE_NO_CHAIN = 0, /* only signatures were checked */
	KGOST_NOTE_NO_DATES = 1,
	/* A certificate is outside its dates, which the kernel ignores. */
	KGOST_NOTE_EXPIRED = 2,
	KGOST_NOTE_NOT_YET_VALID = 3,
	KGOST_NOTE_REQUEST_ONLY = 4,
	KGOST_NOTE_DIGEST_ONLY = 5,
	KGOST_NOTE_MAC_ONLY = 6,
	KGOST_NOTE_MAC_OF_SENDER = 7,
	/* The module loads only where modprobe, not the kernel, unpacks it. */
	KGOST_NOTE_KERNEL_CANNOT_UNPACK = 8,
};

/* Gives a note's text and, unless @note is NULL, its identifier. */
const char *kgost_verdict_note_at(const struct kgost_verdict *verdict,
				  size_t index, enum kgost_note *note);

/* For good certificates and CRLs: the chain of the first, up to its anchor. */
const struct kgost_cert *
kgost_verdict_chain_at(const struct kgost_verdict *verdict, size_t index);
/* The static sender of an AuthenticatedData, or NULL. */
const struct kgost_cert *
kgost_verdict_originator(const struct kgost_verdict *verdict);

/* A countersignature follows the signature that it signs. */
const struct kgost_signature *
kgost_verdict_signature_at(const struct kgost_verdict *verdict, size_t index);

/* Signatures. */

enum kgost_fact {
	KGOST_FACT_SIGNATURE = 0, /* the signature value is right */
	KGOST_FACT_CONTENT = 1, /* the content is what was signed */
	KGOST_FACT_TRUST = 2, /* the signer is trusted, the next two included */
	KGOST_FACT_DATES =
		3, /* the chain's certificates are within their dates */
	KGOST_FACT_REVOCATION = 4, /* a current CRL clears the signer */
	KGOST_FACT_TIMESTAMP = 5, /* this release checks no time stamp */
};

enum kgost_state {
	KGOST_NOT_CHECKED = 0,
	KGOST_PASSED = 1,
	KGOST_FAILED = 2,
};

enum kgost_state kgost_signature_state(const struct kgost_signature *signature,
				       enum kgost_fact fact);
/* Why @fact failed or could not be checked. NULL if it passed or was not tried. */
const struct kgost_error *
kgost_signature_fact_error(const struct kgost_signature *signature,
			   enum kgost_fact fact);
/* The first of those errors, or NULL if the signature is good. */
const struct kgost_error *
kgost_signature_error(const struct kgost_signature *signature);

/* The signer's certificate, or NULL. It is vouched for only if trust passed. */
const struct kgost_cert *
kgost_signature_cert(const struct kgost_signature *signature);
/* For XML, the key that the signature value matches; otherwise NULL. */
const struct kgost_key *
kgost_signature_key(const struct kgost_signature *signature);
/* 0 for a signer, and one more for each level of countersignature. */
unsigned int kgost_signature_depth(const struct kgost_signature *signature);
/* The signing time by the signer's own word. False if none is stated. */
bool kgost_signature_time(const struct kgost_signature *signature,
			  int64_t *seconds);

enum {
	KGOST_SIGNATURE_HAS_ATTRIBUTES = 1 << 0,
	KGOST_SIGNATURE_CADES_BES = 1 << 1, /* it has signingCertificateV2 */
	KGOST_SIGNATURE_HAS_TIMESTAMP = 1 << 2,
	KGOST_SIGNATURE_SHARED_KEY = 1 << 3, /* an XML HMAC that matches */
};

unsigned int kgost_signature_flags(const struct kgost_signature *signature);

/* The texts of signatures, references and nodes. One that is absent is NULL. */
enum kgost_field {
	/* How CMS and IMA name the signer; in XML, an element's id. */
	KGOST_FIELD_ID = 0,
	/* Of a signature: a label or an OID; in XML, a URI. */
	KGOST_FIELD_ALGORITHM = 1,
	KGOST_FIELD_DIGEST = 2, /* of a signature; in XML, of a reference */
	KGOST_FIELD_CANONICALIZATION = 3, /* of an XML signature */
	KGOST_FIELD_PATH = 4, /* of an XML signature or a node */
	KGOST_FIELD_URI = 5, /* of an XML reference */
	KGOST_FIELD_FILE = 6, /* the file that was read for a reference */
	KGOST_FIELD_NAME = 7, /* of a node that is an element */
	KGOST_FIELD_NAMESPACE = 8, /* likewise */
};

const char *kgost_signature_field(const struct kgost_signature *signature,
				  enum kgost_field field);

/*
 * What the signature covers. Outside XML, a signer has one reference, which has
 * no file if the content is inside the message, and a countersigner has none.
 */
const struct kgost_reference *
kgost_signature_reference_at(const struct kgost_signature *signature,
			     size_t index);

/* References. */

const char *kgost_reference_field(const struct kgost_reference *reference,
				  enum kgost_field field);
/* Whether the content matches its digest. */
enum kgost_state kgost_reference_state(const struct kgost_reference *reference);
/* The URIs of an XML reference's transforms. */
const char *
kgost_reference_transform_at(const struct kgost_reference *reference,
			     size_t index);
/* Whether only the base64 text of the covered nodes is signed. */
bool kgost_reference_text_only(const struct kgost_reference *reference);
/* Where an XML reference's content is in the output. False if it is not there. */
bool kgost_reference_output(const struct kgost_reference *reference,
			    uint64_t *offset, uint64_t *size);

/*
 * The places in an XML document where what is signed starts and stops, in
 * document order. A node is signed if the nearest listed node at or above it is
 * covered. A signature that is not good lists none.
 */
const struct kgost_node *
kgost_reference_node_at(const struct kgost_reference *reference, size_t index);
bool kgost_node_is_covered(const struct kgost_node *node);
const char *kgost_node_field(const struct kgost_node *node,
			     enum kgost_field field);

KGOST_END_DECLS

#endif
