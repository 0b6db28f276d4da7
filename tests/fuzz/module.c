// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A module's compression, ELF header, name and trailer. */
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

/* Finding the name needs seeking, which must give the bytes that reading gave. */
static void read_name(const uint8_t *data, size_t size)
{
	struct kgost_memory_source memory;
	struct kgost_source *file =
		kgost_memory_source_init(&memory, data, size);
	char name[KG_MODULE_NAME_SIZE];
	struct kgost_buf body = { 0 };
	struct kg_module module;
	size_t got;
	u8 byte;

	if (kg_module_open(&module, file, KG_CUT_ALL, NULL) ||
	    kgost_read_all(&module.body, BODY_LIMIT, &body, NULL))
		goto out;
	for (size_t offset = body.len - 1; body.len && offset; offset /= 16) {
		fuzz_require(!kg_module_seek(&module, file, offset, NULL));
		fuzz_require(!kgost_read(&module.body, &byte, 1, &got, NULL));
		fuzz_require(got == 1 && byte == body.data[offset]);
	}
	fuzz_require(!file->rewind(file, NULL));
	fuzz_require(!kg_module_name(name, file, NULL));
	fuzz_require(strnlen(name, sizeof(name)) < sizeof(name));
out:
	kg_module_close(&module);
	kgost_buf_free(&body);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct kgost_buf signature = { (uint8_t *)data, size, 0 };

	/* Inside a trailer, a signature is out of the BER mutator's reach. */
	kg_module_check_form(&signature, NULL);
	kg_module_signature_is_foreign(&signature);
	read_name(data, size);
	read_module(data, size, KG_CUT_LAST);
	read_module(data, size, KG_CUT_ALL);
	return 0;
}
