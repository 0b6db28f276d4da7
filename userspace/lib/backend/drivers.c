// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/backend/drivers.h"

#include <stdio.h>
#include <stdlib.h>

bool kg_crypto_driver(const char *algorithm, char driver[KG_DRIVER_SIZE])
{
	char line[2 * KG_DRIVER_SIZE], field[16], value[KG_DRIVER_SIZE];
	char candidate[KG_DRIVER_SIZE] = "";
	FILE *file = fopen("/proc/crypto", "re");
	bool wanted = false;
	long best = -1;

	if (!file)
		return false;
	while (fgets(line, sizeof(line), file)) {
		if (sscanf(line, "%15s : %127s", field, value) != 2)
			continue;
		if (!strcmp(field, "name"))
			wanted = !strcmp(value, algorithm);
		else if (!strcmp(field, "driver"))
			memcpy(candidate, value, sizeof(value));
		else if (wanted && !strcmp(field, "priority") &&
			 strtol(value, NULL, 10) > best) {
			best = strtol(value, NULL, 10);
			memcpy(driver, candidate, sizeof(candidate));
		}
	}
	fclose(file);
	return best >= 0;
}

void kg_own_driver(const char *algorithm, char driver[KG_DRIVER_SIZE])
{
	char *bracket;

	snprintf(driver, KG_DRIVER_SIZE, "%.*s" KG_DRIVER_SUFFIX,
		 (int)strcspn(algorithm, ")"), algorithm);
	bracket = strchr(driver, '(');
	if (bracket)
		*bracket = '-';
}
