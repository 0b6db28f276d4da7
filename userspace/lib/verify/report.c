// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Filling in a verdict, and freeing a report. */
#include "userspace/lib/verify/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/x509/trust.h"

const struct kgost_error kg_out_of_memory = { KGOST_MEMORY, "out of memory" };

static void free_signature(struct kgost_signature *signature)
{
	for (size_t i = 0; i < signature->references; i++) {
		free(signature->reference[i].transform);
		free(signature->reference[i].node);
	}
	free(signature->reference);
	kgost_cert_free(signature->cert);
	kgost_key_free(signature->key);
}

void kg_verdict_clear(struct kgost_verdict *verdict)
{
	for (size_t i = 0; i < verdict->signatures; i++)
		free_signature(&verdict->signature[i]);
	free(verdict->signature);
	for (size_t i = 0; i < verdict->owned_count; i++)
		free(verdict->owned[i]);
	free(verdict->owned);
	free(verdict->note);
	kgost_certs_free(&verdict->chain);
	kgost_cert_free(verdict->originator);
	*verdict = (struct kgost_verdict){ 0 };
}

void kgost_report_free(struct kgost_report *report)
{
	if (!report)
		return;
	for (size_t i = 0; i < report->verdicts; i++)
		kg_verdict_clear(&report->verdict[i]);
	free(report->verdict);
	free(report);
}

/* Passes on the result of an allocation, and marks @verdict if it failed. */
static void *checked(struct kgost_verdict *verdict, void *allocation)
{
	verdict->out_of_memory |= !allocation;
	return allocation;
}

/* Hands @block, which may be NULL, over to @verdict. */
static void *own(struct kgost_verdict *verdict, void *block)
{
	void **slot = NULL;

	if (block)
		slot = kg_array_push(verdict->owned, verdict->owned_count);
	if (!checked(verdict, slot)) {
		free(block);
		return NULL;
	}
	*slot = block;
	return block;
}

const char *kg_verdict_copy(struct kgost_verdict *verdict, const char *text)
{
	return text ? own(verdict, strdup(text)) : NULL;
}

static const struct kgost_error *copy_error(struct kgost_verdict *verdict,
					    int code,
					    const struct kgost_error *err)
{
	struct kgost_error *copy = own(verdict, malloc(sizeof(*copy)));

	if (!copy)
		return &kg_out_of_memory;
	*copy = *err;
	copy->code = code;
	return copy;
}

void kg_verdict_add_note(struct kgost_verdict *verdict, enum kgost_note id,
			 const char *format, ...)
{
	struct kg_note *note;
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);
	text = own(verdict, text);
	if (!text)
		return;
	note = checked(verdict, kg_array_push(verdict->note, verdict->notes));
	if (note)
		*note = (struct kg_note){ id, text };
}

void kg_verdict_note_trust(struct kgost_verdict *verdict,
			   const struct kgost_trust *trust)
{
	if (trust->no_chain)
		kg_verdict_add_note(
			verdict, KGOST_NOTE_NO_CHAIN,
			"signature only; trust, dates and revocation not checked");
	else if (trust->time == KGOST_TIME_ANY)
		kg_verdict_add_note(verdict, KGOST_NOTE_NO_DATES,
				    "dates not checked");
}

struct kgost_signature *kg_verdict_add_signature(struct kgost_verdict *verdict)
{
	return checked(verdict,
		       kg_array_push(verdict->signature, verdict->signatures));
}

struct kgost_reference *
kg_verdict_add_reference(struct kgost_verdict *verdict,
			 struct kgost_signature *signature)
{
	return checked(verdict, kg_array_push(signature->reference,
					      signature->references));
}

struct kgost_node *kg_verdict_add_node(struct kgost_verdict *verdict,
				       struct kgost_reference *reference)
{
	return checked(verdict,
		       kg_array_push(reference->node, reference->nodes));
}

void kg_verdict_add_transform(struct kgost_verdict *verdict,
			      struct kgost_reference *reference,
			      const char *uri)
{
	const char **slot =
		kg_array_push(reference->transform, reference->transforms);

	if (checked(verdict, slot))
		*slot = kg_verdict_copy(verdict, uri);
}

void kg_verdict_set_fact(struct kgost_verdict *verdict,
			 struct kgost_signature *signature,
			 enum kgost_fact fact, int code,
			 const struct kgost_error *err)
{
	if (signature->fact_error[fact])
		return;
	if (!code) {
		signature->state[fact] = KGOST_PASSED;
		return;
	}
	signature->state[fact] = code == KGOST_INVALID ? KGOST_FAILED :
							 KGOST_NOT_CHECKED;
	signature->fact_error[fact] = copy_error(verdict, code, err);
	if (!signature->error)
		signature->error = signature->fact_error[fact];
}

/* A failure of trust may also be a failure of one of the two narrower facts. */
static void set_cause(struct kgost_signature *signature)
{
	const struct kgost_error *err = signature->fact_error[KGOST_FACT_TRUST];

	switch (kgost_error_failure(err)) {
	case KGOST_FAILURE_EXPIRED:
	case KGOST_FAILURE_NOT_YET_VALID:
		signature->state[KGOST_FACT_DATES] = KGOST_FAILED;
		signature->fact_error[KGOST_FACT_DATES] = err;
		break;
	case KGOST_FAILURE_REVOKED:
		signature->state[KGOST_FACT_REVOCATION] = KGOST_FAILED;
		signature->fact_error[KGOST_FACT_REVOCATION] = err;
		break;
	case KGOST_FAILURE_REVOCATION_UNKNOWN:
		signature->fact_error[KGOST_FACT_REVOCATION] = err;
		break;
	default:
		break;
	}
}

void kg_verdict_set_trust(struct kgost_verdict *verdict,
			  struct kgost_signature *signature,
			  const struct kgost_trust *trust, int code,
			  const struct kgost_error *err)
{
	if (trust->no_chain)
		return;
	kg_verdict_set_fact(verdict, signature, KGOST_FACT_TRUST, code, err);
	if (code) {
		set_cause(signature);
		return;
	}
	/* A key that is trusted with no certificate has no dates and no issuer. */
	if (!signature->cert)
		return;
	if (trust->time != KGOST_TIME_ANY)
		signature->state[KGOST_FACT_DATES] = KGOST_PASSED;
	/* Once there are CRLs, one must cover any signer that is not an anchor. */
	if (trust->crls.count && !kg_trust_is_anchor(trust, signature->cert))
		signature->state[KGOST_FACT_REVOCATION] = KGOST_PASSED;
}

void kg_verdict_cover_file(struct kgost_verdict *verdict,
			   struct kgost_signature *signature, const char *file)
{
	struct kgost_reference *reference =
		kg_verdict_add_reference(verdict, signature);

	if (!reference)
		return;
	reference->field[KGOST_FIELD_FILE] = kg_verdict_copy(verdict, file);
	reference->state = signature->state[KGOST_FACT_CONTENT];
}

void kg_verdict_finish(struct kgost_verdict *verdict, int code,
		       const struct kgost_error *err)
{
	if (code)
		verdict->error = copy_error(verdict, code, err);
}
