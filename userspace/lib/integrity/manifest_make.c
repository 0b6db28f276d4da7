// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Making a manifest: hash every input, sort the digests, and sign each once. */
#include <pthread.h>
#include <stdlib.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/integrity/ima_sign.h"
#include "userspace/lib/integrity/manifest_file.h"
#include "userspace/lib/integrity/scan.h"

#define ENTRIES_PER_WRITE 4096

/* A shorter digest is padded with zeros. */
struct content_id {
	u8 bytes[KG_MAX_CONTENT_ID];
};

struct making {
	struct kg_scan scan;
	const struct kgost_ima_signer *signer;
	enum kgost_hash_id hash;

	pthread_mutex_t lock; /* guards the rest while threads run */
	struct content_id *id;
	size_t count;
	size_t sorted; /* how many there were after the last sort */
	struct kgost_error failure; /* the first; its code is 0 until then */

	/* The entries that are being signed, and their identifiers. */
	u8 *entries;
	const struct content_id *next;
};

static int by_bytes(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(struct content_id));
}

static int sort_unique(struct making *m, struct kgost_error *err)
{
	size_t last = 0;

	if (!m->count)
		return 0;
	qsort(m->id, m->count, sizeof(*m->id), by_bytes);
	for (size_t i = 1; i < m->count; i++)
		if (by_bytes(&m->id[last], &m->id[i]))
			m->id[++last] = m->id[i];
	m->sorted = m->count = last + 1;
	if (m->count > KGOST_MANIFEST_MAX_ENTRIES)
		return kg_fail(
			err, KGOST_LIMIT,
			"there are more than %d different files, which is the limit of one manifest",
			KGOST_MANIFEST_MAX_ENTRIES);
	return 0;
}

static unsigned int wanted_hashes(struct kg_scan *scan, u64 size __maybe_unused)
{
	return KG_HASH_BIT(container_of(scan, struct making, scan)->hash);
}

static int add_content(struct kg_scan *scan, size_t input __maybe_unused,
		       const char *member __maybe_unused,
		       const struct kg_content *content,
		       struct kgost_error *err)
{
	struct making *m = container_of(scan, struct making, scan);
	struct content_id *id;
	int ret = 0;

	pthread_mutex_lock(&m->lock);
	id = kg_array_push(m->id, m->count);
	if (id) {
		put_unaligned_be64(content->size, id->bytes);
		memcpy(id->bytes + KG_SIZE_BYTES, content->digest[m->hash],
		       kgost_hash_size(m->hash));
	} else {
		ret = kg_no_memory(err);
	}
	/* Duplicates do not count against the limit, so drop them near it. */
	if (!ret && m->count > KGOST_MANIFEST_MAX_ENTRIES &&
	    m->count - m->sorted > KGOST_MANIFEST_MAX_ENTRIES / 8)
		ret = sort_unique(m, err);
	pthread_mutex_unlock(&m->lock);
	return ret;
}

static void record_failure(struct making *m, const char *path,
			   const struct kgost_error *why)
{
	pthread_mutex_lock(&m->lock);
	if (!m->failure.code) {
		m->failure = *why;
		if (path)
			kgost_fail_in(&m->failure, why->code, "%s", path);
	}
	m->scan.stop = true;
	pthread_mutex_unlock(&m->lock);
}

static void input_failed(struct kg_scan *scan, size_t input,
			 const struct kgost_error *why)
{
	record_failure(container_of(scan, struct making, scan),
		       kg_scan_path(scan, input), why);
}

static int first_failure(const struct making *m, struct kgost_error *err)
{
	return m->failure.code ? kg_fail_with(err, &m->failure) : 0;
}

static void sign_entry(size_t index, void *context)
{
	struct making *m = context;
	const size_t id_size = kg_content_id_size(m->hash);
	u8 *entry = m->entries + index * kg_manifest_entry_size(m->hash);
	struct kgost_ima_digsig signature = m->signer->template;
	struct kgost_error why;

	memcpy(entry, m->next[index].bytes, id_size);
	if (kg_ima_make_value(&signature, m->signer->key, entry + KG_SIZE_BYTES,
			      &why))
		record_failure(m, NULL, &why);
	memcpy(entry + id_size, signature.value, signature.len);
}

static int write_signed(struct making *m, struct kgost_sink *output,
			struct kgost_error *err)
{
	const size_t entry_size = kg_manifest_entry_size(m->hash);
	struct kg_manifest_writer writer;
	int ret;

	m->entries = calloc(ENTRIES_PER_WRITE, entry_size);
	if (!m->entries)
		return kg_no_memory(err);
	ret = kg_manifest_start(&writer, output, &m->signer->template, m->count,
				err);
	for (size_t i = 0; !ret && i < m->count; i += ENTRIES_PER_WRITE) {
		const size_t n = min_t(size_t, m->count - i, ENTRIES_PER_WRITE);

		m->next = m->id + i;
		kgost_parallel(n, m->scan.inputs->threads, sign_entry, m);
		ret = first_failure(m, err);
		if (!ret)
			ret = kg_manifest_put(&writer, m->entries,
					      n * entry_size, err);
	}
	if (!ret)
		ret = kg_manifest_finish(&writer, err);
	free(m->entries);
	return ret;
}

int kgost_manifest_write(const struct kgost_manifest_inputs *inputs,
			 const struct kgost_ima_signer *signer,
			 struct kgost_sink *output, size_t *entries,
			 struct kgost_error *err)
{
	struct making m = {
		.scan = { .inputs = inputs,
			  .hashes = wanted_hashes,
			  .take = add_content,
			  .failed = input_failed },
		.signer = signer,
		.hash = signer->template.hash,
		.lock = PTHREAD_MUTEX_INITIALIZER,
	};
	int ret;

	kg_scan_inputs(&m.scan);
	ret = first_failure(&m, err);
	if (!ret)
		ret = sort_unique(&m, err);
	if (!ret)
		ret = write_signed(&m, output, err);
	if (entries)
		*entries = m.count;
	free(m.id);
	return ret;
}
