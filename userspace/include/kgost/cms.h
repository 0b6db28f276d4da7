/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * CMS (RFC 5652) with GOST: RFC 4490 and R 1323565.1.025-2019.
 *
 * Content is streamed. A message is written as DER if the size of its content
 * is known, and otherwise as BER of indefinite length. When a message is read,
 * its content reaches the sink BEFORE the verdict is known: discard it unless
 * the result is 0, as kgost_output_close() does.
 */
#ifndef KGOST_CMS_H
#define KGOST_CMS_H

#include <kgost/key.h>
#include <kgost/x509.h>

KGOST_BEGIN_DECLS

/* Exceeding one of these limits gives KGOST_LIMIT. The content has no limit. */
#define KGOST_CMS_MAX_FIELDS ((size_t)32 << 20) /* all but the content */
#define KGOST_CMS_MAX_SIGNERS 256 /* with countersigners */
#define KGOST_CMS_MAX_COUNTERSIGN_DEPTH 8
#define KGOST_CMS_MAX_ATTRIBUTES 256 /* unsigned ones, of one signer */
#define KGOST_CMS_MAX_RECIPIENTS 1024
#define KGOST_CMS_MAX_CERTS 1024 /* and as many CRLs */

/* Flags for writing. With none, a signature is an attached CAdES-BES. */
enum {
	KGOST_CMS_DETACHED = 1 << 0, /* leave the content out */
	KGOST_CMS_NO_ATTRIBUTES = 1 << 1, /* sign the content's digest itself */
	KGOST_CMS_NO_CERTS = 1 << 2, /* leave the signers' certificates out */
	KGOST_CMS_KEY_ID = 1 << 3, /* name certificates by key identifier */
	KGOST_CMS_CAPABILITIES = 1 << 4, /* add SMIMECapabilities */
	KGOST_CMS_KEY_AGREEMENT = 1 << 5, /* rather than key transport */
};

/* The one form that the kernel's PKCS#7 parser takes for a module. */
#define KGOST_CMS_MODULE \
	(KGOST_CMS_DETACHED | KGOST_CMS_NO_ATTRIBUTES | KGOST_CMS_NO_CERTS)

struct kgost_cms_signer {
	const struct kgost_key *key;
	const struct kgost_cert *cert;
};

struct kgost_cms_signing {
	const struct kgost_cms_signer *signer;
	size_t signers;
	unsigned int flags;
	int64_t time; /* for signingTime; 0 is the present */
	const struct kgost_certs *certs; /* more to include, or NULL */
	const struct kgost_crls *crls; /* likewise */
};

/* Writes a SignedData. Its signatureAlgorithm is the OID of the key. */
int kgost_cms_sign(const struct kgost_cms_signing *how,
		   struct kgost_source *content, struct kgost_sink *out,
		   struct kgost_error *err);

/* Appends a detached SignedData by one signer, from the content's digest. */
int kgost_cms_sign_digest(const struct kgost_cms_signing *how,
			  const uint8_t *digest, struct kgost_buf *out,
			  struct kgost_error *err);

/*
 * These two copy a SignedData, adding signatures. The result is DER unless
 * @message has content and cannot be rewound.
 *
 * Cosigning signs the content. @content gives it if the message is detached,
 * and is otherwise NULL. If an existing signature does not match the content,
 * the result is KGOST_INVALID.
 */
int kgost_cms_cosign(const struct kgost_cms_signing *how,
		     struct kgost_source *message, struct kgost_source *content,
		     struct kgost_sink *out, struct kgost_error *err);
/*
 * Countersigns signer @number, counting from 1, or every signer if that is 0.
 */
int kgost_cms_countersign(const struct kgost_cms_signing *how,
			  struct kgost_source *message, size_t number,
			  struct kgost_sink *out, struct kgost_error *err);

/* Writes a DigestedData. The only flag is KGOST_CMS_DETACHED. */
int kgost_cms_digest(enum kgost_hash_id hash, unsigned int flags,
		     struct kgost_source *content, struct kgost_sink *out,
		     struct kgost_error *err);

struct kgost_cms_recipients {
	const struct kgost_certs *to;
	unsigned int flags;
	/*
	 * "kuznyechik" or "magma" (KExp15); "cryptopro" or "gost28147" (RFC
	 * 4357, 6.3 and 6.1); or NULL for the one that suits the content
	 * cipher.
	 */
	const char *wrap;
	/*
	 * The sender, for static key agreement. A NULL key means an ephemeral
	 * one.
	 */
	struct kgost_cms_signer originator;
};

/*
 * Returns the name of a content cipher, counting from 0, or NULL after the
 * last.
 */
const char *kgost_cms_cipher_at(size_t index);

/*
 * Writes an EnvelopedData. A NULL @cipher is "kuznyechik-ctr-acpkm-omac", or
 * "gost28147" if a recipient's key is older than 2012 or the wrap calls for it.
 */
int kgost_cms_encrypt(const struct kgost_cms_recipients *recipients,
		      const char *cipher, struct kgost_source *content,
		      struct kgost_sink *out, struct kgost_error *err);

/* Writes an EncryptedData. @secret has 32 bytes. */
int kgost_cms_encrypt_secret(const struct kgost_buf *secret, const char *cipher,
			     struct kgost_source *content,
			     struct kgost_sink *out, struct kgost_error *err);

/* Writes an AuthenticatedData, with HMAC of @hash. */
int kgost_cms_authenticate(const struct kgost_cms_recipients *recipients,
			   enum kgost_hash_id hash,
			   struct kgost_source *content, struct kgost_sink *out,
			   struct kgost_error *err);

/* A message that is being read. */
struct kgost_cms;

/*
 * Reads up to the content. @message may be in any encoding that
 * kgost_reader_new() takes, and must outlive @result. One call of
 * kgost_cms_verify(), _decrypt() or _skip() then reads the rest.
 */
int kgost_cms_open(struct kgost_cms **result, struct kgost_source *message,
		   struct kgost_error *err);
/* @cms may be NULL. */
void kgost_cms_free(struct kgost_cms *cms);

/*
 * The keys for decrypting a message or checking its MAC. Any member may be
 * NULL.
 */
struct kgost_cms_keys {
	const struct kgost_key *key;
	/*
	 * The certificate of @key, which saves trying every recipient, and that
	 * of a sender who used a static key.
	 */
	const struct kgost_certs *certs;
	const struct kgost_buf *secret; /* for EncryptedData */
};

struct kgost_cms_checks {
	/*
	 * The trust store, which SignedData requires. If it has anchors and is
	 * not set to "no chain", the message must come from someone trusted: a
	 * DigestedData then fails, and so does an AuthenticatedData unless its
	 * sender's static key is trusted.
	 */
	const struct kgost_trust *trust;
	enum kgost_purpose purpose; /* KGOST_PURPOSE_SIGN for a document */
	struct kgost_cms_keys keys; /* for AuthenticatedData */
};

/*
 * Verifies a SignedData, a DigestedData or an AuthenticatedData. @content is
 * the content of a detached message. For any other message it is NULL, or must
 * equal the enclosed content. @out, which may be NULL, gets the content. A
 * SignedData gives 0 only if it has a signer, and every signature and
 * countersignature is valid and trusted.
 */
int kgost_cms_verify(struct kgost_cms *cms,
		     const struct kgost_cms_checks *checks,
		     struct kgost_source *content, struct kgost_sink *out,
		     struct kgost_error *err);

/*
 * Decrypts an EnvelopedData or an EncryptedData. A key that matches no
 * recipient gives KGOST_ARGUMENT, with a list of the recipients.
 */
int kgost_cms_decrypt(struct kgost_cms *cms, const struct kgost_cms_keys *keys,
		      struct kgost_sink *out, struct kgost_error *err);

/* Reads the rest without verifying it. Any algorithm is accepted, even RSA. */
int kgost_cms_skip(struct kgost_cms *cms, struct kgost_error *err);

struct kgost_cms_verdict {
	bool checked; /* false if it was not asked for, or could not be done */
	enum kgost_code code;
	const char *reason; /* NULL unless the check failed */
};

/* One signature. Algorithms are given by their labels, or else their OIDs. */
struct kgost_cms_signature {
	const char *id; /* "serial 01 of CN=Root" or "key identifier 5f2a" */
	/* Either @issuer and @serial are set, or @key_id is. */
	struct kgost_bytes issuer;
	struct kgost_bytes serial;
	struct kgost_bytes key_id;
	const struct kgost_cert *cert; /* NULL if it was not found */
	const char *algorithm;
	const char *digest;
	bool has_attributes;
	bool names_cert; /* it has signingCertificateV2, as CAdES-BES must */
	bool has_timestamp; /* a time-stamp token, which is not checked */
	bool has_time;
	int64_t time; /* signingTime, as the signer claims it */
	/*
	 * This is 0 for a signer. A countersignature comes after the signature
	 * that it signs, and has a depth greater by one.
	 */
	unsigned int depth;
	struct kgost_cms_verdict signature;
	struct kgost_cms_verdict trust;
};

struct kgost_cms_recipient {
	const char *id; /* in the form of a signature's @id */
	const char *method; /* such as "key transport" */
	const char *wrap; /* NULL if it is not known */
	const char *originator; /* the id of a static key, or NULL */
};

struct kgost_cms_info {
	/* These are set once the message is open. */
	enum kgost_kind kind;
	const char *content_type;
	bool detached;
	const char *algorithm; /* the cipher, digest or MAC; NULL if signed */
	bool unprotected; /* the cipher has no MAC, so changes go unnoticed */
	const struct kgost_cms_recipient *recipient;
	size_t recipients;

	/* These are set once the message has been read to its end. */
	uint64_t content_size;
	const struct kgost_cms_signature *signature;
	size_t signatures;
	struct kgost_bundle bundle;
	/*
	 * The certificate of a sender who used a static key, if it was given
	 * with the recipient's key or is trusted.
	 */
	const struct kgost_cert *originator;
};

/* The result lasts as long as @cms, and is filled in as the message is read. */
const struct kgost_cms_info *kgost_cms_info(const struct kgost_cms *cms);

KGOST_END_DECLS

#endif
