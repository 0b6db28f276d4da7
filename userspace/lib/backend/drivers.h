/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Which of the kernel's drivers answers to an algorithm's name. */
#ifndef KG_BACKEND_DRIVERS_H
#define KG_BACKEND_DRIVERS_H

#include "kmod/core/port.h"

/* The kernel's CRYPTO_MAX_ALG_NAME. */
#define KG_DRIVER_SIZE 128
#define KG_DRIVER_SUFFIX "-kgost"

/* No algorithm of kgost's has a longer name. */
#define KG_ALGORITHM_SIZE 48

struct kg_answer {
	char algorithm[KG_ALGORITHM_SIZE];
	char driver[KG_DRIVER_SIZE]; /* empty if there is none */
	long priority;
};

/* Finds the driver that the kernel would choose for each algorithm. */
void kg_crypto_drivers(struct kg_answer *answers, size_t count);
/* The same for one algorithm. Returns false if it has no driver. */
bool kg_crypto_driver(const char *algorithm, char driver[KG_DRIVER_SIZE]);

/* Gives the name of kgost's driver: "ctr-magma-kgost" for "ctr(magma)". */
void kg_own_driver(const char *algorithm, char driver[KG_DRIVER_SIZE]);

#endif
