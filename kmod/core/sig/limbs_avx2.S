/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* kg_limbs_lookup() with AVX2, for an even number of entries. */
#include "kmod/core/sig/linkage.h"

#define RESULT %rdi
#define TABLE %rsi
#define COUNT %rdx
#define INDEX %rcx
#define SIZE %r8

/*
 * ORs the four limbs at address into sum if number is the index, and adds 2 to
 * number.
 */
.macro keep address, number, sum
	vpcmpeqq \number, %ymm0, %ymm6
	vpaddq %ymm1, \number, \number
	vpand \address, %ymm6, %ymm6
	vpor %ymm6, \sum, \sum
.endm

.text
SYM_FUNC_START(kg_limbs_lookup_avx2)
	vmovq INDEX, %xmm0
	vpbroadcastq %xmm0, %ymm0
	vpcmpeqq %ymm7, %ymm7, %ymm7
	vpsrlq $63, %ymm7, %ymm7
	vpaddq %ymm7, %ymm7, %ymm1
	shl $3, SIZE
	lea (RESULT, SIZE), %r9

1:	vpxor %xmm2, %xmm2, %xmm2
	vmovdqa %ymm7, %ymm3
	vpxor %xmm4, %xmm4, %xmm4
	vpxor %xmm5, %xmm5, %xmm5
	mov TABLE, %rax
	mov COUNT, %rcx
2:	keep (%rax), %ymm2, %ymm4
	keep "(%rax, %r8)", %ymm3, %ymm5
	lea (%rax, SIZE, 2), %rax
	sub $2, %rcx
	jnz 2b
	vpor %ymm5, %ymm4, %ymm4
	vmovdqu %ymm4, (RESULT)
	add $32, TABLE
	add $32, RESULT
	cmp %r9, RESULT
	jne 1b

	vzeroall
	RET
SYM_FUNC_END(kg_limbs_lookup_avx2)
