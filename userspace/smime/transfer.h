/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Chooses transfer encodings, so that no relay alters a signed entity. */
#ifndef KG_SMIME_TRANSFER_H
#define KG_SMIME_TRANSFER_H

#include "userspace/smime/mime.h"

/* Makes every part of @entity 7-bit text (RFC 8551, 3.1.3). */
int kg_mail_encode_for_transfer(GMimeObject *entity, struct kgost_error *err);

#endif
