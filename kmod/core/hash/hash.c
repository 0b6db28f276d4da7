// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "kmod/core/hash/hash.h"

const struct kg_hash_info kg_hashes[KG_HASH_COUNT] = {
	[KG_STREEBOG256] = { "streebog256", KG_STREEBOG256_DIGEST_SIZE,
			     KG_STREEBOG_BLOCK_SIZE },
	[KG_STREEBOG512] = { "streebog512", KG_STREEBOG512_DIGEST_SIZE,
			     KG_STREEBOG_BLOCK_SIZE },
	[KG_GOST94] = { "gost94", KG_GOST94_DIGEST_SIZE, KG_GOST94_BLOCK_SIZE },
	[KG_GOST94_TEST] = { "gost94-test", KG_GOST94_DIGEST_SIZE,
			     KG_GOST94_BLOCK_SIZE },
};
EXPORT_SYMBOL_GPL(kg_hashes);

int kg_hash_by_name(const char *name)
{
	int id;

	for (id = 0; id < KG_HASH_COUNT; id++)
		if (!strcmp(name, kg_hashes[id].name))
			return id;
	return -ENOENT;
}

static bool is_streebog(const struct kg_hash *h)
{
	return h->id == KG_STREEBOG256 || h->id == KG_STREEBOG512;
}

void kg_hash_init(struct kg_hash *h, enum kg_hash_id id)
{
	/* The kernel exports the whole state to users, so clear all of it. */
	memset(h, 0, sizeof(*h));
	h->id = id;
	if (is_streebog(h))
		kg_streebog_init(&h->streebog, kg_hashes[id].digest_size);
	else if (id == KG_GOST94)
		kg_gost94_init(&h->gost94, KG_GOST94_PARAMS_CRYPTOPRO);
	else
		kg_gost94_init(&h->gost94, KG_GOST94_PARAMS_TEST);
}
EXPORT_SYMBOL_GPL(kg_hash_init);

void kg_hash_init_secret(struct kg_hash *h, enum kg_hash_id id)
{
	kg_hash_init(h, id);
	if (is_streebog(h))
		h->streebog.secret = true;
	else
		h->gost94.secret = true;
}

void kg_hash_update(struct kg_hash *h, const void *data, size_t len)
{
	if (is_streebog(h))
		kg_streebog_update(&h->streebog, data, len);
	else
		kg_gost94_update(&h->gost94, data, len);
}
EXPORT_SYMBOL_GPL(kg_hash_update);

void kg_hash_final(struct kg_hash *h, u8 *digest)
{
	if (is_streebog(h))
		kg_streebog_final(&h->streebog, digest);
	else
		kg_gost94_final(&h->gost94, digest);
}
EXPORT_SYMBOL_GPL(kg_hash_final);

void kg_hash_digest(enum kg_hash_id id, const void *data, size_t len,
		    u8 *digest)
{
	struct kg_hash h;

	kg_hash_init(&h, id);
	kg_hash_update(&h, data, len);
	kg_hash_final(&h, digest);
}

void kg_hash_digest_secret(enum kg_hash_id id, const void *data, size_t len,
			   u8 *digest)
{
	struct kg_hash h;

	kg_hash_init_secret(&h, id);
	kg_hash_update(&h, data, len);
	kg_hash_final(&h, digest);
}
