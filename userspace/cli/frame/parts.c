// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/parts.h"

#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

/* The build defines LIBDIR_FROM_BINDIR, which is usually "../lib". */
#include "gen/libdir.h"

/*
 * The parts are beside the program in a build tree, and in the library directory
 * of an installation, wherever that has been moved. A run path would do the same,
 * but would slow the start of every command.
 */
void cli_locate_parts(void)
{
	static char self[PATH_MAX],
		libdir[PATH_MAX + sizeof(LIBDIR_FROM_BINDIR)];
	static const char *directories[3];

	if (directories[0])
		return;
	/* Anyone can link a set-user-ID program into a directory of their own. */
	if (getauxval(AT_SECURE) ||
	    readlink("/proc/self/exe", self, sizeof(self) - 1) <= 0)
		return;
	directories[0] = dirname(self);
	snprintf(libdir, sizeof(libdir), "%s/" LIBDIR_FROM_BINDIR,
		 directories[0]);
	directories[1] = libdir;
	kgost_part_set_directories(directories);
}

int cli_import_part(enum kgost_part part, const struct cli_import *imports,
		    struct kgost_error *err)
{
	cli_locate_parts();
	for (; imports->name; imports++) {
		void *function;
		const int ret = kgost_part_function(part, imports->name,
						    &function, err);

		if (ret)
			return ret;
		memcpy(imports->pointer, &function, sizeof(function));
	}
	return 0;
}
