/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reading the fields of a module's ELF structures, for any CPU. */
#ifndef KG_INTEGRITY_MODULE_ELF_H
#define KG_INTEGRITY_MODULE_ELF_H

#include <elf.h>

#include "kmod/core/port.h"

static inline u64 kg_elf_number(const u8 *header, const u8 *field, size_t size)
{
	const bool big_endian = header[EI_DATA] == ELFDATA2MSB;
	u64 value = 0;

	for (size_t i = 0; i < size; i++)
		value = value << 8 | field[big_endian ? i : size - 1 - i];
	return value;
}

#define ELF_FIELD(header, data, type, name)                  \
	kg_elf_number(header, (data) + offsetof(type, name), \
		      sizeof(((type *)0)->name))
#define ELF_IS_32(header) ((header)[EI_CLASS] == ELFCLASS32)

/* @header is the start of the file, and @data a structure such as an Shdr. */
#define ELF_MEMBER(header, data, type, name)                               \
	(ELF_IS_32(header) ? ELF_FIELD(header, data, Elf32_##type, name) : \
			     ELF_FIELD(header, data, Elf64_##type, name))
#define ELF_GET(header, name) ELF_MEMBER(header, header, Ehdr, name)

#endif
