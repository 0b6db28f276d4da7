// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The getters of <kgost/report.h>. */
#include "userspace/lib/verify/report.h"

const struct kgost_error *kgost_report_error(const struct kgost_report *report)
{
	const struct kgost_error *worst = NULL;

	if (!report)
		return &kg_out_of_memory;

	for (size_t i = 0; i < report->verdicts; i++)
		if (kg_is_worse(report->verdict[i].error, worst))
			worst = report->verdict[i].error;
	return worst;
}

const struct kgost_verdict *
kgost_report_verdict_at(const struct kgost_report *report, size_t index)
{
	return report && index < report->verdicts ? &report->verdict[index] :
						    NULL;
}

const struct kgost_error *
kgost_verdict_error(const struct kgost_verdict *verdict)
{
	return verdict->error;
}

const char *kgost_verdict_file(const struct kgost_verdict *verdict)
{
	return verdict->file;
}

const char *kgost_verdict_content(const struct kgost_verdict *verdict)
{
	return verdict->content;
}

enum kgost_format kgost_verdict_format(const struct kgost_verdict *verdict)
{
	return verdict->format;
}

enum kgost_kind kgost_verdict_kind(const struct kgost_verdict *verdict)
{
	return verdict->kind;
}

const char *kgost_verdict_note_at(const struct kgost_verdict *verdict,
				  size_t index, enum kgost_note *note)
{
	if (index >= verdict->notes)
		return NULL;
	if (note)
		*note = verdict->note[index].id;
	return verdict->note[index].text;
}

const struct kgost_cert *
kgost_verdict_chain_at(const struct kgost_verdict *verdict, size_t index)
{
	return index < verdict->chain.count ? verdict->chain.cert[index] : NULL;
}

const struct kgost_cert *
kgost_verdict_originator(const struct kgost_verdict *verdict)
{
	return verdict->originator;
}

const struct kgost_signature *
kgost_verdict_signature_at(const struct kgost_verdict *verdict, size_t index)
{
	return index < verdict->signatures ? &verdict->signature[index] : NULL;
}

enum kgost_state kgost_signature_state(const struct kgost_signature *signature,
				       enum kgost_fact fact)
{
	return (size_t)fact < KG_FACTS ? signature->state[fact] :
					 KGOST_NOT_CHECKED;
}

const struct kgost_error *
kgost_signature_fact_error(const struct kgost_signature *signature,
			   enum kgost_fact fact)
{
	return (size_t)fact < KG_FACTS ? signature->fact_error[fact] : NULL;
}

const struct kgost_error *
kgost_signature_error(const struct kgost_signature *signature)
{
	return signature->error;
}

const struct kgost_cert *
kgost_signature_cert(const struct kgost_signature *signature)
{
	return signature->cert;
}

const struct kgost_key *
kgost_signature_key(const struct kgost_signature *signature)
{
	return signature->key;
}

unsigned int kgost_signature_depth(const struct kgost_signature *signature)
{
	return signature->depth;
}

bool kgost_signature_time(const struct kgost_signature *signature,
			  int64_t *seconds)
{
	*seconds = signature->time;
	return signature->has_time;
}

unsigned int kgost_signature_flags(const struct kgost_signature *signature)
{
	return signature->flags;
}

static const char *field_of(const char *const fields[KG_FIELDS],
			    enum kgost_field field)
{
	return (size_t)field < KG_FIELDS ? fields[field] : NULL;
}

const char *kgost_signature_field(const struct kgost_signature *signature,
				  enum kgost_field field)
{
	return field_of(signature->field, field);
}

const struct kgost_reference *
kgost_signature_reference_at(const struct kgost_signature *signature,
			     size_t index)
{
	return index < signature->references ? &signature->reference[index] :
					       NULL;
}

const char *kgost_reference_field(const struct kgost_reference *reference,
				  enum kgost_field field)
{
	return field_of(reference->field, field);
}

enum kgost_state kgost_reference_state(const struct kgost_reference *reference)
{
	return reference->state;
}

const char *
kgost_reference_transform_at(const struct kgost_reference *reference,
			     size_t index)
{
	return index < reference->transforms ? reference->transform[index] :
					       NULL;
}

bool kgost_reference_text_only(const struct kgost_reference *reference)
{
	return reference->text_only;
}

bool kgost_reference_output(const struct kgost_reference *reference,
			    uint64_t *offset, uint64_t *size)
{
	*offset = reference->output_offset;
	*size = reference->output_size;
	return reference->has_output;
}

const struct kgost_node *
kgost_reference_node_at(const struct kgost_reference *reference, size_t index)
{
	return index < reference->nodes ? &reference->node[index] : NULL;
}

bool kgost_node_is_covered(const struct kgost_node *node)
{
	return node->covered;
}

const char *kgost_node_field(const struct kgost_node *node,
			     enum kgost_field field)
{
	return field_of(node->field, field);
}
