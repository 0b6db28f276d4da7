/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The algorithm and certificate identifiers that several types of message
 * share.
 */
#ifndef KG_CMS_FIELDS_H
#define KG_CMS_FIELDS_H

#include <kgost/cms.h>

#include "userspace/lib/key/key.h"
#include "userspace/lib/x509/cert_id.h"

struct kg_cms_algorithm {
	enum kg_oid id;
	struct ber oid;
	struct ber parameters; /* may be absent */
};

/* Reads an AlgorithmIdentifier under @tag. */
struct kg_cms_algorithm kg_cms_algorithm_read(struct ber *in, u32 tag,
					      const char *field);
/* Writes NULL parameters for the algorithms of RFC 4490, and otherwise none. */
void kg_cms_algorithm_write(struct der *der, u8 tag, enum kg_oid oid);

/* Finds the hash that @algorithm names, or returns KGOST_UNSUPPORTED. */
int kg_cms_hash(const struct kg_cms_algorithm *algorithm,
		enum kgost_hash_id *hash, struct kgost_error *err);
/* Refuses GOST R 34.11-94 with the test S-box, which CMS cannot identify. */
int kg_cms_check_hash(enum kgost_hash_id hash, struct kgost_error *err);

/* Reads an IssuerAndSerialNumber, or a key identifier under [0]. */
struct kg_cert_id kg_cms_cert_id_read(struct ber *in);
struct kgost_bytes kg_cms_key_id_read(struct ber *in, u32 tag);
/*
 * Writes the key identifier if @flags has KGOST_CMS_KEY_ID, or else the serial
 * number and issuer.
 */
void kg_cms_cert_id_write(struct der *der, const struct kgost_cert *cert,
			  unsigned int flags);
/* Fails if @cert cannot be named as @flags asks. */
int kg_cms_check_cert_id(const struct kgost_cert *cert, unsigned int flags,
			 struct kgost_error *err);

#endif
