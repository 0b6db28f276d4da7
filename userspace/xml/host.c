// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/xml/host.h"

#include <libxml/parser.h>
#include <pthread.h>
#include <xmlsec/xmlsec.h>

#include "userspace/lib/base/error.h"

/* The callbacks for nodes are deprecated, but a program may still have set them. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

static void ignore_error(void *context __attribute__((unused)),
			 const char *format __attribute__((unused)), ...)
{
}

static void install(const struct kg_xml_host *callbacks)
{
	xmlSetGenericErrorFunc(callbacks->generic_context,
			       callbacks->generic_error);
	xmlSetStructuredErrorFunc(callbacks->structured_context,
				  callbacks->structured_error);
	/*
	 * The setters of these two would also set a flag for the whole process.
	 */
	xmlRegisterNodeDefaultValue = callbacks->register_node;
	xmlDeregisterNodeDefaultValue = callbacks->deregister_node;
}

int kg_xml_enter(struct kg_xml_host *saved, struct kgost_error *err)
{
	/* xmlsec prints its errors through libxml2's generic handler. */
	static const struct kg_xml_host quiet = { .generic_error =
							  ignore_error };
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, xmlInitParser);
	*saved = (struct kg_xml_host){
		.generic_error = xmlGenericError,
		.generic_context = xmlGenericErrorContext,
		.structured_error = xmlStructuredError,
		.structured_context = xmlStructuredErrorContext,
		.register_node = xmlRegisterNodeDefaultValue,
		.deregister_node = xmlDeregisterNodeDefaultValue,
	};
	install(&quiet);
	if (xmlSecCheckVersion() != 1)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"this libxmlsec1 is not compatible with version %s, which kgost was built with",
			XMLSEC_VERSION);
	return 0;
}

void kg_xml_leave(const struct kg_xml_host *saved)
{
	install(saved);
}
