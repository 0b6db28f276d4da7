// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Listing the files of a tree. */
#include <dirent.h>
#include <fcntl.h>
#include <kgost/tree.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "userspace/lib/base/memory.h"

struct walk {
	struct kgost_paths *paths;
	unsigned int flags;
	dev_t device; /* of the directory at the top */
	bool (*wanted)(const char *path, void *context);
	void (*failed)(const struct kgost_error *why, void *context);
	void *context;
};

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

static int cannot_read(const struct walk *walk, const char *path,
		       struct kgost_error *err)
{
	struct kgost_error why;
	int ret;

	/* On a running system, an entry may be removed after it is listed. */
	if (errno == ENOENT)
		return 0;
	ret = kg_fail_errno(walk->failed ? &why : err, "cannot read %s", path);
	if (!walk->failed)
		return ret;
	walk->failed(&why, walk->context);
	return 0;
}

/*
 * This asks for no field but the device, so that it neither waits for a server
 * nor starts an automounter, and another user's FUSE mount answers too. On
 * overlayfs a file has the device of its layer, so a file is on another
 * filesystem only if it is a mount point.
 */
static bool is_on_other_filesystem(const struct walk *walk, const char *path,
				   u8 type)
{
	struct statx st;

	if (statx(AT_FDCWD, path,
		  AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT | AT_STATX_DONT_SYNC, 0,
		  &st))
		return false;
	return makedev(st.stx_dev_major, st.stx_dev_minor) != walk->device &&
	       (type == DT_DIR || st.stx_attributes & STATX_ATTR_MOUNT_ROOT);
}

static int add_directory(const struct walk *walk, const char *directory,
			 struct kgost_error *err);

/* Listing runs on one thread, so it avoids lstat() when the type is known. */
static int add_entry(const struct walk *walk, const char *path, u8 type,
		     struct kgost_error *err)
{
	struct stat st;

	if (type == DT_UNKNOWN) {
		if (lstat(path, &st))
			return cannot_read(walk, path, err);
		type = IFTODT(st.st_mode);
	}
	if (type != DT_DIR && type != DT_REG)
		return 0;
	if (walk->flags & KGOST_TREE_ONE_FILE_SYSTEM &&
	    is_on_other_filesystem(walk, path, type))
		return 0;
	if (type == DT_DIR)
		return add_directory(walk, path, err);
	if (walk->wanted && !walk->wanted(path, walk->context))
		return 0;
	return add_path(walk->paths, path, err);
}

/* The kernel's limit on the length of a path bounds the recursion. */
static int add_directory(const struct walk *walk, const char *directory,
			 struct kgost_error *err)
{
	const char *slash = directory[strlen(directory) - 1] == '/' ? "" : "/";
	struct dirent **entries;
	const int count = scandir(directory, &entries, is_child, by_name);
	struct kgost_buf path = { 0 };
	int ret = 0;

	if (count < 0)
		return cannot_read(walk, directory, err);
	for (int i = 0; i < count; i++) {
		path.len = 0;
		if (!ret)
			ret = kg_buf_printf(&path, err, "%s%s%s", directory,
					    slash, entries[i]->d_name);
		if (!ret)
			ret = add_entry(walk, (const char *)path.data,
					entries[i]->d_type, err);
		free(entries[i]);
	}
	free(entries);
	kgost_buf_free(&path);
	return ret;
}

int kgost_paths_add_tree(struct kgost_paths *paths, const char *path,
			 unsigned int flags,
			 bool (*wanted)(const char *path, void *context),
			 void (*failed)(const struct kgost_error *why,
					void *context),
			 void *context, struct kgost_error *err)
{
	struct walk walk = { paths, flags, 0, wanted, failed, context };
	struct stat st;

	/* A missing file is listed too, and is reported when it is opened. */
	if (!strcmp(path, "-") || stat(path, &st) || !S_ISDIR(st.st_mode))
		return add_path(paths, path, err);
	walk.device = st.st_dev;
	return add_directory(&walk, path, err);
}

int kgost_paths_add(struct kgost_paths *paths, const char *path,
		    struct kgost_error *err)
{
	return kgost_paths_add_tree(paths, path, 0, NULL, NULL, NULL, err);
}

void kgost_paths_free(struct kgost_paths *paths)
{
	while (paths->count)
		free(paths->path[--paths->count]);
	free(paths->path);
	paths->path = NULL;
}
