/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Which of the kernel's drivers answers to an algorithm's name. */
#ifndef KG_BACKEND_DRIVERS_H
#define KG_BACKEND_DRIVERS_H

#include "kmod/core/port.h"

/* The kernel's CRYPTO_MAX_ALG_NAME. */
#define KG_DRIVER_SIZE 128
#define KG_DRIVER_SUFFIX "-kgost"

/*
 * Finds the driver with the highest priority. Returns false if there is none.
 */
bool kg_crypto_driver(const char *algorithm, char driver[KG_DRIVER_SIZE]);

/* Gives the name of kgost's driver: "ctr-magma-kgost" for "ctr(magma)". */
void kg_own_driver(const char *algorithm, char driver[KG_DRIVER_SIZE]);

#endif
