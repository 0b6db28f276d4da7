// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading what an ELF file needs in order to load, whatever its CPU. */
#include <elf.h>
#include <stdlib.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/boot/elf.h"

/* The size of a structure, and a member of the one at @base, in either class. */
#define SIZE(elf, type) \
	((elf)->wide ? sizeof(Elf64_##type) : sizeof(Elf32_##type))
#define MEMBER(elf, base, type, name) \
	number(elf, (base) + offsetof(type, name), sizeof(((type *)0)->name))
#define FIELD(elf, base, type, name)                           \
	((elf)->wide ? MEMBER(elf, base, Elf64_##type, name) : \
		       MEMBER(elf, base, Elf32_##type, name))

/* A part of the file, which lies wholly within it. */
struct extent {
	u64 start;
	u64 size;
};

static bool within(const struct kg_elf *elf, u64 start, u64 size)
{
	return start <= elf->len && size <= elf->len - start;
}

/* Returns 0 for a number that lies outside the file. */
static u64 number(const struct kg_elf *elf, u64 at, size_t size)
{
	u64 value = 0;

	if (!within(elf, at, size))
		return 0;
	for (size_t i = 0; i < size; i++)
		value = value << 8 |
			elf->data[at + (elf->big_endian ? i : size - 1 - i)];
	return value;
}

/* Returns NULL unless the string ends inside @table. */
static const char *string(const struct kg_elf *elf, struct extent table, u64 at)
{
	const u8 *start;

	if (at >= table.size)
		return NULL;
	start = elf->data + table.start + at;
	return memchr(start, 0, table.size - at) ? (const char *)start : NULL;
}

static int damaged(const char *what, struct kgost_error *err)
{
	return kg_fail(err, KGOST_MALFORMED, "its ELF %s is damaged", what);
}

int kg_elf_open(struct kg_elf *elf, const void *data, size_t len,
		struct kgost_error *err)
{
	const u8 *ident = data;

	*elf = (struct kg_elf){ .data = data, .len = len };
	if (len < EI_NIDENT || memcmp(ident, ELFMAG, SELFMAG))
		return kg_fail(err, KGOST_MALFORMED, "it is not an ELF file");
	elf->wide = ident[EI_CLASS] == ELFCLASS64;
	elf->big_endian = ident[EI_DATA] == ELFDATA2MSB;
	if ((!elf->wide && ident[EI_CLASS] != ELFCLASS32) ||
	    (!elf->big_endian && ident[EI_DATA] != ELFDATA2LSB) ||
	    len < SIZE(elf, Ehdr))
		return damaged("header", err);
	elf->type = FIELD(elf, 0, Ehdr, e_type);
	elf->machine = FIELD(elf, 0, Ehdr, e_machine);
	return 0;
}

void kg_elf_close(struct kg_elf *elf)
{
	free(elf->needed);
	elf->needed = NULL;
	elf->needs = 0;
}

bool kg_elf_same_cpu(const struct kg_elf *a, const struct kg_elf *b)
{
	return a->wide == b->wide && a->big_endian == b->big_endian &&
	       a->machine == b->machine;
}

struct segment {
	u32 type;
	u64 address;
	struct extent bytes;
};

static size_t segments(const struct kg_elf *elf)
{
	return FIELD(elf, 0, Ehdr, e_phnum);
}

static struct segment segment_at(const struct kg_elf *elf, size_t index)
{
	const u64 at = FIELD(elf, 0, Ehdr, e_phoff) + index * SIZE(elf, Phdr);

	return (struct segment){ FIELD(elf, at, Phdr, p_type),
				 FIELD(elf, at, Phdr, p_vaddr),
				 { FIELD(elf, at, Phdr, p_offset),
				   FIELD(elf, at, Phdr, p_filesz) } };
}

/* Returns the bytes from @address to the end of the segment that maps it. */
static struct extent mapped_at(const struct kg_elf *elf, u64 address)
{
	for (size_t i = 0; i < segments(elf); i++) {
		const struct segment s = segment_at(elf, i);
		const u64 skip = address - s.address;

		if (s.type == PT_LOAD && address >= s.address &&
		    skip < s.bytes.size)
			return (struct extent){ s.bytes.start + skip,
						s.bytes.size - skip };
	}
	return (struct extent){ 0 };
}

/* Reads entry @index of the dynamic section. Returns false after the last. */
static bool entry_at(const struct kg_elf *elf, struct extent dynamic,
		     size_t index, u64 *tag, u64 *value)
{
	const u64 at = dynamic.start + index * SIZE(elf, Dyn);

	if (index >= dynamic.size / SIZE(elf, Dyn))
		return false;
	*tag = FIELD(elf, at, Dyn, d_tag);
	*value = FIELD(elf, at, Dyn, d_un);
	return *tag != DT_NULL;
}

static int read_names(struct kg_elf *elf, struct extent dynamic,
		      struct kgost_error *err)
{
	struct extent strings = { 0 };
	u64 tag, value, address = 0;

	for (size_t i = 0; entry_at(elf, dynamic, i, &tag, &value); i++)
		if (tag == DT_STRTAB)
			address = value;
	if (address)
		strings = mapped_at(elf, address);
	for (size_t i = 0, n = 0; entry_at(elf, dynamic, i, &tag, &value);
	     i++) {
		const char **name;

		if (tag == DT_SONAME)
			name = &elf->soname;
		else if (tag == DT_RPATH)
			name = &elf->rpath;
		else if (tag == DT_RUNPATH)
			name = &elf->runpath;
		else if (tag == DT_NEEDED)
			name = kg_array_push(elf->needed, elf->needs);
		else
			continue;
		if (!name)
			return kg_no_memory(err);
		*name = string(elf, strings, value);
		if (!*name)
			return damaged("string table", err);
		if (++n > KG_ELF_MAX_NEEDED)
			return kg_fail(err, KGOST_LIMIT,
				       "it names more than %d libraries",
				       KG_ELF_MAX_NEEDED);
	}
	return 0;
}

int kg_elf_read_dynamic(struct kg_elf *elf, struct kgost_error *err)
{
	struct extent dynamic = { 0 };

	if (elf->type != ET_EXEC && elf->type != ET_DYN)
		return kg_fail(err, KGOST_MALFORMED,
			       "it is neither a program nor a library");
	if (FIELD(elf, 0, Ehdr, e_phentsize) != SIZE(elf, Phdr) ||
	    !segments(elf) ||
	    !within(elf, FIELD(elf, 0, Ehdr, e_phoff),
		    segments(elf) * SIZE(elf, Phdr)))
		return damaged("program header", err);
	for (size_t i = 0; i < segments(elf); i++) {
		const struct segment s = segment_at(elf, i);

		if (s.type != PT_LOAD && s.type != PT_INTERP &&
		    s.type != PT_DYNAMIC)
			continue;
		if (s.bytes.size && !within(elf, s.bytes.start, s.bytes.size))
			return kg_fail(err, KGOST_MALFORMED,
				       "the ELF file is truncated");
		if (s.type == PT_DYNAMIC)
			dynamic = s.bytes;
		if (s.type != PT_INTERP || elf->interpreter)
			continue;
		elf->interpreter = string(elf, s.bytes, 0);
		if (!elf->interpreter)
			return damaged("interpreter's name", err);
	}
	return read_names(elf, dynamic, err);
}

/* Returns no bytes for a section that lies outside the file. */
static struct extent section_at(const struct kg_elf *elf, size_t index,
				u64 *name)
{
	const u64 at = FIELD(elf, 0, Ehdr, e_shoff) + index * SIZE(elf, Shdr);
	const struct extent bytes = { FIELD(elf, at, Shdr, sh_offset),
				      FIELD(elf, at, Shdr, sh_size) };

	*name = FIELD(elf, at, Shdr, sh_name);
	return within(elf, bytes.start, bytes.size) ? bytes :
						      (struct extent){ 0 };
}

static struct extent modinfo_section(const struct kg_elf *elf)
{
	static const char wanted[] = ".modinfo";
	const size_t count = FIELD(elf, 0, Ehdr, e_shnum);
	u64 name;
	const struct extent names =
		section_at(elf, FIELD(elf, 0, Ehdr, e_shstrndx), &name);

	for (size_t i = 0; i < count; i++) {
		const struct extent bytes = section_at(elf, i, &name);

		if (name + sizeof(wanted) <= names.size &&
		    !memcmp(elf->data + names.start + name, wanted,
			    sizeof(wanted)))
			return bytes;
	}
	return (struct extent){ 0 };
}

const char *kg_elf_modinfo(const struct kg_elf *elf, const char *key)
{
	const struct extent section = modinfo_section(elf);
	const size_t len = strlen(key);
	const char *item;

	for (u64 at = 0; (item = string(elf, section, at));
	     at += strlen(item) + 1)
		if (!strncmp(item, key, len) && item[len] == '=')
			return item + len + 1;
	return NULL;
}
