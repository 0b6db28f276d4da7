/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Keys of GOST R 34.10-94, -2001 and -2012: public, private, or held by the
 * kernel. Using a key never changes it, so threads may share it.
 *
 * Byte strings are as X.509 has them: a digest as the hash outputs it, a
 * signature as big-endian s then r, a public key as little-endian x then y.
 */
#ifndef KGOST_KEY_H
#define KGOST_KEY_H

#include <kgost/kdf.h>
#include <kgost/object.h>

KGOST_BEGIN_DECLS

#define KGOST_MAX_SIGNATURE 128
#define KGOST_MAX_PUBLIC_KEY 128

/* These limit the size of a key file, and the ContentInfos in a PFX. */
#define KGOST_KEY_FILE_LIMIT ((size_t)4 << 20)
#define KGOST_PKCS12_MAX_PARTS 64
/* A PFX's KDFs together may take this many times the iteration limit. */
#define KGOST_PKCS12_MAX_KDFS 3

/* The edition of GOST R 34.10. */
enum kgost_generation {
	KGOST_GENERATION_DEFAULT = 0, /* 2012 on a curve, and otherwise 94 */
	KGOST_GENERATION_94 = 1,
	KGOST_GENERATION_2001 = 2,
	KGOST_GENERATION_2012 = 3,
};

struct kgost_key;

/*
 * Returns the name of a parameter set, counting from 0, or NULL after the last.
 */
const char *kgost_curve_at(size_t index);

/* @curve is a name, such as "tc26-256-a" or "gost94-cryptopro-a", or an OID. */
int kgost_key_generate(struct kgost_key **key, enum kgost_generation generation,
		       const char *curve, struct kgost_error *err);

/*
 * Supplies a password. @get is called at most once, and only if one is needed.
 */
struct kgost_password {
	/* Appends the password, in UTF-8. */
	int (*get)(const void *context, struct kgost_buf *password,
		   struct kgost_error *err);
	const void *context;
	/* More in one KDF is KGOST_LIMIT. 0 means KGOST_ITERATION_LIMIT. */
	uint32_t max_iterations;
};

/**
 * kgost_key_read() - read a key in any form
 * @key: the first private key if there is one; if not, the first public key
 * @source: PKCS#8, plain or encrypted; PKCS#12; or a SubjectPublicKeyInfo
 * @password: if it is NULL, or gives KGOST_PASSWORD, the empty one is tried
 * @certs: if not NULL, gets the certificates that came with the key, in a
 *	PKCS#12 or in the same PEM file, in the file's order
 * @err: KGOST_PASSWORD for a wrong password, and KGOST_UNSUPPORTED for a scheme
 *	that the library lacks
 */
int kgost_key_read(struct kgost_key **key, struct kgost_source *source,
		   const struct kgost_password *password,
		   struct kgost_objects *certs, struct kgost_error *err);

/* As kgost_key_read(), from a file, or from the kernel for "keyring:NAME". */
int kgost_key_load(struct kgost_key **key, const char *name,
		   const struct kgost_password *password,
		   struct kgost_objects *certs, struct kgost_error *err);

/* As kgost_key_load(), but a file with only certificates sets @key to NULL. */
int kgost_credentials_load(struct kgost_key **key, const char *name,
			   const struct kgost_password *password,
			   struct kgost_objects *certs,
			   struct kgost_error *err);
/* The same for objects that are already read. */
int kgost_credentials_parse(struct kgost_key **key,
			    const struct kgost_objects *objects,
			    const struct kgost_password *password,
			    struct kgost_objects *certs,
			    struct kgost_error *err);

/* Makes a public key from its bytes, such as an XML signature's KeyValue. */
int kgost_key_from_public(struct kgost_key **key,
			  enum kgost_generation generation, const char *curve,
			  const void *bytes, size_t len,
			  struct kgost_error *err);

int kgost_key_copy(struct kgost_key **copy, const struct kgost_key *key,
		   struct kgost_error *err);
/* Wipes the key and frees it. @key may be NULL. */
void kgost_key_free(struct kgost_key *key);

/* True if the private key is in memory, or in the kernel. */
bool kgost_key_is_private(const struct kgost_key *key);
/* True for a 34.10-94 or -2001 key, and for one on a test parameter set. */
bool kgost_key_is_legacy(const struct kgost_key *key);
/* Compares the public keys. Different names for one curve count as equal. */
bool kgost_key_equal(const struct kgost_key *a, const struct kgost_key *b);

enum kgost_generation kgost_key_generation(const struct kgost_key *key);
/* Returns a name such as "GOST R 34.10-2012, 256 bits". */
const char *kgost_key_algorithm(const struct kgost_key *key);
/*
 * These return the parameter set's name and its dotted OID, or NULL if the key
 * inherits its parameters from its issuer.
 */
const char *kgost_key_curve(const struct kgost_key *key);
const char *kgost_key_curve_oid(const struct kgost_key *key);
/* Returns the hash that the key signs with. */
enum kgost_hash_id kgost_key_hash(const struct kgost_key *key);
size_t kgost_key_signature_size(const struct kgost_key *key);
/* Returns the public key's bytes, which are valid until @key is freed. */
const uint8_t *kgost_key_public(const struct kgost_key *key, size_t *len);

/* Appends a SubjectPublicKeyInfo in DER. */
int kgost_key_write_public(const struct kgost_key *key, struct kgost_buf *out,
			   struct kgost_error *err);

/* Appends unencrypted PKCS#8 in DER. */
int kgost_key_write_private(const struct kgost_key *key, struct kgost_buf *out,
			    struct kgost_error *err);

/*
 * Makes the signatures of @key, and of its later copies, depend only on the key
 * and the digest. Call it before threads share the key. By default, fresh random
 * bytes go into each nonce too, which protects the key from someone who can cause
 * faults while it signs. A key that the kernel holds gives KGOST_UNSUPPORTED.
 */
KGOST_MUST_CHECK int kgost_key_set_deterministic(struct kgost_key *key,
						 bool deterministic,
						 struct kgost_error *err);

/*
 * @digest has kgost_hash_size(kgost_key_hash(key)) bytes, and @signature gets
 * kgost_key_signature_size().
 */
int kgost_sign(const struct kgost_key *key, const uint8_t *digest,
	       uint8_t *signature, struct kgost_error *err);
/* Fails with KGOST_INVALID for a wrong signature or a bad public key. */
int kgost_verify(const struct kgost_key *key, const uint8_t *digest,
		 const void *signature, size_t len, struct kgost_error *err);

enum kgost_vko {
	KGOST_VKO_94 = 0, /* RFC 4357, 5.1: 32 bytes, and no UKM */
	KGOST_VKO_2001 = 1, /* RFC 4357, 5.2: 32 bytes */
	KGOST_VKO_2012_256 = 2, /* RFC 7836, 4.3.1: 32 bytes */
	KGOST_VKO_2012_512 = 3, /* RFC 7836, 4.3.2: 64 bytes */
};

/*
 * Agrees on a key encryption key. @ukm is little-endian. @key must be a private
 * key in memory: one that the kernel holds only signs.
 */
int kgost_vko(const struct kgost_key *key, const struct kgost_key *peer,
	      enum kgost_vko vko, const void *ukm, size_t ukm_len, uint8_t *kek,
	      struct kgost_error *err);

/* KEG (RFC 9189, 8.3.1): the MAC key, then the encryption key, for KExp15. */
int kgost_keg(const struct kgost_key *key, const struct kgost_key *peer,
	      const uint8_t h[32], uint8_t keys[64], struct kgost_error *err);

KGOST_END_DECLS

#endif
