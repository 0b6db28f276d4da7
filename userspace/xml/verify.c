// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Verifies the signatures of a document, on behalf of libkgost's verifier. */
#include <kgost/xml.h>
#include <stdlib.h>

#include "userspace/xml/algorithm.h"
#include "userspace/xml/compute.h"
#include "userspace/xml/host.h"
#include "userspace/xml/key_search.h"
#include "userspace/xml/report.h"

#define WHITESPACE_HINT \
	"; if the document was pretty-printed after signing, whitespace is the likely cause"

struct verification {
	const struct kg_demands *demands;
	struct kgost_verdict *verdict;
	struct kg_xml_document doc;
	struct kg_xml_files files;
	size_t ids;
	bool *id_signed; /* one for each demanded id */
	struct kgost_buf content; /* for the output, if all is good */
};

static int check_value(struct verification *v,
		       const struct kg_xml_signature *signature,
		       struct kg_xml_match *match, struct kgost_error *err)
{
	struct kg_xml_chain chain = { &v->doc, err,
				      .secret = v->demands->keys.secret };
	struct kgost_buf value = { 0 };
	struct kg_xml_keys keys = { 0 };
	int ret;

	ret = kg_xml_read_base64(signature->value, &value, err);
	if (!ret)
		ret = kg_xml_signature_run(signature, &chain);
	if (ret)
		goto out;

	if (kg_xml_algorithm(chain.context.last)->method == METHOD_HMAC) {
		ret = kg_xml_algorithm_check(&chain, &value);
	} else {
		ret = kg_xml_keys_read(&keys, signature->key_info, &v->doc,
				       &v->files, err);
		if (ret)
			goto out;
		ret = kg_xml_find_key(match, &chain, &value, &keys, v->demands);
	}
	if (ret == KGOST_INVALID && kg_xml_is_indented(signature->signed_info))
		kg_fail_append(err, ret, WHITESPACE_HINT);
out:
	kg_xml_keys_free(&keys);
	kgost_buf_free(&value);
	kg_xml_chain_free(&chain);
	return ret;
}

/* Marks the demanded ids that @uri names, and says whether there are any. */
static bool mark_signed_ids(struct verification *v, const char *uri)
{
	xmlNode *top, *element;
	bool found = false;

	if (kg_xml_resolve(&v->doc, uri, &top, NULL))
		return false;
	for (size_t i = 0; i < v->ids; i++) {
		if (kg_xml_document_find(&v->doc, v->demands->ids[i], &element,
					 NULL))
			continue;
		if (element == top)
			found = v->id_signed[i] = true;
	}
	return found;
}

static int content_changed(const struct kg_xml_reference *reference,
			   const struct kg_xml_chain *chain, const char *file)
{
	const bool indented = chain->top && kg_xml_is_indented(chain->top) &&
			      !kg_xml_reference_has(reference, URI_SMEV);

	return kg_invalid(chain->err, KGOST_FAILURE_CONTENT_CHANGED,
			  "the digest does not match: %s has changed%s",
			  file ?: "the content",
			  indented ? WHITESPACE_HINT : "");
}

static int check_digest(struct verification *v,
			const struct kg_xml_reference *reference,
			struct kgost_reference *result, struct kgost_error *err)
{
	const bool is_wanted = !v->ids || mark_signed_ids(v, reference->uri);
	struct kg_xml_selection selection = { 0 };
	struct kg_xml_chain chain = { &v->doc, err, .selection = &selection };
	struct kgost_buf value = { 0 };
	struct kgost_memory_sink sink;
	const char *file = NULL;
	int ret = 0;

	if (is_wanted && v->demands->output) {
		if (v->content.len)
			ret = kgost_buf_append(&v->content, "\n", 1, err);
		result->has_output = true;
		result->output_offset = v->content.len;
		chain.copy = kgost_memory_sink_init(&sink, &v->content);
	}
	if (!ret)
		ret = kg_xml_read_base64(reference->value, &value, err);
	if (!ret)
		ret = kg_xml_reference_run(reference, &chain, &v->files, &file);
	if (!ret) {
		ret = kg_xml_algorithm_check(&chain, &value);
		if (ret == KGOST_INVALID)
			ret = content_changed(reference, &chain, file);
	}
	if (!ret)
		kg_xml_report_nodes(v->verdict, result, &selection);

	result->state = ret ? KGOST_FAILED : KGOST_PASSED;
	result->field[KGOST_FIELD_FILE] = kg_verdict_copy(v->verdict, file);
	result->text_only = kg_xml_reference_has(reference, URI_BASE64);
	if (result->has_output)
		result->output_size = v->content.len - result->output_offset;
	kgost_buf_free(&value);
	kg_xml_chain_free(&chain);
	return kgost_fail_in(err, ret, "reference \"%.200s\"",
			     reference->uri ?: "");
}

/*
 * An XPath filter can be costly, so it runs only for a trusted signer. The
 * other references are checked even after a failure, to show which of them are
 * damaged.
 */
static int check_reference(struct verification *v, xmlNode *element,
			   bool is_trusted, struct kgost_signature *signature,
			   struct kgost_error *err)
{
	struct kg_xml_reference reference;
	struct kgost_reference *result;
	const int ret = kg_xml_reference_read(&reference, element, err);

	if (ret)
		return ret;
	result = kg_xml_report_reference(v->verdict, signature, &reference);
	if (!result)
		return kg_no_memory(err);
	if (!is_trusted && kg_xml_reference_has(&reference, URI_XPATH))
		return 0;
	return check_digest(v, &reference, result, err);
}

static void check_references(struct verification *v, xmlNode *first,
			     bool is_trusted, struct kgost_signature *result)
{
	struct kgost_error err;

	for (xmlNode *r = first; r; r = xmlNextElementSibling(r)) {
		const int ret = check_reference(v, r, is_trusted, result, &err);

		if (ret)
			kg_verdict_set_fact(v->verdict, result,
					    KGOST_FACT_CONTENT, ret, &err);
	}
	for (size_t i = 0; i < result->references; i++) {
		if (result->reference[i].state != KGOST_PASSED)
			return;
	}
	kg_verdict_set_fact(v->verdict, result, KGOST_FACT_CONTENT, 0, NULL);
}

/* Hands the key and the certificate of @match over to @result. */
static void set_signer(struct verification *v, struct kg_xml_match *match,
		       struct kgost_signature *result)
{
	if (!match->key) {
		result->flags |= KGOST_SIGNATURE_SHARED_KEY;
		return;
	}
	result->key = match->key;
	result->cert = match->cert;
	kgost_fail_in(&match->trust_error, match->trust_code,
		      "the signer is not trusted");
	kg_verdict_set_trust(v->verdict, result, v->demands->trust,
			     match->trust_code, &match->trust_error);
}

static int refuse_template(struct kgost_error *err)
{
	return kg_advise(
		err, KGOST_REMEDY_FILL_TEMPLATE,
		kg_invalid(
			err, KGOST_FAILURE_UNSIGNED,
			"the signature value is empty, so this is a template"));
}

static void check_signature(struct verification *v, xmlNode *element,
			    struct kgost_signature *result)
{
	struct kg_xml_signature signature;
	struct kg_xml_match match = { 0 };
	struct kgost_error err;
	int ret = kg_xml_signature_read(&signature, element, &err);

	if (!ret && kg_xml_is_template(element))
		ret = refuse_template(&err);
	if (ret) {
		kg_verdict_set_fact(v->verdict, result, KGOST_FACT_SIGNATURE,
				    ret, &err);
		return;
	}

	/* The first of these three to fail gives the signature its error. */
	ret = check_value(v, &signature, &match, &err);
	kg_verdict_set_fact(v->verdict, result, KGOST_FACT_SIGNATURE, ret,
			    &err);
	check_references(v, signature.references, !ret && !match.trust_code,
			 result);
	if (ret)
		kg_xml_match_free(&match);
	else
		set_signer(v, &match, result);

	/* A signature that is not valid covers nothing. */
	for (size_t i = 0; result->error && i < result->references; i++)
		result->reference[i].nodes = 0;
}

/*
 * One bad signature makes the document invalid, even if another cannot be
 * checked.
 */
static bool outranks(const struct kgost_error *error, int code)
{
	return !code || (code != KGOST_INVALID && error->code == KGOST_INVALID);
}

static int check_signatures(struct verification *v, struct kgost_error *err)
{
	const size_t count = v->doc.signatures;
	int ret = 0;

	for (size_t i = 0; i < count; i++) {
		xmlNode *element = v->doc.signature[i];
		struct kgost_signature *result =
			kg_xml_report_signature(v->verdict, element);

		if (!result)
			return kg_no_memory(err);
		check_signature(v, element, result);
		if (!result->error || !outranks(result->error, ret))
			continue;
		ret = kg_fail_with(err, result->error);
		if (count > 1)
			kgost_fail_in(err, ret, "signature %zu of %zu", i + 1,
				      count);
	}
	return v->verdict->out_of_memory ? kg_no_memory(err) : ret;
}

static int check_demands(const struct verification *v, struct kgost_error *err)
{
	for (size_t i = 0; i < v->ids; i++) {
		if (!v->id_signed[i])
			return kg_invalid(
				err, KGOST_FAILURE_NOT_COVERED,
				"no signature has a reference to the id \"%s\"",
				v->demands->ids[i]);
	}
	for (size_t i = 0; i < v->files.count; i++) {
		if (!v->files.uses[i])
			return kg_invalid(err, KGOST_FAILURE_NOT_COVERED,
					  "no signature has a reference to %s",
					  v->files.path[i]);
	}
	return 0;
}

static int check_document(struct verification *v, struct kgost_error *err)
{
	int ret;

	if (!v->doc.signatures)
		return kg_invalid(err, KGOST_FAILURE_UNSIGNED,
				  "the document has no signature");
	while (v->demands->ids[v->ids])
		v->ids++;
	v->id_signed = calloc(v->ids + 1, sizeof(*v->id_signed));
	if (!v->id_signed)
		return kg_no_memory(err);

	ret = kg_xml_files_init(&v->files, v->demands->contents, err);
	if (!ret)
		ret = kg_xml_check_references(&v->doc, &v->files, err);
	if (!ret)
		ret = check_signatures(v, err);
	if (!ret)
		ret = check_demands(v, err);
	kg_xml_files_free(&v->files);
	free(v->id_signed);
	return ret;
}

static int verify_text(struct verification *v, struct kgost_error *err)
{
	struct kg_xml_host host;
	int ret = kg_xml_enter(&host, err);

	if (!ret)
		ret = kg_xml_document_load(&v->doc, err);
	if (!ret)
		ret = check_document(v, err);
	kg_xml_document_drop_tree(&v->doc);
	kg_xml_leave(&host);
	return ret;
}

static int verify(const struct kg_demands *demands, struct kgost_source *source,
		  struct kgost_verdict *verdict, struct kgost_error *err)
{
	struct verification v = { .demands = demands, .verdict = verdict };
	struct kgost_sink *output = demands->output;
	int ret = kgost_read_all(source, MAX_DOCUMENT_SIZE, &v.doc.text, err);

	if (!ret)
		ret = verify_text(&v, err);
	if (!ret && v.content.len)
		ret = output->write(output, v.content.data, v.content.len, err);
	kgost_buf_free(&v.content);
	kgost_buf_free(&v.doc.text);
	return ret;
}

static const struct kg_verify_operations operations = { .verify = verify };

KG_PART(kg_xml_part, KGOST_PART_XML, &operations);

int kgost_xml_verify(const struct kgost_verifier *verifier,
		     struct kgost_source *input, struct kgost_report **report,
		     struct kgost_error *err)
{
	return kg_verify_source_as(verifier, KGOST_FORMAT_XML, input, report,
				   err);
}
