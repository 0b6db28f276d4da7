// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <inttypes.h>
#include <kgost/keyring.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/options/key.h"
#include "userspace/cli/frame/print.h"

struct request {
	const char *ring;
	const char *name;
	const char *path;
	struct kgost_key *key; /* NULL if the file has only certificates */
	struct kgost_certs certs;
};

static int add_key(const struct request *r, struct kgost_error *err)
{
	const char *base = basename(r->path), *dot = strrchr(base, '.');
	char *stem = strndup(base, dot ? (size_t)(dot - base) : strlen(base));
	const struct kgost_cert *cert = NULL;
	int32_t serial;
	size_t i;
	int ret;

	if (!stem)
		return kgost_fail(err, KGOST_MEMORY, "out of memory");
	for (i = 0; !cert && i < r->certs.count; i++)
		if (kgost_cert_has_key(r->certs.cert[i], r->key))
			cert = r->certs.cert[i];
	ret = kgost_keyring_add_key(r->ring, r->name ?: stem, r->key, cert,
				    &serial, err);
	if (!ret)
		cli_line("%" PRId32, serial);
	free(stem);
	return ret;
}

static int add_certs(const struct request *r, struct kgost_error *err)
{
	int32_t serial;
	int ret = 0;
	size_t i;

	if (r->name && r->certs.count > 1)
		return kgost_fail(
			err, KGOST_ARGUMENT,
			"--name is for one certificate, and this has %zu",
			r->certs.count);
	for (i = 0; !ret && i < r->certs.count; i++) {
		ret = kgost_keyring_add_cert(r->ring, r->name ?: "",
					     r->certs.cert[i], &serial, err);
		if (!ret)
			cli_line("%" PRId32, serial);
	}
	return ret;
}

static int add(const struct cli_args *args, const char *path)
{
	struct request r = { .ring = cli_value(args, "keyring") ?: "@u",
			     .name = cli_value(args, "name"),
			     .path = path };
	struct kgost_objects certs = { 0 };
	struct cli_key_password password;
	struct kgost_error err;
	size_t i;
	int ret;

	ret = kgost_credentials_load(
		&r.key, path, cli_key_password_init(&password, args, path),
		&certs, &err);
	for (i = 0; !ret && i < certs.count; i++)
		ret = kgost_certs_parse(&r.certs, certs.object[i].ber.data,
					certs.object[i].ber.len, &err);
	if (!ret)
		ret = r.key ? add_key(&r, &err) : add_certs(&r, &err);
	kgost_objects_free(&certs);
	kgost_certs_free(&r.certs);
	kgost_key_free(r.key);
	return cli_result(path, ret, &err);
}

static int run(const struct cli_args *args)
{
	const char *ring = cli_value(args, "keyring");
	const bool seal = cli_flag(args, "seal");
	int status = EXIT_DONE;
	struct kgost_error err;
	size_t i;

	if (seal && (!ring || *ring == '@'))
		return cli_usage(
			args,
			"--seal needs --keyring, with a keyring's own name");
	if (cli_value(args, "name") && args->operands > 1)
		return cli_usage(args, "--name takes one file");
	for (i = 0; i < args->operands; i++)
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
