// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/key.h"

#include <stdio.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/password.h"

static int get_password(const void *context, struct kgost_buf *password,
			struct kgost_error *err)
{
	const struct cli_key_password *p = context;
	char prompt[256];

	snprintf(prompt, sizeof(prompt), "Password for %.200s", p->file);
	return cli_password(p->args, "pass", prompt, false, password, err);
}

const struct kgost_password *cli_key_password_init(struct cli_key_password *p,
						   const struct cli_args *args,
						   const char *file)
{
	*p = (struct cli_key_password){
		.password = { .get = get_password, .context = p },
		.args = args,
		.file = file,
	};
	return &p->password;
}

int cli_parse_certs(const struct kgost_objects *objects,
		    struct kgost_certs *certs, struct kgost_error *err)
{
	int ret = 0;

	for (size_t i = 0; !ret && i < objects->count; i++) {
		const struct kgost_buf *ber = &objects->object[i].ber;

		ret = kgost_certs_parse(certs, ber->data, ber->len, err);
	}
	return ret;
}

int cli_key_load(const struct cli_args *args, const char *name,
		 struct kgost_key **key, struct kgost_objects *certs)
{
	struct cli_key_password password;
	struct kgost_error err;

	cli_key_password_init(&password, args, name);
	if (kgost_key_load(key, name, &password.password, certs, &err))
		return cli_trouble(name, &err);
	return 0;
}

int cli_key(const struct cli_args *args, struct kgost_key **key,
	    struct kgost_objects *certs)
{
	const char *name = cli_value(args, "key");
	const int status = cli_key_load(args, name, key, certs);

	if (status || kgost_key_is_private(*key))
		return status;
	kgost_key_free(*key);
	*key = NULL;
	cli_note("%s: this is a public key; give the private one", name);
	return EXIT_TROUBLE;
}

int cli_allow_key(const struct cli_args *args, const char *file,
		  const struct kgost_key *key)
{
	const bool is_2012 = kgost_key_generation(key) == KGOST_GENERATION_2012;

	if (!kgost_key_is_legacy(key) || cli_flag(args, "legacy"))
		return 0;
	cli_note("%s%s%s is %s; add --legacy to use it anyway", file ?: "",
		 file ? ": " : "",
		 is_2012 ? kgost_key_curve(key) : kgost_key_algorithm(key),
		 is_2012 ? "a test curve" : "withdrawn");
	return EXIT_TROUBLE;
}
