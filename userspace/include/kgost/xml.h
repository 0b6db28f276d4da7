/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * XML signatures (XMLDSig) with the GOST algorithms: signing, verifying and
 * inspecting. These functions are in libkgost-xml. They need no initialisation,
 * print nothing, and open no connection and no file but those given to them.
 *
 * The program may use libxml2 and xmlsec too, before, after or at the same
 * time. Its transforms, loaders and parser defaults have no effect on this
 * library, and the library leaves them as they are. Only this much is shared:
 *
 * - The first call runs xmlInitParser(). Neither xmlCleanupParser() nor
 *   xmlMemSetup() may be called while a function of this library is running.
 * - A call may change the calling thread's xmlGetLastError().
 * - A callback that was set with xmlSecErrorsSetCallback() is also told of the
 *   errors that xmlsec meets here.
 *
 * The library stays loaded, and keeps the last 16 certificates that it has
 * read.
 */
#ifndef KGOST_XML_H
#define KGOST_XML_H

#include <kgost/verify.h>

KGOST_BEGIN_DECLS

/*
 * Signing. A signer copies whatever it is given, and a setter that fails leaves
 * it as it was. The settings may come in any order, and kgost_xml_sign()
 * refuses those that do not go together. Threads may share a signer once it is
 * set up.
 */

struct kgost_xml_signer;

KGOST_MUST_CHECK int kgost_xml_signer_new(struct kgost_xml_signer **signer,
					  struct kgost_error *err);
/* @signer may be NULL. */
void kgost_xml_signer_free(struct kgost_xml_signer *signer);

/*
 * Signs with the private @key. @cert is the key's certificate, and @chain holds
 * more certificates to go into X509Data. Either may be NULL.
 */
KGOST_MUST_CHECK int kgost_xml_signer_set_key(struct kgost_xml_signer *signer,
					      const struct kgost_key *key,
					      const struct kgost_cert *cert,
					      const struct kgost_certs *chain,
					      struct kgost_error *err);
/* Makes an HMAC with this shared secret. The signer must then have no key. */
KGOST_MUST_CHECK int
kgost_xml_signer_set_secret(struct kgost_xml_signer *signer, const void *secret,
			    size_t len, struct kgost_error *err);

enum kgost_xml_form {
	/* The default. The signature goes inside the document. */
	KGOST_XML_ENVELOPED = 0,
	/* The document goes inside the signature. */
	KGOST_XML_ENVELOPING = 1,
	/*
	 * The input may be any bytes, and goes inside the signature in base64.
	 */
	KGOST_XML_BASE64 = 2,
	/* There is no input, and the signature covers only the added files. */
	KGOST_XML_DETACHED = 3,
	/* A request to SMEV 3, which fixes the canonicalisation and KeyInfo. */
	KGOST_XML_SMEV3 = 4,
	/* The Body of a SOAP envelope, signed in a WS-Security header. */
	KGOST_XML_WSS = 5,
};

void kgost_xml_signer_set_form(struct kgost_xml_signer *signer,
			       enum kgost_xml_form form);

/* Signs the element that has this id, rather than the whole document. */
KGOST_MUST_CHECK int kgost_xml_signer_add_id(struct kgost_xml_signer *signer,
					     const char *id,
					     struct kgost_error *err);
/* Signs the file at @path too, by a reference to it. */
KGOST_MUST_CHECK int kgost_xml_signer_add_file(struct kgost_xml_signer *signer,
					       const char *path,
					       struct kgost_error *err);

/* For these three, NULL restores the default. */

/* Puts the signature in the element that has this id or this local name. */
KGOST_MUST_CHECK int
kgost_xml_signer_set_parent(struct kgost_xml_signer *signer, const char *parent,
			    struct kgost_error *err);
/* Says whom the header of KGOST_XML_WSS is for. */
KGOST_MUST_CHECK int kgost_xml_signer_set_actor(struct kgost_xml_signer *signer,
						const char *uri,
						struct kgost_error *err);
/* Fills in only the template that has this id, rather than all of them. */
KGOST_MUST_CHECK int
kgost_xml_signer_set_template(struct kgost_xml_signer *signer, const char *id,
			      struct kgost_error *err);

enum kgost_xml_c14n {
	KGOST_XML_C14N_EXCLUSIVE = 0, /* the default */
	KGOST_XML_C14N_INCLUSIVE = 1,
	KGOST_XML_C14N_INCLUSIVE_11 = 2,
};

void kgost_xml_signer_set_c14n(struct kgost_xml_signer *signer,
			       enum kgost_xml_c14n c14n);

/* The two families of URIs that name the GOST algorithms. */
enum kgost_xml_uris {
	KGOST_XML_URIS_CPXMLSEC = 0, /* the default */
	KGOST_XML_URIS_XMLDSIG_MORE = 1,
};

void kgost_xml_signer_set_uris(struct kgost_xml_signer *signer,
			       enum kgost_xml_uris uris);

/* The hash of the references. The default is that of the key or the HMAC. */
void kgost_xml_signer_set_digest(struct kgost_xml_signer *signer,
				 enum kgost_hash_id hash);
/* The hash of the HMAC. The default is Streebog-256. */
void kgost_xml_signer_set_hmac(struct kgost_xml_signer *signer,
			       enum kgost_hash_id hash);

enum {
	KGOST_XML_KEY_X509 = 1 << 0, /* X509Data */
	KGOST_XML_KEY_VALUE = 1 << 1, /* KeyValue */
	KGOST_XML_KEY_DER = 1 << 2, /* DEREncodedKeyValue */
	KGOST_XML_KEY_RETRIEVAL = 1 << 3, /* RetrievalMethod, and an Object */
};

/*
 * Chooses what KeyInfo holds, and 0 leaves KeyInfo out. By default it holds the
 * certificate, or the key if there is none. In KGOST_XML_WSS it points to a
 * BinarySecurityToken, and an HMAC has no KeyInfo.
 */
void kgost_xml_signer_set_key_info(struct kgost_xml_signer *signer,
				   unsigned int flags);

/*
 * Signs the document in @input, which is NULL for KGOST_XML_DETACHED. @output
 * is written only once signing has succeeded.
 *
 * A Signature with an empty SignatureValue is a template. If the document has
 * any, they are filled in and no signature is added. The signer may then have
 * only its key or secret, files, and the id of a template.
 */
KGOST_MUST_CHECK int kgost_xml_sign(const struct kgost_xml_signer *signer,
				    struct kgost_source *input,
				    struct kgost_sink *output,
				    struct kgost_error *err);

/* Verifying. */

/*
 * As kgost_verify_source(), but anything other than XML is refused. A good
 * signature vouches only for the nodes that its references list in the report.
 */
KGOST_MUST_CHECK int kgost_xml_verify(const struct kgost_verifier *verifier,
				      struct kgost_source *input,
				      struct kgost_report **report,
				      struct kgost_error *err);

/*
 * Inspecting gives what a document states about itself, and checks none of it.
 * Whatever a getter returns lasts as long as the info. A function that ends in
 * _at counts from 0, and gives NULL after the last item.
 */

struct kgost_xml_info;

KGOST_MUST_CHECK int kgost_xml_inspect(struct kgost_xml_info **info,
				       struct kgost_source *input,
				       struct kgost_error *err);
/* @info may be NULL. */
void kgost_xml_info_free(struct kgost_xml_info *info);

/* The name of the document's encoding, such as "UTF-8". */
const char *kgost_xml_info_encoding(const struct kgost_xml_info *info);
/* The path of the root element. */
const char *kgost_xml_info_root(const struct kgost_xml_info *info);

/*
 * The signatures, in document order, with their fields and references. Every
 * fact is KGOST_NOT_CHECKED, so the lack of an error does not make a signature
 * good.
 */
const struct kgost_signature *
kgost_xml_info_signature_at(const struct kgost_xml_info *info, size_t index);

/* In these three, @signature is the index of a signature. */
bool kgost_xml_info_is_template(const struct kgost_xml_info *info,
				size_t signature);
/* The certificates that its KeyInfo holds or points to in the document. */
const struct kgost_cert *
kgost_xml_info_cert_at(const struct kgost_xml_info *info, size_t signature,
		       size_t index);
/* Likewise, the keys that come with no certificate. */
const struct kgost_key *kgost_xml_info_key_at(const struct kgost_xml_info *info,
					      size_t signature, size_t index);

KGOST_END_DECLS

#endif
