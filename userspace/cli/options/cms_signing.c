// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_signing.h"

#include <kgost/text.h>
#include <time.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/cms_options.h"
#include "userspace/cli/options/key.h"
#include "userspace/cli/options/signer.h"

int cli_cms_signing_load(const struct cli_args *args,
			 enum kgost_purpose purpose, struct cli_cms_signing *s)
{
	const char *when = cli_value(args, "time");
	struct kgost_error err;
	int status;

	*s = (struct cli_cms_signing){
		.how.signer = &s->signer,
		.how.signers = 1,
		.how.flags = cli_cms_flags(args),
		.how.crls = &s->crls,
	};
	if (when && kgost_time_parse(when, &s->how.time, &err))
		return cli_trouble("--time", &err);
	for (const char *const *path = cli_values(args, "crl"); *path; path++)
		if (kgost_crls_load(&s->crls, *path, &err))
			return cli_trouble(*path, &err);
	status = cli_signer_load(args, true, &s->loaded);
	if (status)
		return status;
	s->signer = (struct kgost_cms_signer){ s->loaded.key, s->loaded.cert };
	if (!(s->how.flags & KGOST_CMS_NO_CERTS))
		s->how.certs = &s->loaded.chain;
	status = cli_allow_key(args, cli_value(args, "key"), s->signer.key);
	if (!status)
		cli_warn_if_unsuitable(s->signer.cert, purpose,
				       s->how.time ?: time(NULL));
	return status;
}

void cli_cms_signing_free(struct cli_cms_signing *s)
{
	cli_signer_free(&s->loaded);
	kgost_crls_free(&s->crls);
}
