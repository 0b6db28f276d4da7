/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Visiting the regular files of a tar or cpio archive, compressed or not. */
#ifndef KG_ARCHIVE_MEMBERS_H
#define KG_ARCHIVE_MEMBERS_H

#include "userspace/lib/integrity/archive.h"

/* Both read @input to its end. Names are given without a leading "./" or "/". */
int kg_walk_tar(struct kgost_source *input, struct kg_member_visitor *visitor,
		struct kgost_error *err);
int kg_walk_cpio(struct kgost_source *input, struct kg_member_visitor *visitor,
		 struct kgost_error *err);

#endif
