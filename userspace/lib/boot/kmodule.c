// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finding and reading the modules of a kernel that is not running. */
#include <stdlib.h>

#include "userspace/lib/boot/elf.h"
#include "userspace/lib/boot/kmodule.h"
#include "userspace/lib/integrity/trailer.h"

#define MAX_MODULE_SIZE ((size_t)256 << 20)

void kg_kmodules_open(struct kg_kmodules *index, const struct kg_tree *tree,
		      const char *release)
{
	index->tree = tree;
	index->release = release;
	index->dep = kg_tree_text(tree, "/lib/modules/%s/modules.dep", release);
	index->builtin =
		kg_tree_text(tree, "/lib/modules/%s/modules.builtin", release);
}

void kg_kmodules_close(struct kg_kmodules *index)
{
	free(index->dep);
	free(index->builtin);
}

static int fold(char c)
{
	return c == '-' ? '_' : c;
}

bool kg_kmodule_is(const char *entry, const char *name, size_t len)
{
	const char *slash = memrchr(entry, '/', kg_kmodule_entry_len(entry));
	const char *base = slash ? slash + 1 : entry;

	for (size_t i = 0; i < len; i++)
		if (fold(base[i]) != fold(name[i]))
			return false;
	return !strncmp(base + len, ".ko", 3);
}

const char *kg_kmodule_line(const char *text, const char *name)
{
	const size_t len = strlen(name);

	while (text && !kg_kmodule_is(text, name, len)) {
		text = strchr(text, '\n');
		if (text)
			text++;
	}
	return text;
}

const char *kg_kmodule_next(const char *entry)
{
	entry += kg_kmodule_entry_len(entry);
	entry += strspn(entry, ": ");
	return *entry && *entry != '\n' ? entry : NULL;
}

bool kg_kmodule_on_disk(const struct kg_kmodules *index, const char *name)
{
	static const char *const folders[] = { "updates", "updates/dkms",
					       "updates/kgost", "extra" };
	static const char *const suffixes[] = { "", ".xz", ".zst", ".gz" };
	struct kg_tree_file file;

	for (size_t i = 0; i < ARRAY_SIZE(folders); i++)
		for (size_t n = 0; n < ARRAY_SIZE(suffixes); n++)
			if (kg_tree_find(index->tree, &file,
					 "/lib/modules/%s/%s/%s.ko%s",
					 index->release, folders[i], name,
					 suffixes[n]))
				return true;
	return false;
}

static int read_bytes(struct kg_kmodule *module, struct kgost_error *err)
{
	struct kgost_source *input;
	struct kg_module reader;
	int ret;

	if (!S_ISREG(module->file.st.st_mode))
		return kg_fail(err, KGOST_MALFORMED,
			       "it is not a regular file");
	ret = kgost_input_open(&input, module->file.path, err);
	if (ret)
		return ret;
	ret = kg_module_open(&reader, input, KG_CUT_LAST, err);
	if (!ret)
		ret = kgost_read_all(&reader.body, MAX_MODULE_SIZE,
				     &module->body, err);
	if (!ret && reader.signature.len)
		ret = kgost_buf_append(&module->signature,
				       reader.signature.data,
				       reader.signature.len, err);
	kg_module_close(&reader);
	kgost_input_close(input);
	return ret;
}

int kg_kmodule_read(struct kg_kmodule *module, const struct kg_kmodules *index,
		    const char *entry, struct kgost_error *err)
{
	struct kg_elf elf;
	int ret;

	memset(module, 0, sizeof(*module));
	if (!kg_tree_find(index->tree, &module->file, "/lib/modules/%s/%.*s",
			  index->release, kg_kmodule_entry_len(entry), entry))
		return kg_fail_errno(err, "cannot open it");
	ret = read_bytes(module, err);
	if (ret)
		return ret;
	ret = kg_elf_open(&elf, module->body.data, module->body.len, err);
	if (!ret) {
		module->vermagic = kg_elf_modinfo(&elf, "vermagic");
		module->depends = kg_elf_modinfo(&elf, "depends");
	}
	kg_elf_close(&elf);
	if (!ret && !module->vermagic)
		return kg_fail(err, KGOST_MALFORMED, "it has no vermagic");
	return ret;
}

void kg_kmodule_free(struct kg_kmodule *module)
{
	kgost_buf_free(&module->body);
	kgost_buf_free(&module->signature);
}
