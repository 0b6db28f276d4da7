/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The state of a CMS message that is being read. frame.h shows how a message
 * divides into a head, inner fields, content and a tail.
 */
#ifndef KG_CMS_MESSAGE_H
#define KG_CMS_MESSAGE_H

#include "userspace/lib/base/memory.h"
#include "userspace/lib/cms/attribute.h"
#include "userspace/lib/cms/fields.h"
#include "userspace/lib/cms/stream.h"
#include "userspace/lib/cms/tee.h"

/* Consecutive fields that are held in memory. */
struct kg_cms_part {
	struct kgost_buf bytes;
	u64 offset; /* in the message */
	struct ber_doc doc;
	struct ber fields;
};

/* What differs between the types of message. */
struct kg_cms_type {
	enum kgost_kind kind;
	/*
	 * The number of SEQUENCEs in the head. The next one encloses the
	 * content.
	 */
	unsigned int head_sequences;
	bool encrypted;
	/* These parse the fields after the version, and after the content. */
	int (*read_head)(struct kgost_cms *cms, struct ber *in,
			 struct kgost_error *err);
	int (*read_tail)(struct kgost_cms *cms, struct ber *in,
			 struct kgost_error *err);
	/* As kgost_cms_verify(). It is NULL for the encrypted types. */
	int (*verify)(struct kgost_cms *cms,
		      const struct kgost_cms_checks *checks,
		      struct kgost_source *content, struct kgost_sink *out,
		      struct kgost_error *err);
};

extern const struct kg_cms_type kg_cms_signed, kg_cms_enveloped,
	kg_cms_digested, kg_cms_encrypted, kg_cms_authenticated;

struct kgost_cms {
	struct kgost_cms_info info;
	const struct kg_cms_type *type;
	struct kgost_reader *reader;
	bool started; /* reading of the content has begun */
	struct kg_cms_part head, inner, tail;

	unsigned int version;
	struct ber content_type;
	struct kg_cms_algorithm algorithm; /* the cipher, digest or MAC */
	struct ber certs, crls;

	/* For SignedData. The two arrays are parallel. */
	struct ber digest_algorithms;
	struct kg_cms_signer_info *signer;
	struct kgost_cms_signature *signature;
	size_t signers;

	/* For EnvelopedData and AuthenticatedData. These are parallel too. */
	struct kg_cms_recipient_info *recipient_info;
	struct kgost_cms_recipient *recipient;
	size_t recipients;
	/* The sender's public key, once the content key has been recovered. */
	struct kgost_key sender;

	/* For AuthenticatedData. */
	struct kg_cms_algorithm digest_algorithm;
	struct ber attributes;
	struct kg_cms_content_attrs content_attrs;

	struct kgost_buf digest_or_mac; /* as the message gives it */

	/* The strings and errors that @info points to. */
	void **text;
	size_t texts;
	bool out_of_memory;

	struct kg_stream stream;
};

/*
 * The kg_cms_keep functions make strings that last as long as @cms. If memory
 * runs out, kg_cms_check_fields() reports that later.
 */

/* Keeps a copy of @err, and returns its message, as the reason of a verdict. */
const char *kg_cms_keep_error(struct kgost_cms *cms,
			      const struct kgost_error *err);
/* The error that the reason of @verdict belongs to, or NULL if it has none. */
const struct kgost_error *
kg_cms_verdict_error(const struct kgost_cms_verdict *verdict);
const char *kg_cms_keep_oid(struct kgost_cms *cms, const struct ber *oid);
int kg_cms_keep_id(struct kgost_cms *cms, const struct kg_cert_id *id,
		   const char **text, struct kgost_error *err);

/* Fails if any field that was read has a parse error, or memory ran out. */
int kg_cms_check_fields(const struct kgost_cms *cms, struct kgost_error *err);
/* Fails with KGOST_LIMIT, saying that there are more than @limit @things. */
int kg_cms_too_many(const char *things, int limit, struct kgost_error *err);

/* Reads certificates under [0] and CRLs under [1], if there are any. */
int kg_cms_read_bundle(struct kgost_cms *cms, struct ber *in,
		       struct kgost_error *err);

/* Whether @checks has anchors, and so requires a trusted signer or sender. */
bool kg_cms_requires_signer(const struct kgost_cms_checks *checks);

/*
 * Programs disagree on the GOST R 34.11-94 digest of empty content. If that may
 * be why @code is KGOST_INVALID, says so in @err. Returns @code.
 */
int kg_cms_note_empty_gost94(const struct kgost_cms *cms,
			     enum kgost_hash_id hash, int code,
			     struct kgost_error *err);

#endif
