// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The value of security.ima. */
#include <kgost/ima.h>
#include <string.h>

#include "tests/fuzz/fuzz.h"

#define HEADER_SIZE 9

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct kgost_ima_digsig signature;
	struct kgost_error err;

	if (kgost_ima_digsig_parse(&signature, data, size, &err))
		return 0;
	fuzz_require(size == HEADER_SIZE + signature.len);
	fuzz_require(signature.len == 2 * kgost_hash_size(signature.hash));
	fuzz_require(
		!memcmp(signature.value, data + HEADER_SIZE, signature.len));
	return 0;
}
