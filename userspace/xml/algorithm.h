/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The GOST digests, signatures and HMACs, as transforms of xmlsec. */
#ifndef KG_XML_ALGORITHM_H
#define KG_XML_ALGORITHM_H

#include "userspace/xml/chain.h"

enum kg_xml_method {
	METHOD_DIGEST,
	METHOD_SIGNATURE,
	METHOD_HMAC,
};

struct kg_xml_algorithm {
	xmlSecTransformKlass klass; /* its name is the end of its URI */
	enum kg_xml_method method;
	enum kgost_hash_id hash;
	enum kgost_generation generation; /* of a signature */
};

/* Counts from 0, and gives NULL after the last. */
const struct kg_xml_algorithm *kg_xml_algorithm_at(size_t index);

/* @generation is 0 except for a signature. Gives NULL if there is none. */
const struct kg_xml_algorithm *
kg_xml_algorithm_find(enum kg_xml_method method, enum kgost_hash_id hash,
		      enum kgost_generation generation);

/* @transform was added as a DigestMethod or a SignatureMethod. */
static inline const struct kg_xml_algorithm *
kg_xml_algorithm(const xmlSecTransform *transform)
{
	return (const struct kg_xml_algorithm *)transform->id;
}

/* Whether @key can make or verify signatures with @algorithm. */
bool kg_xml_algorithm_fits(const struct kg_xml_algorithm *algorithm,
			   const struct kgost_key *key);

/*
 * After the chain has run, compares @value with the digest or the MAC, or
 * verifies it with the chain's key. It may be called for one key after another.
 */
int kg_xml_algorithm_check(struct kg_xml_chain *chain,
			   const struct kgost_buf *value);

#endif
