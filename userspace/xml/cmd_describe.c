// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"
#include "userspace/xml/cmd_setup.h"
#include "userspace/xml/path.h"
#include "userspace/xml/verify.h"

static int run(const struct cli_args *args)
{
	const char *path = args->operand[0];
	json_t *signatures;
	struct xml_document doc = { 0 };
	struct kgost_error err;
	int status = EXIT_TROUBLE;

	if (xml_command_setup(args))
		return EXIT_TROUBLE;
	signatures = json_array();
	if (xml_document_read(&doc, path, &err) ||
	    xml_describe(&doc, signatures, &err))
		cli_fail(path, &err);
	else
		status = cli_json(json_pack(
			"{ss so sO}", "encoding",
			doc.encoding.name[0] ? doc.encoding.name : "UTF-8",
			"root", xml_path(xmlDocGetRootElement(doc.tree)),
			"signatures", signatures));
	json_decref(signatures);
	xml_document_free(&doc);
	return status;
}

COMMAND(xml_describe) = {
	.name = "xml describe",
	.summary = "list a document's signatures in JSON, checking nothing",
	.operands = "FILE",
	.details = "'kgost show' prints the same as text.",
	.options = OPTIONS(OPT_JSON),
	.example = "kgost xml describe signed.xml",
	.run = run,
};
