// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_options.h"

#include "userspace/cli/frame/print.h"

unsigned int cli_cms_flags(const struct cli_args *args)
{
	static const struct {
		const char *option;
		unsigned int flag;
	} flags[] = {
		{ "detached", KGOST_CMS_DETACHED },
		{ "no-attributes", KGOST_CMS_NO_ATTRIBUTES },
		{ "no-certs", KGOST_CMS_NO_CERTS },
		{ "key-id", KGOST_CMS_KEY_ID },
		{ "key-agreement", KGOST_CMS_KEY_AGREEMENT },
	};
	unsigned int result = 0;

	for (size_t i = 0; i < sizeof(flags) / sizeof(*flags); i++)
		if (cli_flag(args, flags[i].option))
			result |= flags[i].flag;
	return result;
}

int cli_cms_hash(const struct cli_args *args, enum kgost_hash_id *hash)
{
	const char *name = cli_value(args, "algorithm");
	struct kgost_error err;

	if (name && kgost_hash_find(name, hash, &err))
		return cli_trouble(NULL, &err);
	return 0;
}
