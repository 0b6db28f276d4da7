// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The ciphers and MACs give the same bytes on every path, however they are fed.
 */
#include "kmod/core/block/cipher.h"
#include "kmod/core/block/mac.h"
#include "tests/unit/testing.h"

#include <sys/mman.h>
#include <unistd.h>

/*
 * This is longer than two sections of Kuznyechik, and than two KG_SIMD_CHUNK.
 */
#define LONGEST (2 * 4096 + 1024 + 48)

static u64 seed = 28147;
static u8 key[KG_CIPHER_MAX_KEY_SIZE], iv[KG_MAX_BLOCK_SIZE];
static u8 in[LONGEST], want[LONGEST], got[LONGEST + KG_CIPHER_MAX_HELD];

/* Loops over every algorithm, as alg, and over both values of direction. */
#define for_each_way()                                                    \
	for (const struct kg_cipher_alg *alg = kg_cipher_algs;            \
	     alg < kg_cipher_algs + KG_CIPHER_COUNT; alg++)               \
		for (int direction = KG_ENCRYPT; direction <= KG_DECRYPT; \
		     direction++)

static void reseed(void)
{
	seeded_fill(&seed, key, sizeof(key));
	seeded_fill(&seed, iv, sizeof(iv));
	seeded_fill(&seed, in, sizeof(in));
}

static struct kg_cipher begin(const struct kg_cipher_alg *alg, int direction)
{
	struct kg_cipher c;

	assert_false(kg_cipher_init(&c, alg, key, alg->key_size, iv,
				    alg->iv_size, direction));
	return c;
}

/* The longest message of at most @len bytes that the mode takes. */
static size_t usable_length(const struct kg_cipher_alg *alg, size_t len)
{
	if (alg->mode == KG_MODE_XTS && len > alg->block_size)
		return len;
	return len - len % alg->block_size;
}

/* Fills @want in one call, on the portable path. */
static void compute_reference(struct kg_cipher c, size_t len)
{
	const enum kg_simd_level path = kg_simd_selected;

	kg_simd_selected = KG_PORTABLE;
	assert_false(kg_cipher_crypt(&c, want, in, len));
	kg_simd_selected = path;
}

/* Return: a length of at most @most, which is usually short. */
static size_t random_length(size_t most)
{
	const size_t n = seeded(&seed) % (seeded(&seed) % 4 ? 40 : 3000);

	return min_t(size_t, n, most);
}

static void any_split_equals_one_call(void **unused)
{
	(void)unused;
	for_each_way() {
		const size_t len =
			usable_length(alg, LONGEST - random_length(LONGEST));
		size_t written = 0, n;
		struct kg_cipher c;

		reseed();
		c = begin(alg, direction);
		compute_reference(c, len);
		for (size_t at = 0; at < len; at += n) {
			n = random_length(len - at);
			written +=
				kg_cipher_update(&c, got + written, in + at, n);
		}
		assert_int_equal(written + kg_cipher_final(&c, got + written),
				 len);
		assert_memory_equal(got, want, len);
	}
}

/*
 * The data lies next to an inaccessible page, because the sanitizers do not see
 * masked vector accesses.
 */
static void every_length_stays_in_bounds(void **unused)
{
	const size_t page = sysconf(_SC_PAGESIZE);
	u8 *map = mmap(NULL, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS,
		       -1, 0);

	(void)unused;
	assert_false(mprotect(map + page, page, PROT_READ | PROT_WRITE));
	for_each_way() {
		if (alg->block < &kg_block_ciphers[KG_BLOCK_GOST28147])
			continue;
		reseed();
		for (size_t n = 0; n < 1200; n += n < 50 ? 1 : 15) {
			const size_t len = usable_length(alg, n);
			u8 *text = map +
				   (seeded(&seed) % 2 ? page : 2 * page - len);
			struct kg_cipher c = begin(alg, direction);

			compute_reference(c, len);
			memcpy(text, in, len);
			assert_false(kg_cipher_crypt(&c, text, text, len));
			assert_memory_equal(text, want, len);
		}
	}
	munmap(map, 3 * page);
}

/*
 * Each block of keystream must be the encryption of a separately kept counter.
 */
static void counters_carry(void **unused)
{
	(void)unused;
	for_each_way() {
		const unsigned int size = alg->block->size;
		struct kg_cipher c;

		if (alg->mode != KG_MODE_CTR)
			continue;
		for (unsigned int ones = 4; ones <= size; ones += 4) {
			reseed();
			memset(iv + size - ones, 0xff, ones);
			iv[size - 1] -= seeded(&seed) % 40;
			c = begin(alg, direction);
			memset(got, 0, 1024);
			assert_false(kg_cipher_crypt(&c, got, got, 1024));
			for (size_t at = 0; at < 1024; at += size) {
				kg_block_encrypt(&c.key, want + at, iv);
				for (int i = size; i-- && !++iv[i];)
					;
			}
			assert_memory_equal(got, want, 1024);
		}
	}
}

/* Processes @c as the kernel backend does: by keys and IVs alone. */
static void check_handover(struct kg_cipher c, const struct kg_cipher_alg *row)
{
	const unsigned int size = row->block->size;
	size_t n;

	compute_reference(c, LONGEST);
	for (size_t at = 0; at < LONGEST; at += n) {
		const size_t good = kg_cipher_handover(&c, key, iv);
		struct kg_cipher request = begin(row, c.direction);

		n = size + random_length(LONGEST - at - size) / size * size;
		n = min_t(size_t, n, good);
		assert_false(kg_cipher_crypt(&request, got + at, in + at, n));
		kg_cipher_skip(&c, n,
			       (c.direction == KG_ENCRYPT ? got : in) + at + n -
				       size);
	}
	assert_memory_equal(got, want, LONGEST);
}

static void fresh_requests_continue_a_stream(void **unused)
{
	(void)unused;
	for_each_way() {
		struct kg_cipher c;

		reseed();
		c = begin(alg, direction);
		check_handover(c, alg);
		if (alg->mode == KG_MODE_CTR_ACPKM) {
			assert_false(kg_cipher_set_section(&c, 8192));
			check_handover(c,
				       kg_cipher_with(alg->block, KG_MODE_CTR));
		} else if (alg->mode == KG_MODE_CFB ||
			   alg->mode == KG_MODE_CNT) {
			assert_false(kg_cipher_set_section(
				&c, KG_MESHING_SIZE - alg->section_size));
			check_handover(c, alg);
		}
	}
}

static void any_split_gives_one_mac(void **unused)
{
	const enum kg_simd_level path = kg_simd_selected;

	(void)unused;
	for (unsigned int i = 0; i < 8 * KG_MAC_COUNT; i++) {
		const struct kg_mac_alg *alg = &kg_mac_algs[i / 8];
		const size_t len = i % 8 ? random_length(LONGEST) : LONGEST;
		struct kg_mac whole, pieces;

		reseed();
		assert_false(kg_mac_init(&whole, alg, key, KG_KEY_SIZE));
		pieces = whole;
		kg_simd_selected = KG_PORTABLE;
		kg_mac_update(&whole, in, len);
		kg_mac_final(&whole, want);
		kg_simd_selected = path;
		for (size_t at = 0, n; at < len; at += n) {
			n = random_length(len - at);
			kg_mac_update(&pieces, in + at, n);
		}
		kg_mac_final(&pieces, got);
		assert_memory_equal(got, want, alg->size);
	}
}

static void wrong_sizes_are_refused(void **unused)
{
	struct kg_mac mac;

	(void)unused;
	for_each_way() {
		struct kg_cipher c = begin(alg, direction);

		assert_ptr_equal(kg_cipher_find(alg->name), alg);
		assert_int_equal(kg_cipher_setkey(&c, alg, key, 16), -EINVAL);
		assert_int_equal(kg_cipher_start(&c, iv, 7, direction),
				 -EINVAL);
		assert_int_equal(kg_cipher_set_section(&c, 1020), -EINVAL);
		if (alg->block_size == 1)
			continue;
		assert_int_equal(kg_cipher_crypt(&c, got, in, 7), -EINVAL);
		assert_int_equal(kg_cipher_update(&c, got, in, 7), 0);
		assert_int_equal(kg_cipher_final(&c, got), -EINVAL);
	}
	assert_null(kg_cipher_find("ctr(aes)"));
	assert_null(kg_gost28147_with(kg_sbox_find("1.2.643.2.2.30.1")));
	assert_int_equal(kg_mac_init(&mac, kg_mac_algs, key, 31), -EINVAL);
	assert_false(kg_mac_init(&mac, kg_mac_find("cmac(magma)"), key, 32));
	assert_int_equal(kg_mac_set_iv(&mac, iv, 8), -EINVAL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_split_equals_one_call),
		cmocka_unit_test(every_length_stays_in_bounds),
		cmocka_unit_test(counters_carry),
		cmocka_unit_test(fresh_requests_continue_a_stream),
		cmocka_unit_test(any_split_gives_one_mac),
		cmocka_unit_test(wrong_sizes_are_refused),
	};

	return run_on_every_path(tests);
}
