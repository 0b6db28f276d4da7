/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The version and the configuration of a kernel that is not running. */
#ifndef KG_BOOT_KCONFIG_H
#define KG_BOOT_KCONFIG_H

#include "userspace/lib/base/error.h"

#define KG_LINUX(major, minor) ((major)*1000U + (minor))

struct kg_kconfig {
	unsigned int version; /* a KG_LINUX(), or 0 if it is not known */
	const char *text; /* that of .config, or NULL if it is not known */
};

/* Returns the KG_LINUX() at the start of @release, or 0. */
unsigned int kg_kconfig_version(const char *release);

/*
 * @option has no "CONFIG_". These three say what is known, so each returns false
 * when it is not. An option is set if it is built in or is a module.
 */
bool kg_kconfig_set(const struct kg_kconfig *kernel, const char *option);
bool kg_kconfig_unset(const struct kg_kconfig *kernel, const char *option);
bool kg_kconfig_before(const struct kg_kconfig *kernel, unsigned int version);

#endif
