// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/backend/drivers.h"

#include <stdio.h>
#include <stdlib.h>

static struct kg_answer *find(struct kg_answer *answers, size_t count,
			      const char *algorithm)
{
	while (count--)
		if (!strcmp(answers[count].algorithm, algorithm))
			return &answers[count];
	return NULL;
}

/* The highest priority wins, and of equals, the first in /proc/crypto. */
void kg_crypto_drivers(struct kg_answer *answers, size_t count)
{
	char line[2 * KG_DRIVER_SIZE], field[16], value[KG_DRIVER_SIZE];
	FILE *file = fopen("/proc/crypto", "re");
	char driver[KG_DRIVER_SIZE] = "";
	struct kg_answer *answer = NULL;
	size_t i;

	for (i = 0; i < count; i++) {
		answers[i].driver[0] = '\0';
		answers[i].priority = -1;
	}
	if (!file)
		return;
	while (fgets(line, sizeof(line), file)) {
		if (sscanf(line, "%15s : %127s", field, value) != 2)
			continue;
		if (!strcmp(field, "name")) {
			answer = find(answers, count, value);
			driver[0] = '\0';
		} else if (!strcmp(field, "driver")) {
			memcpy(driver, value, sizeof(value));
		} else if (answer && !strcmp(field, "priority") &&
			   strtol(value, NULL, 10) > answer->priority) {
			answer->priority = strtol(value, NULL, 10);
			memcpy(answer->driver, driver, sizeof(driver));
		}
	}
	fclose(file);
}

bool kg_crypto_driver(const char *algorithm, char driver[KG_DRIVER_SIZE])
{
	struct kg_answer answer;

	snprintf(answer.algorithm, sizeof(answer.algorithm), "%s", algorithm);
	kg_crypto_drivers(&answer, 1);
	memcpy(driver, answer.driver, sizeof(answer.driver));
	return *driver;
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
