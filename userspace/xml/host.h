/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Shares libxml2 and xmlsec with the program that this library is loaded into.
 *
 * Nothing here calls xmlSecInit(), which would reset the program's registries
 * and replace its entity loader. xmlsec's transforms work without it, as long
 * as they are never looked up by name.
 */
#ifndef KG_XML_HOST_H
#define KG_XML_HOST_H

#include <libxml/globals.h>

#include <kgost/base.h>

/* The program's callbacks, which libxml2 keeps for each thread. */
struct kg_xml_host {
	xmlGenericErrorFunc generic_error;
	void *generic_context;
	xmlStructuredErrorFunc structured_error;
	void *structured_context;
	xmlRegisterNodeFunc register_node;
	xmlDeregisterNodeFunc deregister_node;
};

/*
 * Initialises libxml2 if need be, and suspends this thread's callbacks. All use
 * of libxml2 and xmlsec comes between these two calls, and all use of the
 * caller's sources and sinks comes outside them. Call kg_xml_leave() whatever
 * the result.
 */
int kg_xml_enter(struct kg_xml_host *saved, struct kgost_error *err);
void kg_xml_leave(const struct kg_xml_host *saved);

#endif
