/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Field arithmetic with MULX, ADCX and ADOX. field_mulx.h has the prototypes,
 * and field_portable.c has the same algorithms in C, with their equations and
 * bounds. No vector register is used, so the kernel can run this in any
 * context.
 *
 * Limb k of a result is in register r(8 + k mod N). Each limb of a product's
 * low half moves to the stack once it is final, and the high half reuses its
 * register.
 */
#include "kmod/core/sig/linkage.h"

/* Assembly-time variables: the number of limbs, a row and a column. */
#define N .Ln
#define I .Li
#define J .Lj

/* The stack frame of a multiplication. */
#define LOW(k) 8*(k)(%rsp)
#define RESULT 8*N(%rsp)
#define FACTOR 8*N+8(%rsp)
#define PRIME 8*N+16(%rsp)
#define PUBLIC PRIME
#define FRAME 8*N+24

#define SIXTEEN 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15

/* Emits an instruction whose last operand is limb k. */
.macro to k, instruction:vararg
	.irp r, 8, 9, 10, 11, 12, 13, 14, 15
		.if \r == 8 + (\k) % N
			\instruction, %r\r
		.endif
	.endr
.endm

/*
 * Emits an instruction whose first operand is limb k. The limb is also the
 * second operand if twice is set, or if no other is given.
 */
.macro from k, twice, mnemonic, rest:vararg
	.irp r, 8, 9, 10, 11, 12, 13, 14, 15
		.if \r == 8 + (\k) % N
			.ifb \rest
				\mnemonic %r\r, %r\r
			.elseif \twice
				\mnemonic %r\r, %r\r, \rest
			.else
				\mnemonic %r\r, \rest
			.endif
		.endif
	.endr
.endm

/* Applies first to limb 0 and next to the others, with operands at (base). */
.macro chain first, next, base
	to 0, \first (\base)
	.set J, 1
	.rept N - 1
		to J, \next 8*J(\base)
		.set J, J + 1
	.endr
.endm

/* Adds or subtracts one register, and propagates the carry. */
.macro ripple first, next, value
	to 0, \first \value
	.set J, 1
	.rept N - 1
		to J, \next $0
		.set J, J + 1
	.endr
.endm

.macro store base
	.set J, 0
	.rept N
		from J, 0, mov, 8*J(\base)
		.set J, J + 1
	.endr
.endm

.macro save_registers
	.if N == 8
		.irp r, 12, 13, 14, 15
			push %r\r
		.endr
	.endif
.endm

.macro restore_registers
	.if N == 8
		.irp r, 15, 14, 13, 12
			pop %r\r
		.endr
	.endif
.endm

/* The first row: rdx times the limbs of (rsi) from column start up. */
.macro first_row start
	to \start+1, mulx 8*\start(%rsi), %rax
	to \start, mov %rax
	xor %eax, %eax
	.set J, \start + 1
	.rept N - J
		.if J == N - 1 && \start == 0
			from 0, 0, mov, LOW(0)
		.endif
		to J+1, mulx 8*J(%rsi), %rax
		to J, adc %rax
		.set J, J + 1
	.endr
	to N, adc $0
.endm

/*
 * Adds row I. The low halves of its products use the carry flag, and the high
 * halves use the overflow flag. The new top limb takes limb I's register; if
 * keep is set, limb I is first saved on the stack.
 */
.macro next_row start, keep
	xor %eax, %eax
	.set J, \start
	.rept N - J
		.if J > \start
			to I+J, adox %rdi
		.endif
		.if J < N - 1
			mulx 8*J(%rsi), %rax, %rdi
		.else
			.if \keep
				from I, 0, mov, LOW(I)
			.endif
			to I+N, mulx 8*J(%rsi), %rax
		.endif
		to I+J, adcx %rax
		.set J, J + 1
	.endr
	mov $0, %eax
	.if \start < N - 1
		to I+N, adox %rax
	.endif
	to I+N, adcx %rax
.endm

/* Multiplies (rsi) by (rdx). */
.macro product
	mov %rdx, %rcx
	mov (%rcx), %rdx
	first_row 0
	.set I, 1
	.rept N - 1
		mov 8*I(%rcx), %rdx
		next_row 0, 1
		.set I, I + 1
	.endr
.endm

/* Limb k = 2 * limb k + value, with a carry chain in each flag. */
.macro double_and_add k, value
	.if \k >= N
		from \k, 1, adcx
		to \k, adox \value
	.else
		.if \k
			adcx LOW(\k), \value
			adox LOW(\k), \value
		.endif
		mov \value, LOW(\k)
	.endif
.endm

/* Squares (rsi). Each product of two different limbs is computed once. */
.macro square
	mov (%rsi), %rdx
	first_row 1
	.set I, 1
	.rept N - 2
		mov 8*I(%rsi), %rdx
		next_row I+1, 1
		.set I, I + 1
	.endr
	from N-1, 0, mov, LOW(N-1)
	from N-1, 1, xor
	.set I, 0
	.rept N
		mov 8*I(%rsi), %rdx
		mulx %rdx, %rax, %rdi
		double_and_add 2*I, %rax
		double_and_add 2*I+1, %rdi
		.set I, I + 1
	.endr
.endm

/*
 * Limb J = the low word of c * limb J, plus LOW(J) and the previous high word.
 */
.macro fold_limb high, previous
	from J, 1, mulx, \high
	to J, adcx LOW(J)
	.if J
		to J, adox \previous
	.endif
	.set J, J + 1
.endm

/*
 * Adds rax <= c^2, reduces modulo p = 2^n - c, and stores at (rdi). rdx is c.
 */
.macro finish_fold public
	cmpb $0, \public
	je 1f
	to N-1, cmp $-1
	je 1f
	to 0, add %rax
	jnc 2f
	to 0, sub %rax
1:	xor %ecx, %ecx
	add %rdx, %rax
	ripple add, adc, %rax
	cmovc %rcx, %rdx
	ripple sub, sbb, %rdx
2:	store %rdi
.endm

.macro fold
	mov FACTOR, %rdx
	mov RESULT, %rdi
	xor %esi, %esi
	.set J, 0
	.rept N / 2
		fold_limb %rcx, %rax
		fold_limb %rax, %rcx
	.endr
	adox %rsi, %rax
	adcx %rsi, %rax
	imul %rdx, %rax
	finish_fold PUBLIC
.endm

/* Adds (addend), and stores the sum, which is below 2p, reduced at (rdi). */
.macro add_reduced addend, prime
	xor %eax, %eax
	chain add, adc, \addend
	adc $0, %eax
	store %rdi
	chain sub, sbb, \prime
	sbb $0, %eax
	chain cmovc, cmovc, %rdi
	store %rdi
.endm

/*
 * Montgomery reduction. The halves are swapped, so that the low one is in
 * registers. It is reduced alone, and the high half is then added.
 */
.macro montgomery
	.set J, 0
	.rept N
		mov LOW(J), %rax
		from J, 0, mov, LOW(J)
		to J, mov %rax
		.set J, J + 1
	.endr
	mov PRIME, %rsi
	mov FACTOR, %rcx
	.set I, 0
	.rept N
		from I, 0, mov, %rdx
		imul %rcx, %rdx
		next_row 0, 0
		.set I, I + 1
	.endr
	mov RESULT, %rdi
	add_reduced %rsp, %rsi
.endm

.macro multiplication name, multiply, reduce
SYM_FUNC_START(\name)
	save_registers
	sub $FRAME, %rsp
	mov %rdi, RESULT
	mov %rcx, FACTOR
	mov %r8, PRIME
	\multiply
	\reduce
	add $FRAME, %rsp
	restore_registers
	RET
SYM_FUNC_END(\name)
.endm

.macro sum
	add_reduced %rdx, %rcx
.endm

.macro difference
	chain sub, sbb, %rdx
	sbb %eax, %eax
	store %rdi
	chain add, adc, %rcx
	test %eax, %eax
	chain cmovz, cmovz, %rdi
	store %rdi
.endm

.macro folded_sum
	xor %eax, %eax
	chain add, adc, %rdx
	cmovc %rcx, %rax
	mov %rcx, %rdx
	finish_fold %sil
.endm

/* Adding p = 2^n - c is subtracting c. */
.macro folded_difference
	xor %eax, %eax
	chain sub, sbb, %rdx
	cmovc %rcx, %rax
	test %sil, %sil
	jz 1f
	to 0, sub %rax
	jnc 2f
	to 0, add %rax
1:	ripple sub, sbb, %rax
2:	store %rdi
.endm

/* Adds p to an odd number, and shifts in the carry, which is bit 0 of rax. */
.macro half
	xor %eax, %eax
	chain add, adc, %rcx
	adc $0, %eax
	testb $1, (%rsi)
	cmovz (%rsi), %rax
	chain cmovz, cmovz, %rsi
	shr $1, %eax
	.set J, N - 1
	.rept N
		to J, rcr $1
		.set J, J - 1
	.endr
	store %rdi
.endm

.macro addition name, operation, folded=0
SYM_FUNC_START(\name)
	save_registers
	.if \folded
		mov %rsi, %rax
		mov %r8d, %esi
		chain mov, mov, %rax
	.else
		chain mov, mov, %rsi
	.endif
	\operation
	restore_registers
	RET
SYM_FUNC_END(\name)
.endm

.macro functions bits
	.set N, \bits / 64
	multiplication kg_adx_mul_fold_\bits, product, fold
	multiplication kg_adx_sqr_fold_\bits, square, fold
	multiplication kg_adx_mul_montgomery_\bits, product, montgomery
	multiplication kg_adx_sqr_montgomery_\bits, square, montgomery
	addition kg_adx_add_\bits, sum
	addition kg_adx_sub_\bits, difference
	addition kg_adx_add_fold_\bits, folded_sum, 1
	addition kg_adx_sub_fold_\bits, folded_difference, 1
	addition kg_adx_half_\bits, half
.endm

/* Adds rdx times (source) to the 16 limbs at (r9), and leaves the top in rcx. */
.macro memory_row source
	xor %ecx, %ecx
	.set J, 0
	.rept 16
		adox 8*J(%r9), %rcx
		mulx 8*J(\source), %rax, %r10
		adcx %rcx, %rax
		mov %rax, 8*J(%r9)
		mov %r10, %rcx
		.set J, J + 1
	.endr
	mov $0, %eax
	adox %rax, %rcx
	adcx %rax, %rcx
.endm

.text
functions 256
functions 512

/*
 * Multiplication and reduction are interleaved. The sum is on the stack at
 * (r9), which moves up one limb after each row, and rbx holds its carry.
 */
SYM_FUNC_START(kg_adx_mul_montgomery_1024)
	push %rbx
	push %r12
	sub $256, %rsp
	mov %rdx, %r11
	mov %rcx, %r12
	xor %ebx, %ebx
	mov %rsp, %r9
	.irp k, SIXTEEN
		mov %rbx, LOW(\k)
	.endr

1:	mov (%r11), %rdx
	memory_row %rsi
	mov %rcx, 128(%r9)
	mov (%r9), %rdx
	imul %r12, %rdx
	memory_row %r8
	neg %rbx
	adc %rcx, 128(%r9)
	sbb %rbx, %rbx
	add $8, %r11
	add $8, %r9
	lea 128(%rsp), %rax
	cmp %rax, %r9
	jne 1b

	/* The comparison left the carry flag clear. */
	.irp k, SIXTEEN
		mov 8*\k(%r9), %rax
		sbb 8*\k(%r8), %rax
		mov %rax, LOW(\k)
	.endr
	sbb $0, %rbx
	.irp k, SIXTEEN
		mov LOW(\k), %rax
		cmovc 8*\k(%r9), %rax
		mov %rax, 8*\k(%rdi)
	.endr
	add $256, %rsp
	pop %r12
	pop %rbx
	RET
SYM_FUNC_END(kg_adx_mul_montgomery_1024)
