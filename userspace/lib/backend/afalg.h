/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What hashes and ciphers share when they go through AF_ALG. */
#ifndef KG_AFALG_H
#define KG_AFALG_H

#include <kcapi.h>

#include "userspace/lib/backend/drivers.h"
#include "userspace/lib/base/error.h"

/* Returns whether hashes and ciphers go through the kernel. */
bool kg_use_afalg(void);

/*
 * Fails if the sysctl of Linux 7.3 closes AF_ALG to our names. The sysctl exists
 * only once some process has asked for an AF_ALG socket.
 */
int kg_afalg_check_open(struct kgost_error *err);

/* @init is kcapi_md_init or kcapi_cipher_init. */
int kg_afalg_open(struct kcapi_handle **handle,
		  int (*init)(struct kcapi_handle **, const char *, u32),
		  const char *name, struct kgost_error *err);

/* Explains the negative errno @result, which libkcapi gave for @name. */
int kg_afalg_fail(const char *name, ssize_t result, struct kgost_error *err);

/*
 * Returns the name of the implementation of @name, which is the kernel's driver
 * if @in_kernel. The string is valid until this thread's next call.
 */
const char *kg_driver_name(const char *name, bool in_kernel);

#endif
