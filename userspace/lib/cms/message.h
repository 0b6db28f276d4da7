/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A message that is being read. See frame.h for its shape. */
#ifndef KG_CMS_MESSAGE_H
#define KG_CMS_MESSAGE_H

#include "userspace/lib/base/memory.h"
#include "userspace/lib/cms/fields.h"
#include "userspace/lib/cms/pump.h"
#include "userspace/lib/cms/stream.h"

/* A run of fields that is held in memory. */
struct kg_cms_part {
	struct kgost_buf bytes;
	u64 offset; /* in the message */
	struct ber_doc doc;
	struct ber fields;
};

/* What differs between the types of message. */
struct kg_cms_type {
	enum kgost_kind kind;
	/* How many SEQUENCEs the head has; the next is around the content. */
	unsigned int head_sequences;
	bool encrypted;
	/* These parse the fields after the version, and after the content. */
	int (*read_head)(struct kgost_cms *cms, struct ber *in,
			 struct kgost_error *err);
	int (*read_tail)(struct kgost_cms *cms, struct ber *in,
			 struct kgost_error *err);
	/* As kgost_cms_verify(). NULL for a type that is encrypted. */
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
	bool started; /* on the content */
	struct kg_cms_part head, inner, tail;

	unsigned int version;
	struct ber content_type;
	struct kg_cms_algorithm algorithm; /* that of @info */
	struct ber certs, crls;

	/* SignedData. The arrays run side by side. */
	struct ber digest_algorithms;
	struct kg_cms_signer_info *signer;
	struct kgost_cms_signature *signature;
	size_t signers;

	/* EnvelopedData and AuthenticatedData, likewise. */
	struct kg_cms_recipient_info *recipient_info;
	struct kgost_cms_recipient *recipient;
	size_t recipients;
	struct kgost_key sender; /* public; known once the content key is */

	/* AuthenticatedData. */
	struct kg_cms_algorithm digest_algorithm;
	struct ber attributes;
	struct kg_cms_binding binding;

	/* The digest or the MAC that follows the content. */
	struct kgost_buf check;

	/* The strings and errors of @info. */
	void **text;
	size_t texts;
	bool out_of_memory;

	struct kg_stream stream;
};

/* A copy that lasts as long as @cms. A failure is reported later. */
const char *kg_cms_keep(struct kgost_cms *cms, const char *text);
/* Keeps a copy of @err, and gives its message, to be the reason of a verdict. */
const char *kg_cms_keep_error(struct kgost_cms *cms,
			      const struct kgost_error *err);
/* The error that the reason of @verdict belongs to, or NULL if it has none. */
const struct kgost_error *
kg_cms_verdict_error(const struct kgost_cms_verdict *verdict);
const char *kg_cms_keep_oid(struct kgost_cms *cms, const struct ber *oid);
int kg_cms_keep_id(struct kgost_cms *cms, const struct kg_cert_id *id,
		   const char **text, struct kgost_error *err);

/* Fails if a fault has been found in any field that is in memory. */
int kg_cms_check(const struct kgost_cms *cms, struct kgost_error *err);
/* KGOST_LIMIT: "more than @limit @things". */
int kg_cms_too_many(const char *things, int limit, struct kgost_error *err);

/* Takes certificates under [0] and CRLs under [1], if there are any. */
int kg_cms_read_bundle(struct kgost_cms *cms, struct ber *in,
		       struct kgost_error *err);

/*
 * Reads the rest of the message, and pumps its content, or else @detached, into
 * @work and @copy.
 */
int kg_cms_read_content(struct kgost_cms *cms, struct kgost_source *detached,
			struct kgost_sink *work, struct kgost_sink *copy,
			struct kgost_error *err);

/*
 * The same, for digests. If there is both content and @detached, the two must
 * be equal.
 */
int kg_cms_read_digests(struct kgost_cms *cms, struct kgost_source *detached,
			struct kg_cms_digests *digests, struct kgost_sink *copy,
			struct kgost_error *err);

/* Whether @checks asks who made the message: it has anchors to judge by. */
bool kg_cms_wants_author(const struct kgost_cms_checks *checks);

/* If the content's digest is the known point of discord, adds that to @err. */
int kg_cms_explain(const struct kgost_cms *cms, enum kgost_hash_id hash,
		   int code, struct kgost_error *err);

#endif
