// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The part's one operation, which tells the formats apart by their first bytes. */
#include "userspace/archive/members.h"
#include "userspace/archive/packages.h"
#include "userspace/archive/peek.h"

static int walk(struct kgost_source *package, struct kg_member_visitor *visitor,
		struct kgost_error *err)
{
	struct kg_peek peek;
	const int ret = kg_peek_start(&peek, package, err);

	if (ret)
		return ret;
	if (kg_peek_has(&peek, 0, KG_DEB_MAGIC))
		return kg_walk_deb(&peek.source, visitor, err);
	if (kg_peek_has(&peek, 0, KG_RPM_MAGIC))
		return kg_walk_rpm(&peek.source, visitor, err);
	return kg_walk_tar(&peek.source, visitor, err);
}

static const struct kg_archive_operations operations = { .walk = walk };

KG_PART(kg_archive_part, KGOST_PART_ARCHIVE, &operations);
