// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Describes an XML document for `kgost show`. */
#include "userspace/cli/cmd/show.h"
#include "userspace/cli/options/xml.h"

int cli_show_xml(const struct cli_object *object, json_t *tree,
		 struct kgost_error *err)
{
	const int ret = cli_xml_describe(object->source, tree, err);

	/*
	 * `show` gives no verdict, so a duplicate id is a fault like any other.
	 */
	if (ret == KGOST_INVALID)
		return kgost_fail(err, KGOST_MALFORMED, "%s", err->message);
	return ret;
}
