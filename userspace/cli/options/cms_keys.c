// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_keys.h"

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/key.h"
#include "userspace/cli/options/secret.h"
#include "userspace/cli/options/signer.h"

int cli_cms_keys_load(const struct cli_args *args, struct cli_cms_keys *k)
{
	struct kgost_objects enclosed = { 0 };
	struct kgost_error err;
	int status;

	*k = (struct cli_cms_keys){ .keys.certs = &k->certs };
	if (cli_has_secret(args)) {
		if (cli_secret(args, &k->secret, &err))
			return cli_trouble(NULL, &err);
		k->keys.secret = &k->secret;
	}
	if (!cli_flag(args, "key"))
		return 0;
	status = cli_key(args, &k->key, &enclosed);
	k->keys.key = k->key;
	if (!status && cli_parse_certs(&enclosed, &k->certs, &err))
		status = cli_trouble(cli_value(args, "key"), &err);
	kgost_objects_free(&enclosed);
	if (status)
		return status;
	return cli_certs(args, "cert", &k->certs);
}

void cli_cms_keys_free(struct cli_cms_keys *k)
{
	kgost_key_free(k->key);
	kgost_certs_free(&k->certs);
	kgost_buf_free(&k->secret);
}
