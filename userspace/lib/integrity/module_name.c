// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finding the name by which the kernel knows a module, in its .modinfo section. */
#include <stdlib.h>

#include "userspace/lib/integrity/module_elf.h"
#include "userspace/lib/integrity/trailer.h"

/* This holds the largest section table that an ELF header can describe. */
#define MAX_PIECE ((size_t)4 << 20)

struct reader {
	struct kgost_source *file;
	struct kg_module module;
	u8 header[sizeof(Elf64_Ehdr)];
};

/* A part of the file. A zero byte follows its @len bytes. */
struct piece {
	u8 *data;
	size_t len;
};

/* The piece is cut short at MAX_PIECE bytes, and at the end of the module. */
static int read_piece(struct reader *r, u64 offset, u64 len,
		      struct piece *piece, struct kgost_error *err)
{
	int ret;

	len = min_t(u64, len, MAX_PIECE);
	piece->data = calloc(1, len + 1);
	if (!piece->data)
		return kg_no_memory(err);
	ret = kg_module_seek(&r->module, r->file, offset, err);
	if (ret || !len)
		return ret;
	return kgost_read(&r->module.body, piece->data, len, &piece->len, err);
}

static int read_section(struct reader *r, const u8 *section,
			struct piece *piece, struct kgost_error *err)
{
	return read_piece(r, ELF_MEMBER(r->header, section, Shdr, sh_offset),
			  ELF_MEMBER(r->header, section, Shdr, sh_size), piece,
			  err);
}

static size_t section_size(const struct reader *r)
{
	return ELF_IS_32(r->header) ? sizeof(Elf32_Shdr) : sizeof(Elf64_Shdr);
}

/* Returns NULL past the end of the table. */
static const u8 *section_at(const struct reader *r, const struct piece *table,
			    size_t index)
{
	if (index >= table->len / section_size(r))
		return NULL;
	return table->data + index * section_size(r);
}

static const u8 *find_modinfo(const struct reader *r, const struct piece *table,
			      const struct piece *names)
{
	const u8 *section;

	for (size_t i = 0; (section = section_at(r, table, i)); i++) {
		const u64 name = ELF_MEMBER(r->header, section, Shdr, sh_name);

		if (name < names->len &&
		    !strcmp((const char *)names->data + name, ".modinfo"))
			break;
	}
	return section;
}

/* The section is a list of strings of the form KEY=VALUE. */
static void copy_name(char name[KG_MODULE_NAME_SIZE], const struct piece *info)
{
	const char *text = (const char *)info->data;

	for (size_t at = 0; at < info->len; at += strlen(text + at) + 1) {
		if (strncmp(text + at, "name=", strlen("name=")))
			continue;
		text += at + strlen("name=");
		memcpy(name, text, strnlen(text, KG_MODULE_NAME_SIZE - 1));
		return;
	}
}

int kg_module_name(char name[KG_MODULE_NAME_SIZE], struct kgost_source *file,
		   struct kgost_error *err)
{
	struct piece table = { 0 }, names = { 0 }, info = { 0 };
	struct reader r = { .file = file };
	const u8 *section = NULL;
	size_t got;
	int ret = kg_module_open(&r.module, file, KG_CUT_ALL, err);

	memset(name, 0, KG_MODULE_NAME_SIZE);
	if (!ret)
		ret = kgost_read(&r.module.body, r.header, sizeof(r.header),
				 &got, err);
	if (!ret)
		ret = read_piece(&r, ELF_GET(r.header, e_shoff),
				 ELF_GET(r.header, e_shnum) * section_size(&r),
				 &table, err);
	if (!ret)
		section = section_at(&r, &table, ELF_GET(r.header, e_shstrndx));
	if (section)
		ret = read_section(&r, section, &names, err);
	section = ret ? NULL : find_modinfo(&r, &table, &names);
	if (section)
		ret = read_section(&r, section, &info, err);
	if (section && !ret)
		copy_name(name, &info);
	free(table.data);
	free(names.data);
	free(info.data);
	kg_module_close(&r.module);
	return ret;
}
