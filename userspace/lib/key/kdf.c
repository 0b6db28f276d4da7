// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The core's KDFs, with the library's names and errors. */
#include <kgost/kdf.h>

#include "kmod/core/hash/kdf.h"
#include "userspace/lib/base/error.h"
#include "userspace/lib/base/steps.h"

int kgost_kdf_tree(const void *key, size_t key_len, const void *label,
		   size_t label_len, const void *seed, size_t seed_len,
		   unsigned int counter_size, uint8_t *out, size_t out_len,
		   struct kgost_error *err)
{
	kg_note_step(KG_STEP_DERIVATION);
	if (kg_kdf_tree(key, key_len, label, label_len, seed, seed_len,
			counter_size, out, out_len))
		return kg_fail(
			err, KGOST_ARGUMENT,
			"KDF_TREE cannot give %zu bytes with a counter of %u",
			out_len, counter_size);
	return 0;
}

int kgost_pbkdf2(enum kgost_hash_id id, const void *password,
		 size_t password_len, const void *salt, size_t salt_len,
		 uint32_t iterations, uint8_t *out, size_t out_len,
		 struct kgost_error *err)
{
	kg_note_step(KG_STEP_DERIVATION);
	if (kg_pbkdf2((enum kg_hash_id)id, password, password_len, salt,
		      salt_len, iterations, out, out_len))
		return kg_fail(err, KGOST_ARGUMENT,
			       "PBKDF2 needs at least one iteration");
	return 0;
}
