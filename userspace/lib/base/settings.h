/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A backend that one thread uses in place of that of the process. */
#ifndef KG_SETTINGS_H
#define KG_SETTINGS_H

#include <kgost/base.h>

/* As a thread's backend, this means that the process decides. */
#define KG_PROCESS_BACKEND (-1)

/*
 * Sets the calling thread's backend, and returns the one that it had. The threads
 * of kgost_parallel() inherit their caller's.
 */
int kg_swap_thread_backend(int backend);

#endif
