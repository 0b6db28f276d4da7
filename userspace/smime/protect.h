/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Replaces the body of a mail with its signed or encrypted form. */
#ifndef KG_SMIME_PROTECT_H
#define KG_SMIME_PROTECT_H

#include "userspace/smime/mime.h"

/* RFC 8551, 3.5 */
int kg_mail_sign(GMimeMessage *message, const struct kgost_cms_signing *how,
		 enum kgost_smime_form form, struct kgost_error *err);

/* RFC 8551, 3.3 */
int kg_mail_encrypt(GMimeMessage *message,
		    const struct kgost_cms_recipients *recipients,
		    const char *cipher, struct kgost_error *err);

#endif
