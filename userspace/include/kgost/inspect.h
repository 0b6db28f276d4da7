/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The fields of certificates, requests and CRLs, for programs that print them.
 */
#ifndef KGOST_INSPECT_H
#define KGOST_INSPECT_H

#include <kgost/x509.h>

KGOST_BEGIN_DECLS

/* Room for the name of an algorithm or an extension, or a dotted OID. */
#define KGOST_LABEL_SIZE 128

/* The fields that the three kinds share. A field that a kind lacks is empty. */
struct kgost_x509_info {
	unsigned int version; /* counting from 1 */
	char signature_algorithm[KGOST_LABEL_SIZE];
	const char *subject;
	const char *issuer;
	struct kgost_bytes subject_der;
	struct kgost_bytes issuer_der;
	struct kgost_bytes extensions; /* for kgost_extension_next() */
	char key_algorithm[KGOST_LABEL_SIZE];
	/* This is NULL if the key is not GOST, or inherits its parameters. */
	const struct kgost_key *key;
};

void kgost_cert_info(const struct kgost_cert *cert,
		     struct kgost_x509_info *info);
void kgost_request_info(const struct kgost_request *request,
			struct kgost_x509_info *info);
void kgost_crl_info(const struct kgost_crl *crl, struct kgost_x509_info *info);

int64_t kgost_crl_this_update(const struct kgost_crl *crl);
/* Returns INT64_MAX if the CRL has no nextUpdate. */
int64_t kgost_crl_next_update(const struct kgost_crl *crl);

/* The values of CRLReason (RFC 5280, 5.3.1) that have a special meaning. */
enum {
	KGOST_REASON_UNSPECIFIED = 0,
	KGOST_REASON_HOLD = 6,
	KGOST_REASON_REMOVE_FROM_CRL = 8,
};

/* Returns the name of a CRLReason, such as "keyCompromise". */
const char *kgost_reason_name(unsigned int reason);

struct kgost_revocation {
	struct kgost_bytes serial; /* as kgost_cert_serial() gives it */
	int64_t time;
	unsigned int reason;
};

size_t kgost_crl_count(const struct kgost_crl *crl);
struct kgost_revocation kgost_crl_entry(const struct kgost_crl *crl,
					size_t index);

struct kgost_extension {
	char oid[KGOST_LABEL_SIZE];
	char name[KGOST_LABEL_SIZE]; /* such as "keyUsage", or else the OID */
	bool critical;
	struct kgost_bytes value;
};

/*
 * Moves the first extension of @list to @extension. Returns false if there is
 * none.
 */
bool kgost_extension_next(struct kgost_bytes *list,
			  struct kgost_extension *extension);

/* Receives a structure's contents as text, one field at a time. */
struct kgost_visitor {
	/* @repeats is true if there may be several fields with this name. */
	void (*field)(void *context, const char *name, const char *value,
		      bool repeats);
	void *context;
};

/* Visits the fields of @extension. An unknown one gives KGOST_UNSUPPORTED. */
int kgost_extension_visit(const struct kgost_extension *extension,
			  const struct kgost_visitor *visitor,
			  struct kgost_error *err);
/* Visits the attributes of a whole Name, such as "CN" and "OGRN". */
int kgost_name_visit(struct kgost_bytes name,
		     const struct kgost_visitor *visitor,
		     struct kgost_error *err);

KGOST_END_DECLS

#endif
