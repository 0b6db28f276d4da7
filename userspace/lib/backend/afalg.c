// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/backend/afalg.h"

#include <pthread.h>
#include <stdio.h>

/*
 * The kernel runs the same code as the library, and reaching it costs system
 * calls and a copy. It is faster at no size, so "auto" stays in the process.
 */
bool kg_use_afalg(void)
{
	return kgost_get_backend() == KGOST_BACKEND_KERNEL;
}

static void silence_libkcapi(void)
{
	kcapi_set_verbosity(KCAPI_LOG_NONE);
}

int kg_afalg_fail(const char *name, ssize_t result, struct kgost_error *err)
{
	errno = result < 0 ? (int)-result : EIO;
	return kg_fail(err, KGOST_KERNEL, "the kernel failed to run %s: %s",
		       name, kg_errno_text());
}

/*
 * Other drivers of these algorithms give other bytes, so kgost's is asked for by
 * its own name. The kernel's cfb template has no key meshing. gost-crypto's CFB
 * and CNT carry one message's key into the next, and its GOST R 34.11-94 differs
 * for the empty message.
 */
static bool needs_own_driver(const char *name)
{
	return !strncmp(name, "cfb(", 4) || !strncmp(name, "cnt(", 4) ||
	       !strcmp(name, "gost94") || !strcmp(name, "gosthash94");
}

int kg_afalg_check_open(struct kgost_error *err)
{
	FILE *file = fopen("/proc/sys/crypto/af_alg_restrict", "re");
	const int level = file ? fgetc(file) : '0';

	if (file)
		fclose(file);
	if (level == '0' || level == EOF)
		return 0;
	kgost_fail(
		err, KGOST_KERNEL,
		"the sysctl crypto.af_alg_restrict is %c, which closes AF_ALG to GOST; 0 would expose all of the kernel's algorithms to every local user",
		level);
	return kg_advise(err, KGOST_REMEDY_USE_BUILTIN, KGOST_KERNEL);
}

static int no_driver(const char *name, struct kgost_error *err)
{
	char other[KG_DRIVER_SIZE];

	if (needs_own_driver(name) && kg_crypto_driver(name, other))
		kgost_fail(err, KGOST_KERNEL,
			   "the kernel's %s is %s, which can give other bytes",
			   name, other);
	else
		kgost_fail(err, KGOST_KERNEL, "the kernel has no %s", name);
	return kg_advise(err, KGOST_REMEDY_INSTALL_MODULES, KGOST_KERNEL);
}

int kg_afalg_open(struct kcapi_handle **handle,
		  int (*init)(struct kcapi_handle **, const char *, u32),
		  const char *name, struct kgost_error *err)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	char own[KG_DRIVER_SIZE];
	int ret;

	pthread_once(&once, silence_libkcapi);
	kg_own_driver(name, own);
	ret = init(handle, needs_own_driver(name) ? own : name, 0);
	if (ret)
		*handle = NULL;
	if ((ret == -ENOENT || ret == -EAFNOSUPPORT) &&
	    kg_afalg_check_open(err))
		return KGOST_KERNEL;
	switch (-ret) {
	case 0:
		return 0;
	case EAFNOSUPPORT:
	case EPERM:
	case EACCES:
		ret = kg_fail(err, KGOST_KERNEL,
			      "this kernel offers no AF_ALG");
		return kg_advise(err, KGOST_REMEDY_USE_BUILTIN, ret);
	case EPROTONOSUPPORT:
		ret = kg_fail(err, KGOST_KERNEL,
			      "libkcapi needs the kernel's crypto_user");
		return kg_advise(err, KGOST_REMEDY_LOAD_CRYPTO_USER, ret);
	case ENOENT:
		return no_driver(name, err);
	default:
		return kg_afalg_fail(name, ret, err);
	}
}

const char *kg_driver_name(const char *name, bool in_kernel)
{
	static _Thread_local char driver[KG_DRIVER_SIZE];

	if (!in_kernel)
		snprintf(driver, sizeof(driver), "builtin-%s",
			 kgost_get_simd());
	else if (needs_own_driver(name))
		kg_own_driver(name, driver);
	else if (!kg_crypto_driver(name, driver))
		snprintf(driver, sizeof(driver), "kernel-%s", name);
	return driver;
}
