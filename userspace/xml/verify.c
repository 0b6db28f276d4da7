// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/print.h"
#include "userspace/xml/algorithm.h"
#include "userspace/xml/report.h"
#include "userspace/xml/verify.h"

#define WHITESPACE_HINT \
	"; if the document was pretty-printed after signing, whitespace is the likely cause"

struct verifier {
	struct xml_document *doc;
	const struct xml_verify_options *options;
	struct xml_files files;
	size_t ids;
	bool *id_signed;
	bool out_of_memory; /* the report is incomplete */
};

/* The outcome of one signature. */
struct verdict {
	json_t *report;
	json_t *failed;
	int code;
	struct kgost_error why;
};

static void set(struct verifier *v, json_t *object, const char *key,
		json_t *value)
{
	v->out_of_memory |= json_object_set_new(object, key, value) != 0;
}

/* Every failed part is listed, and the first gives the reason. */
static void fail(struct verifier *v, struct verdict *verdict, const char *part,
		 int code, const struct kgost_error *why)
{
	json_t *last = json_array_get(verdict->failed,
				      json_array_size(verdict->failed) - 1);

	if (!last || strcmp(json_string_value(last), part))
		v->out_of_memory |= json_array_append_new(verdict->failed,
							  json_string(part)) !=
				    0;
	if (!verdict->code)
		verdict->code =
			kgost_fail(&verdict->why, code, "%s", why->message);
}

static int check_value(struct verifier *v,
		       const struct xml_signature *signature,
		       struct xml_signer *signer, struct kgost_error *err)
{
	const struct xml_trust *trust = &v->options->trust;
	struct xml_chain chain = { v->doc, err, .secret = trust->secret };
	struct kgost_buf value = { 0 };
	struct xml_keys keys = { 0 };
	int ret;

	ret = xml_base64(signature->value, &value, err) ?:
		      xml_signature_run(signature, &chain);
	if (ret)
		goto out;

	if (xml_algorithm(chain.context.last)->method == METHOD_HMAC) {
		ret = xml_algorithm_check(&chain, &value);
	} else {
		ret = xml_keys_read(&keys, signature->key_info, v->doc,
				    &v->files, err);
		if (ret)
			goto out;
		ret = xml_signer_find(signer, &chain, &value, &keys, trust);
	}
	if (ret == KGOST_INVALID && xml_is_indented(signature->signed_info))
		kgost_fail(err, ret, "%s" WHITESPACE_HINT, err->message);
out:
	xml_keys_free(&keys);
	kgost_buf_free(&value);
	xml_chain_free(&chain);
	return ret;
}

/* Notes the ids that @reference is to, and says whether to keep its content. */
static bool is_wanted(struct verifier *v, const struct xml_reference *reference)
{
	bool wanted = !v->ids;
	xmlNode *top, *element;

	if (wanted || xml_resolve(v->doc, reference->uri, &top, NULL))
		return wanted;
	for (size_t i = 0; i < v->ids; i++) {
		if (!xml_document_find(v->doc, v->options->ids[i], &element,
				       NULL) &&
		    element == top)
			wanted = v->id_signed[i] = true;
	}
	return wanted;
}

static int digest_differs(const struct xml_reference *reference,
			  const struct xml_chain *chain, const char *file)
{
	bool indented = chain->top && xml_is_indented(chain->top) &&
			!xml_reference_has(reference, URI_SMEV);

	return kgost_fail(chain->err, KGOST_INVALID,
			  "the digest does not match: %s has changed%s",
			  file ?: "the content",
			  indented ? WHITESPACE_HINT : "");
}

static int check_digest(struct verifier *v,
			const struct xml_reference *reference, json_t *report,
			struct kgost_error *err)
{
	struct xml_chain chain = { v->doc, err, .report = report };
	struct kgost_buf *content = v->options->content, value = { 0 };
	struct kgost_memory_sink sink;
	const char *file = NULL;
	size_t offset = 0;
	int ret = 0;

	if (is_wanted(v, reference) && content) {
		if (content->len)
			ret = kgost_buf_append(content, "\n", 1, err);
		offset = content->len;
		chain.copy = kgost_memory_sink_init(&sink, content);
	}
	if (!ret)
		ret = xml_base64(reference->value, &value, err);
	if (!ret)
		ret = xml_reference_run(reference, &chain, &v->files, &file);
	if (!ret) {
		ret = xml_algorithm_check(&chain, &value);
		if (ret == KGOST_INVALID)
			digest_differs(reference, &chain, file);
	}

	if (file)
		set(v, report, "file", cli_json_text(file));
	if (xml_reference_has(reference, URI_BASE64))
		set(v, report, "text_only", json_true());
	if (content && chain.copy)
		set(v, report, "output",
		    json_pack("{sI sI}", "offset", (json_int_t)offset, "size",
			      (json_int_t)(content->len - offset)));
	kgost_buf_free(&value);
	xml_chain_free(&chain);
	return ret;
}

static void check_reference(struct verifier *v, xmlNode *element, bool vouched,
			    struct verdict *verdict)
{
	struct xml_reference reference;
	struct kgost_error why;
	json_t *report;
	int ret;

	ret = xml_reference_read(&reference, element, &why);
	if (ret) {
		fail(v, verdict, "reference", ret, &why);
		return;
	}
	report = xml_report_reference(&reference);
	if (json_array_append_new(
		    json_object_get(verdict->report, "references"), report)) {
		v->out_of_memory = true;
		return;
	}
	/* The others are checked regardless, to tell which part is damaged. */
	if (!vouched && xml_reference_has(&reference, URI_XPATH))
		return;

	ret = check_digest(v, &reference, report, &why);
	set(v, report, "digest_matches", json_boolean(!ret));
	if (!ret)
		return;
	kgost_fail(&why, ret, "reference \"%.200s\": %s", reference.uri ?: "",
		   why.message);
	fail(v, verdict, "reference", ret, &why);
}

static void check_parts(struct verifier *v,
			const struct xml_signature *signature,
			struct verdict *verdict)
{
	struct xml_signer signer = { 0 };
	struct kgost_error why;
	int ret = check_value(v, signature, &signer, &why);

	if (ret)
		fail(v, verdict, "signature", ret, &why);
	else if (signer.key)
		set(v, verdict->report, "signer",
		    xml_report_signer(signer.key, signer.cert));
	else
		set(v, verdict->report, "signer",
		    json_pack("{sb}", "shared_key", true));

	for (xmlNode *r = signature->references; r;
	     r = xmlNextElementSibling(r))
		check_reference(v, r, !ret && !signer.trust, verdict);

	if (!ret && signer.trust) {
		kgost_fail(&why, signer.trust, "the signer is not trusted: %s",
			   signer.why.message);
		fail(v, verdict, "trust", signer.trust, &why);
	}
	xml_signer_free(&signer);
}

/* A signature that is not valid covers nothing. */
static void withdraw(json_t *report)
{
	json_t *references = json_object_get(report, "references");

	for (size_t i = 0; i < json_array_size(references); i++) {
		json_object_del(json_array_get(references, i), "covers");
		json_object_del(json_array_get(references, i), "excludes");
	}
}

static void check_signature(struct verifier *v, xmlNode *element,
			    struct verdict *verdict)
{
	struct xml_signature signature;
	struct kgost_error why;
	int ret = xml_signature_read(&signature, element, &why);

	if (!ret && xml_is_template(element))
		ret = kgost_fail(
			&why, KGOST_INVALID,
			"the signature value is empty; this is a template, which 'kgost xml sign' fills in");
	verdict->failed = json_array();
	if (ret)
		fail(v, verdict, "signature", ret, &why);
	else
		check_parts(v, &signature, verdict);

	set(v, verdict->report, "valid", json_boolean(!verdict->code));
	set(v, verdict->report, "failed", verdict->failed);
	if (verdict->code) {
		set(v, verdict->report, "reason",
		    cli_json_text(verdict->why.message));
		withdraw(verdict->report);
	}
}

static int check_signatures(struct verifier *v, json_t *signatures,
			    struct kgost_error *err)
{
	const struct xml_document *doc = v->doc;
	int ret = 0;

	for (size_t i = 0; i < doc->signatures; i++) {
		struct verdict verdict = {
			.report = xml_report_signature(doc->signature[i]),
		};

		if (json_array_append_new(signatures, verdict.report))
			return xml_no_memory(err);
		check_signature(v, doc->signature[i], &verdict);

		/* A bad signature settles it, whatever else cannot be read. */
		if (!verdict.code || ret == KGOST_INVALID ||
		    (ret && verdict.code != KGOST_INVALID))
			continue;
		ret = kgost_fail(err, verdict.code, "%s", verdict.why.message);
		if (doc->signatures > 1)
			kgost_fail(err, ret, "signature %zu of %zu: %s", i + 1,
				   doc->signatures, err->message);
	}
	return v->out_of_memory ? xml_no_memory(err) : ret;
}

static int check_demands(const struct verifier *v, struct kgost_error *err)
{
	for (size_t i = 0; i < v->ids; i++) {
		if (!v->id_signed[i])
			return kgost_fail(
				err, KGOST_INVALID,
				"no signature has a reference to the id \"%s\"",
				v->options->ids[i]);
	}
	for (size_t i = 0; i < v->files.count; i++) {
		if (!v->files.uses[i])
			return kgost_fail(err, KGOST_INVALID,
					  "no signature has a reference to %s",
					  v->files.path[i]);
	}
	return 0;
}

int xml_verify(struct xml_document *doc,
	       const struct xml_verify_options *options, json_t *signatures,
	       struct kgost_error *err)
{
	struct verifier v = { .doc = doc, .options = options };
	int ret;

	if (!doc->signatures)
		return kgost_fail(err, KGOST_INVALID,
				  "the document has no signature");
	while (options->ids[v.ids])
		v.ids++;
	v.id_signed = calloc(v.ids + 1, sizeof(bool));
	if (!v.id_signed)
		return xml_no_memory(err);

	ret = xml_files_init(&v.files, options->files, err);
	if (!ret)
		ret = xml_survey(doc, &v.files, err);
	if (!ret)
		ret = check_signatures(&v, signatures, err);
	if (!ret)
		ret = check_demands(&v, err);
	xml_files_free(&v.files);
	free(v.id_signed);
	return ret;
}
