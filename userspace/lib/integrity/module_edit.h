/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the files that change a module's signature share. */
#ifndef KG_INTEGRITY_MODULE_EDIT_H
#define KG_INTEGRITY_MODULE_EDIT_H

#include "userspace/lib/integrity/trailer.h"

/* With neither @signer nor @signature, the module is left unsigned. */
struct kgost_module_editor {
	const struct kgost_cms_signer *signer;
	unsigned int flags;
	const struct kgost_buf *signature;
	const struct kgost_cert *cert; /* the signer's, if it is known */
	struct kgost_trust *own_trust; /* this holds only @cert */
	const struct kgost_trust *old_trust;
	bool built_in;
	bool has_time;
	int64_t time;
};

/*
 * Refuses a GOST signature that the kernel could not check before it has loaded
 * this very module. It then sets @harmless if the module has a signature of
 * another kind, and so may stay as it is. @file must be able to rewind.
 */
int kg_module_check_order(const struct kgost_module_editor *editor,
			  struct kgost_source *file, const char *path,
			  bool *harmless, struct kgost_error *err);

/* As kgost_module_edit(), and sets @harmless as kg_module_check_order() does. */
int kg_module_edit(const struct kgost_module_editor *editor, const char *path,
		   const char *output, bool *harmless, struct kgost_error *err);

#endif
