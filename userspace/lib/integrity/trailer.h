/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A signed module is the ELF file, a PKCS#7 message, the kernel's struct
 * module_signature, and a line of magic.
 */
#ifndef KG_INTEGRITY_TRAILER_H
#define KG_INTEGRITY_TRAILER_H

#include <kgost/module.h>

#include "userspace/lib/base/error.h"

enum kg_module_cut {
	KG_CUT_LAST, /* what the kernel takes off */
	KG_CUT_ALL, /* sign-file, run twice, leaves one on top of another */
};

/**
 * struct kg_module - a module that is being read
 * @body: its bytes, decompressed and without the signatures that are cut off
 * @compression: how it was compressed
 * @size: the length of @body, once that has been read to its end
 * @signature: likewise, the last signature; empty if there is none
 *
 * The other members are the reader's own.
 */
struct kg_module {
	struct kgost_source body;
	enum kgost_compression compression;
	u64 size;
	struct kgost_bytes signature;

	struct kgost_source *plain;
	enum kg_module_cut cut;
	u64 elf_end;
	u8 *window;
	size_t filled;
	size_t ready; /* so much of @window is known to be body */
	size_t given;
	bool ended;
};

/* Fails if @file is no module. Call kg_module_close() whatever the result. */
int kg_module_open(struct kg_module *module, struct kgost_source *file,
		   enum kg_module_cut cut, struct kgost_error *err);
/* Reads the rest of the body, and discards it. */
int kg_module_skip(struct kg_module *module, struct kgost_error *err);
void kg_module_close(struct kg_module *module);

/* Whether the kernel's PKCS#7 parser takes @signature for a module. */
int kg_module_check_form(const struct kgost_buf *signature,
			 struct kgost_error *err);

/*
 * As kgost_module_verify(), and gives the message that was judged, or NULL. Only
 * kgost_cms_info() and kgost_cms_free() may be called on that.
 */
int kg_module_verify(struct kgost_source *module,
		     const struct kgost_trust *trust, struct kgost_cms **cms,
		     struct kgost_error *err);

/* Writes @signature, and what must follow it. */
int kg_trailer_write(struct kgost_sink *out, const struct kgost_buf *signature,
		     struct kgost_error *err);

#endif
