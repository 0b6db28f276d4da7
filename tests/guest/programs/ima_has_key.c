// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Usage: ima_has_key HEX. Exits with 0 if IMA's keyring has that key. */
#include <stdlib.h>

#include "userspace/lib/integrity/ima_ring.h"

int main(int argc, char **argv)
{
	u8 id[KGOST_IMA_KEY_ID_SIZE];
	unsigned long value;

	if (argc != 2)
		return 2;
	value = strtoul(argv[1], NULL, 16);
	for (size_t i = sizeof(id); i--; value >>= 8)
		id[i] = (u8)value;
	return !kg_ima_ring_has_key(id);
}
