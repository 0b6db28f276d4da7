/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The package formats, each of which wraps archives of files. */
#ifndef KG_ARCHIVE_PACKAGES_H
#define KG_ARCHIVE_PACKAGES_H

#include "userspace/lib/integrity/archive.h"

/* The members of the control archive are named as in "DEBIAN/postinst". */
int kg_walk_deb(struct kgost_source *input, struct kg_member_visitor *visitor,
		struct kgost_error *err);
int kg_walk_rpm(struct kgost_source *input, struct kg_member_visitor *visitor,
		struct kgost_error *err);

#endif
