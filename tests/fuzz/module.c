// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A module's compression, ELF header and trailer. */
#include "tests/fuzz/fuzz.h"
#include "userspace/lib/integrity/trailer.h"

/* A few compressed bytes can stand for gigabytes, which only waste time. */
#define BODY_LIMIT ((size_t)2 << 20)

static void read_module(const uint8_t *data, size_t size,
			enum kg_module_cut cut)
{
	struct kgost_buf body = { 0 }, signature = { 0 };
	struct kgost_memory_source memory;
	struct kgost_memory_sink sink;
	struct kg_module module;

	if (kg_module_open(&module,
			   kgost_memory_source_init(&memory, data, size), cut,
			   NULL) ||
	    kgost_read_all(&module.body, BODY_LIMIT, &body, NULL))
		goto out;
	fuzz_require(body.len == module.size);
	if (cut == KG_CUT_ALL)
		goto out;

	/* No byte of the file is outside both the body and the trailer. */
	if (module.signature.len) {
		fuzz_require(!kgost_buf_append(&signature,
					       module.signature.data,
					       module.signature.len, NULL));
		fuzz_require(
			!kg_trailer_write(kgost_memory_sink_init(&sink, &body),
					  &signature, NULL));
		kg_module_check_form(&signature, NULL);
	}
	fuzz_require(module.compression ||
		     (body.len == size && !memcmp(body.data, data, size)));
out:
	kg_module_close(&module);
	kgost_buf_free(&signature);
	kgost_buf_free(&body);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct kgost_buf signature = { (uint8_t *)data, size, 0 };

	/* Inside a trailer, a signature is out of the BER mutator's reach. */
	kg_module_check_form(&signature, NULL);
	read_module(data, size, KG_CUT_LAST);
	read_module(data, size, KG_CUT_ALL);
	return 0;
}
