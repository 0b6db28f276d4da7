/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The optional parts. Each is a library of its own, so that libkgost links
 * none of libxml2, GLib and libarchive. It loads a part when it first meets a file
 * that needs it, and the part then stays loaded.
 *
 * A program that is linked with a part needs nothing from this header. One that
 * is linked with the static libkgost can use only the parts that it links too.
 */
#ifndef KGOST_PART_H
#define KGOST_PART_H

#include <kgost/base.h>

KGOST_BEGIN_DECLS

enum kgost_part {
	KGOST_PART_XML = 0, /* libkgost-xml, and <kgost/xml.h> */
	KGOST_PART_SMIME = 1, /* libkgost-smime, and <kgost/smime.h> */
	KGOST_PART_ARCHIVE = 2, /* libkgost-archive, for <kgost/manifest.h> */
};

/*
 * Loads @part, unless it is loaded. If it cannot be, the result is
 * KGOST_UNSUPPORTED, and the message names the package and the build option.
 */
KGOST_MUST_CHECK int kgost_part_load(enum kgost_part part,
				     struct kgost_error *err);

/* Loads @part, and gives the address of its public function @name. */
KGOST_MUST_CHECK int kgost_part_function(enum kgost_part part, const char *name,
					 void **function,
					 struct kgost_error *err);

/*
 * A part is looked for beside the shared libkgost, and then wherever the dynamic
 * linker looks. This puts other directories first. The list ends with NULL and
 * is not copied. Call this before starting threads.
 */
void kgost_part_set_directories(const char *const *directories);

KGOST_END_DECLS

#endif
