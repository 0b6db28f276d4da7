/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Reading and writing ASN.1 files. The reader accepts DER, BER, bare base64,
 * and PEM with any label and any text around it. Text may be in UTF-8 or
 * UTF-16, with or without a byte-order mark, and with any line ends.
 */
#ifndef KGOST_OBJECT_H
#define KGOST_OBJECT_H

#include <kgost/io.h>

KGOST_BEGIN_DECLS

/* What a file holds, judged by its structure and never by a name or label. */
enum kgost_kind {
	KGOST_KIND_UNKNOWN = 0,
	KGOST_KIND_CERTIFICATE = 1,
	KGOST_KIND_REQUEST = 2,
	KGOST_KIND_CRL = 3,
	KGOST_KIND_PUBLIC_KEY = 4,
	KGOST_KIND_PRIVATE_KEY = 5,
	KGOST_KIND_ENCRYPTED_KEY = 6,
	KGOST_KIND_PKCS12 = 7,
	KGOST_KIND_SIGNED_DATA = 8,
	KGOST_KIND_ENVELOPED_DATA = 9,
	KGOST_KIND_DIGESTED_DATA = 10,
	KGOST_KIND_ENCRYPTED_DATA = 11,
	KGOST_KIND_AUTHENTICATED_DATA = 12,
	/* The rest are not ASN.1. */
	KGOST_KIND_ELF = 13, /* a program or a library */
	KGOST_KIND_MODULE = 14, /* a relocatable ELF file */
	KGOST_KIND_COMPRESSED = 15, /* xz, zstd or gzip: perhaps a module */
	KGOST_KIND_IMA_SIGNATURE = 16,
	KGOST_KIND_XML = 17,
	KGOST_KIND_MAIL = 18,
};

/* Returns a phrase such as "a certificate". */
const char *kgost_kind_name(enum kgost_kind kind);

/*
 * Fails with KGOST_MALFORMED, and a sentence that says what the file is and
 * that @wanted (such as "a private key") was expected. If @kind is a known one,
 * the failure is KGOST_FAILURE_WRONG_KIND and the remedy is
 * KGOST_REMEDY_TREAT_AS_KIND.
 */
int kgost_wrong_kind(enum kgost_kind kind, const char *wanted,
		     struct kgost_error *err);

/* Reads the objects of a stream one by one, in constant memory. */
struct kgost_reader;

/* @source must outlive the reader. */
int kgost_reader_new(struct kgost_reader **reader, struct kgost_source *source,
		     struct kgost_error *err);
/*
 * Moves to the next object. @object gets a source of its bytes in BER, or NULL
 * after the last. An empty stream is an error.
 *
 * A binary stream is one object, which includes any bytes that follow it. A
 * stream that is not ASN.1 is one object too: if its kind is known, the source
 * gives its bytes unchanged, and otherwise it gives none.
 */
int kgost_reader_next(struct kgost_reader *reader, enum kgost_kind *kind,
		      struct kgost_source **object, struct kgost_error *err);
void kgost_reader_free(struct kgost_reader *reader);

struct kgost_object {
	enum kgost_kind kind;
	struct kgost_buf ber; /* without any bytes that followed the object */
};

/* Start with all zeros. */
struct kgost_objects {
	struct kgost_object *object;
	size_t count;
};

/* The most that is read into memory from one file of objects. */
#define KGOST_OBJECTS_LIMIT ((size_t)128 << 20)

/*
 * These append every object of a file, and on success at least one. A file that
 * is not ASN.1 gives one object, which has a kind but no bytes.
 */
int kgost_objects_read(struct kgost_objects *objects,
		       struct kgost_source *source, struct kgost_error *err);
int kgost_objects_load(struct kgost_objects *objects, const char *path,
		       struct kgost_error *err);
void kgost_objects_free(struct kgost_objects *objects);

/*
 * Opens a sink that writes PEM, or bare base64 if @label is NULL, in lines of
 * 64 characters.
 */
int kgost_pem_open(struct kgost_sink **pem, const char *label,
		   struct kgost_sink *to, struct kgost_error *err);
/*
 * Ends the text if @code is 0, and frees @pem, which may be NULL. Returns
 * @code, or the failure to write.
 */
int kgost_pem_close(struct kgost_sink *pem, int code, struct kgost_error *err);

/* Appends one object as PEM, or as bare base64 if @label is NULL. */
int kgost_pem_encode(const char *label, const void *der, size_t len,
		     struct kgost_buf *out, struct kgost_error *err);

KGOST_END_DECLS

#endif
