// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/base/steps.h"

#include <kgost/base.h>
#include <stdatomic.h>

static const char *const names[KG_STEPS] = {
	[KG_STEP_GENERATION] = "making a key",
	[KG_STEP_KEY_FILE] = "a key file's encryption",
	[KG_STEP_SIGNING] = "signing with a key file",
	[KG_STEP_AGREEMENT] = "key agreement",
	[KG_STEP_DERIVATION] = "key derivation",
	[KG_STEP_WRAP] = "the key wrap",
};

static atomic_bool done[KG_STEPS];

void kg_note_step(enum kg_step step)
{
	if (kgost_get_backend() == KGOST_BACKEND_KERNEL)
		done[step] = true;
}

const char *kgost_step_in_process(size_t index)
{
	for (size_t step = 0; step < KG_STEPS; step++)
		if (done[step] && !index--)
			return names[step];
	return NULL;
}
