// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/backend/key_access.h"

#include <keyutils.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Returns the text after the next semicolon. */
static char *next_field(char *text)
{
	char *end = strchrnul(text, ';');

	return *end ? end + 1 : end;
}

bool kg_key_describe(s32 serial, struct kg_key_facts *facts, char **name)
{
	char *text, *field;

	/* The text is "type;uid;gid;permissions;name". */
	if (keyctl_describe_alloc(serial, &text) < 0)
		return false;
	facts->is_ring = !strncmp(text, "keyring;", sizeof("keyring"));
	facts->is_asymmetric =
		!strncmp(text, KG_KEY_TYPE ";", sizeof(KG_KEY_TYPE));
	field = next_field(text);
	facts->owner = (uid_t)strtoll(field, NULL, 10);
	field = next_field(next_field(field));
	facts->permissions = (u32)strtoul(field, NULL, 16);
	field = next_field(field);
	if (name)
		*name = memmove(text, field, strlen(field) + 1);
	else
		free(text);
	return true;
}

bool kg_ring_is_private(const struct kg_key_facts *ring, uid_t user)
{
	const u32 others_change = KEY_GRP_WRITE | KEY_GRP_SETATTR |
				  KEY_OTH_WRITE | KEY_OTH_SETATTR;
	/* Whoever may link to a keyring, or join it, can come to possess it. */
	const u32 others_possess = KEY_GRP_LINK | KEY_GRP_SEARCH |
				   KEY_OTH_LINK | KEY_OTH_SEARCH;
	const u32 possessors_change = KEY_POS_WRITE | KEY_POS_SETATTR;

	if (ring->owner && ring->owner != user)
		return false;
	if (ring->permissions & others_change)
		return false;
	return !(ring->permissions & others_possess) ||
	       !(ring->permissions & possessors_change);
}

size_t kg_ring_members(s32 ring, s32 **members)
{
	void *data;
	const int size = keyctl_read_alloc(ring, &data);

	*members = size < 0 ? NULL : data;
	return size < 0 ? 0 : size / sizeof(**members);
}

bool kg_ring_links_to(s32 ring, s32 key)
{
	s32 *members;
	size_t left = kg_ring_members(ring, &members);

	while (left && members[left - 1] != key)
		left--;
	free(members);
	return left;
}

/* NOLINTNEXTLINE(misc-no-recursion): @depth bounds it. */
static s32 search(s32 ring, const char *name, unsigned int depth)
{
	struct kg_key_facts facts;
	s32 *members, found;
	size_t count, i;

	if (!kg_key_describe(ring, &facts, NULL) || !facts.is_ring ||
	    !kg_ring_is_private(&facts, geteuid()))
		return 0;
	/* The kernel tries a keyring's own keys first, and then descends. */
	found = (s32)keyctl_search(ring, KG_KEY_TYPE, name, 0);
	if (found < 0)
		return 0;
	if (kg_ring_links_to(ring, found))
		return found;

	found = 0;
	count = kg_ring_members(ring, &members);
	for (i = 0; depth && !found && i < count; i++)
		found = search(members[i], name, depth - 1);
	free(members);
	return found;
}

s32 kg_ring_search(s32 ring, const char *name)
{
	return search(ring, name, KG_RING_DEPTH);
}
