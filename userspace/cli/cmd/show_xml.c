// SPDX-License-Identifier: GPL-2.0 OR MIT
/* `kgost show` and `kgost verify` hand XML to kgost-xml. */
#include "userspace/cli/frame/delegate.h"

static int describe(const struct cli_object *object, json_t *tree,
		    struct kgost_error *err)
{
	return cli_delegate_describe("xml", object, tree, err);
}

static int verify(const struct cli_object *object,
		  const struct kgost_trust *trust __attribute__((unused)))
{
	return cli_delegate_verify("xml", object);
}

KIND(xml) = {
	.kind = KGOST_KIND_XML,
	.describe = describe,
	.verify = verify,
};
