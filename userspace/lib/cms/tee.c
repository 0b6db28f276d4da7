// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/cms/tee.h"

struct tee {
	struct kgost_sink sink;
	struct kgost_sink *to[KG_CMS_HASHES];
	u64 size;
};

static int tee_write(struct kgost_sink *sink, const void *data, size_t len,
		     struct kgost_error *err)
{
	struct tee *tee = container_of(sink, struct tee, sink);
	int ret = 0;

	tee->size += len;
	for (size_t i = 0; !ret && i < ARRAY_SIZE(tee->to); i++)
		if (tee->to[i])
			ret = tee->to[i]->write(tee->to[i], data, len, err);
	return ret;
}

int kg_cms_tee(struct kgost_source *source, struct kgost_sink *work,
	       struct kgost_sink *copy, u64 *size, struct kgost_error *err)
{
	struct tee tee = { .sink.write = tee_write, .to = { work, copy } };
	int ret = kgost_copy(source, &tee.sink, err);

	*size = tee.size;
	return ret;
}

int kg_cms_digest_all(struct kg_cms_digests *digests,
		      struct kgost_source *source, struct kgost_sink *copy,
		      struct kgost_error *err)
{
	struct kgost_hash *hash[KG_CMS_HASHES] = { 0 };
	struct tee tee = { .sink.write = tee_write };
	int ret = 0;

	for (int id = 0; !ret && id < KG_CMS_HASHES; id++) {
		if (!digests->wanted[id])
			continue;
		ret = kgost_hash_new(&hash[id], id, err);
		if (!ret)
			tee.to[id] = kgost_hash_sink(hash[id]);
	}
	if (!ret)
		ret = kg_cms_tee(source, &tee.sink, copy, &digests->size, err);
	for (int id = 0; id < KG_CMS_HASHES; id++) {
		if (!tee.to[id])
			continue;
		if (!ret)
			ret = kgost_hash_final(hash[id], digests->value[id],
					       err);
		kgost_hash_free(hash[id]);
	}
	return ret;
}
