// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The settings of the whole process: the backend and the SIMD level. */
#include "userspace/lib/base/settings.h"

#include <stdlib.h>

#include "kmod/core/simd.h"
#include "userspace/lib/base/error.h"

static enum kgost_backend process_backend;
static _Thread_local int thread_backend = KG_PROCESS_BACKEND;

const char *kgost_version(void)
{
	return KGOST_VERSION_STRING;
}

int kgost_set_backend(const char *name, struct kgost_error *err)
{
	static const char *const names[] = {
		[KGOST_BACKEND_AUTO] = "auto",
		[KGOST_BACKEND_KERNEL] = "kernel",
		[KGOST_BACKEND_BUILTIN] = "builtin",
	};
	const char *from = name ? "" : " in KGOST_BACKEND";

	if (!name)
		name = secure_getenv("KGOST_BACKEND");
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (!name || !*name || !strcmp(name, names[i])) {
			process_backend = i;
			return 0;
		}
	}
	return kg_fail(err, KGOST_ARGUMENT,
		       "unknown backend '%s'%s; use auto, kernel or builtin",
		       name, from);
}

int kgost_set_simd(const char *name, struct kgost_error *err)
{
	const char *from = name ? "" : " in KGOST_SIMD";

	if (!name)
		name = secure_getenv("KGOST_SIMD");
	switch (kg_simd_select(name)) {
	case 0:
		return 0;
	case -ENODEV:
		return kg_fail(err, KGOST_UNSUPPORTED,
			       "this CPU cannot run the path '%s'%s; use auto",
			       name, from);
	default:
		return kg_fail(
			err, KGOST_ARGUMENT,
			"unknown path '%s'%s; use auto, portable, avx2 or avx512",
			name, from);
	}
}

enum kgost_backend kgost_get_backend(void)
{
	if (thread_backend != KG_PROCESS_BACKEND)
		return thread_backend;
	return process_backend;
}

int kg_swap_thread_backend(int backend)
{
	const int previous = thread_backend;

	thread_backend = backend;
	return previous;
}

const char *kgost_get_simd(void)
{
	return kg_simd_name(kg_simd_level());
}

__attribute__((constructor)) static void read_environment(void)
{
	kgost_set_backend(NULL, NULL);
	if (kgost_set_simd(NULL, NULL))
		kgost_set_simd("auto", NULL);
}
