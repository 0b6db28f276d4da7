/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Including this gives a module the parameter "pinned". Once it is set, the
 * module cannot be unloaded until the next boot.
 *
 * IMA holds a driver only while it appraises a file. If the driver were
 * unloaded, no signed program could start, and that includes modprobe.
 */
#ifndef KG_PIN_H
#define KG_PIN_H

#include <linux/module.h>

static bool pinned;

/* The kernel holds the module's parameter lock around this. */
static int set_pinned(const char *value, const struct kernel_param *param)
{
	const bool was_pinned = pinned;
	const int ret = param_set_bool_enable_only(value, param);

	if (pinned && !was_pinned)
		__module_get(THIS_MODULE);
	return ret;
}

static const struct kernel_param_ops pinned_ops = {
	.flags = KERNEL_PARAM_OPS_FL_NOARG,
	.set = set_pinned,
	.get = param_get_bool,
};
module_param_cb(pinned, &pinned_ops, &pinned, 0644);
MODULE_PARM_DESC(pinned, "Refuse to be unloaded; this cannot be undone");

#endif
