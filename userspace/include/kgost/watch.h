/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Attaching IMA signatures from manifests to files as they are written, so that a
 * package manager can run what it has just unpacked. It needs CAP_SYS_ADMIN.
 */
#ifndef KGOST_WATCH_H
#define KGOST_WATCH_H

#include <kgost/manifest.h>

KGOST_BEGIN_DECLS

struct kgost_watch;

/*
 * Watches the files below the directory @root, on every local filesystem that is
 * mounted there now. @manifests must last as long as the watch.
 *
 * From here on, any process that opens a file on one of those filesystems waits
 * until kgost_watch_run() lets it go on. So the calling thread must open nothing
 * there, must not wait for a process that does, and must not be stopped.
 */
KGOST_MUST_CHECK int kgost_watch_new(struct kgost_watch **watch,
				     const struct kgost_manifests *manifests,
				     const char *root, struct kgost_error *err);

/*
 * Attaches signatures until the descriptor @stop can be read, as that of a process
 * can once the process has ended. The watch goes on, and this may be called again.
 */
void kgost_watch_run(struct kgost_watch *watch, int stop);

/*
 * Deals with the files that have been written so far, ends the watch, and frees
 * it. @attached gets the number of signatures that it attached. This fails if a
 * file could not be given its signature.
 */
KGOST_MUST_CHECK int kgost_watch_finish(struct kgost_watch *watch,
					size_t *attached,
					struct kgost_error *err);

KGOST_END_DECLS

#endif
