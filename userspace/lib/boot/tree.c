// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading a system's files as they will be when its directory is the root. */
#include <kgost/io.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "userspace/lib/boot/tree.h"

#define MAX_LINKS 40 /* as in the kernel */
#define MAX_TEXT ((size_t)16 << 20)

int kg_tree_open(struct kg_tree *tree, const char *directory,
		 struct kgost_error *err)
{
	struct stat st;

	if (!realpath(directory, tree->top) || stat(tree->top, &st))
		return kg_fail_errno(err, "cannot open %s", directory);
	if (!S_ISDIR(st.st_mode))
		return kg_fail(err, KGOST_ARGUMENT, "%s is not a directory",
			       directory);
	if (!strcmp(tree->top, "/"))
		tree->top[0] = '\0';
	tree->len = strlen(tree->top);
	return 0;
}

static bool fail_with(int reason)
{
	errno = reason;
	return false;
}

/* Makes @todo the target of @link followed by @rest, which may lie in @todo. */
static bool follow(const char *link, const char *rest, char todo[PATH_MAX])
{
	char target[PATH_MAX];
	const ssize_t len = readlink(link, target, sizeof(target));
	const size_t more = strlen(rest) + 1;

	if (len < 0)
		return false;
	if (len + more > PATH_MAX)
		return fail_with(ENAMETOOLONG);
	memmove(todo + len, rest, more);
	memcpy(todo, target, len);
	return true;
}

static void go_up(const struct kg_tree *tree, char *path)
{
	char *slash = strrchr(path + tree->len, '/');

	if (slash)
		*slash = '\0';
}

static bool resolve(const struct kg_tree *tree, struct kg_tree_file *file,
		    char todo[PATH_MAX])
{
	unsigned int links = 0;
	const char *rest = todo;
	char *path = file->path;

	memcpy(path, tree->top, tree->len + 1);
	while (*(rest += strspn(rest, "/"))) {
		const size_t len = strcspn(rest, "/"), end = strlen(path);
		const char *name = rest;

		rest += len;
		if (len <= 2 && !strncmp(name, "..", len)) {
			if (len == 2)
				go_up(tree, path);
			continue;
		}
		if (end + len + 2 > PATH_MAX)
			return fail_with(ENAMETOOLONG);
		snprintf(path + end, PATH_MAX - end, "/%.*s", (int)len, name);
		if (lstat(path, &file->st))
			return false;
		if (!S_ISLNK(file->st.st_mode)) {
			if (*rest && !S_ISDIR(file->st.st_mode))
				return fail_with(ENOTDIR);
			continue;
		}
		if (++links > MAX_LINKS)
			return fail_with(ELOOP);
		if (!follow(path, rest, todo))
			return false;
		rest = todo;
		path[*rest == '/' ? tree->len : end] = '\0';
	}
	if (!*path)
		memcpy(path, "/", 2);
	return !lstat(path, &file->st);
}

__printf(3, 0) static bool find(const struct kg_tree *tree,
				struct kg_tree_file *file, const char *format,
				va_list args)
{
	char todo[PATH_MAX];

	if (vsnprintf(todo, sizeof(todo), format, args) >= PATH_MAX)
		return fail_with(ENAMETOOLONG);
	return resolve(tree, file, todo);
}

bool kg_tree_find(const struct kg_tree *tree, struct kg_tree_file *file,
		  const char *format, ...)
{
	va_list args;
	bool found;

	va_start(args, format);
	found = find(tree, file, format, args);
	va_end(args);
	return found;
}

int kg_tree_read(const struct kg_tree_file *file, size_t limit,
		 struct kgost_buf *out, struct kgost_error *err)
{
	int ret;

	/* Opening a pipe or a device could block, or change something. */
	if (!S_ISREG(file->st.st_mode))
		return kg_fail(err, KGOST_MALFORMED,
			       "it is not a regular file");
	ret = kgost_read_file(file->path, limit, out, err);
	if (!ret)
		ret = kg_buf_reserve(out, 1, err);
	if (!ret)
		out->data[out->len] = '\0';
	return ret;
}

char *kg_tree_text(const struct kg_tree *tree, const char *format, ...)
{
	struct kgost_buf data = { 0 };
	struct kg_tree_file file;
	char *text = NULL;
	va_list args;

	va_start(args, format);
	if (find(tree, &file, format, args) &&
	    !kg_tree_read(&file, MAX_TEXT, &data, NULL))
		text = strdup((const char *)data.data);
	va_end(args);
	kgost_buf_free(&data);
	return text;
}
