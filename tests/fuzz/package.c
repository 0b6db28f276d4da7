// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finding and hashing the programs in a .deb, an .rpm or a tar file. */
#include <sys/mman.h>
#include <unistd.h>

#include "tests/fuzz/fuzz.h"
#include "userspace/lib/integrity/scan.h"

/* A few bytes can stand for gigabytes, which only waste time. */
#define HASH_LIMIT (64 << 10)

/*
 * libarchive reserves as much as a cpio header claims, but we let it fill only the
 * start. ASan would touch all of it, so make such an allocation fail.
 */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
const char *__asan_default_options(void);
const char *__asan_default_options(void)
{
	return "allocator_may_return_null=1:max_allocation_size_mb=200";
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static unsigned int hashes(struct kg_scan *scan __maybe_unused, u64 size)
{
	return size > HASH_LIMIT ? 0 : size % 3 + 1;
}

static int take(struct kg_scan *scan, size_t input, const char *member,
		const struct kg_content *content,
		struct kgost_error *err __maybe_unused)
{
	fuzz_require(!input && member &&
		     content->size <= KGOST_ARCHIVE_MAX_MEMBER_SIZE);
	fuzz_require(content->hashes == hashes(scan, content->size));
	return 0;
}

/* A member that gave more or less than its size would be KGOST_IO. */
static void failed(struct kg_scan *scan __maybe_unused,
		   size_t input __maybe_unused, const struct kgost_error *why)
{
	fuzz_require(*why->message && (why->code == KGOST_MALFORMED ||
				       why->code == KGOST_UNSUPPORTED ||
				       why->code == KGOST_LIMIT));
	fuzz_require(kgost_error_failure(why) != KGOST_FAILURE_MISSING_PART);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const int fd = memfd_create("package", 0);
	const struct kgost_paths named = { (char *[]){ "-" }, 1 };
	const struct kgost_manifest_inputs inputs = {
		.named = &named,
		.flags = size % 2 ? KGOST_MANIFEST_ALL : 0,
		.threads = 1,
	};
	struct kg_scan scan = { &inputs, hashes, take, failed, false };

	fuzz_require(fd != STDIN_FILENO);
	fuzz_require(pwrite(fd, data, size, 0) == (ssize_t)size);
	fuzz_require(dup2(fd, STDIN_FILENO) == STDIN_FILENO);
	close(fd);
	kg_scan_inputs(&scan);
	return 0;
}
