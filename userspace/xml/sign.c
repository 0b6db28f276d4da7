// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Signs a document. A template is put into its text unless it has one, the text
 * is parsed again, and the templates are filled in. The fingerprints of the
 * other signatures then show whether any of them has been broken.
 */
#include <stdlib.h>
#include <string.h>

#include "userspace/xml/bounds.h"
#include "userspace/xml/compute.h"
#include "userspace/xml/fill.h"
#include "userspace/xml/fingerprint.h"
#include "userspace/xml/host.h"
#include "userspace/xml/place.h"

enum state {
	STATE_IGNORED,
	STATE_PENDING, /* it is a template that is still to be filled in */
	STATE_GUARDED, /* its fingerprint must stay as it is */
};

struct entry {
	enum state state;
	struct kg_xml_fingerprint fingerprint;
};

struct signing {
	struct kg_xml_sign_options options;
	struct kg_xml_document doc;
	struct kgost_buf content; /* the input of KGOST_XML_BASE64 */
	struct kg_xml_editor editor;
	struct kg_xml_files files;
	struct kgost_buf old_fingerprints; /* of the input's signatures */
	struct entry *entry; /* one for each signature */
	struct kgost_error *err;
};

static int load_document(struct signing *s)
{
	const int ret = kg_xml_document_load(&s->doc, s->err);

	if (ret || !s->options.wants_new_signature)
		return ret;
	for (size_t i = 0; i < s->doc.signatures; i++) {
		if (kg_xml_is_template(s->doc.signature[i]))
			return kg_advise(
				s->err, KGOST_REMEDY_FOLLOW_TEMPLATE,
				kg_fail(s->err, KGOST_ARGUMENT,
					"the document has a template, which decides how it is signed"));
	}
	return 0;
}

static bool is_to_fill(const struct signing *s, xmlNode *signature)
{
	const char *wanted = s->options.template;

	return kg_xml_is_template(signature) &&
	       (!wanted || !strcmp(kg_xml_id(signature) ?: "", wanted));
}

static int take_old_fingerprints(struct signing *s)
{
	struct kg_xml_document *doc = &s->doc;
	struct kg_xml_fingerprint print;
	int ret = kg_xml_check_references(doc, &s->files, s->err);

	for (size_t i = 0; i < doc->signatures && !ret; i++) {
		if (kg_xml_is_template(doc->signature[i]))
			continue;
		ret = kg_xml_fingerprint(doc, doc->signature[i], &print,
					 s->err);
		if (!ret)
			ret = kgost_buf_append(&s->old_fingerprints, &print,
					       sizeof(print), s->err);
	}
	return ret;
}

static int add_template(struct signing *s)
{
	switch (s->options.form) {
	case KGOST_XML_ENVELOPING:
		return kg_xml_place_enveloping(&s->editor, &s->options);
	case KGOST_XML_BASE64:
		return kg_xml_place_base64(&s->editor, &s->options,
					   &s->content);
	case KGOST_XML_DETACHED:
		return kg_xml_place_detached(&s->editor, &s->options);
	case KGOST_XML_SMEV3:
		return kg_xml_place_smev3(&s->editor, &s->options);
	case KGOST_XML_WSS:
		return kg_xml_place_wss(&s->editor, &s->options);
	default:
		return kg_xml_place_enveloped(&s->editor, &s->options);
	}
}

/* Writes all but the values, and parses the result as a verifier would. */
static int prepare_templates(struct signing *s)
{
	struct kg_xml_document *doc = &s->doc;
	bool found = false;
	int ret = 0;

	for (size_t i = 0; i < doc->signatures && !ret; i++) {
		if (!is_to_fill(s, doc->signature[i]))
			continue;
		found = true;
		ret = kg_xml_template_fill_keys(
			&s->editor, &s->options,
			kg_xml_child(doc->signature[i], NS_DSIG, "KeyInfo"));
	}
	if (!found && s->options.template)
		return kg_fail(s->err, KGOST_ARGUMENT,
			       "no unsigned Signature has the id \"%s\"",
			       s->options.template);
	if (!found)
		ret = add_template(s);
	kgost_buf_free(&s->content);
	ret = kg_xml_edit_apply(&s->editor, ret);
	if (!ret)
		ret = kg_xml_document_parse(doc, s->err);
	if (!ret)
		ret = kg_xml_document_index(doc, s->err);
	if (!ret)
		ret = kg_xml_check_references(doc, &s->files, s->err);
	return ret;
}

static int list_signatures(struct signing *s)
{
	const struct kg_xml_fingerprint *old =
		(const struct kg_xml_fingerprint *)s->old_fingerprints.data;
	size_t left = s->old_fingerprints.len / sizeof(*old);

	s->entry = calloc(s->doc.signatures + 1, sizeof(*s->entry));
	if (!s->entry)
		return kg_no_memory(s->err);
	for (size_t i = 0; i < s->doc.signatures; i++) {
		if (is_to_fill(s, s->doc.signature[i])) {
			s->entry[i].state = STATE_PENDING;
		} else if (!kg_xml_is_template(s->doc.signature[i]) && left) {
			s->entry[i] = (struct entry){ STATE_GUARDED, *old++ };
			left--;
		}
	}
	return 0;
}

/* Whether a reference of this template covers another that is still empty. */
static bool covers_pending(const struct signing *s, size_t index)
{
	const struct kg_xml_document *doc = &s->doc;
	xmlNode *own = doc->signature[index], *top;

	for_each_child(child, kg_xml_child(own, NS_DSIG, "SignedInfo")) {
		if (kg_xml_resolve(doc, kg_xml_attribute(child, "URI"), &top,
				   NULL))
			continue;
		for (size_t i = 0; top && i < doc->signatures; i++) {
			if (s->entry[i].state == STATE_PENDING &&
			    kg_xml_within(doc->signature[i], top) &&
			    !kg_xml_within(doc->signature[i], own))
				return true;
		}
	}
	return false;
}

/*
 * Gives the index of the template to fill in next, or one past the last
 * signature.
 */
static size_t next_template(const struct signing *s)
{
	size_t count = s->doc.signatures, first = count;

	for (size_t i = 0; i < count; i++) {
		if (s->entry[i].state != STATE_PENDING)
			continue;
		if (!covers_pending(s, i))
			return i;
		if (first == count)
			first = i;
	}
	return first;
}

static int fill_templates(struct signing *s)
{
	struct kg_xml_document *doc = &s->doc;
	size_t i = next_template(s);
	int ret = 0;

	while (i < doc->signatures && !ret) {
		struct entry *entry = &s->entry[i];
		xmlNode *signature = doc->signature[i];

		ret = kg_xml_fill(&s->editor, &s->options, &s->files,
				  signature);
		entry->state = STATE_IGNORED;
		i = next_template(s);
		/*
		 * The last one needs no fingerprint, as nothing changes after
		 * it.
		 */
		if (!ret && i < doc->signatures) {
			entry->state = STATE_GUARDED;
			ret = kg_xml_fingerprint(doc, signature,
						 &entry->fingerprint, s->err);
		}
	}
	return ret;
}

static int check_fingerprints(struct signing *s)
{
	struct kg_xml_fingerprint print;
	int ret;

	for (size_t i = 0; i < s->doc.signatures; i++) {
		if (s->entry[i].state != STATE_GUARDED)
			continue;
		ret = kg_xml_fingerprint(&s->doc, s->doc.signature[i], &print,
					 s->err);
		if (ret)
			return ret;
		if (memcmp(&print, &s->entry[i].fingerprint, sizeof(print)))
			return kg_advise(
				s->err, KGOST_REMEDY_CHOOSE_PARENT_OR_DETACH,
				kg_fail(s->err, KGOST_ARGUMENT,
					"this would break another signature in the document, which covers the place of the new one"));
	}
	return 0;
}

static int check_files_used(const struct signing *s)
{
	for (size_t i = 0; i < s->files.count; i++) {
		if (!s->files.uses[i])
			return kg_fail(
				s->err, KGOST_ARGUMENT,
				"no reference is to %s, or another file has its name",
				s->files.path[i]);
	}
	return 0;
}

/* Leaves the signed document in @s->doc.text, in UTF-8. */
static int sign_text(struct signing *s)
{
	const enum kgost_xml_form form = s->options.form;
	struct kg_xml_host host;
	int ret = kg_xml_enter(&host, s->err);

	if (!ret && form != KGOST_XML_BASE64 && form != KGOST_XML_DETACHED)
		ret = load_document(s);
	if (!ret)
		ret = kg_xml_files_init(&s->files, s->options.files, s->err);
	if (!ret)
		ret = take_old_fingerprints(s);
	if (!ret)
		ret = prepare_templates(s);
	if (!ret)
		ret = list_signatures(s);
	if (!ret)
		ret = fill_templates(s);
	if (!ret)
		ret = check_fingerprints(s);
	if (!ret)
		ret = check_files_used(s);
	ret = kg_xml_edit_apply(&s->editor, ret);
	free(s->entry);
	kgost_buf_free(&s->old_fingerprints);
	kg_xml_files_free(&s->files);
	kg_xml_document_drop_tree(&s->doc);
	kg_xml_leave(&host);
	return ret;
}

static int read_input(struct signing *s, struct kgost_source *input)
{
	if (s->options.form == KGOST_XML_DETACHED) {
		if (input)
			return kg_fail(
				s->err, KGOST_ARGUMENT,
				"a detached signature takes only files, and no input");
		return 0;
	}
	if (!input)
		return kg_fail(s->err, KGOST_ARGUMENT,
			       "there is no input to sign");
	if (s->options.form == KGOST_XML_BASE64)
		return kgost_read_all(input, MAX_DOCUMENT_SIZE / 4 * 3,
				      &s->content, s->err);
	return kgost_read_all(input, MAX_DOCUMENT_SIZE, &s->doc.text, s->err);
}

int kgost_xml_sign(const struct kgost_xml_signer *signer,
		   struct kgost_source *input, struct kgost_sink *output,
		   struct kgost_error *err)
{
	struct signing s = {
		.doc = { .editable = true },
		.editor = { .doc = &s.doc, .err = err },
		.err = err,
	};
	struct kgost_buf *text = &s.doc.text;
	int ret = kg_xml_sign_options(&s.options, signer, err);

	if (!ret)
		ret = read_input(&s, input);
	if (!ret)
		ret = sign_text(&s);
	if (!ret)
		ret = kg_xml_encode(text, &s.doc.encoding, err);
	if (!ret)
		ret = output->write(output, text->data, text->len, err);
	kgost_buf_free(&s.content);
	kgost_buf_free(text);
	return ret;
}
