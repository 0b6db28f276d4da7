/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Connects the BER reader and DER writer to the library's errors and buffers.
 */
#ifndef KG_BASE_ASN1_H
#define KG_BASE_ASN1_H

#include "asn1/ber.h"
#include "asn1/der.h"
#include "userspace/lib/base/error.h"

/*
 * Returns 0 if @doc has no fault, or else KGOST_MALFORMED with the fault's
 * field and offset. @what names the document, for example "certificate".
 */
int kg_ber_check(const struct ber_doc *doc, const char *what,
		 struct kgost_error *err);

/*
 * Fails with KGOST_UNSUPPORTED, and names @oid. @what says what it identifies,
 * for example "signature algorithm".
 */
int kg_unsupported_oid(const struct ber *oid, const char *what,
		       struct kgost_error *err);

/* Appends the bytes of a string from kg_ber_get_string(). */
int kg_ber_string(const struct ber *string, struct kgost_buf *out,
		  struct kgost_error *err);

/* Starts a writer on the heap. End it with one of the next two functions. */
struct der kg_der_new(void);
/* Appends what was written to @out, and frees @der, whatever the result. */
int kg_der_finish(struct der *der, struct kgost_buf *out,
		  struct kgost_error *err);
void kg_der_free(struct der *der);

#endif
