// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "userspace/lib/backend/keyring.h"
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

/* Returns what follows the key's name and ": " in @text, or "". */
static const char *summary_in(const char *text, const char *name)
{
	const size_t len = strlen(name);

	if (strncmp(text, name, len) || strncmp(text + len, ": ", 2))
		return "";
	return text + len + 2;
}

/*
 * Parses a line of /proc/keys, which has the fields "serial flags references
 * timeout permissions uid gid type name: summary". Keys that are not
 * instantiated (I), or are revoked (R), dead (D), negative (N) or invalidated
 * (i), are skipped.
 *
 * Any user can forge a line, by putting a newline in a key's name. So the
 * kernel is asked for the owner and the name, and of two lines for one key,
 * only what both support is kept.
 */
static int add_line(struct kg_proc_keys *keys, char *line,
		    struct kgost_error *err)
{
	struct kg_proc_key found = { .serial = (s32)strtol(line, NULL, 16) };
	char flags[8], references[12];
	struct kg_proc_key *key;
	int at = 0;

	if (sscanf(line, "%*s %7s %11s %*s %*s %*s %*s %*s %n", flags,
		   references, &at) != 2 ||
	    found.serial <= 0 || flags[0] != 'I' || strpbrk(flags, "RDNi"))
		return 0;
	found.references = strtoul(references, NULL, 10);

	key = (struct kg_proc_key *)kg_proc_key(keys, found.serial);
	if (key) {
		key->references =
			min_t(unsigned long, key->references, found.references);
		key->summary[0] = '\0';
		return 0;
	}

	if (!kg_key_describe(found.serial, &found.facts, &found.name))
		return 0;
	if (!found.facts.is_ring && !found.facts.is_asymmetric) {
		free(found.name);
		return 0;
	}
	line[strcspn(line, "\n")] = '\0';
	snprintf(found.summary, sizeof(found.summary), "%s",
		 summary_in(line + at, found.name));
	key = kg_array_push(keys->key, keys->count);
	if (!key) {
		free(found.name);
		return kg_no_memory(err);
	}
	*key = found;
	return 0;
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
	kg_keyring_possess();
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
		free(keys->key[--keys->count].name);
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

bool kg_proc_is_own_ring(const struct kg_proc_key *key)
{
	return key->facts.is_ring && kg_ring_is_private(&key->facts, geteuid());
}

const struct kg_proc_key *kg_proc_ring(const struct kg_proc_keys *keys,
				       const char *name)
{
	size_t i;

	for (i = 0; i < keys->count; i++)
		if (kg_proc_is_own_ring(&keys->key[i]) &&
		    !strcmp(keys->key[i].name, name))
			return &keys->key[i];
	return NULL;
}
