/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A node-set, described by the nodes at which it starts and stops. */
#ifndef KG_XML_SELECTION_H
#define KG_XML_SELECTION_H

#include "userspace/xml/bounds.h"
#include "userspace/xml/chain.h"

/*
 * A node that is in the set while its parent is not, or the other way round.
 * The level counts the boundaries above it, so it is even for a node in the
 * set.
 */
struct kg_xml_boundary {
	xmlNode *node;
	unsigned int level;
};

/* The nodes last as long as the chain that selected them. */
struct kg_xml_selection {
	size_t count;
	struct kg_xml_boundary boundary[MAX_BOUNDARIES]; /* in document order */
};

/* Sets @in if @node is in the set. On entry @in holds the parent's answer. */
typedef int kg_xml_node_test(void *context, xmlNode *node, bool *in);

/* Tests each node and attribute of the chain's input, which is in @tree. */
int kg_xml_select(struct kg_xml_selection *selection,
		  const struct kg_xml_chain *chain, xmlDoc *tree,
		  kg_xml_node_test *test, void *context);

#endif
