/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reading a CMS message of any type in one pass: head, content and tail. */
#ifndef KG_CMS_READ_H
#define KG_CMS_READ_H

#include "userspace/lib/cms/message.h"

/*
 * Advances to the next CMS message in the input, and sets @kind to its kind. If
 * there is none, @message is NULL, and @kind is that of the last object
 * skipped.
 */
int kg_cms_next_message(struct kgost_cms *cms, enum kgost_kind *kind,
			struct kgost_source **message, struct kgost_error *err);

/* Reads and parses everything before the content. */
int kg_cms_read_start(struct kgost_cms *cms, struct kgost_error *err);

/*
 * Reads the rest of the message. Its content, or @detached if it has none, is
 * written to @work and to @copy, either of which may be NULL.
 */
int kg_cms_read_content(struct kgost_cms *cms, struct kgost_source *detached,
			struct kgost_sink *work, struct kgost_sink *copy,
			struct kgost_error *err);

/*
 * As kg_cms_read_content(), but computes @digests of the content. If the
 * message has content and @detached is given too, the two must be equal.
 */
int kg_cms_read_digests(struct kgost_cms *cms, struct kgost_source *detached,
			struct kg_cms_digests *digests, struct kgost_sink *copy,
			struct kgost_error *err);

#endif
