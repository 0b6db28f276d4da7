// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A program that uses libxml2 and xmlsec itself, with settings that would be
 * unsafe for a verifier, and libkgost-xml too.
 *
 * Usage: xml_host STEPS FILE...
 *
 * Each letter of STEPS is one step; see main(). It aborts if libkgost-xml calls
 * one of its callbacks, or changes one of its settings.
 */
#include <kgost/xml.h>
#include <libxml/parser.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xmlsec/xmlsec.h>
#include <xmlsec/transforms.h>

/* Newer versions of libxml2 deprecate these settings, but still follow them. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#if LIBXML_VERSION >= 21200
#define xmlError const xmlError
#endif

#define UNUSED __attribute__((unused))
#define THREADS 4
#define MAX_FILES 32

#define require(condition) \
	((condition) ? (void)0 : (fputs(#condition "\n", stderr), abort()))

static struct kgost_verifier *verifier;
static char **files;

/* How often this thread's callbacks have been called. */
static _Thread_local unsigned int errors, nodes, loads;

static void count_error(void *context UNUSED, const char *format UNUSED, ...)
{
	errors++;
}

static void count_structured_error(void *context UNUSED, xmlError *error UNUSED)
{
	errors++;
}

static void count_node(xmlNode *node UNUSED)
{
	nodes++;
}

static xmlParserInput *count_load(const char *url UNUSED, const char *id UNUSED,
				  xmlParserCtxt *parser UNUSED)
{
	loads++;
	return NULL;
}

static xmlSecTransformKlass own_transform = {
	.klassSize = sizeof(xmlSecTransformKlass),
	.objSize = sizeof(xmlSecTransform),
	.name = BAD_CAST "own",
	.href = BAD_CAST "urn:test:own",
	.usage = xmlSecTransformUsageAny,
};

/* libxml2 keeps these settings for each thread. */
static void set_up_thread(void)
{
	xmlSetGenericErrorFunc(&errors, count_error);
	xmlSetStructuredErrorFunc(&errors, count_structured_error);
	xmlRegisterNodeDefault(count_node);
	xmlDeregisterNodeDefault(count_node);
	xmlKeepBlanksDefault(0);
	xmlSubstituteEntitiesDefault(1);
	xmlLoadExtDtdDefaultValue = XML_DETECT_IDS | XML_COMPLETE_ATTRS;
}

static void set_up(void)
{
	xmlInitParser();
	require(!xmlSecInit());
	require(!xmlSecTransformIdsRegister(&own_transform));
	xmlSetExternalEntityLoader(count_load);
	set_up_thread();
}

static bool is_registered(const xmlChar *uri)
{
	return xmlSecTransformIdListFindByHref(xmlSecTransformIdsGet(), uri,
					       xmlSecTransformUsageAny);
}

/* The program's own use of both libraries must go as it has set them up. */
static void check_own_use(void)
{
	static const char text[] = "<!DOCTYPE a SYSTEM 'a.dtd'><a> <b/> </a>";
	xmlDoc *doc;

	errors = nodes = loads = 0;
	doc = xmlParseMemory(text, strlen(text));
	require(doc && nodes && loads);
	require(xmlDocGetRootElement(doc)->children->type == XML_ELEMENT_NODE);
	xmlFreeDoc(doc);

	errors = 0;
	require(!xmlParseMemory("<", 1) && errors);
	require(xmlGenericError == count_error);
	require(xmlGenericErrorContext == &errors);
	errors = 0;
	require(!xmlSecTransformCreate(NULL) && errors);

	require(is_registered(own_transform.href));
	require(is_registered(xmlSecTransformXsltId->href));
	require(!is_registered(BAD_CAST "urn://smev-gov-ru/xmldsig/transform"));
}

static void *verify_files(void *failures)
{
	struct kgost_source *input;
	struct kgost_error err;

	errors = nodes = loads = 0;
	for (size_t i = 0; files[i]; i++) {
		require(!kgost_input_open(&input, files[i], NULL));
		if (kgost_xml_verify(verifier, input, NULL, &err))
			((int *)failures)[i] = kgost_error_failure(&err);
		kgost_input_close(input);
	}
	require(!errors && !nodes && !loads);
	return NULL;
}

/* Prints one line for each thread, with the failure of each file. */
static void verify(size_t threads)
{
	int failures[THREADS][MAX_FILES] = { 0 };
	pthread_t thread[THREADS];

	for (size_t t = 1; t < threads; t++)
		require(!pthread_create(&thread[t], NULL, verify_files,
					failures[t]));
	verify_files(failures[0]);
	for (size_t t = 0; t < threads; t++) {
		require(!t || !pthread_join(thread[t], NULL));
		for (size_t i = 0; files[i]; i++)
			printf("%s ", kgost_failure_name(failures[t][i]));
		putchar('\n');
	}
}

int main(int argc, char **argv)
{
	require(argc > 2 && argc - 2 <= MAX_FILES);
	files = argv + 2;
	require(!kgost_verifier_new(&verifier, NULL));
	kgost_verifier_set_no_chain(verifier, true);

	for (const char *step = argv[1]; *step; step++) {
		switch (*step) {
		case 's':
			set_up();
			break;
		case 'u':
			check_own_use();
			break;
		case 'e':
			xmlSecPtrListEmpty(xmlSecTransformIdsGet());
			break;
		case 'c':
			xmlSecShutdown();
			xmlCleanupParser();
			break;
		case 'v':
			verify(1);
			break;
		case 't':
			verify(THREADS);
			break;
		default:
			abort();
		}
	}
	kgost_verifier_free(verifier);
	return 0;
}
