// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reporting what the checks of a system find. */
#include <stdarg.h>
#include <stdio.h>

#include "userspace/lib/boot/check.h"

void kg_boot_report(struct kg_boot *boot, const char *check, const char *next,
		    const char *format, ...)
{
	char state[PATH_MAX];
	const struct kgost_finding finding = { check, state, next };
	va_list args;

	va_start(args, format);
	vsnprintf(state, sizeof(state), format, args);
	va_end(args);
	boot->faults += !!next;
	if (boot->report)
		boot->report(&finding, boot->context);
}
