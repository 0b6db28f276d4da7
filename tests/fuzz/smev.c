// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Fuzzes the decoder, the scan of the tags, and the SMEV transform. */
#include <string.h>

#include "tests/fuzz/fuzz.h"
#include "userspace/xml/host.h"
#include "userspace/xml/smev.h"

static int transform(const uint8_t *data, size_t size, struct kgost_buf *out)
{
	struct kg_xml_document doc = { 0 };
	struct kgost_memory_sink sink;
	struct kgost_error err;
	int ret = kgost_buf_append(&doc.text, data, size, &err);

	if (!ret)
		ret = kg_xml_document_decode(&doc, &err);
	if (!ret)
		ret = kg_xml_smev_write(
			doc.tree, kgost_memory_sink_init(&sink, out), &err);
	kg_xml_document_free(&doc);
	return ret;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct kgost_buf form[3] = { 0 };
	struct kg_xml_host host;

	fuzz_require(!kg_xml_enter(&host, NULL));

	/*
	 * The normal form must itself be XML. The first pass may join texts
	 * that a comment separated, which changes how they are escaped; a third
	 * pass changes nothing.
	 */
	if (!transform(data, size, &form[0])) {
		int ret = transform(form[0].data, form[0].len, &form[1]);

		fuzz_require(!ret || ret == KGOST_LIMIT);
		fuzz_require(
			ret ||
			(!transform(form[1].data, form[1].len, &form[2]) &&
			 !strcmp((char *)form[1].data, (char *)form[2].data)));
	}
	for (int i = 0; i < 3; i++)
		kgost_buf_free(&form[i]);
	kg_xml_leave(&host);
	return 0;
}
