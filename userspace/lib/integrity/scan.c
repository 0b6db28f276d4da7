// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/integrity/scan.h"

#include <fnmatch.h>
#include <kgost/program.h>
#include <search.h>
#include <unistd.h>

#include "userspace/lib/integrity/archive.h"

static const char *const package_names[] = { "*.deb", "*.udeb", "*.ddeb",
					     "*.rpm", NULL };
static const char *const tar_names[] = { "*.tar",    "*.tar.gz",   "*.tar.bz2",
					 "*.tar.xz", "*.tar.zst",  "*.tar.lz4",
					 "*.tar.lz", "*.tar.lzma", "*.tar.Z",
					 "*.tgz",    "*.tbz",	   "*.tbz2",
					 "*.txz",    "*.tzst",	   NULL };

static bool matches(const char *path, const char *const *patterns)
{
	while (*patterns && fnmatch(*patterns, path, 0))
		patterns++;
	return *patterns;
}

static bool starts_with(const struct kg_open_file *file, const char *magic)
{
	char head[sizeof(KG_DEB_MAGIC)];
	const ssize_t len = strlen(magic);

	return pread(file->fd, head, len, 0) == len &&
	       !memcmp(head, magic, len);
}

static bool takes_all(const struct kg_scan *scan)
{
	return scan->inputs->flags & KGOST_MANIFEST_ALL;
}

struct package {
	struct kg_member_visitor visitor;
	struct kg_scan *scan;
	size_t input;
	/* A tsearch() tree of the fingerprints of names that were not taken. */
	void *passed_over;
};

/* FNV-1a. A collision can only cause a refusal. */
static void *fingerprint(const char *name)
{
	u64 hash = 0xcbf29ce484222325;

	for (; *name; name++)
		hash = (hash ^ (u8)*name) * 0x100000001b3;
	/* NOLINTNEXTLINE(performance-no-int-to-ptr) */
	return (void *)(uintptr_t)hash;
}

static int by_value(const void *a, const void *b)
{
	return ((uintptr_t)a > (uintptr_t)b) - ((uintptr_t)a < (uintptr_t)b);
}

static void free_nothing(void *key __maybe_unused)
{
}

/* A later member replaces an earlier one of the same name. */
static int remember(struct package *p, const char *name, bool taken,
		    struct kgost_error *err)
{
	if (taken)
		tdelete(fingerprint(name), &p->passed_over, by_value);
	else if (!tsearch(fingerprint(name), &p->passed_over, by_value))
		return kg_no_memory(err);
	return 0;
}

/* A link shares the signature of its target, whose content has gone by. */
static int visit_link(struct package *p, const struct kg_member *member,
		      struct kgost_error *err)
{
	const bool taken =
		!tfind(fingerprint(member->link), &p->passed_over, by_value);

	if (!taken && kgost_is_program(member->mode, NULL, 0))
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"it is executable, but is a hard link to %s, which is not",
			member->link);
	return remember(p, member->name, taken, err);
}

static int visit_file(struct package *p, const struct kg_member *member,
		      struct kgost_error *err)
{
	struct kg_content content = { .size = member->content->size };
	u8 head[KGOST_PROGRAM_HEAD_SIZE];
	size_t len;
	bool taken;
	int ret = kgost_read(member->content, head, sizeof(head), &len, err);

	if (ret)
		return ret;
	taken = takes_all(p->scan) || kgost_is_program(member->mode, head, len);
	ret = remember(p, member->name, taken, err);
	if (ret || !taken)
		return ret;
	/* A sparse member of a few bytes could otherwise take years to hash. */
	if (content.size > KGOST_ARCHIVE_MAX_MEMBER_SIZE)
		return kg_fail(
			err, KGOST_LIMIT,
			"it is larger than %u GiB, which is the limit inside a package",
			(unsigned int)(KGOST_ARCHIVE_MAX_MEMBER_SIZE >> 30));
	ret = kg_content_hash(&content, p->scan->hashes(p->scan, content.size),
			      head, len, member->content, err);
	if (ret)
		return ret;
	return p->scan->take(p->scan, p->input, member->name, &content, err);
}

static int visit(struct kg_member_visitor *visitor,
		 const struct kg_member *member, struct kgost_error *err)
{
	struct package *p = container_of(visitor, struct package, visitor);
	const int ret = member->link ? visit_link(p, member, err) :
				       visit_file(p, member, err);

	return kgost_fail_in(err, ret, "%.1000s", member->name);
}

static int scan_package(struct kg_scan *scan, size_t input,
			struct kgost_error *err)
{
	struct package p = { { visit }, scan, input, NULL };
	const struct kg_archive_operations *archive;
	struct kgost_source *source;
	const void *operations;
	int ret = kg_part_operations(KGOST_PART_ARCHIVE, &operations, err);

	if (ret)
		return ret;
	archive = operations;
	ret = kgost_input_open(&source, kg_scan_path(scan, input), err);
	if (ret)
		return ret;
	ret = archive->walk(source, &p.visitor, err);
	kgost_input_close(source);
	tdestroy(p.passed_over, free_nothing);
	return ret;
}

static int take_file(struct kg_scan *scan, size_t input,
		     struct kg_open_file *file, struct kgost_error *err)
{
	const int ret =
		kg_file_hash(file, scan->hashes(scan, file->content.size), err);

	if (ret)
		return ret;
	return scan->take(scan, input, NULL, &file->content, err);
}

static int scan_named(struct kg_scan *scan, size_t input,
		      struct kgost_error *err)
{
	const char *path = kg_scan_path(scan, input);
	struct kg_open_file file;
	int ret;

	if (!strcmp(path, "-") || matches(path, package_names) ||
	    matches(path, tar_names))
		return scan_package(scan, input, err);
	ret = kg_file_open(&file, path, err);
	if (ret)
		return ret;
	if (starts_with(&file, KG_DEB_MAGIC) ||
	    starts_with(&file, KG_RPM_MAGIC))
		ret = scan_package(scan, input, err);
	else if (takes_all(scan) || kg_file_is_program(&file))
		ret = take_file(scan, input, &file, err);
	else
		ret = kg_fail(
			err, KGOST_ARGUMENT,
			"this is not a program, a .deb or an .rpm file, and its name is not that of a tar file");
	close(file.fd);
	return ret;
}

static int scan_found(struct kg_scan *scan, size_t input,
		      struct kgost_error *err)
{
	const char *path = kg_scan_path(scan, input);
	const bool is_package = matches(path, package_names);
	struct kg_open_file file;
	int ret = kg_file_open(&file, path, err);

	if (ret)
		return ret;
	if (takes_all(scan) || (!is_package && kg_file_is_program(&file)))
		ret = take_file(scan, input, &file, err);
	close(file.fd);
	if (!ret && is_package)
		ret = scan_package(scan, input, err);
	return ret;
}

static size_t count_of(const struct kgost_paths *paths)
{
	return paths ? paths->count : 0;
}

const char *kg_scan_path(const struct kg_scan *scan, size_t input)
{
	const size_t named = count_of(scan->inputs->named);

	return input < named ? scan->inputs->named->path[input] :
			       scan->inputs->found->path[input - named];
}

static void scan_one(size_t input, void *context)
{
	struct kg_scan *scan = context;
	struct kgost_error why;
	int ret;

	if (scan->stop)
		return;
	if (input < count_of(scan->inputs->named))
		ret = scan_named(scan, input, &why);
	else
		ret = scan_found(scan, input, &why);
	if (ret)
		scan->failed(scan, input, &why);
}

void kg_scan_inputs(struct kg_scan *scan)
{
	const struct kgost_manifest_inputs *inputs = scan->inputs;

	kgost_parallel(count_of(inputs->named) + count_of(inputs->found),
		       inputs->threads, scan_one, scan);
}
