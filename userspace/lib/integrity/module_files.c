// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Changing the signatures of many modules in place. A module is replaced, and
 * never written over, so its other names are linked to the new file afterwards.
 */
#include <stdlib.h>
#include <sys/stat.h>

#include "userspace/lib/base/output.h"
#include "userspace/lib/integrity/module_edit.h"

struct name {
	dev_t device;
	ino_t inode;
	size_t index; /* in the list of paths */
	struct name *next; /* another name of the same file */
	bool is_first;
};

struct run {
	const struct kgost_module_editor *editor;
	char *const *path;
	struct name *name;
	void (*done)(size_t index, const struct kgost_error *why, bool harmless,
		     void *context);
	void *context;
};

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static int by_file(const void *left, const void *right)
{
	const struct name *a = *(struct name *const *)left;
	const struct name *b = *(struct name *const *)right;

	if (a->device != b->device)
		return COMPARE(a->device, b->device);
	if (a->inode != b->inode)
		return COMPARE(a->inode, b->inode);
	return COMPARE(a->index, b->index);
}

static int chain_names(const struct run *run, size_t count,
		       struct kgost_error *err)
{
	struct name **sorted = calloc(count + 1, sizeof(struct name *));
	size_t files = 0;

	if (!sorted)
		return kg_no_memory(err);
	for (size_t i = 0; i < count; i++) {
		struct name *name = &run->name[i];
		struct stat st;

		*name = (struct name){ .index = i, .is_first = true };
		if (!strcmp(run->path[i], "-") || stat(run->path[i], &st) ||
		    !S_ISREG(st.st_mode))
			continue;
		name->device = st.st_dev;
		name->inode = st.st_ino;
		sorted[files++] = name;
	}
	qsort(sorted, files, sizeof(struct name *), by_file);
	for (size_t i = 1; i < files; i++) {
		if (sorted[i]->device != sorted[i - 1]->device ||
		    sorted[i]->inode != sorted[i - 1]->inode)
			continue;
		sorted[i - 1]->next = sorted[i];
		sorted[i]->is_first = false;
	}
	free(sorted);
	return 0;
}

/*
 * If one name fails, as in a folder that cannot be written, the next is tried
 * afresh. Those that follow a success become links to it.
 */
static void edit_file(size_t index, void *context)
{
	const struct run *run = context;
	const struct kgost_module_editor *editor = run->editor;
	const char *edited = NULL;

	if (!run->name[index].is_first)
		return;
	for (const struct name *name = &run->name[index]; name;
	     name = name->next) {
		const char *path = run->path[name->index];
		struct kgost_error err;
		bool harmless = false;
		int ret;

		if (edited)
			ret = kg_replace_with_link(edited, path, &err);
		else
			ret = kg_module_edit(editor, path, NULL, &harmless,
					     &err);
		if (!ret && edited && editor->has_time)
			kg_clamp_folder_time(path, editor->time);
		if (!ret && !edited)
			edited = path;
		run->done(name->index, ret ? &err : NULL, harmless,
			  run->context);
	}
}

int kgost_module_edit_files(const struct kgost_module_editor *editor,
			    const struct kgost_paths *files,
			    unsigned int threads,
			    void (*done)(size_t index,
					 const struct kgost_error *why,
					 bool harmless, void *context),
			    void *context, struct kgost_error *err)
{
	struct run run = { editor, files->path,
			   calloc(files->count + 1, sizeof(*run.name)), done,
			   context };
	int ret;

	if (!run.name)
		return kg_no_memory(err);
	ret = chain_names(&run, files->count, err);
	if (!ret)
		kgost_parallel(files->count, threads, edit_file, &run);
	free(run.name);
	return ret;
}
