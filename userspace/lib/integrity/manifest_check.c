// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Checking that manifests cover the programs in files and packages. */
#include <pthread.h>

#include "userspace/lib/integrity/manifest_set.h"
#include "userspace/lib/integrity/scan.h"

struct checking {
	struct kg_scan scan;
	const struct kgost_manifests *set;
	void (*each)(size_t input, const char *member,
		     const struct kgost_error *why, void *context);
	void *context;

	pthread_mutex_t lock; /* guards the rest, and the calls of @each */
	size_t uncovered;
	struct kgost_error trouble; /* the first; its code is 0 until then */
};

static void report(struct checking *c, size_t input, const char *member,
		   const struct kgost_error *why)
{
	pthread_mutex_lock(&c->lock);
	if (why && why->code == KGOST_INVALID) {
		c->uncovered++;
	} else if (why && !c->trouble.code) {
		c->trouble = *why;
		kgost_fail_in(&c->trouble, why->code, "%s",
			      kg_scan_path(&c->scan, input));
	}
	c->each(input, member, why, c->context);
	pthread_mutex_unlock(&c->lock);
}

static unsigned int wanted_hashes(struct kg_scan *scan, u64 size)
{
	return kg_manifests_hashes(
		container_of(scan, struct checking, scan)->set, size);
}

static int judge(struct kg_scan *scan, size_t input, const char *member,
		 const struct kg_content *content,
		 struct kgost_error *err __maybe_unused)
{
	struct checking *c = container_of(scan, struct checking, scan);
	struct kg_ima_attribute signature;
	struct kgost_error why;
	const int ret = kg_manifests_find(c->set, content, &signature, &why);

	report(c, input, member, ret ? &why : NULL);
	return 0;
}

static void input_failed(struct kg_scan *scan, size_t input,
			 const struct kgost_error *why)
{
	report(container_of(scan, struct checking, scan), input, NULL, why);
}

int kgost_manifests_check(const struct kgost_manifests *set,
			  const struct kgost_manifest_inputs *inputs,
			  void (*each)(size_t input, const char *member,
				       const struct kgost_error *why,
				       void *context),
			  void *context, struct kgost_error *err)
{
	struct checking c = {
		.scan = { .inputs = inputs,
			  .hashes = wanted_hashes,
			  .take = judge,
			  .failed = input_failed },
		.set = set,
		.each = each,
		.context = context,
		.lock = PTHREAD_MUTEX_INITIALIZER,
	};

	kg_scan_inputs(&c.scan);
	if (c.trouble.code)
		return kg_fail_with(err, &c.trouble);
	if (c.uncovered)
		return kg_invalid(err, KGOST_FAILURE_NOT_COVERED,
				  "the manifests do not cover %zu of the files",
				  c.uncovered);
	return 0;
}
