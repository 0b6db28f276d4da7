// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What `kgost show` says of a mail. */
#include "userspace/cli/cmd/show.h"
#include "userspace/cli/frame/json.h"
#include "userspace/cli/options/smime.h"

static int describe(const struct cli_smime *smime,
		    struct kgost_smime_mail *mail, json_t *tree,
		    struct kgost_error *err)
{
	static const char *const fields[] = { "from", "to", "subject", "date",
					      NULL };
	static const char *const protections[] = {
		[KGOST_SMIME_UNPROTECTED] = "none",
		[KGOST_SMIME_SIGNED] = "signed",
		[KGOST_SMIME_ENCRYPTED] = "encrypted",
	};
	const struct kgost_cms_info *info;
	const int ret = smime->kgost_smime_describe(mail, &info, err);

	if (ret)
		return ret;
	for (const char *const *name = fields; *name; name++)
		cli_json_set_text(tree, *name,
				  smime->kgost_smime_field(mail, *name));
	cli_json_set_text(tree, "protection",
			  protections[smime->kgost_smime_protection(mail)]);
	if (info)
		cli_describe_cms(info, tree);
	return 0;
}

int cli_show_mail(const struct cli_object *object, json_t *tree,
		  struct kgost_error *err)
{
	const struct cli_smime *smime = cli_smime_import(err);
	struct kgost_smime_mail *mail;
	int ret;

	if (!smime)
		return err->code;
	ret = smime->kgost_smime_mail_read(&mail, object->source, err);
	if (ret)
		return ret;
	ret = describe(smime, mail, tree, err);
	smime->kgost_smime_mail_free(mail);
	return ret;
}
