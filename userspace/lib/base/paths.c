// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Listing the files of a tree. */
#include <dirent.h>
#include <kgost/io.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "userspace/lib/base/memory.h"

static int add_path(struct kgost_paths *paths, const char *path,
		    struct kgost_error *err)
{
	char *copy = strdup(path);
	char **slot = copy ? kg_array_push(paths->path, paths->count) : NULL;

	if (!slot) {
		free(copy);
		return kg_no_memory(err);
	}
	*slot = copy;
	return 0;
}

static int is_child(const struct dirent *entry)
{
	return strcmp(entry->d_name, ".") && strcmp(entry->d_name, "..");
}

static int by_name(const struct dirent **a, const struct dirent **b)
{
	return strcmp((*a)->d_name, (*b)->d_name);
}

static int add_directory(struct kgost_paths *paths, const char *directory,
			 struct kgost_error *err);

/* Listing runs on one thread, so it avoids lstat() when the type is known. */
static int add_entry(struct kgost_paths *paths, const char *path, u8 type,
		     struct kgost_error *err)
{
	struct stat st;

	if (type == DT_UNKNOWN) {
		if (lstat(path, &st))
			return kg_fail_errno(err, "cannot read %s", path);
		type = IFTODT(st.st_mode);
	}
	if (type == DT_DIR)
		return add_directory(paths, path, err);
	return type == DT_REG ? add_path(paths, path, err) : 0;
}

/* The kernel's limit on the length of a path bounds the recursion. */
static int add_directory(struct kgost_paths *paths, const char *directory,
			 struct kgost_error *err)
{
	const char *slash = directory[strlen(directory) - 1] == '/' ? "" : "/";
	struct dirent **entries;
	const int count = scandir(directory, &entries, is_child, by_name);
	struct kgost_buf path = { 0 };
	int ret = 0;

	if (count < 0)
		return kg_fail_errno(err, "cannot read %s", directory);
	for (int i = 0; i < count; i++) {
		path.len = 0;
		if (!ret)
			ret = kg_buf_printf(&path, err, "%s%s%s", directory,
					    slash, entries[i]->d_name);
		if (!ret)
			ret = add_entry(paths, (const char *)path.data,
					entries[i]->d_type, err);
		free(entries[i]);
	}
	free(entries);
	kgost_buf_free(&path);
	return ret;
}

int kgost_paths_add(struct kgost_paths *paths, const char *path,
		    struct kgost_error *err)
{
	struct stat st;

	/* A missing file is listed too, and is reported when it is opened. */
	if (!strcmp(path, "-") || stat(path, &st) || !S_ISDIR(st.st_mode))
		return add_path(paths, path, err);
	return add_directory(paths, path, err);
}

void kgost_paths_free(struct kgost_paths *paths)
{
	while (paths->count)
		free(paths->path[--paths->count]);
	free(paths->path);
	paths->path = NULL;
}
