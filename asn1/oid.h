/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Object identifiers. Each is one row of a file in asn1/oids/, except those of
 * curves and S-boxes, which are in the core's own tables.
 */
#ifndef KG_OID_H
#define KG_OID_H

#include "kmod/core/port.h"
#include "gen/oids.h"

#define KG_OID_ENUM(name, ...) KG_OID_##name,
enum kg_oid {
	KG_OID_UNKNOWN,
	KG_OIDS(KG_OID_ENUM) KG_OID_COUNT
};

/* Room for any identifier that we print, and for its contents in DER. */
#define KG_OID_TEXT_SIZE 128
#define KG_OID_DER_SIZE 64

struct kg_oid_row {
	const char *dotted;
	const char *label;
	const u8 *der; /* the contents, without tag and length */
	size_t len;
};

extern const struct kg_oid_row kg_oids[KG_OID_COUNT];

enum kg_oid kg_oid_find(const u8 *der, size_t len);

/* Writes the dotted form, ending in "..." if it does not fit. Returns @text. */
char *kg_oid_to_text(char text[KG_OID_TEXT_SIZE], const u8 *der, size_t len);

/* Returns the label of a known identifier, or else the dotted form in @text. */
const char *kg_oid_describe(char text[KG_OID_TEXT_SIZE], const u8 *der,
			    size_t len);

/* Returns the length of the contents, or 0 if @dotted is no identifier. */
size_t kg_oid_from_text(u8 der[KG_OID_DER_SIZE], const char *dotted);

#endif
