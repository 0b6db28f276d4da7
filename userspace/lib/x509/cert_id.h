/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* How a message names a certificate (RFC 5652, 5.3 and 10.2.4). */
#ifndef KG_X509_CERT_ID_H
#define KG_X509_CERT_ID_H

#include <kgost/x509.h>

#include "userspace/lib/x509/name.h"

/* Either @key_id is set, or the other two are. All point into the message. */
struct kg_cert_id {
	struct kgost_bytes issuer; /* the whole Name */
	struct kgost_bytes serial; /* the contents of the INTEGER */
	struct kgost_bytes key_id;
};

/* Reads an IssuerAndSerialNumber. */
struct kg_cert_id kg_issuer_serial_read(struct ber *in);
void kg_issuer_serial_write(struct der *der, const struct kgost_cert *cert);

bool kg_cert_id_matches(const struct kg_cert_id *id,
			const struct kgost_cert *cert);

/* Appends "serial 01 of CN=Root" or "key identifier 5f2a...". */
int kg_cert_id_text(const struct kg_cert_id *id, struct kgost_buf *out,
		    struct kgost_error *err);

#endif
