/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Who owns a kernel key, who may change it, and what a keyring holds. */
#ifndef KG_BACKEND_KEY_ACCESS_H
#define KG_BACKEND_KEY_ACCESS_H

#include <sys/types.h>

#include "kmod/core/port.h"

#define KG_KEY_TYPE "asymmetric"
/* The kernel searches keyrings that are nested this deep. */
#define KG_RING_DEPTH 6

struct kg_key_facts {
	bool is_ring;
	bool is_asymmetric;
	uid_t owner;
	u32 permissions;
};

/*
 * Returns false if the key is gone, or may not be viewed. Unless @name is NULL,
 * it gets the key's name, which the caller frees.
 */
bool kg_key_describe(s32 serial, struct kg_key_facts *facts, char **name);

/* Whether nobody but root and @user can change the keyring. */
bool kg_ring_is_private(const struct kg_key_facts *ring, uid_t user);

/*
 * Returns the number of keys in @ring, which is 0 if it cannot be read. The
 * caller frees @members.
 */
size_t kg_ring_members(s32 ring, s32 **members);
bool kg_ring_links_to(s32 ring, s32 key);

/*
 * Searches @ring and the keyrings within it for an asymmetric key, leaving out
 * those that another user can change. Returns the serial number, or 0.
 */
s32 kg_ring_search(s32 ring, const char *name);

#endif
