// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <inttypes.h>
#include <kgost/keyring.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/integrity.h"
#include "userspace/cli/options/key.h"

struct key_file {
	const char *ring;
	const char *name;
	const char *path;
	struct kgost_key *key; /* NULL if the file has only certificates */
	struct kgost_certs certs;
	struct kgost_buf *added; /* the serial numbers of this run's keys */
};

struct namesake {
	const char *name;
	int32_t serial; /* 0 if there is none */
};

static int find_namesake(const struct kgost_keyring_entry *entry, void *context,
			 struct kgost_error *err __attribute__((unused)))
{
	struct namesake *n = context;

	if (!strcmp(entry->name, n->name))
		n->serial = entry->serial;
	return 0;
}

/*
 * A new key displaces one of the same name. That is how to replace an old key, but
 * it is a mistake if this run has added both. Sets @old to the one that will go.
 */
static int check_name(const struct key_file *file, const char *name,
		      int32_t *old, struct kgost_error *err)
{
	struct namesake n = { name, 0 };

	/* The keyring may not exist yet. Adding to it reports any other fault. */
	kgost_keyring_list(file->ring, find_namesake, &n, NULL);
	*old = n.serial;
	for (size_t at = 0; at < file->added->len; at += sizeof(*old))
		if (!memcmp(file->added->data + at, old, sizeof(*old)))
			return kgost_fail(
				err, KGOST_ARGUMENT,
				"it would displace the key '%s', which was just added; add it separately, with --name",
				name);
	return 0;
}

static int record(const struct key_file *file, int32_t serial, int32_t old,
		  struct kgost_error *err)
{
	cli_line("%" PRId32, serial);
	if (old)
		cli_note("%s: warning: this replaces the key %" PRId32
			 ", which had the same name",
			 file->path, old);
	return kgost_buf_append(file->added, &serial, sizeof(serial), err);
}

static int add_key(const struct key_file *file, struct kgost_error *err)
{
	const char *base = basename(file->path), *dot = strrchr(base, '.');
	char *stem = strndup(base, dot ? (size_t)(dot - base) : strlen(base));
	const struct kgost_cert *cert = NULL;
	int32_t serial, old;
	int ret;

	if (!stem)
		return kgost_fail(err, KGOST_MEMORY, "out of memory");
	for (size_t i = 0; !cert && i < file->certs.count; i++)
		if (kgost_cert_has_key(file->certs.cert[i], file->key))
			cert = file->certs.cert[i];
	ret = check_name(file, file->name ?: stem, &old, err);
	if (!ret)
		ret = kgost_keyring_add_key(file->ring, file->name ?: stem,
					    file->key, cert, &serial, err);
	if (!ret)
		ret = record(file, serial, old, err);
	free(stem);
	return ret;
}

/*
 * The kernel puts the key identifier in the name of a certificate that it can
 * parse. The key of an older one is added under the certificate's label.
 */
static const char *name_of(const struct kgost_cert *cert)
{
	struct kgost_key *key;
	bool old;

	if (kgost_cert_key(&key, cert, NULL, NULL, NULL))
		return NULL;
	old = kgost_key_generation(key) != KGOST_GENERATION_2012;
	kgost_key_free(key);
	return old ? kgost_cert_label(cert) : NULL;
}

static int add_cert(const struct key_file *file, const struct kgost_cert *cert,
		    struct kgost_error *err)
{
	const char *name = file->name ?: name_of(cert);
	int32_t serial, old = 0;
	int ret = name ? check_name(file, name, &old, err) : 0;

	if (!ret)
		ret = kgost_keyring_add_cert(file->ring, file->name ?: "", cert,
					     &serial, err);
	if (ret)
		return ret;
	return record(file, serial, old, err);
}

static int add_certs(const struct key_file *file, struct kgost_error *err)
{
	int ret = 0;

	if (file->name && file->certs.count > 1)
		return kgost_fail(
			err, KGOST_ARGUMENT,
			"--name is for one certificate, and this has %zu",
			file->certs.count);
	for (size_t i = 0; !ret && i < file->certs.count; i++)
		ret = add_cert(file, file->certs.cert[i], err);
	return ret;
}

static int add(const struct cli_args *args, const char *path,
	       struct kgost_buf *added)
{
	struct key_file file = {
		.ring = cli_value(args, "keyring") ?: "@u",
		.name = cli_value(args, "name"),
		.path = path,
		.added = added,
	};
	struct kgost_objects certs = { 0 };
	struct cli_key_password password;
	struct kgost_error err;
	int ret;

	ret = kgost_credentials_load(
		&file.key, path, cli_key_password_init(&password, args, path),
		&certs, &err);
	if (!ret)
		ret = cli_parse_certs(&certs, &file.certs, &err);
	if (!ret)
		ret = file.key ? add_key(&file, &err) : add_certs(&file, &err);
	kgost_objects_free(&certs);
	kgost_certs_free(&file.certs);
	kgost_key_free(file.key);
	return cli_result(path, ret, &err);
}

static int run(const struct cli_args *args)
{
	const char *ring = cli_value(args, "keyring");
	const bool seal = cli_flag(args, "seal");
	struct kgost_buf added = { 0 };
	int status = EXIT_DONE;
	struct kgost_error err;

	if (seal && (!ring || *ring == '@'))
		return cli_usage(
			args,
			"--seal needs --keyring, with a keyring's own name");
	if (cli_value(args, "name") && args->operands > 1)
		return cli_usage(args, "--name takes one file");
	for (size_t i = 0; i < args->operands; i++)
		status = cli_worst(status, add(args, args->operand[i], &added));
	kgost_buf_free(&added);
	if (ring && !strcmp(ring, "ima"))
		cli_warn_of_other_ima_keys();
	if (!status && seal && kgost_keyring_seal(ring, &err))
		status = cli_fail(NULL, &err);
	return status;
}

COMMAND(keyring_add) = {
	.name = "keyring add",
	.summary = "load keys or certificates into the kernel",
	.operands = "FILE...",
	.details =
		"Prints the serial number of each. A private key then signs as\n"
		"--key keyring:NAME, and can never be read back. The keyring \"ima\" is the one\n"
		"that IMA searches. A keyring that does not exist is made.",
	.options = OPTIONS(
		{ "keyring", "RING",
		  .help = "@u (the default), @s, ima, or a keyring's name or number" },
		{ "name", "NAME",
		  .help = "for a key, the default is the file's name less its suffix" },
		{ "seal",
		  .help = "then close the keyring to changes, until reboot" },
		OPT_PASSWORD),
	.example = "kgost keyring add --keyring ima ima.crt\n"
		   "kgost keyring add --name signer my.key",
	.run = run,
};
