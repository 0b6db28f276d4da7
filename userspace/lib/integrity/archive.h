/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the library asks of the part that reads packages and tar files. */
#ifndef KG_INTEGRITY_ARCHIVE_H
#define KG_INTEGRITY_ARCHIVE_H

#include <kgost/io.h>

#include "userspace/lib/base/part.h"

/* A regular file in a package, or a further name for one. */
struct kg_member {
	const char *name;
	uint32_t mode; /* as it will be once installed */
	/* For a hard link, the name of an earlier member; otherwise NULL. */
	const char *link;
	/* Its size is known, and holes read as zeros. NULL for a hard link. */
	struct kgost_source *content;
};

struct kg_member_visitor {
	/* It need not read the content. A failure ends the walk. */
	int (*visit)(struct kg_member_visitor *visitor,
		     const struct kg_member *member, struct kgost_error *err);
};

struct kg_archive_operations {
	/*
	 * Visits the members of a .deb, an .rpm or a tar file. Damage may come
	 * to light only at the end. Several threads may be in it at once.
	 */
	int (*walk)(struct kgost_source *package,
		    struct kg_member_visitor *visitor, struct kgost_error *err);
};

/* The first bytes of each kind of package. */
#define KG_DEB_MAGIC "!<arch>\ndebian-binary"
#define KG_RPM_MAGIC "\xed\xab\xee\xdb"

#endif
