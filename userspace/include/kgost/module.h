/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Signatures on kernel modules, plain or compressed with xz, zstd or gzip.
 * Modules are streamed. Errors about a module do not repeat its path.
 */
#ifndef KGOST_MODULE_H
#define KGOST_MODULE_H

#include <kgost/cms.h>

KGOST_BEGIN_DECLS

/* The limit on the total size of a module's signatures. */
#define KGOST_MODULE_MAX_SIGNATURE ((size_t)128 << 10)

enum kgost_compression {
	KGOST_UNCOMPRESSED = 0,
	KGOST_XZ = 1,
	KGOST_ZSTD = 2,
	KGOST_GZIP = 3,
};

/* Returns "none", "xz", "zstd" or "gzip". */
const char *kgost_compression_name(enum kgost_compression compression);

/* Whether @path ends in .ko, .ko.xz, .ko.zst or .ko.gz. */
bool kgost_is_module_name(const char *path);

/*
 * Checks that a kernel can verify what @signer signs: it must be a GOST R
 * 34.10-2012 key with its own certificate. The signing functions call this
 * themselves.
 */
int kgost_check_kernel_signer(const struct kgost_cms_signer *signer,
			      struct kgost_error *err);

/*
 * These three drop any signatures of the module at @path, and write the result
 * to @output, or in place if that is NULL. The file is written atomically. If
 * @output has a module's suffix, that chooses the compression, which otherwise
 * stays the same. The only flag is KGOST_CMS_KEY_ID.
 */
int kgost_module_sign(const struct kgost_cms_signer *signer, unsigned int flags,
		      const char *path, const char *output,
		      struct kgost_error *err);
/* @signature is a detached SignedData in DER. It is parsed, not verified. */
int kgost_module_attach(const struct kgost_buf *signature, const char *path,
			const char *output, struct kgost_error *err);
int kgost_module_strip(const char *path, const char *output,
		       struct kgost_error *err);

/* Appends the signature that kgost_module_sign() would attach. */
int kgost_module_sign_detached(const struct kgost_cms_signer *signer,
			       unsigned int flags, const char *path,
			       struct kgost_buf *signature,
			       struct kgost_error *err);

/*
 * Verifies the last signature, as the kernel does. A module without one, or
 * with one in a form that the kernel refuses, gives KGOST_INVALID.
 */
int kgost_module_verify(struct kgost_source *module,
			const struct kgost_trust *trust,
			struct kgost_error *err);

struct kgost_module_info {
	enum kgost_compression compression;
	uint64_t size; /* uncompressed, without the last signature */
	struct kgost_buf signature; /* a SignedData, or empty; free it */
};

int kgost_module_inspect(struct kgost_module_info *info,
			 struct kgost_source *module, struct kgost_error *err);

KGOST_END_DECLS

#endif
