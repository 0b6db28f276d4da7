// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/keyfile.h"

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/output.h"
#include "userspace/cli/options/password.h"

/* RFC 9337, 5.1.1 sets this minimum. */
#define MIN_ITERATIONS 1000

static int encrypt_key(const struct cli_args *args, const char *prefix,
		       const struct kgost_key *key,
		       const struct kgost_buf *certs, uint32_t iterations,
		       struct kgost_buf *der, struct kgost_error *err)
{
	struct kgost_buf password = { 0 };
	const struct kgost_protection protection = {
		.password = &password,
		.cipher = cli_value(args, "cipher"),
		.iterations = iterations,
	};
	int ret = cli_password(args, prefix, "New password", true, &password,
			       err);

	if (!ret && certs)
		ret = kgost_key_write_pkcs12(key, certs,
					     cli_value(args, "name"),
					     &protection, der, err);
	else if (!ret)
		ret = kgost_key_write_encrypted(key, &protection, der, err);
	kgost_buf_free(&password);
	return ret;
}

int cli_write_key(const struct cli_args *args, const char *prefix,
		  const struct kgost_key *key, const struct kgost_buf *certs)
{
	const char *label = "PRIVATE KEY";
	struct kgost_buf der = { 0 };
	uint64_t iterations = 0;
	struct kgost_error err;
	int ret, status;

	if (cli_number(args, "iterations", MIN_ITERATIONS,
		       KGOST_ITERATION_LIMIT, &iterations))
		return EXIT_TROUBLE;
	if (certs || iterations || cli_flag(args, "encrypt") ||
	    cli_value(args, "cipher") || cli_has_password(args, prefix)) {
		label = "ENCRYPTED PRIVATE KEY";
		ret = encrypt_key(args, prefix, key, certs, iterations, &der,
				  &err);
	} else {
		ret = kgost_key_write_private(key, &der, &err);
	}
	if (certs || cli_flag(args, "der"))
		label = NULL;
	if (ret)
		status = cli_fail(NULL, &err);
	else
		status = cli_write_object(args, label, &der,
					  KGOST_OUTPUT_PRIVATE);
	kgost_buf_free(&der);
	return status;
}
