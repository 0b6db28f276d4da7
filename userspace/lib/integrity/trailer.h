/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Reading and writing the signature at the end of a module. A signed module is
 * the ELF file, a PKCS#7 message, the kernel's struct module_signature, and a
 * magic string.
 */
#ifndef KG_INTEGRITY_TRAILER_H
#define KG_INTEGRITY_TRAILER_H

#include <kgost/module.h>

#include "userspace/lib/base/error.h"

enum kg_module_cut {
	KG_CUT_LAST, /* only the last signature, as the kernel does */
	KG_CUT_ALL, /* every signature: sign-file stacks them if run twice */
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
	size_t ready; /* how many bytes of @window are known to be body */
	size_t given; /* how many of those have been read */
	bool ended;
};

/*
 * Fails if @file is not a module. Call kg_module_close() whatever the result.
 */
int kg_module_open(struct kg_module *module, struct kgost_source *file,
		   enum kg_module_cut cut, struct kgost_error *err);
/* Reads the rest of the body, and discards it. */
int kg_module_skip(struct kg_module *module, struct kgost_error *err);
/*
 * Moves to @offset in the body, or to its end. @file is what was opened, and may
 * have to rewind.
 */
int kg_module_seek(struct kg_module *module, struct kgost_source *file,
		   u64 offset, struct kgost_error *err);
void kg_module_close(struct kg_module *module);

#define KG_MODULE_NAME_SIZE 64

/* @name is empty if the module states none. @file must be able to rewind. */
int kg_module_name(char name[KG_MODULE_NAME_SIZE], struct kgost_source *file,
		   struct kgost_error *err);

/*
 * Says why the kernel cannot decode @signature, or gives NULL. @signature is a
 * well-formed SignedData that has no signed attributes.
 */
const char *kg_module_encoding_fault(const struct kgost_buf *signature);

/* Checks that the kernel's PKCS#7 parser accepts @signature for a module. */
int kg_module_check_form(const struct kgost_buf *signature,
			 struct kgost_error *err);

/* Whether @signature can be read, and none of its signers uses a GOST hash. */
bool kg_module_signature_is_foreign(const struct kgost_buf *signature);

/* Verifies a detached @signature of @body. The caller frees @cms. */
int kg_module_verify_body(const struct kgost_buf *signature,
			  struct kgost_source *body,
			  const struct kgost_trust *trust,
			  struct kgost_cms **cms, struct kgost_error *err);

/*
 * As kgost_module_verify(), and sets @cms to the message that was verified, or
 * to NULL. Only kgost_cms_info() and kgost_cms_free() may be called on it.
 * For a good module, @packing_fault gets what kg_unpack_kernel_fault() says.
 */
int kg_module_verify(struct kgost_source *module,
		     const struct kgost_trust *trust, struct kgost_cms **cms,
		     const char **packing_fault, struct kgost_error *err);

/*
 * Writes @signature, followed by struct module_signature and the magic string.
 */
int kg_trailer_write(struct kgost_sink *out, const struct kgost_buf *signature,
		     struct kgost_error *err);

#endif
