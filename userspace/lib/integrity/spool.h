/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A source that gives the same bytes each time, through a temporary file. */
#ifndef KG_INTEGRITY_SPOOL_H
#define KG_INTEGRITY_SPOOL_H

#include <kgost/io.h>
#include <stdio.h>

struct kg_spool {
	struct kgost_source source;
	struct kgost_source *pipe; /* NULL in the second pass */
	FILE *file;
};

/* Call kg_spool_close() only if this succeeds. */
int kg_spool_open(struct kg_spool *spool, struct kgost_source *pipe,
		  struct kgost_error *err);
void kg_spool_close(struct kg_spool *spool);

#endif
