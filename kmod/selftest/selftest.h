/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The known-answer tests that the core must pass before it is used. */
#ifndef KG_SELFTEST_H
#define KG_SELFTEST_H

#include <linux/init.h>

/*
 * Tests the selected path. Return: 0, -ENOMEM, or -ELIBBAD after logging why.
 */
int __init kg_selftest(void);

#endif
