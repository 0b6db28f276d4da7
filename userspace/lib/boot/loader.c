// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Finding every file that starting a program loads, by the rules of execve(2)
 * and ld.so(8), without running any.
 */
#include <dirent.h>
#include <stdlib.h>

#include "userspace/lib/boot/elf.h"
#include "userspace/lib/boot/ldconf.h"
#include "userspace/lib/boot/loader.h"

#define MAX_FILE_SIZE ((size_t)1 << 30)
#define MAX_OBJECTS 1024
/* The kernel's limits on scripts that interpret scripts, and on a "#!" line. */
#define MAX_SCRIPTS 5
#define MAX_SHEBANG 256

/* An ELF file of the process. */
struct object {
	struct kg_tree_file file;
	struct kgost_buf bytes;
	struct kg_elf elf;
	const char *asked_as; /* the name in DT_NEEDED, or NULL */
	const struct object *parent; /* the first that needed it, or NULL */
};

struct loader {
	const struct kg_tree *tree;
	struct kg_load_list *list;
	struct kgost_error *err;
	struct object **object; /* the program is the first */
	size_t objects;
	struct kgost_buf system_path;
};

static int in_file(const struct loader *l, const struct kg_tree_file *file,
		   int code)
{
	return kgost_fail_in(l->err, code, "%s", kg_tree_name(l->tree, file));
}

static bool same_file(const struct kg_tree_file *a,
		      const struct kg_tree_file *b)
{
	return a->st.st_dev == b->st.st_dev && a->st.st_ino == b->st.st_ino;
}

static int list_file(struct loader *l, const struct kg_tree_file *file,
		     enum kg_role role)
{
	struct kg_loaded *item = kg_array_push(l->list->item, l->list->count);

	if (!item)
		return kg_no_memory(l->err);
	item->file = *file;
	item->role = role;
	return 0;
}

static void drop_last(struct loader *l)
{
	struct object *object = l->object[--l->objects];

	kg_elf_close(&object->elf);
	kgost_buf_free(&object->bytes);
	free(object);
}

/* Reads @file into a new last object, without parsing it. */
static int read_object(struct loader *l, const struct kg_tree_file *file,
		       struct object **result)
{
	struct object *object, **slot;

	if (l->objects == MAX_OBJECTS)
		return kg_fail(l->err, KGOST_LIMIT,
			       "the program loads more than %d libraries",
			       MAX_OBJECTS);
	object = calloc(1, sizeof(*object));
	slot = object ? kg_array_push(l->object, l->objects) : NULL;
	if (!slot) {
		free(object);
		return kg_no_memory(l->err);
	}
	object->file = *file;
	*slot = object;
	*result = object;
	return in_file(l, file,
		       kg_tree_read(file, MAX_FILE_SIZE, &object->bytes,
				    l->err));
}

static int parse_object(struct loader *l, struct object *object)
{
	int ret = kg_elf_open(&object->elf, object->bytes.data,
			      object->bytes.len, l->err);

	if (!ret)
		ret = kg_elf_read_dynamic(&object->elf, l->err);
	return in_file(l, &object->file, ret);
}

static int read_executable(struct loader *l, const char *path,
			   struct object **object)
{
	struct kg_tree_file file;

	if (!kg_tree_find(l->tree, &file, "%s", path))
		return kg_fail_errno(l->err, "%s", path);
	if (!(file.st.st_mode & 0111))
		return kg_fail(l->err, KGOST_INVALID, "%s is not executable",
			       path);
	return read_object(l, &file, object);
}

/* Follows "#!" lines from @path to an ELF program, which becomes object 0. */
static int load_program(struct loader *l, const char *path)
{
	char interpreter[MAX_SHEBANG];

	for (unsigned int scripts = 0; scripts <= MAX_SCRIPTS; scripts++) {
		struct object *object;
		const char *line;
		size_t len;
		int ret = read_executable(l, path, &object);

		if (ret)
			return ret;
		line = (const char *)object->bytes.data;
		if (strncmp(line, "#!", 2)) {
			ret = parse_object(l, object);
			return ret ? ret :
				     list_file(l, &object->file, KG_PROGRAM);
		}
		path = line + 2 + strspn(line + 2, " \t");
		len = strcspn(path, " \t\n");
		if (!len || path - line + len >= MAX_SHEBANG)
			return in_file(l, &object->file,
				       kg_fail(l->err, KGOST_MALFORMED,
					       "it names no interpreter"));
		memcpy(interpreter, path, len);
		interpreter[len] = '\0';
		path = interpreter;
		ret = list_file(l, &object->file, KG_SCRIPT);
		if (ret)
			return ret;
		drop_last(l);
	}
	return kg_fail(l->err, KGOST_INVALID,
		       "too many scripts are each other's interpreters");
}

static int load_interpreter(struct loader *l, const char *name)
{
	struct object *object;
	int ret = read_executable(l, name, &object);

	if (!ret)
		ret = parse_object(l, object);
	if (!ret && !kg_elf_same_cpu(&object->elf, &l->object[0]->elf))
		ret = kg_fail(l->err, KGOST_INVALID, "%s is for another CPU",
			      name);
	if (!ret)
		ret = list_file(l, &object->file, KG_ELF_INTERPRETER);
	if (!ret)
		ret = kg_library_path(&l->system_path, l->tree, &object->file,
				      name, l->err);
	return ret;
}

/* The search for one library. */
struct search {
	const char *name;
	const struct object *parent;
	bool found;
};

/* The linker passes over a file for another CPU, and stops at a damaged one. */
static int try_file(struct loader *l, struct search *s,
		    const struct kg_tree_file *file)
{
	struct object *object;
	int ret;

	for (size_t i = 0; i < l->objects; i++) {
		if (same_file(&l->object[i]->file, file)) {
			s->found = true;
			return 0;
		}
	}
	ret = read_object(l, file, &object);
	if (!ret)
		ret = parse_object(l, object);
	if (ret)
		return ret;
	if (!kg_elf_same_cpu(&object->elf, &l->object[0]->elf)) {
		drop_last(l);
		return 0;
	}
	object->asked_as = s->name;
	object->parent = s->parent;
	s->found = true;
	return list_file(l, file, KG_LIBRARY);
}

/* The CPU decides which copy in glibc-hwcaps is used, so all are listed. */
static int try_variants(struct loader *l, const struct search *s,
			const char *directory)
{
	struct search variant = *s;
	struct kg_tree_file file;
	const struct dirent *entry;
	DIR *levels;
	int ret = 0;

	if (!kg_tree_find(l->tree, &file, "%s/glibc-hwcaps", directory))
		return 0;
	levels = opendir(file.path);
	if (!levels)
		return 0;
	while (!ret && (entry = readdir(levels)))
		if (entry->d_name[0] != '.' &&
		    kg_tree_find(l->tree, &file, "%s/glibc-hwcaps/%s/%s",
				 directory, entry->d_name, s->name))
			ret = try_file(l, &variant, &file);
	closedir(levels);
	return ret;
}

/* Appends the first @len bytes of @item, with $ORIGIN as @owner's directory. */
static int expand(const struct loader *l, const struct object *owner,
		  const char *item, size_t len, struct kgost_buf *out)
{
	const char *origin = kg_tree_name(l->tree, &owner->file);
	size_t skip = 0;

	if (!strncmp(item, "$ORIGIN", 7))
		skip = 7;
	else if (!strncmp(item, "${ORIGIN}", 9))
		skip = 9;
	return kg_buf_printf(out, l->err, "%.*s%.*s",
			     skip ? (int)(strrchr(origin, '/') - origin) : 0,
			     origin, (int)(len - skip), item + skip);
}

/* @path is a list of directories from @owner, with colons between, or NULL. */
static int try_path(struct loader *l, struct search *s,
		    const struct object *owner, const char *path)
{
	int ret = 0;

	while (!ret && !s->found && path && *path) {
		const size_t len = strcspn(path, ":");
		struct kgost_buf directory = { 0 };
		struct kg_tree_file file;

		ret = expand(l, owner, path, len, &directory);
		if (!ret)
			ret = try_variants(l, s, (const char *)directory.data);
		if (!ret && kg_tree_find(l->tree, &file, "%s/%s",
					 (const char *)directory.data, s->name))
			ret = try_file(l, s, &file);
		kgost_buf_free(&directory);
		path += len + !!path[len];
	}
	return ret;
}

static int try_directly(struct loader *l, struct search *s)
{
	struct kgost_buf path = { 0 };
	struct kg_tree_file file;
	int ret = expand(l, s->parent, s->name, strlen(s->name), &path);

	if (!ret && kg_tree_find(l->tree, &file, "%s", (const char *)path.data))
		ret = try_file(l, s, &file);
	kgost_buf_free(&path);
	return ret;
}

static int try_everywhere(struct loader *l, struct search *s)
{
	const struct object *parent = s->parent;
	int ret = 0;

	/* An RPATH serves the libraries below too, unless there is a RUNPATH. */
	for (const struct object *o = parent; !ret && o && !parent->elf.runpath;
	     o = o->parent)
		if (!o->elf.runpath)
			ret = try_path(l, s, o, o->elf.rpath);
	if (!ret)
		ret = try_path(l, s, parent, parent->elf.runpath);
	if (!ret)
		ret = try_path(l, s, parent, (const char *)l->system_path.data);
	return ret;
}

static bool is_loaded(const struct loader *l, const char *name)
{
	for (size_t i = 0; i < l->objects; i++) {
		const struct object *o = l->object[i];

		if ((o->asked_as && !strcmp(o->asked_as, name)) ||
		    (o->elf.soname && !strcmp(o->elf.soname, name)))
			return true;
	}
	return false;
}

static int load_library(struct loader *l, const struct object *parent,
			const char *name)
{
	struct search s = { name, parent, false };
	int ret;

	if (is_loaded(l, name))
		return 0;
	ret = strchr(name, '/') ? try_directly(l, &s) : try_everywhere(l, &s);
	if (!ret && !s.found)
		return kg_fail(l->err, KGOST_INVALID,
			       "%s needs the library %s, which is missing",
			       kg_tree_name(l->tree, &parent->file), name);
	return ret;
}

int kg_load_list(struct kg_load_list *list, const struct kg_tree *tree,
		 const char *program, struct kgost_error *err)
{
	struct loader l = { .tree = tree, .list = list, .err = err };
	int ret = load_program(&l, program);
	const char *interpreter = ret ? NULL : l.object[0]->elf.interpreter;

	if (interpreter)
		ret = load_interpreter(&l, interpreter);
	/* Breadth first: the list grows as it is walked. */
	for (size_t i = 0; interpreter && !ret && i < l.objects; i++) {
		const struct object *object = l.object[i];

		for (size_t n = 0; !ret && n < object->elf.needs; n++)
			ret = load_library(&l, object, object->elf.needed[n]);
	}
	while (l.objects)
		drop_last(&l);
	free(l.object);
	kgost_buf_free(&l.system_path);
	return ret;
}
