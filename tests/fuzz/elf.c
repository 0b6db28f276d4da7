// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A program, a library or a kernel module. */
#include "userspace/lib/boot/elf.h"

#include "tests/fuzz/fuzz.h"

static void check_string(const struct kg_elf *elf, const char *text)
{
	const u8 *start = (const u8 *)text;

	if (text)
		fuzz_require(start >= elf->data &&
			     start + strlen(text) < elf->data + elf->len);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct kgost_error err;
	struct kg_elf elf;

	if (kg_elf_open(&elf, data, size, &err))
		return 0;
	check_string(&elf, kg_elf_modinfo(&elf, "vermagic"));
	if (!kg_elf_read_dynamic(&elf, &err)) {
		check_string(&elf, elf.interpreter);
		check_string(&elf, elf.soname);
		check_string(&elf, elf.rpath);
		check_string(&elf, elf.runpath);
		fuzz_require(elf.needs <= KG_ELF_MAX_NEEDED);
		for (size_t i = 0; i < elf.needs; i++) {
			fuzz_require(elf.needed[i]);
			check_string(&elf, elf.needed[i]);
		}
	}
	kg_elf_close(&elf);
	return 0;
}
