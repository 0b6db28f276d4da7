// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <inttypes.h>
#include <kgost/keyring.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/key.h"

struct key_file {
	const char *ring;
	const char *name;
	const char *path;
	struct kgost_key *key; /* NULL if the file has only certificates */
	struct kgost_certs certs;
};

static int add_key(const struct key_file *file, struct kgost_error *err)
{
	const char *base = basename(file->path), *dot = strrchr(base, '.');
	char *stem = strndup(base, dot ? (size_t)(dot - base) : strlen(base));
	const struct kgost_cert *cert = NULL;
	int32_t serial;
	int ret;

	if (!stem)
		return kgost_fail(err, KGOST_MEMORY, "out of memory");
	for (size_t i = 0; !cert && i < file->certs.count; i++)
		if (kgost_cert_has_key(file->certs.cert[i], file->key))
			cert = file->certs.cert[i];
	ret = kgost_keyring_add_key(file->ring, file->name ?: stem, file->key,
				    cert, &serial, err);
	if (!ret)
		cli_line("%" PRId32, serial);
	free(stem);
	return ret;
}

static int add_certs(const struct key_file *file, struct kgost_error *err)
{
	int32_t serial;
	int ret = 0;

	if (file->name && file->certs.count > 1)
		return kgost_fail(
			err, KGOST_ARGUMENT,
			"--name is for one certificate, and this has %zu",
			file->certs.count);
	for (size_t i = 0; !ret && i < file->certs.count; i++) {
		ret = kgost_keyring_add_cert(file->ring, file->name ?: "",
					     file->certs.cert[i], &serial, err);
		if (!ret)
			cli_line("%" PRId32, serial);
	}
	return ret;
}

static int add(const struct cli_args *args, const char *path)
{
	struct key_file file = {
		.ring = cli_value(args, "keyring") ?: "@u",
		.name = cli_value(args, "name"),
		.path = path,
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
	int status = EXIT_DONE;
	struct kgost_error err;

	if (seal && (!ring || *ring == '@'))
		return cli_usage(
			args,
			"--seal needs --keyring, with a keyring's own name");
	if (cli_value(args, "name") && args->operands > 1)
		return cli_usage(args, "--name takes one file");
	for (size_t i = 0; i < args->operands; i++)
		status = cli_worst(status, add(args, args->operand[i]));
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
