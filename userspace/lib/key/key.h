/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The layout of a key, and the functions that X.509 and CMS need. */
#ifndef KG_KEY_KEY_H
#define KG_KEY_KEY_H

#include <kgost/key.h>

#include "kmod/core/sig/keyblob.h"
#include "kmod/core/sbox.h"
#include "userspace/lib/base/asn1.h"

/* One of the four public-key algorithms: a generation and a key size. */
struct kg_key_algorithm {
	enum kgost_generation generation;
	enum kg_group_kind kind;
	unsigned int size; /* as in struct kg_group */
	unsigned int public_size;
	enum kgost_hash_id hash;
	enum kg_oid key_oid;
	enum kg_oid sign_oid;
	enum kg_oid agreement_oid; /* some programs name a key by this */
};

/* A key owns no other memory, so it may be copied. Wipe a private one. */
struct kgost_key {
	const struct kg_key_algorithm *algorithm;
	/* NULL while the parameters are still to be inherited. */
	const struct kg_group *group;
	/* encryptionParamSet; NULL if absent. */
	const struct kg_sbox *sbox;
	u8 pub[KG_PUBLIC_MAX];
	u8 priv[KG_PRIVATE_MAX];
	bool has_priv;
	bool kernel_signs;
	bool deterministic;
	s32 serial; /* of a key that the kernel holds; otherwise 0 */
};

/* The test set of 34.10-94 has shorter keys than the others. */
static inline size_t kg_key_public_size(const struct kgost_key *key)
{
	return key->group ? key->group->public_size :
			    key->algorithm->public_size;
}

/*
 * Finds an algorithm by its key, signature or agreement OID, or returns NULL.
 */
const struct kg_key_algorithm *kg_key_algorithm_by_oid(enum kg_oid oid);

enum kg_oid kg_hash_oid(enum kgost_hash_id id);
/* Returns false if @oid is not a GOST hash. */
bool kg_hash_by_oid(enum kg_oid oid, enum kgost_hash_id *id);

/* Returns the S-box that @oid names, or NULL. */
const struct kg_sbox *kg_sbox_by_oid(const struct ber *oid);

/**
 * kg_spki_read() - read a SubjectPublicKeyInfo
 * @key: filled in. Absent or NULL parameters leave key->group NULL, and until
 *	kg_key_inherit() such a key verifies nothing (KGOST_INVALID).
 * @spki: the element, which may have any tag
 * @err: KGOST_MALFORMED, with the fault also left in the document; or
 *	KGOST_UNSUPPORTED, naming the algorithm or parameter set, with the
 *	document still free of faults
 *
 * It does no arithmetic: a point is checked when it is used.
 */
int kg_spki_read(struct kgost_key *key, const struct ber *spki,
		 struct kgost_error *err);

void kg_spki_write(struct der *der, const struct kgost_key *key);
/* Writes only subjectPublicKey, for a caller that writes the algorithm. */
void kg_public_bits_write(struct der *der, const struct kgost_key *key);

/* Computes the identifier by RFC 5280, 4.2.1.2, method 1, as evmctl does. */
#define KG_KEY_ID_SIZE 20
void kg_key_identifier(const struct kgost_key *key, u8 id[KG_KEY_ID_SIZE]);

/* These read and write only the AlgorithmIdentifier. */
int kg_key_algorithm_read(struct kgost_key *key, const struct ber *algorithm,
			  struct kgost_error *err);
void kg_key_algorithm_write(struct der *der, const struct kgost_key *key);

/*
 * Gives @key the parameters of @from, unless it has its own (RFC 4491, 2.3).
 * Fails with KGOST_INVALID if @from has none, or is of another algorithm.
 */
int kg_key_inherit(struct kgost_key *key, const struct kgost_key *from,
		   struct kgost_error *err);

/* Makes a private key with the algorithm and parameters of @like. */
int kg_key_generate_like(struct kgost_key *key, const struct kgost_key *like,
			 struct kgost_error *err);

/* Describes @key as a blob for the kernel. The result points into @key. */
struct kg_keyblob kg_key_blob(const struct kgost_key *key, bool is_private);

#endif
