/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Iterating over the keys of a kernel keyring. */
#ifndef KG_INTEGRITY_KEYRING_H
#define KG_INTEGRITY_KEYRING_H

#include <kgost/keyring.h>

#include "userspace/lib/integrity/ima_ring.h"

struct kg_ring_visitor {
	int (*each)(const struct kgost_keyring_entry *entry, void *context,
		    struct kgost_error *err);
	void *context;
};

/*
 * Visits the asymmetric keys of @ring. An unreadable keyring counts as empty.
 */
int kg_ring_visit(const struct kg_proc_keys *keys,
		  const struct kg_proc_key *ring,
		  const struct kg_ring_visitor *visitor,
		  struct kgost_error *err);

#endif
