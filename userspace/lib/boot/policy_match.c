// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finding the rule of an IMA policy that decides whether a file is appraised. */
#include <strings.h>

#include "userspace/lib/boot/policy.h"

enum match {
	NO,
	PERHAPS,
	YES
};

static enum match both(enum match so_far, bool known, bool holds)
{
	if (so_far == NO || (known && !holds))
		return NO;
	return known ? so_far : PERHAPS;
}

static bool ids_match(const struct kg_rule *rule,
		      const struct kg_access *access)
{
	const u32 ids[KG_IDS] = {
		[KG_FOWNER] = access->owner, [KG_FGROUP] = access->group
	};

	for (size_t i = 0; i < KG_IDS; i++) {
		const u32 value = rule->id[i].value;
		const int relation = ids[i] < value ? '<' :
				     ids[i] > value ? '>' :
						      '=';

		if (rule->id[i].relation && rule->id[i].relation != relation)
			return false;
	}
	return true;
}

static enum match match_rule(const struct kg_rule *rule,
			     const struct kg_access *access)
{
	const struct kg_filesystem *fs = access->filesystem;
	enum match match = rule->may_not_apply ? PERHAPS : YES;

	if ((rule->hook && rule->hook != access->hook) ||
	    (rule->mask && rule->mask != access->mask) ||
	    !ids_match(rule, access))
		return NO;
	if (rule->has_fsmagic)
		match = both(match, fs->magic, rule->fsmagic == fs->magic);
	if (*rule->fsname)
		match = both(match, *fs->name, !strcmp(rule->fsname, fs->name));
	if (*rule->fsuuid)
		match = both(match, *fs->uuid,
			     !strcasecmp(rule->fsuuid, fs->uuid));
	return match;
}

static void tighten(struct kg_demand *demand, const struct kg_demand *more)
{
	/* No hash has this bit, which keeps an empty set from meaning all. */
	const u32 limited = 1U << 31;

	demand->signature |= more->signature;
	demand->version3 |= more->version3;
	demand->verity |= more->verity;
	if (more->hashes && demand->hashes)
		demand->hashes = (demand->hashes & more->hashes) | limited;
	else if (more->hashes)
		demand->hashes = more->hashes;
}

bool kg_policy_appraises(const struct kg_policy *policy,
			 const struct kg_access *access,
			 struct kg_demand *demand)
{
	bool appraised = false;

	for (size_t i = 0; i < policy->count; i++) {
		const struct kg_rule *rule = &policy->rule[i];
		enum match match;

		if (rule->action != KG_APPRAISE &&
		    rule->action != KG_DONT_APPRAISE)
			continue;
		match = match_rule(rule, access);
		if (match != NO && rule->action == KG_APPRAISE) {
			appraised = true;
			tighten(demand, &rule->demand);
		}
		if (match == YES)
			break;
	}
	return appraised;
}
