// SPDX-License-Identifier: GPL-2.0 OR MIT
/* CMS messages: shown, verified, decrypted, cosigned and countersigned. */
#include <kgost/cms.h>

#include "tests/fuzz/fuzz.h"

static struct kgost_key *key;
static struct kgost_certs certs;
static struct kgost_trust *trust;

/* seeds_cms.py leaves the key of its messages beside the seeds. */
static void load(void)
{
	static const char path[] = "build/fuzz/seeds/cms.pem";

	fuzz_require(!kgost_key_load(&key, path, NULL, NULL, NULL) &&
		     !kgost_certs_load(&certs, path, NULL) &&
		     !kgost_trust_new(&trust, NULL) &&
		     !kgost_trust_add_anchors(trust, &certs, NULL));
}

/* Short reads, as from a pipe, put the buffer's edge anywhere. */
struct trickle {
	struct kgost_source source;
	struct kgost_memory_source memory;
};

static int trickle_read(struct kgost_source *source, void *data, size_t len,
			size_t *got, struct kgost_error *err)
{
	struct kgost_source *memory =
		&((struct trickle *)source)->memory.source;

	return memory->read(memory, data, len < 7 ? len : 7, got, err);
}

static int skip(struct kgost_source *source, enum kgost_kind *kind,
		size_t *signatures)
{
	struct kgost_error err;
	struct kgost_cms *cms;
	int ret = kgost_cms_open(&cms, source, &err);

	if (!ret)
		ret = kgost_cms_skip(cms, &err);
	if (!ret) {
		*kind = kgost_cms_info(cms)->kind;
		*signatures = kgost_cms_info(cms)->signatures;
	}
	kgost_cms_free(cms);
	return ret;
}

static void check(struct kgost_source *source)
{
	uint8_t zeros[32] = { 0 };
	const struct kgost_buf secret = { zeros, sizeof(zeros), 0 };
	const struct kgost_cms_checks checks = { trust,
						 KGOST_PURPOSE_SIGN,
						 { key, &certs, &secret } };
	struct kgost_memory_source content;
	struct kgost_error err;
	struct kgost_cms *cms;
	enum kgost_kind kind;

	fuzz_require(!kgost_cms_open(&cms, source, &err));
	kind = kgost_cms_info(cms)->kind;
	kgost_memory_source_init(&content, "text", 4);
	if (kind == KGOST_KIND_ENVELOPED_DATA ||
	    kind == KGOST_KIND_ENCRYPTED_DATA)
		kgost_cms_decrypt(cms, &checks.keys, NULL, &err);
	else
		kgost_cms_verify(
			cms, &checks,
			kgost_cms_info(cms)->detached ? &content.source : NULL,
			NULL, &err);
	kgost_cms_free(cms);
}

/* Whatever is written can be read, and has one signature more. */
static void amend(struct kgost_source *source, size_t signatures, bool counter)
{
	const struct kgost_cms_signer signer = { key, certs.cert[0] };
	const struct kgost_cms_signing how = { &signer, 1, .time = 1 };
	struct kgost_memory_source memory;
	struct kgost_memory_sink sink;
	struct kgost_buf out = { 0 };
	struct kgost_error err;
	enum kgost_kind kind;
	size_t after = 0;

	kgost_memory_sink_init(&sink, &out);
	if (!(counter ?
		      kgost_cms_countersign(&how, source, 1, &sink.sink, &err) :
		      kgost_cms_cosign(&how, source, NULL, &sink.sink, &err)))
		fuzz_require(!skip(kgost_memory_source_init(&memory, out.data,
							    out.len),
				   &kind, &after) &&
			     after == signatures + 1);
	kgost_buf_free(&out);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct trickle pipe = { .source = { .read = trickle_read,
					    .size = KGOST_SIZE_UNKNOWN } };
	struct kgost_source *file = &pipe.memory.source;
	enum kgost_kind kind;
	size_t signatures;

	if (!key)
		load();
	kgost_memory_source_init(&pipe.memory, data, size);
	if (skip(&pipe.source, &kind, &signatures))
		return 0;
	file->rewind(file, NULL);
	check(file);
	file->rewind(file, NULL);
	if (kind == KGOST_KIND_SIGNED_DATA)
		amend(size & 2 ? file : &pipe.source, signatures, size & 1);
	return 0;
}
