// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <keyutils.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "userspace/lib/backend/keyring.h"

#define INFO_SIZE 48

/* The kernel frees the quota of an unlinked key late, so EDQUOT is retried. */
#define QUOTA_TRIES 200
#define QUOTA_WAIT_US 10000

static const char *format_info(char text[INFO_SIZE], const char *hash)
{
	snprintf(text, INFO_SIZE, "enc=raw hash=%s", hash);
	return text;
}

bool kg_keyring_inspect(struct kg_keyring_key *key, s32 serial)
{
	struct keyctl_pkey_query query;
	const long len = keyctl_pkey_encrypt(serial, "enc=" KG_KEYBLOB_ENCODING,
					     "", 0, key->data,
					     sizeof(key->data));

	if (len < 0 || (size_t)len > sizeof(key->data) ||
	    kg_keyblob_read(&key->blob, key->data, len) ||
	    key->blob.is_private ||
	    keyctl_pkey_query(serial, "enc=raw", &query))
		return false;
	key->serial = serial;
	key->signs = query.supported_ops & KEYCTL_SUPPORTS_SIGN;
	return true;
}

bool kg_keyring_parse_serial(const char *name, s32 *serial)
{
	char *end;
	const long long value =
		strtoll(name, &end, strncmp(name, "0x", 2) ? 10 : 16);

	if (*end || value <= 0 || value > INT32_MAX)
		return false;
	*serial = (s32)value;
	return true;
}

void kg_keyring_possess(void)
{
	/* A failure here is reported by the operation that needs the key. */
	keyctl_link(KEY_SPEC_USER_KEYRING, KEY_SPEC_PROCESS_KEYRING);
}

int kg_keyring_no_key(struct kgost_error *err)
{
	kgost_fail(err, KGOST_KERNEL, "the kernel holds no such key");
	return kg_advise(err, KGOST_REMEDY_LIST_KEYRING, KGOST_KERNEL);
}

int kg_keyring_find(struct kg_keyring_key *key, const char *name,
		    struct kgost_error *err)
{
	static const s32 rings[] = { KEY_SPEC_THREAD_KEYRING,
				     KEY_SPEC_PROCESS_KEYRING,
				     KEY_SPEC_SESSION_KEYRING };
	s32 serial = 0;
	size_t i;

	kg_keyring_possess();
	if (keyctl_get_keyring_ID(KEY_SPEC_USER_KEYRING, 0) < 0)
		return kg_fail(err, KGOST_KERNEL,
			       "cannot search the kernel's keyrings: %s",
			       kg_errno_text());
	for (i = 0; !serial && i < ARRAY_SIZE(rings); i++)
		serial = kg_ring_search(rings[i], name);
	if (!serial && !kg_keyring_parse_serial(name, &serial))
		return kg_keyring_no_key(err);
	if (kg_keyring_inspect(key, serial))
		return 0;
	kgost_fail(err, KGOST_KERNEL,
		   "this is not a GOST key that was loaded from a key file");
	return kg_advise(err, KGOST_REMEDY_ADD_KEY_FILE, KGOST_KERNEL);
}

s32 kg_keyring_add_blob(s32 ring, const char *name,
			const struct kg_keyblob *blob)
{
	u8 data[KG_KEYBLOB_MAX];
	const int len = kg_keyblob_write(blob, data);
	s32 serial;

	if (len < 0) {
		errno = -len;
		return -1;
	}
	serial = add_key(KG_KEY_TYPE, name, data, len, ring);
	memzero_explicit(data, sizeof(data));
	return serial;
}

/* A line of /proc/key-users ends in "keys/maxkeys bytes/maxbytes". */
static bool has_all_keys_allowed(void)
{
	FILE *file = fopen("/proc/key-users", "re");
	char line[128], used[16], limit[16];
	bool all = false;

	if (!file)
		return false;
	while (fgets(line, sizeof(line), file))
		if (strtoul(line, NULL, 10) == geteuid() &&
		    sscanf(line, "%*s %*s %*s %15[0-9]/%15s", used, limit) == 2)
			all = strtoul(used, NULL, 10) >=
			      strtoul(limit, NULL, 10);
	fclose(file);
	return all;
}

int kg_keyring_add_failed(struct kgost_error *err)
{
	switch (errno) {
	case EBADMSG:
		kgost_fail(err, KGOST_KERNEL,
			   "the kernel has no parser for GOST keys");
		return kg_advise(err, KGOST_REMEDY_LOAD_KEY_PARSER,
				 KGOST_KERNEL);
	case ENODEV:
	case ENOSYS:
		return kg_fail(
			err, KGOST_KERNEL,
			"the kernel has no asymmetric keys; it needs CONFIG_ASYMMETRIC_KEY_TYPE");
	case EDQUOT:
		return kg_fail(
			err, KGOST_KERNEL,
			"the user's key quota is used up; remove keys, or raise kernel.keys.%smax%s",
			geteuid() ? "" : "root_",
			has_all_keys_allowed() ? "keys" : "bytes");
	default:
		return kg_fail(err, KGOST_KERNEL,
			       "the kernel refused the key: %s",
			       kg_errno_text());
	}
}

int kg_keyring_sign(s32 serial, const char *hash, const struct kg_group *group,
		    const u8 *digest, u8 *signature, struct kgost_error *err)
{
	char text[INFO_SIZE];

	/*
	 * The process keyring that gave access to the key is not passed to a child,
	 * or to the threads that were already running when it was made.
	 */
	for (int tries = 2; tries--; kg_keyring_possess()) {
		if (keyctl_pkey_sign(serial, format_info(text, hash), digest,
				     group->size, signature,
				     2 * group->size) >= 0)
			return 0;
		if (errno != EACCES || !tries)
			break;
	}
	return kg_fail(err, KGOST_KERNEL,
		       "the kernel did not sign with its key: %s",
		       kg_errno_text());
}

int kg_keyring_verify(const struct kg_keyblob *key, const char *hash,
		      const u8 *digest, const u8 *signature, int *verdict,
		      struct kgost_error *err)
{
	const size_t size = key->group->size;
	int tries = QUOTA_TRIES, ret = 0;
	char text[INFO_SIZE];
	s32 serial;

	for (;;) {
		serial = kg_keyring_add_blob(KEY_SPEC_THREAD_KEYRING,
					     "kgost verify", key);
		if (serial >= 0 || errno != EDQUOT || !tries--)
			break;
		usleep(QUOTA_WAIT_US);
	}
	*verdict = -EINVAL;
	/* The kernel's parser gives EINVAL for a bad public key. */
	if (serial < 0 && errno == EINVAL)
		return 0;
	if (serial < 0)
		return kg_keyring_add_failed(err);

	if (!keyctl_pkey_verify(serial, format_info(text, hash), digest, size,
				signature, 2 * size))
		*verdict = 0;
	else if (errno == EKEYREJECTED)
		*verdict = -EKEYREJECTED;
	else
		ret = kg_fail(err, KGOST_KERNEL,
			      "the kernel could not verify: %s",
			      kg_errno_text());
	keyctl_unlink(serial, KEY_SPEC_THREAD_KEYRING);
	return ret;
}
