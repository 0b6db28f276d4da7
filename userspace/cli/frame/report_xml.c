// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/report_xml.h"

#include <kgost/text.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/frame/print.h"

/* So many bytes of a key are enough for a person to tell it from others. */
#define KEY_BYTES_SHOWN 16

static void print_nodes(const struct kgost_reference *reference, bool covered)
{
	const char *file = kgost_reference_field(reference, KGOST_FIELD_FILE);
	const bool text_only = kgost_reference_text_only(reference);
	const struct kgost_node *node;

	for (size_t i = 0; (node = kgost_reference_node_at(reference, i)); i++)
		if (kgost_node_is_covered(node) == covered)
			cli_line("    %s %s%s%s%s",
				 covered ? "covers" : "excludes",
				 text_only ? "only the base64 text of " : "",
				 kgost_node_field(node, KGOST_FIELD_PATH),
				 file ? " in the file " : "", file ?: "");
}

static void print_signature(const struct kgost_signature *signature,
			    size_t number)
{
	const struct kgost_cert *cert = kgost_signature_cert(signature);
	const struct kgost_key *key = kgost_signature_key(signature);
	const struct kgost_reference *reference;
	char hex[2 * KEY_BYTES_SHOWN + 1];
	size_t len;

	if (cert)
		cli_line("  signature %zu by %s", number,
			 kgost_cert_subject(cert));
	else if (key)
		cli_line("  signature %zu by the %s key %s...", number,
			 kgost_key_curve(key),
			 kgost_hex(hex, kgost_key_public(key, &len),
				   KEY_BYTES_SHOWN));
	else
		cli_line("  signature %zu by a holder of the shared key",
			 number);

	for (size_t i = 0;
	     (reference = kgost_signature_reference_at(signature, i)); i++) {
		if (!kgost_reference_node_at(reference, 0))
			cli_line("    covers the file %s",
				 kgost_reference_field(reference,
						       KGOST_FIELD_FILE));
		print_nodes(reference, true);
		print_nodes(reference, false);
	}
}

void cli_print_xml_signatures(const struct kgost_verdict *verdict)
{
	const struct kgost_signature *signature;

	for (size_t i = 0; (signature = kgost_verdict_signature_at(verdict, i));
	     i++)
		print_signature(signature, i + 1);
}

static json_t *json_nodes(const struct kgost_reference *reference, bool covered)
{
	const struct kgost_node *node;
	json_t *list = json_array();

	for (size_t i = 0; (node = kgost_reference_node_at(reference, i));
	     i++) {
		json_t *tree;

		if (kgost_node_is_covered(node) != covered)
			continue;
		tree = json_object();
		cli_json_set_text(tree, "path",
				  kgost_node_field(node, KGOST_FIELD_PATH));
		cli_json_set_text(tree, "namespace",
				  kgost_node_field(node,
						   KGOST_FIELD_NAMESPACE));
		cli_json_set_text(tree, "name",
				  kgost_node_field(node, KGOST_FIELD_NAME));
		cli_json_set_text(tree, "id",
				  kgost_node_field(node, KGOST_FIELD_ID));
		json_array_append_new(list, tree);
	}
	return list;
}

/* A reference that has not been checked has only the first three members. */
static json_t *json_reference(const struct kgost_reference *reference)
{
	const enum kgost_state state = kgost_reference_state(reference);
	json_t *transforms = json_array();
	json_t *tree = json_pack("{so so}", "uri",
				 cli_json_text(kgost_reference_field(
					 reference, KGOST_FIELD_URI)),
				 "transforms", json_incref(transforms));
	uint64_t offset, size;
	const char *uri;

	for (size_t i = 0; (uri = kgost_reference_transform_at(reference, i));
	     i++)
		json_array_append_new(transforms, cli_json_text(uri));
	json_decref(transforms);
	cli_json_set_text(tree, "digest",
			  kgost_reference_field(reference, KGOST_FIELD_DIGEST));

	if (kgost_reference_node_at(reference, 0)) {
		json_object_set_new(tree, "covers",
				    json_nodes(reference, true));
		json_object_set_new(tree, "excludes",
				    json_nodes(reference, false));
	}
	cli_json_set_text(tree, "file",
			  kgost_reference_field(reference, KGOST_FIELD_FILE));
	if (kgost_reference_text_only(reference))
		json_object_set_new(tree, "text_only", json_true());
	if (kgost_reference_output(reference, &offset, &size))
		json_object_set_new(tree, "output",
				    json_pack("{sI sI}", "offset",
					      (json_int_t)offset, "size",
					      (json_int_t)size));
	if (state != KGOST_NOT_CHECKED)
		json_object_set_new(tree, "digest_matches",
				    json_boolean(state == KGOST_PASSED));
	return tree;
}

json_t *cli_describe_xml_signature(const struct kgost_signature *s)
{
	json_t *tree = json_object(), *references = json_array();
	const struct kgost_reference *reference;

	cli_json_set_text(tree, "path",
			  kgost_signature_field(s, KGOST_FIELD_PATH));
	cli_json_set_text(tree, "id", kgost_signature_field(s, KGOST_FIELD_ID));
	cli_json_set_text(tree, "algorithm",
			  kgost_signature_field(s, KGOST_FIELD_ALGORITHM));
	cli_json_set_text(tree, "canonicalization",
			  kgost_signature_field(s,
						KGOST_FIELD_CANONICALIZATION));
	for (size_t i = 0; (reference = kgost_signature_reference_at(s, i));
	     i++)
		json_array_append_new(references, json_reference(reference));
	json_object_set_new(tree, "references", references);
	return tree;
}

static json_t *json_key(const struct kgost_key *key)
{
	size_t len;
	const uint8_t *bytes = kgost_key_public(key, &len);

	return json_pack("{ss ss so}", "algorithm", kgost_key_algorithm(key),
			 "curve", kgost_key_curve(key), "public",
			 cli_json_hex(bytes, len));
}

json_t *cli_describe_xml_signer(const struct kgost_cert *cert,
				const struct kgost_key *key)
{
	return json_pack("{so* so*}", "certificate",
			 cert ? cli_describe_cert(cert) : NULL, "key",
			 key ? json_key(key) : NULL);
}

static json_t *json_failed_parts(const struct kgost_signature *signature)
{
	static const char *const names[] = {
		[KGOST_FACT_SIGNATURE] = "signature",
		[KGOST_FACT_CONTENT] = "reference",
		[KGOST_FACT_TRUST] = "trust",
	};
	json_t *list = json_array();

	for (size_t fact = 0; fact < sizeof(names) / sizeof(*names); fact++)
		if (kgost_signature_fact_error(signature, fact))
			json_array_append_new(list, json_string(names[fact]));
	return list;
}

static json_t *json_signature(const struct kgost_signature *signature)
{
	const struct kgost_error *err = kgost_signature_error(signature);
	const struct kgost_key *key = kgost_signature_key(signature);
	json_t *tree = cli_describe_xml_signature(signature);
	struct cli_sentence sentence;

	if (key)
		json_object_set_new(
			tree, "signer",
			cli_describe_xml_signer(kgost_signature_cert(signature),
						key));
	else if (kgost_signature_flags(signature) & KGOST_SIGNATURE_SHARED_KEY)
		json_object_set_new(tree, "signer",
				    json_pack("{sb}", "shared_key", true));
	json_object_set_new(tree, "valid", json_boolean(!err));
	json_object_set_new(tree, "failed", json_failed_parts(signature));
	if (err)
		cli_json_set_text(tree, "reason", cli_explain(err, &sentence));
	return tree;
}

json_t *cli_json_xml_signatures(const struct kgost_verdict *verdict)
{
	const struct kgost_signature *signature;
	json_t *list = json_array();

	for (size_t i = 0; (signature = kgost_verdict_signature_at(verdict, i));
	     i++)
		json_array_append_new(list, json_signature(signature));
	return list;
}
