/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The insides of a report, and the functions that fill it in.
 *
 * None of these functions fails. If memory runs out, one marks the verdict and
 * returns NULL, and the result is then KGOST_MEMORY. Adding to a list may
 * move its earlier items.
 */
#ifndef KG_VERIFY_REPORT_H
#define KG_VERIFY_REPORT_H

#include <kgost/cms.h>
#include <kgost/report.h>

#include "userspace/lib/base/error.h"

#define KG_FIELDS (KGOST_FIELD_NAMESPACE + 1)
#define KG_FACTS (KGOST_FACT_TIMESTAMP + 1)

/* The strings and errors below are literals, or are owned by the verdict. */

struct kgost_node {
	const char *field[KG_FIELDS];
	bool covered;
};

struct kgost_reference {
	const char *field[KG_FIELDS];
	enum kgost_state state;
	const char **transform;
	size_t transforms;
	struct kgost_node *node;
	size_t nodes; /* setting this to 0 withdraws them */
	bool text_only;
	bool has_output;
	uint64_t output_offset, output_size;
};

struct kgost_signature {
	const char *field[KG_FIELDS];
	/* These two are freed with the verdict. */
	struct kgost_cert *cert;
	struct kgost_key *key;
	unsigned int depth;
	unsigned int flags;
	bool has_time;
	int64_t time;
	enum kgost_state state[KG_FACTS];
	const struct kgost_error *fact_error[KG_FACTS];
	const struct kgost_error *error;
	struct kgost_reference *reference;
	size_t references;
};

struct kg_note {
	enum kgost_note id;
	const char *text;
};

struct kgost_verdict {
	const char *file;
	const char *content;
	enum kgost_format format;
	enum kgost_kind kind;
	const struct kgost_error *error;
	struct kg_note *note;
	size_t notes;
	struct kgost_certs chain;
	struct kgost_cert *originator;
	struct kgost_signature *signature;
	size_t signatures;

	void **owned; /* the copies of strings and errors */
	size_t owned_count;
	bool out_of_memory;
};

struct kgost_report {
	struct kgost_verdict *verdict;
	size_t verdicts;
};

/* Frees what @verdict holds. A verdict starts as all zeros. */
void kg_verdict_clear(struct kgost_verdict *verdict);

/* Gives a copy of @text that the verdict owns, or NULL for NULL. */
const char *kg_verdict_copy(struct kgost_verdict *verdict, const char *text);

__printf(3, 4) void kg_verdict_add_note(struct kgost_verdict *verdict,
					enum kgost_note id, const char *format,
					...);
/* Notes what @trust leaves unchecked, if anything. */
void kg_verdict_note_trust(struct kgost_verdict *verdict,
			   const struct kgost_trust *trust);

/* These add an item that is all zeros. */
struct kgost_signature *kg_verdict_add_signature(struct kgost_verdict *verdict);
struct kgost_reference *
kg_verdict_add_reference(struct kgost_verdict *verdict,
			 struct kgost_signature *signature);
struct kgost_node *kg_verdict_add_node(struct kgost_verdict *verdict,
				       struct kgost_reference *reference);
void kg_verdict_add_transform(struct kgost_verdict *verdict,
			      struct kgost_reference *reference,
			      const char *uri);

/*
 * Records the outcome of one check of @fact: 0 passes, KGOST_INVALID fails, and
 * any other code leaves it unchecked. Once a fact has an error, it keeps it.
 */
void kg_verdict_set_fact(struct kgost_verdict *verdict,
			 struct kgost_signature *signature,
			 enum kgost_fact fact, int code,
			 const struct kgost_error *err);

/*
 * Records how @trust judged the signer, as the facts of trust, dates and
 * revocation. Set @signature->cert first. With "no chain" it does nothing.
 */
void kg_verdict_set_trust(struct kgost_verdict *verdict,
			  struct kgost_signature *signature,
			  const struct kgost_trust *trust, int code,
			  const struct kgost_error *err);

/* Gives @signature, whose facts are set, its one reference: to @file, or NULL. */
void kg_verdict_cover_file(struct kgost_verdict *verdict,
			   struct kgost_signature *signature, const char *file);

/*
 * Adds the signatures of @cms, after kgost_cms_verify() under @trust. @content is
 * the file that they cover, or NULL if that is inside the message.
 */
void kg_verdict_add_cms(struct kgost_verdict *verdict,
			const struct kgost_cms *cms,
			const struct kgost_trust *trust, const char *content);

/* Gives @verdict its result. */
void kg_verdict_finish(struct kgost_verdict *verdict, int code,
		       const struct kgost_error *err);

/* Whether @a outranks @b. Either may be NULL, for a good result. */
static inline bool kg_is_worse(const struct kgost_error *a,
			       const struct kgost_error *b)
{
	return a && (!b || (b->code == KGOST_INVALID && a->code != b->code));
}

extern const struct kgost_error kg_out_of_memory;

#endif
