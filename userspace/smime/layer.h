/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The outermost S/MIME layer of a received mail: a signature, an envelope, or
 * neither (RFC 8551, 3).
 */
#ifndef KG_SMIME_LAYER_H
#define KG_SMIME_LAYER_H

#include "userspace/smime/mime.h"

struct kg_mail_layer {
	GMimeMessage *header; /* it has no body */
	enum kgost_smime_protection protection;
	bool clear_signed; /* the mail is a multipart/signed */
	struct kgost_bytes signed_part; /* this points into the parsed text */
	bool has_cms;
	struct kgost_buf cms;
};

/* A CMS message that is being read from a layer. Start with all zeros. */
struct kg_mail_cms {
	struct kgost_memory_source source;
	struct kgost_cms *message;
};

/* Reads all of @source into @text, and applies kg_mail_decode_text(). */
int kg_mail_read_text(struct kgost_source *source, struct kgost_buf *text,
		      struct kgost_error *err);

/* @text must outlive @layer. Free the layer whatever the result. */
int kg_mail_layer_parse(struct kg_mail_layer *layer, struct kgost_bytes text,
			struct kgost_error *err);
void kg_mail_layer_free(struct kg_mail_layer *layer);

/*
 * Opens the layer's CMS from its start, and frees any message that @cms held. The
 * caller frees @cms->message.
 */
int kg_mail_layer_open(const struct kg_mail_layer *layer,
		       struct kg_mail_cms *cms, struct kgost_error *err);

/* Appends the entity in an envelope. Discard it unless the result is 0. */
int kg_mail_layer_decrypt(const struct kg_mail_layer *layer,
			  const struct kgost_cms_keys *keys,
			  struct kgost_buf *entity, struct kgost_error *err);

#endif
