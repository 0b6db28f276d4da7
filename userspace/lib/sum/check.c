// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Comparing a digest with a listed one, and finding why they differ. */
#include <kgost/sum.h>
#include <sys/stat.h>

#include "kmod/core/bytes.h"
#include "kmod/core/hash/hash.h"
#include "userspace/lib/base/error.h"

/* A larger file is not hashed again just to improve a message. */
#define MAX_REHASH_SIZE (16 << 20)

static bool is_reversed(const struct kgost_sum *sum, const u8 *digest)
{
	u8 reversed[KGOST_MAX_DIGEST];

	kg_reverse(reversed, digest, kgost_hash_size(sum->id));
	return !memcmp(reversed, sum->digest, kgost_hash_size(sum->id));
}

/* Some programs hash no padding block for an empty GOST R 34.11-94 message. */
static bool is_unpadded_empty(const struct kgost_sum *sum, const u8 *digest)
{
	const bool test = sum->id == KGOST_GOST94_TEST;
	u8 ours[KG_GOST94_DIGEST_SIZE], theirs[KG_GOST94_DIGEST_SIZE];

	if (!test && sum->id != KGOST_GOST94)
		return false;
	kg_hash_digest((enum kg_hash_id)sum->id, "", 0, ours);
	kg_gost94_empty_unpadded(test ? KG_GOST94_PARAMS_TEST :
					KG_GOST94_PARAMS_CRYPTOPRO,
				 theirs);
	return !memcmp(digest, ours, sizeof(ours)) &&
	       !memcmp(sum->digest, theirs, sizeof(theirs));
}

/* Returns whether hashing the file with @id gives the listed digest. */
static bool made_with(const struct kgost_sum *sum, enum kgost_hash_id id)
{
	u8 digest[KGOST_MAX_DIGEST];
	struct kgost_source *input;
	struct stat st;
	int ret;

	if (id == sum->id || kgost_hash_size(id) != kgost_hash_size(sum->id) ||
	    stat(sum->path, &st) || !S_ISREG(st.st_mode) ||
	    st.st_size > MAX_REHASH_SIZE ||
	    kgost_input_open(&input, sum->path, NULL))
		return false;
	ret = kgost_digest_source(id, input, digest, NULL);
	kgost_input_close(input);
	return !ret && (!memcmp(digest, sum->digest, kgost_hash_size(id)) ||
			is_reversed(sum, digest));
}

int kgost_sum_check(const struct kgost_sum *sum, const uint8_t *digest,
		    struct kgost_error *err)
{
	int ret;

	if (!memcmp(digest, sum->digest, kgost_hash_size(sum->id)))
		return 0;
	if (is_reversed(sum, digest))
		return kg_invalid(
			err, KGOST_FAILURE_CONTENT_CHANGED,
			"the listed digest has its bytes in reversed order, as gostsum prints them; make the list again");
	if (is_unpadded_empty(sum, digest))
		return kg_invalid(
			err, KGOST_FAILURE_CONTENT_CHANGED,
			"the file is empty, and the list has the digest that nettle, RHash and Botan give for that, which differs from RFC 5831's");
	for (int id = 0; id < KG_HASH_COUNT; id++) {
		if (!made_with(sum, id))
			continue;
		ret = kg_invalid(
			err, KGOST_FAILURE_CONTENT_CHANGED,
			"the listed digest was made with another hash");
		return kg_advise_with(err, KGOST_REMEDY_USE_HASH, id, ret);
	}
	return kg_invalid(err, KGOST_FAILURE_CONTENT_CHANGED,
			  "the digest differs");
}
