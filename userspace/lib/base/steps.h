/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The work that stays in the process, even under the kernel's backend. */
#ifndef KG_STEPS_H
#define KG_STEPS_H

enum kg_step {
	KG_STEP_GENERATION,
	KG_STEP_KEY_FILE,
	KG_STEP_SIGNING,
	KG_STEP_AGREEMENT,
	KG_STEP_DERIVATION,
	KG_STEP_WRAP,
	KG_STEPS
};

/* Records @step for kgost_step_in_process(), if the backend is the kernel's. */
void kg_note_step(enum kg_step step);

#endif
