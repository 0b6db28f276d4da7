// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Does with a key blob what kgost_keys does, and writes it back. */
#include "kmod/core/sig/keyblob.h"

#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	u8 again[KG_KEYBLOB_MAX], pub[KG_PUBLIC_MAX];
	struct kg_scratch scratch;
	struct kg_keyblob blob;
	const int err = kg_keyblob_read(&blob, data, size);

	/* Only this error passes a blob on to the kernel's other parsers. */
	fuzz_require((err == -EBADMSG) ==
		     (size < 5 || memcmp(data, "KGOST", 5) != 0));
	if (err)
		return 0;

	fuzz_require(kg_keyblob_write(&blob, again) == (int)size &&
		     !memcmp(again, data, size));
	if (!blob.is_private)
		fuzz_require(kg_gost3410_check_public(blob.group, blob.key,
						      &scratch) <= 0);
	else if (!kg_gost3410_public(blob.group, pub, blob.key, &scratch))
		fuzz_require(
			!kg_gost3410_check_public(blob.group, pub, &scratch));
	return 0;
}
