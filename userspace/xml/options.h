/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The settings of a signer, once they have been checked and the defaults
 * applied.
 */
#ifndef KG_XML_OPTIONS_H
#define KG_XML_OPTIONS_H

#include <kgost/xml.h>

/* KeyInfo points to a BinarySecurityToken. This follows the public flags. */
#define KEY_INFO_TOKEN (KGOST_XML_KEY_RETRIEVAL << 1)

struct kg_xml_sign_options {
	/* Exactly one of these two is set. */
	const struct kgost_key *key;
	const struct kgost_buf *secret;
	const struct kgost_cert *cert; /* may be NULL */
	const struct kgost_certs *chain;

	/* These lists end with NULL. */
	const char *const *files; /* for detached references */
	const char *const *ids;

	const char *template; /* the id of the only one to fill in, or NULL */

	/* The rest describe a new signature. */
	bool wants_new_signature; /* some of them are not the defaults */
	enum kgost_xml_form form;
	const char *parent; /* its id or local name, or NULL */
	const char *actor; /* of a Security header, or NULL */
	const char *c14n;
	const char *uris; /* URIS_CPXMLSEC or URIS_MORE */
	enum kgost_hash_id digest;
	enum kgost_hash_id hmac;
	unsigned int key_info;
};

/* Fills in @options, which then point into @signer. */
int kg_xml_sign_options(struct kg_xml_sign_options *options,
			const struct kgost_xml_signer *signer,
			struct kgost_error *err);

#endif
