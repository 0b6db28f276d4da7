// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "kmod/core/sbox.h"

const struct kg_sbox kg_sboxes[KG_SBOX_COUNT] = {
#include "gen/sbox.h"
};

const struct kg_sbox *kg_sbox_find(const char *name_or_oid)
{
	const struct kg_sbox *sbox;

	for (sbox = kg_sboxes; sbox < kg_sboxes + KG_SBOX_COUNT; sbox++)
		if (!strcmp(name_or_oid, sbox->name) ||
		    !strcmp(name_or_oid, sbox->oid))
			return sbox;
	return NULL;
}
