// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Opening a manifest, and searching it, also after it has been rewritten. */
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

#include "tests/fuzz/fuzz.h"
#include "userspace/lib/integrity/manifest_file.h"

#define HEADER_SIZE 32

/* An intact manifest gives each of its entries, and nothing else. */
static void search(const struct kg_manifest *m, const u8 *data, bool intact)
{
	const size_t entry_size = kg_manifest_entry_size(m->hash);
	const size_t id_size = kg_content_id_size(m->hash);

	for (size_t i = 0; i < m->count; i++) {
		const u8 *entry = data + HEADER_SIZE + i * entry_size;
		const u64 size = get_unaligned_be64(entry);
		const bool has_size = kg_manifest_find(m, size, NULL, NULL);
		struct kgost_ima_digsig signature;
		struct kg_ima_attribute found;

		if (!kg_manifest_find(m, size, entry + KG_SIZE_BYTES, &found)) {
			fuzz_require(!intact);
			continue;
		}
		fuzz_require(!kgost_ima_digsig_parse(&signature, found.data,
						     found.len, NULL));
		if (!intact)
			continue;
		fuzz_require(has_size &&
			     !memcmp(signature.value, entry + id_size,
				     signature.len));
		if (!i && size)
			fuzz_require(
				!kg_manifest_find(m, size - 1, NULL, NULL));
	}
}

static void read_manifest(const u8 *data, size_t size, bool add_checksum)
{
	const int fd = memfd_create("manifest", 0);
	struct kgost_error err = { 0 };
	struct kg_manifest m;
	u8 crc[4];

	fuzz_require(write(fd, data, size) == (ssize_t)size);
	put_unaligned_be32(crc32_z(0, data, size), crc);
	if (add_checksum)
		fuzz_require(write(fd, crc, sizeof(crc)) == sizeof(crc));
	if (kg_manifest_open(&m, fd, &err)) {
		fuzz_require(err.code && *err.message);
		close(fd);
		return;
	}
	search(&m, data, true);
	fuzz_require(pwrite(fd, data, size / 2, size / 3) >= 0);
	search(&m, data, false);
	fuzz_require(!ftruncate(fd, size / 2));
	search(&m, data, false);
	kg_manifest_close(&m);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	read_manifest(data, size, false);
	/* Otherwise no mutation would get past the checksum. */
	read_manifest(data, size, true);
	return 0;
}
