/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A BER reader that neither allocates nor copies.
 *
 * The first fault is recorded in the document, with its field and offset, and
 * from then on every read gives an absent, empty element. A parser therefore
 * reads a whole structure in a straight line, and checks once, at the end.
 */
#ifndef KG_BER_H
#define KG_BER_H

#include "asn1/oid.h"
#include "asn1/tag.h"

/* The deepest nesting of indefinite lengths, or of a string's pieces. */
#define BER_MAX_DEPTH 32

/* The most bytes that a tag and a length take together. */
#define BER_MAX_HEADER 13

struct ber_doc {
	const u8 *start;
	const char *problem; /* NULL until the first fault */
	const char *field;
	size_t offset;
};

/* One element, and a cursor over the elements inside it. */
struct ber {
	struct ber_doc *doc;
	const char *field;
	u32 tag; /* 0 if absent */
	const u8 *raw; /* the element as received, with its header */
	size_t raw_len;
	const u8 *data; /* the contents; never NULL */
	size_t len;
	size_t pos; /* how much of the contents has been read */
};

struct ber_header {
	u32 tag;
	u8 size; /* of the header itself */
	bool indefinite;
	u64 len;
};

/**
 * kg_ber_parse_header() - decode a tag and a length, for readers of streams
 *
 * Return: 0, -EAGAIN if @len bytes are too few, or -EBADMSG.
 */
int kg_ber_parse_header(struct ber_header *h, const u8 *p, size_t len);

/* Starts a document. The result holds the top-level elements. */
struct ber kg_ber_open(struct ber_doc *doc, const u8 *data, size_t len);

/* Records a fault in @at, unless there is an earlier one. */
void kg_ber_fail(const struct ber *at, const char *problem);

static inline bool kg_ber_ok(const struct ber *in)
{
	return !in->doc->problem;
}

/* Whether @in has unread elements. False after a fault, so that loops end. */
static inline bool kg_ber_more(const struct ber *in)
{
	return kg_ber_ok(in) && in->pos < in->len;
}

/* Returns the tag of the next element, or 0 if there is none. */
u32 kg_ber_peek(const struct ber *in);

/*
 * These read the next element: whatever it is; one that must have @tag; or one
 * that is read only if it has @tag. @field names the element in errors, and
 * must outlive the document.
 */
struct ber kg_ber_any(struct ber *in, const char *field);
struct ber kg_ber_get(struct ber *in, u32 tag, const char *field);
struct ber kg_ber_optional(struct ber *in, u32 tag, const char *field);

/* Fails if @in has unread elements. */
void kg_ber_end(const struct ber *in);

/* Reads a string, primitive or constructed. kg_ber_flatten() gives its bytes. */
struct ber kg_ber_get_string(struct ber *in, u32 tag, const char *field);

/* Joins a string's pieces into @out, which needs at most @string->len bytes. */
size_t kg_ber_flatten(const struct ber *string, u8 *out);

/*
 * Reads a string of exactly @len bytes into @out, which is zeroed on a fault.
 */
void kg_ber_get_bytes(struct ber *in, u32 tag, const char *field, u8 *out,
		      size_t len);

/*
 * Reads a BIT STRING. The count of unused bits goes to @unused, not the result.
 */
struct ber kg_ber_get_bits(struct ber *in, const char *field, u8 *unused);

/* These decode an element that has been read. An absent one gives 0. */
bool kg_ber_bool(const struct ber *item);
u64 kg_ber_uint(const struct ber *item, u64 max);
/* An unknown identifier is not a fault, but a malformed one is. */
enum kg_oid kg_ber_oid(const struct ber *item);
/* Decodes a UTCTime or GeneralizedTime to seconds since 1970. */
s64 kg_ber_time(const struct ber *item);

/* Returns whether two elements have the same bytes, headers included. */
bool kg_ber_same(const struct ber *a, const struct ber *b);

#endif
