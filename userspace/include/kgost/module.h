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
 *
 * A module that the kernel needs in order to check a GOST signature cannot have
 * one, and gives KGOST_ARGUMENT. Such are mainline's GOST drivers, and kgost's own
 * unless mainline's know the signer's curve.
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
 * An editor does what the four functions above do, with more settings. A new one
 * strips modules. It borrows what it is given, and once it is set up, threads may
 * share it.
 */
struct kgost_module_editor;

KGOST_MUST_CHECK int
kgost_module_editor_new(struct kgost_module_editor **editor,
			struct kgost_error *err);
void kgost_module_editor_free(struct kgost_module_editor *editor);

KGOST_MUST_CHECK int
kgost_module_editor_set_signer(struct kgost_module_editor *editor,
			       const struct kgost_cms_signer *signer,
			       unsigned int flags, struct kgost_error *err);
/*
 * Unless @cert is NULL, @signature is attached only if it verifies under @cert.
 * A GOST signature for one of kgost's own modules needs @cert, for its curve.
 */
KGOST_MUST_CHECK int kgost_module_editor_set_signature(
	struct kgost_module_editor *editor, const struct kgost_buf *signature,
	const struct kgost_cert *cert, struct kgost_error *err);
/*
 * A module must then verify under @trust, or under the new signer's certificate,
 * and otherwise gives KGOST_INVALID. The bytes that are verified are the ones that
 * are signed, even if the file changes meanwhile.
 */
void kgost_module_editor_set_old_trust(struct kgost_module_editor *editor,
				       const struct kgost_trust *trust);
/*
 * Says that the kernel has kgost built in, and so can check any module. For a
 * module below /lib/modules/RELEASE, modules.builtin says so by itself.
 */
void kgost_module_editor_set_built_in(struct kgost_module_editor *editor,
				      bool built_in);
/*
 * What is written gets a modification time of at most @seconds, as
 * SOURCE_DATE_EPOCH asks. So does the folder of a module that is edited in place.
 */
void kgost_module_editor_set_time(struct kgost_module_editor *editor,
				  int64_t seconds);

KGOST_MUST_CHECK int kgost_module_edit(const struct kgost_module_editor *editor,
				       const char *path, const char *output,
				       struct kgost_error *err);
/* Appends the signature that kgost_module_edit() would make. */
KGOST_MUST_CHECK int
kgost_module_edit_detached(const struct kgost_module_editor *editor,
			   const char *path, struct kgost_buf *signature,
			   struct kgost_error *err);
/*
 * Edits @files in place, on @threads threads, or one for each CPU if that is 0.
 * Paths that are hard links to one file remain so. @done is called once for each
 * path, from any thread, and @why is NULL for success. @harmless is set if the
 * module cannot have this GOST signature, but keeps one of another kind.
 */
KGOST_MUST_CHECK int kgost_module_edit_files(
	const struct kgost_module_editor *editor,
	const struct kgost_paths *files, unsigned int threads,
	void (*done)(size_t index, const struct kgost_error *why, bool harmless,
		     void *context),
	void *context, struct kgost_error *err);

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
