// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/integrity/driver_audit.h"

#include <stdio.h>

#include "kmod/core/block/cipher.h"
#include "kmod/core/block/mac.h"
#include "kmod/core/hash/hash.h"

/* No family has more names than the modes have. */
struct names {
	struct kg_answer answer[KG_CIPHER_COUNT];
	size_t count;
};

static void add(struct names *names, const char *name)
{
	snprintf(names->answer[names->count++].algorithm, KG_ALGORITHM_SIZE,
		 "%s", name);
}

static void add_hash(struct names *names, const char *name)
{
	add(names, name);
	snprintf(names->answer[names->count++].algorithm, KG_ALGORITHM_SIZE,
		 "hmac(%s)", name);
}

static void list_names(enum kg_family family, struct names *names)
{
	size_t i;

	switch (family) {
	case KG_FAMILY_HASH:
		for (i = 0; i < KG_HASH_COUNT; i++)
			add_hash(names, kg_hashes[i].name);
		add_hash(names, "gosthash94");
		break;
	case KG_FAMILY_MAC:
		for (i = 0; i < KG_MAC_COUNT; i++)
			add(names, kg_mac_algs[i].name);
		break;
	case KG_FAMILY_MODE:
		for (i = 0; i < KG_CIPHER_COUNT; i++)
			add(names, kg_cipher_algs[i].name);
		break;
	case KG_FAMILY_BLOCK:
		for (i = 0; i < KG_BLOCK_COUNT; i++)
			add(names, kg_block_ciphers[i].name);
		break;
	case KG_FAMILY_SIG:
		add(names, "ecrdsa");
		add(names, "gost3410-94");
		break;
	}
}

void kg_audit_drivers(enum kg_family family, struct kg_driver_audit *audit)
{
	struct names names = { 0 };
	char own[KG_DRIVER_SIZE];
	size_t i;

	list_names(family, &names);
	kg_crypto_drivers(names.answer, names.count);
	*audit = (struct kg_driver_audit){ .names = names.count };
	for (i = 0; i < names.count; i++) {
		const struct kg_answer *answer = &names.answer[i];

		kg_own_driver(answer->algorithm, own);
		if (!*answer->driver) {
			if (!audit->missing++ && !audit->foreign)
				audit->example = *answer;
		} else if (strcmp(answer->driver, own)) {
			if (!audit->foreign++)
				audit->example = *answer;
		}
	}
}
