// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The version and the configuration of a kernel that is not running. */
#include <stdio.h>
#include <stdlib.h>

#include "userspace/lib/boot/kconfig.h"

unsigned int kg_kconfig_version(const char *release)
{
	char *end;
	const unsigned long major = strtoul(release, &end, 10);
	const unsigned long minor = *end == '.' ? strtoul(end + 1, NULL, 10) :
						  1000;

	return major < 1000 && minor < 1000 ? KG_LINUX(major, minor) : 0;
}

bool kg_kconfig_set(const struct kg_kconfig *kernel, const char *option)
{
	const char *at = kernel->text;
	char key[80];
	const int len = snprintf(key, sizeof(key), "CONFIG_%s=", option);

	for (; at && (at = strstr(at, key)); at += len)
		if (at == kernel->text || at[-1] == '\n')
			return at[len] == 'y' || at[len] == 'm';
	return false;
}

bool kg_kconfig_unset(const struct kg_kconfig *kernel, const char *option)
{
	return kernel->text && !kg_kconfig_set(kernel, option);
}

bool kg_kconfig_before(const struct kg_kconfig *kernel, unsigned int version)
{
	return kernel->version && kernel->version < version;
}
