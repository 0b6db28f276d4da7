/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Keeps the certificates that were parsed last. Many documents often have the
 * same signer, and a parsed certificate remembers which key has verified it.
 */
#ifndef KG_XML_CERT_CACHE_H
#define KG_XML_CERT_CACHE_H

#include <kgost/x509.h>

/* Adds the certificate @der to @certs. Any thread may call this. */
int kg_xml_parse_cert_cached(struct kgost_certs *certs,
			     const struct kgost_buf *der,
			     struct kgost_error *err);

#endif
