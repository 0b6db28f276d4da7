/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Reading and writing lists of extensions (RFC 5280, 4.2), and the values that
 * several files read.
 */
#ifndef KG_X509_EXTENSION_H
#define KG_X509_EXTENSION_H

#include "userspace/lib/x509/bytes.h"

/* The choices of GeneralName. */
enum {
	KG_GENERAL_OTHER = BER_CONTEXT(0),
	KG_GENERAL_EMAIL = BER_CONTEXT_PRIMITIVE(1),
	KG_GENERAL_DNS = BER_CONTEXT_PRIMITIVE(2),
	KG_GENERAL_DIRECTORY = BER_CONTEXT(4),
	KG_GENERAL_URI = BER_CONTEXT_PRIMITIVE(6),
	KG_GENERAL_IP = BER_CONTEXT_PRIMITIVE(7),
	KG_GENERAL_OID = BER_CONTEXT_PRIMITIVE(8),
};

struct kg_extension {
	enum kg_oid id;
	struct kgost_bytes oid;
	bool critical;
	struct ber value; /* a cursor over the contents of extnValue */
};

/* Reads the next member of a list of extensions. */
struct kg_extension kg_extension_read(struct ber *list);

/* Reads an optional list inside the explicit tag @tag. */
struct ber kg_extensions_read(struct ber *in, u32 tag);

/*
 * Fails if there are too many extensions. A repeated one is recorded as a parse
 * error in the document of @list.
 */
int kg_extensions_check(struct ber list, struct kgost_error *err);

/* Returns the value of an extension in a checked list, or empty bytes. */
struct kgost_bytes kg_extension_find(struct kgost_bytes list, enum kg_oid id);

/* Write an extension's value between kg_extension_begin() and _end(). */
struct kg_extension_marks {
	size_t extension, value;
};

struct kg_extension_marks kg_extension_begin(struct der *der, enum kg_oid id,
					     bool critical);
void kg_extension_end(struct der *der, struct kg_extension_marks marks);

/* Writes an extension whose value is encoded already, unless that is empty. */
void kg_extension_write(struct der *der, enum kg_oid id, bool critical,
			struct kgost_bytes value);

#define KG_NO_PATH_LIMIT INT32_MAX

struct kg_basic_constraints {
	bool ca;
	u32 path_length;
};

struct kg_authority {
	struct ber key_id, issuer, serial;
};

/* issuingDistributionPoint: what a CRL covers. */
struct kg_scope {
	bool named;
	struct kgost_bytes names; /* the contents of fullName */
	bool only_users, only_cas, only_some_reasons, indirect, only_attributes;
};

/* Each of these reads the value of the extension that it is named for. */
struct kg_basic_constraints kg_basic_constraints_read(struct ber *value);
unsigned int kg_key_usage_read(struct ber *value);
struct kg_authority kg_authority_read(struct ber *value);
struct kg_scope kg_scope_read(struct ber *value);

/* Reads a DistributionPoint, and returns its fullName, which may be absent. */
struct ber kg_distribution_point_read(struct ber *points);

/* Reads an AccessDescription, and returns its accessLocation. */
struct ber kg_access_read(struct ber *list, enum kg_oid *method);

/* The names of the bits of keyUsage, and of identificationKind's values. */
extern const char *const kg_key_usage_names[9];
extern const char *const kg_identification_names[4];

#endif
