// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/trust.h"

#include <string.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/frame/parts.h"
#include "userspace/cli/frame/print.h"

static int load_public_key(struct kgost_verifier *verifier, const char *path,
			   struct kgost_error *err)
{
	struct kgost_key *key;
	int ret = kgost_key_load(&key, path, NULL, NULL, err);

	if (ret)
		return ret;
	ret = kgost_verifier_add_public_key(verifier, key, err);
	kgost_key_free(key);
	return ret;
}

/* The options whose values are each handed to the verifier. */
static const struct {
	const char *option;
	int (*add)(struct kgost_verifier *verifier, const char *value,
		   struct kgost_error *err);
} lists[] = {
	{ "public-key", load_public_key },
	{ "trust", kgost_verifier_load_anchors },
	{ "cert", kgost_verifier_load_certs },
	{ "crl", kgost_verifier_load_crls },
	{ "content", kgost_verifier_add_content },
	{ "id", kgost_verifier_add_id },
};

static int add_lists(const struct cli_args *args,
		     struct kgost_verifier *verifier)
{
	struct kgost_error err;

	if (!cli_flag(args, "trust") &&
	    kgost_verifier_load_anchors(verifier, NULL, &err))
		return cli_fail(KGOST_DEFAULT_ANCHORS, &err);
	for (size_t i = 0; i < sizeof(lists) / sizeof(*lists); i++) {
		const char *const *value = cli_values(args, lists[i].option);

		for (; *value; value++)
			if (lists[i].add(verifier, *value, &err))
				return cli_fail(*value, &err);
	}
	return 0;
}

/*
 * With --trust, the certificates in IMA's directory are only looked among, so that
 * a trusted CA finds its signers there. A fault in the directory can only make
 * fewer files good, so it does not stop the command.
 */
static void add_ima_certs(const struct cli_args *args, enum kgost_format format,
			  struct kgost_verifier *verifier)
{
	const bool trusted = !cli_flag(args, "trust");
	struct cli_sentence sentence;
	struct kgost_error err;

	if (!kgost_verifier_load_ima_certs(verifier, NULL, trusted, &err))
		return;
	if ((trusted && format == KGOST_FORMAT_IMA) ||
	    cli_flag(args, "verbose"))
		cli_note("warning: %s: %s", KGOST_DEFAULT_IMA_CERTS,
			 cli_explain(&err, &sentence));
}

static int set_time(const struct cli_args *args,
		    struct kgost_verifier *verifier)
{
	const char *at = cli_value(args, "at");
	int64_t time = KGOST_TIME_ANY;

	if (!at)
		return 0;
	if (strcmp(at, "any") && cli_time(args, "at", &time))
		return EXIT_TROUBLE;
	kgost_verifier_set_time(verifier, time);
	return 0;
}

struct kgost_verifier *cli_verifier(const struct cli_args *args,
				    enum kgost_format format)
{
	struct kgost_verifier *verifier;
	struct kgost_error err;

	if (kgost_verifier_new(&verifier, &err)) {
		cli_fail(NULL, &err);
		return NULL;
	}
	cli_locate_parts();
	kgost_verifier_set_format(verifier, format);
	kgost_verifier_set_no_chain(verifier, cli_flag(args, "no-chain"));
	/* The default anchors are for signatures, and not for a MAC's sender. */
	kgost_verifier_set_rule(verifier, KGOST_RULE_TRUSTED_SENDER,
				cli_flag(args, "trust"));
	if (format == KGOST_FORMAT_IMA || format == KGOST_FORMAT_ANY)
		add_ima_certs(args, format, verifier);
	if (!set_time(args, verifier) && !add_lists(args, verifier))
		return verifier;
	kgost_verifier_free(verifier);
	return NULL;
}
