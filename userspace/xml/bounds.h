/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The limits on a document, past which the result is KGOST_LIMIT. docs/xml.md
 * lists them.
 */
#ifndef KG_XML_BOUNDS_H
#define KG_XML_BOUNDS_H

#define MAX_DOCUMENT_SIZE (128U << 20)
#define MAX_DEPTH 256U
#define MAX_NODES 10000000U /* elements, attributes, comments and the like */

/* The time that libxml2 spends on an element is quadratic in these two. */
#define MAX_ATTRIBUTES 512U
#define MAX_NAMESPACES 128U /* declarations in scope */
/* Exclusive canonicalisation may repeat the name on every element. */
#define MAX_NAMESPACE_SIZE 1024U

#define MAX_SIGNATURES 4096U
#define MAX_REFERENCES 1024U /* in one signature */
#define MAX_TRANSFORMS 8U /* in one reference */
#define MAX_PREFIX_LIST 1024U /* bytes; each prefix is sought at each element */
#define MAX_KEYS 32U /* keys, certificates and CRLs in one KeyInfo */

/* All references together may read the document this many times over. */
#define MAX_PASSES 64U
#define PASSES_ALLOWANCE (4U << 20) /* bytes on top of that */

#define MAX_XPATH_SIZE 1024U
#define MAX_XPATH_STEPS 2048U /* at one node */
#define MAX_BOUNDARIES 256U /* subtrees that a reference includes or excludes */
/*
 * All the filters of a document share this CPU time, which grows with its size.
 */
#define XPATH_BASE_NS 500000000
#define XPATH_NS_PER_BYTE 1000

#endif
