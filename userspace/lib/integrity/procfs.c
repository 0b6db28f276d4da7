// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdio.h>
#include <stdlib.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/integrity/procfs.h"

bool kg_file_contains(const char *path, const char *text)
{
	FILE *file = fopen(path, "re");
	bool found = false;
	char *line = NULL;
	size_t size = 0;

	if (!file)
		return false;
	while (!found && getline(&line, &size, file) > 0)
		found = strstr(line, text);
	free(line);
	fclose(file);
	return found;
}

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

/*
 * Parses a line of /proc/keys, which has the fields "serial flags usage timeout
 * permissions uid gid type description". The type is cut to nine characters.
 * Keys that are not instantiated (I), or are revoked (R), dead (D), negative
 * (N) or invalidated (i), are skipped.
 */
static int add_line(struct kg_proc_keys *keys, char *line,
		    struct kgost_error *err)
{
	char flags[8], type[10], *summary;
	struct kg_proc_key *key;
	int at = 0;

	if (sscanf(line, "%*s %7s %*s %*s %*s %*s %*s %9s %n", flags, type,
		   &at) != 2 ||
	    flags[0] != 'I' || strpbrk(flags, "RDNi"))
		return 0;
	if (strcmp(type, "keyring") && strcmp(type, "asymmetri"))
		return 0;

	key = kg_array_push(keys->key, keys->count);
	if (!key)
		return kg_no_memory(err);
	key->serial = (s32)strtol(line, NULL, 16);
	key->is_ring = !strcmp(type, "keyring");
	line[strcspn(line, "\n")] = '\0';
	summary = strrchr(line + at, ':');
	if (key->is_ring && summary) {
		*summary = '\0';
		key->members = strtoul(summary + 1, NULL, 10);
	}
	key->description = strdup(line + at);
	return key->description ? 0 : kg_no_memory(err);
}

int kg_proc_keys_read(struct kg_proc_keys *keys, struct kgost_error *err)
{
	FILE *file = fopen("/proc/keys", "re");
	char *line = NULL;
	size_t size = 0;
	int ret = 0;

	if (!file)
		return kg_fail(
			err, KGOST_KERNEL,
			"cannot read /proc/keys: %s; mount /proc, on a kernel with CONFIG_KEYS",
			kg_errno_text());
	while (!ret && getline(&line, &size, file) > 0)
		ret = add_line(keys, line, err);
	free(line);
	fclose(file);
	if (ret)
		kg_proc_keys_free(keys);
	return ret;
}

void kg_proc_keys_free(struct kg_proc_keys *keys)
{
	while (keys->count)
		free(keys->key[--keys->count].description);
	free(keys->key);
	keys->key = NULL;
}

const struct kg_proc_key *kg_proc_key(const struct kg_proc_keys *keys,
				      s32 serial)
{
	size_t i;

	for (i = 0; i < keys->count; i++)
		if (keys->key[i].serial == serial)
			return &keys->key[i];
	return NULL;
}

const struct kg_proc_key *kg_proc_ring(const struct kg_proc_keys *keys,
				       const char *name)
{
	size_t i;

	for (i = 0; i < keys->count; i++)
		if (keys->key[i].is_ring &&
		    !strcmp(keys->key[i].description, name))
			return &keys->key[i];
	return NULL;
}

const struct kg_proc_key *kg_proc_ima_ring(const struct kg_proc_keys *keys)
{
	return kg_proc_ring(keys, ".ima") ?: kg_proc_ring(keys, "_ima");
}
