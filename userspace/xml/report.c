// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/xml/report.h"

#include <stdlib.h>

#include "userspace/xml/path.h"

const char *kg_xml_report_path(struct kgost_verdict *verdict, xmlNode *node)
{
	char *path = kg_xml_path(node);
	const char *copy = kg_verdict_copy(verdict, path);

	verdict->out_of_memory |= !path;
	free(path);
	return copy;
}

static const char *copy_algorithm(struct kgost_verdict *verdict,
				  const xmlNode *method)
{
	if (!method)
		return NULL;
	return kg_verdict_copy(verdict, kg_xml_attribute(method, "Algorithm"));
}

struct kgost_signature *kg_xml_report_signature(struct kgost_verdict *verdict,
						xmlNode *element)
{
	xmlNode *signed_info = kg_xml_child(element, NS_DSIG, "SignedInfo");
	xmlNode *method = kg_xml_child(signed_info, NS_DSIG, "SignatureMethod");
	xmlNode *c14n =
		kg_xml_child(signed_info, NS_DSIG, "CanonicalizationMethod");
	struct kgost_signature *result = kg_verdict_add_signature(verdict);
	const char **field;

	if (!result)
		return NULL;
	field = result->field;
	field[KGOST_FIELD_PATH] = kg_xml_report_path(verdict, element);
	field[KGOST_FIELD_ID] = kg_verdict_copy(verdict, kg_xml_id(element));
	field[KGOST_FIELD_ALGORITHM] = copy_algorithm(verdict, method);
	field[KGOST_FIELD_CANONICALIZATION] = copy_algorithm(verdict, c14n);
	return result;
}

struct kgost_reference *
kg_xml_report_reference(struct kgost_verdict *verdict,
			struct kgost_signature *signature,
			const struct kg_xml_reference *reference)
{
	struct kgost_reference *result =
		kg_verdict_add_reference(verdict, signature);
	const char **field;

	if (!result)
		return NULL;
	field = result->field;
	field[KGOST_FIELD_URI] = kg_verdict_copy(verdict, reference->uri);
	field[KGOST_FIELD_DIGEST] = copy_algorithm(verdict, reference->method);
	for_each_child(transform, reference->transforms) {
		const char *uri = kg_xml_attribute(transform, "Algorithm");

		kg_verdict_add_transform(verdict, result, uri ?: "");
	}
	return result;
}

static void describe_node(struct kgost_verdict *verdict, xmlNode *node,
			  const char *field[KG_FIELDS])
{
	field[KGOST_FIELD_PATH] = kg_xml_report_path(verdict, node);
	if (node->type != XML_ELEMENT_NODE)
		return;
	field[KGOST_FIELD_NAMESPACE] =
		kg_verdict_copy(verdict, kg_xml_namespace(node));
	field[KGOST_FIELD_NAME] = kg_verdict_copy(verdict, kg_xml_name(node));
	field[KGOST_FIELD_ID] = kg_verdict_copy(verdict, kg_xml_id(node));
}

void kg_xml_report_nodes(struct kgost_verdict *verdict,
			 struct kgost_reference *reference,
			 const struct kg_xml_selection *selection)
{
	for (size_t i = 0; i < selection->count; i++) {
		const struct kg_xml_boundary *boundary =
			&selection->boundary[i];
		struct kgost_node *node =
			kg_verdict_add_node(verdict, reference);

		if (!node)
			return;
		node->covered = boundary->level % 2 == 0;
		describe_node(verdict, boundary->node, node->field);
	}
}
