/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The form in which userspace hands a GOST key to the kernel. The kernel's own
 * parsers know only 2012 certificates, and reject any other DER without
 * letting later parsers see it. That is why this format is not DER.
 *
 *   bytes  field
 *   5      "KGOST"
 *   1      version: 1
 *   1      0 for a public key, 1 for a private one
 *   1      enum kg_generation
 *   1      n
 *   1      m, which may be 0
 *   n      the OID of the parameter set, in dotted decimal
 *   m      the key identifier
 *   rest   the key, in the form that gost3410.h describes
 */
#ifndef KG_KEYBLOB_H
#define KG_KEYBLOB_H

#include "kmod/core/sig/gost3410.h"

#define KG_KEYBLOB_HEADER 10
#define KG_KEYBLOB_OID_MAX 31
#define KG_KEYBLOB_ID_MAX 64
#define KG_KEYBLOB_MAX                                                \
	(KG_KEYBLOB_HEADER + KG_KEYBLOB_OID_MAX + KG_KEYBLOB_ID_MAX + \
	 KG_PUBLIC_MAX)

/*
 * The kernel has no call that reads an asymmetric key. "Encrypting" no data
 * with this encoding yields the blob of the key's public half.
 */
#define KG_KEYBLOB_ENCODING "public"

/* The edition of GOST R 34.10, which determines the hash. */
enum kg_generation {
	KG_GENERATION_94 = 1,
	KG_GENERATION_2001 = 2,
	KG_GENERATION_2012 = 3,
};

/**
 * struct kg_keyblob - a key, pointing into memory that the caller owns
 * @group: the parameter set
 * @generation: must suit @group
 * @is_private: @key is group->size secret bytes, else group->public_size
 * @key: the key
 * @id: the subject key identifier, by which IMA and keyctl find the key
 * @id_len: at most KG_KEYBLOB_ID_MAX
 */
struct kg_keyblob {
	const struct kg_group *group;
	enum kg_generation generation;
	bool is_private;
	const u8 *key;
	const u8 *id;
	size_t id_len;
};

/**
 * kg_keyblob_read() - parse a blob, without checking the key's value
 * @blob: set to point into @data
 * @data: the blob
 * @len: its exact length
 *
 * Return: 0; -EBADMSG if this is no key blob; -ENOPKG for an unknown version or
 * parameter set; or -EINVAL if it is malformed.
 */
int __must_check kg_keyblob_read(struct kg_keyblob *blob, const u8 *data,
				 size_t len);

/* Return: the bytes written to @out, at most KG_KEYBLOB_MAX; or -EINVAL. */
int __must_check kg_keyblob_write(const struct kg_keyblob *blob, u8 *out);

static inline size_t kg_keyblob_key_size(const struct kg_keyblob *blob)
{
	return blob->is_private ? blob->group->size : blob->group->public_size;
}

#endif
