/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The outer structure that certificates, requests and CRLs share: the signed
 * part, the algorithm and the signature.
 */
#ifndef KG_X509_SIGNED_H
#define KG_X509_SIGNED_H

#include <pthread.h>

#include <kgost/inspect.h>

#include "userspace/lib/key/key.h"
#include "userspace/lib/x509/bytes.h"

/*
 * Caches the digest, and the last key that verified the signature. A CA's
 * certificate or CRL is verified again for every file.
 */
struct kg_signed_cache {
	pthread_mutex_t lock;
	bool hashed;
	u8 digest[KGOST_MAX_DIGEST];
	struct kgost_key signer; /* unset while its group is NULL */
};

struct kg_signed {
	struct kgost_buf der; /* everything else points into this */
	struct kgost_bytes tbs;
	struct kgost_bytes algorithm; /* the whole AlgorithmIdentifier */
	struct kgost_bytes oid;
	struct kgost_bytes signature;
	bool has_parameters; /* other than NULL */
	u8 unused_bits;
	struct kg_signed_cache *cache;
};

/* How one kind of object is read. */
struct kg_signed_kind {
	const char *what; /* such as "certificate" */
	const char *tbs_field;
	size_t max_size;
	/* Reads the signed part. A parse error is recorded in its document. */
	int (*read)(struct kg_signed *outer, struct ber *tbs,
		    struct kgost_error *err);
};

/*
 * Copies and parses the first element of @ber. Free @outer whatever the result.
 */
int kg_signed_parse(struct kg_signed *outer, const struct kg_signed_kind *kind,
		    const void *ber, size_t len, struct kgost_error *err);
void kg_signed_free(struct kg_signed *outer);

/* Reads the algorithm in the signed part, which must equal the outer one. */
void kg_signed_read_algorithm(const struct kg_signed *outer, struct ber *tbs);

int kg_signed_verify(const struct kg_signed *outer, const struct kgost_key *key,
		     struct kgost_error *err);

/* Clears @info, and names the signature algorithm in it. */
void kg_signed_info(const struct kg_signed *outer,
		    struct kgost_x509_info *info);

void kg_signature_algorithm_write(struct der *der, const struct kgost_key *key);

/*
 * If @code is 0, signs what @tbs holds and appends the whole object. Frees @tbs
 * either way. Returns @code, or its own failure.
 */
int kg_signed_finish(struct der *tbs, int code, const struct kgost_key *key,
		     struct kgost_buf *out, struct kgost_error *err);

/* Writes the name of an OID, or its dotted form if it has none. */
void kg_oid_label(char label[KGOST_LABEL_SIZE], struct kgost_bytes oid);

#endif
