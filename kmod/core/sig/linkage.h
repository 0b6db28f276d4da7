/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The kernel's macros for functions in assembly, defined for userspace too. */
#ifndef KG_X86_LINKAGE_H
#define KG_X86_LINKAGE_H

/* clang-format off */
#ifdef __KERNEL__
#include <linux/linkage.h>
#else
#include <cet.h>

#define SYM_FUNC_START(name) \
	.globl name; .hidden name; .type name, @function; .balign 32; name:
#define SYM_FUNC_END(name) .size name, . - name
#define RET ret

.section .note.GNU-stack, "", @progbits
#endif

/* User-mode Linux has no return thunks, and may not define RET. */
#if defined(CONFIG_UML) && !defined(RET)
#define RET ret
#endif
/* clang-format on */

#endif
