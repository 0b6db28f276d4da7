// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The directories in which a system's dynamic linker looks for any library.
 * glibc's reads a cache, which is taken to agree with /etc/ld.so.conf.
 */
#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>

#include "userspace/lib/boot/ldconf.h"

/* This also ends a file that includes itself. */
#define MAX_FILES 256
#define MUSL "ld-musl-"

struct reader {
	const struct kg_tree *tree;
	struct kgost_buf *path;
	struct kgost_error *err;
	unsigned int files;
};

static int read_conf(struct reader *r, const char *directory, const char *name);

/* Only the last part of @pattern may have wildcards. */
static int include(struct reader *r, const char *beside, char *pattern)
{
	struct kg_tree_file *folder = malloc(sizeof(*folder));
	char *slash = strrchr(pattern, '/');
	const char *base = *pattern == '/' ? "" : beside;
	struct dirent **entries = NULL;
	int count = 0, ret = 0;

	if (!folder)
		return kg_no_memory(r->err);
	if (slash)
		*slash = '\0';
	if (kg_tree_find(r->tree, folder, "%s/%s", base, slash ? pattern : ""))
		count = scandir(folder->path, &entries, NULL, alphasort);
	for (int i = 0; i < count; i++) {
		const char *name = entries[i]->d_name;

		if (!ret &&
		    !fnmatch(slash ? slash + 1 : pattern, name, FNM_PERIOD))
			ret = read_conf(r, kg_tree_name(r->tree, folder), name);
		free(entries[i]);
	}
	free(entries);
	free(folder);
	return ret;
}

static int read_line(struct reader *r, const char *directory, char *line)
{
	char *rest, *word;
	int ret = 0;

	line[strcspn(line, "#")] = '\0';
	word = strtok_r(line, " \t\r", &rest);
	if (word && *word == '/')
		return kg_buf_printf(r->path, r->err, "%s:", word);
	if (word && !strcmp(word, "include"))
		while (!ret && (word = strtok_r(NULL, " \t\r", &rest)))
			ret = include(r, directory, word);
	return ret;
}

static int read_conf(struct reader *r, const char *directory, const char *name)
{
	char *text, *rest, *line;
	int ret = 0;

	if (++r->files > MAX_FILES)
		return kg_fail(r->err, KGOST_LIMIT,
			       "/etc/ld.so.conf includes more than %d files",
			       MAX_FILES);
	text = kg_tree_text(r->tree, "%s/%s", directory, name);
	rest = text;
	while (!ret && (line = strsep(&rest, "\n")))
		ret = read_line(r, directory, line);
	free(text);
	return ret;
}

/* @name is "ld-musl-CPU.so.1", and /etc/ld-musl-CPU.path is its list. */
static int musl_path(struct kgost_buf *path, const struct kg_tree *tree,
		     const char *name, struct kgost_error *err)
{
	char *text = kg_tree_text(tree, "/etc/%.*s.path",
				  (int)strcspn(name, "."), name);
	int ret;

	for (char *at = text; at && (at = strchr(at, '\n'));)
		*at = ':';
	ret = kg_buf_printf(
		path, err, "%s:", text ? text : "/lib:/usr/local/lib:/usr/lib");
	free(text);
	return ret;
}

int kg_library_path(struct kgost_buf *path, const struct kg_tree *tree,
		    const struct kg_tree_file *interpreter, const char *name,
		    struct kgost_error *err)
{
	const char *linker = kg_tree_name(tree, interpreter);
	const int len = strrchr(linker, '/') - linker;
	struct reader r = { tree, path, err, 0 };
	const char *musl = strstr(name, MUSL);
	int ret;

	if (musl)
		return musl_path(path, tree, musl, err);
	ret = read_conf(&r, "/etc", "ld.so.conf");
	if (ret)
		return ret;
	/* The linker's own directory, such as /lib64, is built into it. */
	return kg_buf_printf(path, err, "%.*s:/usr%.*s:/lib:/usr/lib:", len,
			     linker, len, linker);
}
