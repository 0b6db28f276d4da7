// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The table of optional parts, and loading them on demand. */
#include "userspace/lib/base/part.h"

#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/auxv.h>
#include <unistd.h>

#include "userspace/lib/base/error.h"

static const struct {
	const char *subject;
	const char *library;
	const char *package;
	const char *build_option;
} parts[] = {
	[KGOST_PART_XML] = { "XML", "libkgost-xml.so.0", "libkgost-xml0",
			     "WITH_XML" },
	[KGOST_PART_SMIME] = { "mail", "libkgost-smime.so.0", "libkgost-smime0",
			       "WITH_SMIME" },
	[KGOST_PART_ARCHIVE] = { "packages and tar files",
				 "libkgost-archive.so.0", "libkgost-archive0",
				 "WITH_ARCHIVE" },
};

static const struct kg_part *_Atomic registered[ARRAY_SIZE(parts)];
static const char *const *first_directories;

/* The lock guards the handles. A part registers while it is held. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *handles[ARRAY_SIZE(parts)];

void kg_part_register(const struct kg_part *part)
{
	if ((size_t)part->id < ARRAY_SIZE(parts))
		registered[part->id] = part;
}

void kgost_part_set_directories(const char *const *directories)
{
	first_directories = directories;
}

static bool is_in(const char *directory, size_t len, const char *library,
		  char path[PATH_MAX])
{
	return snprintf(path, PATH_MAX, "%.*s/%s", (int)len, directory,
			library) < PATH_MAX &&
	       !access(path, F_OK);
}

/*
 * The path of the shared libkgost, or NULL if this code is in the program itself.
 * A program may lie in a directory that others can write to. A relative path is
 * of no use either, as the working directory may have changed.
 */
static const char *own_library(void)
{
	Dl_info own, program;

	if (!dladdr(parts, &own) || own.dli_fname[0] != '/')
		return NULL;
	/* NOLINTNEXTLINE(performance-no-int-to-ptr) */
	if (!dladdr((const void *)getauxval(AT_PHDR), &program) ||
	    program.dli_fbase == own.dli_fbase)
		return NULL;
	return own.dli_fname;
}

/* Gives the name to open. A bare one leaves the search to the dynamic linker. */
static const char *locate(const char *library, char path[PATH_MAX])
{
	const char *own = own_library();

	for (const char *const *dir = first_directories; dir && *dir; dir++)
		if (is_in(*dir, strlen(*dir), library, path))
			return path;
	if (own && is_in(own, strrchr(own, '/') - own, library, path))
		return path;
	return library;
}

static int missing(enum kgost_part id, const char *cause,
		   struct kgost_error *err)
{
	return kg_classify(
		err, KGOST_FAILURE_MISSING_PART,
		kg_fail(err, KGOST_UNSUPPORTED,
			"support for %s is missing (%s); install the package %s, or build kgost with %s=yes",
			parts[id].subject, cause, parts[id].package,
			parts[id].build_option));
}

static int open_library(enum kgost_part id, struct kgost_error *err)
{
	char path[PATH_MAX];
	int ret = 0;

	pthread_mutex_lock(&lock);
	if (!handles[id])
		handles[id] = dlopen(locate(parts[id].library, path), RTLD_NOW);
	if (!handles[id])
		ret = missing(id, dlerror(), err);
	pthread_mutex_unlock(&lock);
	return ret;
}

int kgost_part_load(enum kgost_part part, struct kgost_error *err)
{
	int ret;

	if ((size_t)part >= ARRAY_SIZE(parts))
		return kg_fail(err, KGOST_ARGUMENT, "there is no part %d",
			       part);
	ret = registered[part] ? 0 : open_library(part, err);
	if (ret)
		return ret;
	/* The shared part has then registered with another copy of libkgost. */
	if (!registered[part])
		return missing(
			part,
			"this program is linked with the static libkgost, and not with the part",
			err);
	if (strcmp(registered[part]->version, KGOST_VERSION_STRING))
		return missing(part, "the part is of another release", err);
	return 0;
}

int kg_part_operations(enum kgost_part id, const void **operations,
		       struct kgost_error *err)
{
	const int ret = kgost_part_load(id, err);

	*operations = ret ? NULL : registered[id]->operations;
	return ret;
}

int kgost_part_function(enum kgost_part part, const char *name, void **function,
			struct kgost_error *err)
{
	const int ret = kgost_part_load(part, err);

	*function = NULL;
	if (ret)
		return ret;
	/* A part that the program is linked with has no handle. */
	pthread_mutex_lock(&lock);
	*function = dlsym(handles[part] ?: RTLD_DEFAULT, name);
	pthread_mutex_unlock(&lock);
	if (!*function)
		return kg_fail(err, KGOST_UNSUPPORTED, "%s has no function %s",
			       parts[part].library, name);
	return 0;
}
