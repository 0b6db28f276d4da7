/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Manifests: tables from a file's size and digest to its IMA signature. They are
 * made where the private key is, and applied where the files are installed.
 *
 * A manifest holds no trust. Each signature is verified against the file's own
 * digest and a trust store before it is attached, or counted as cover.
 */
#ifndef KGOST_MANIFEST_H
#define KGOST_MANIFEST_H

#include <kgost/ima.h>

KGOST_BEGIN_DECLS

#define KGOST_DEFAULT_MANIFESTS "/var/lib/kgost/manifests"
#define KGOST_MANIFEST_SUFFIX ".manifest"
/* The first bytes of a manifest of any version. */
#define KGOST_MANIFEST_MAGIC "KGOSTMAN"

/* The most signatures in one manifest, and the most manifests in one set. */
#define KGOST_MANIFEST_MAX_ENTRIES 4000000
#define KGOST_MANIFESTS_MAX 4096
/* The most members in one archive, and the largest one that is hashed. */
#define KGOST_ARCHIVE_MAX_MEMBERS 4000000
#define KGOST_ARCHIVE_MAX_MEMBER_SIZE ((uint64_t)16 << 30)

/* Take every regular file, and not only the programs of <kgost/program.h>. */
#define KGOST_MANIFEST_ALL 1U

/*
 * The files to sign or to check. Reading a package needs KGOST_PART_ARCHIVE.
 *
 * A file that the user @named is a package if its name or its first bytes are
 * those of a .deb or an .rpm file, if its name is that of a tar file, or if it is
 * "-", for standard input. Any other must be a program, unless all files are taken.
 *
 * A file that was @found in a directory is a package only if its name is that of a
 * .deb or an .rpm file. Any other is passed over if it is not to be taken.
 */
struct kgost_manifest_inputs {
	const struct kgost_paths *named; /* may be NULL */
	const struct kgost_paths *found; /* may be NULL */
	unsigned int flags;
	unsigned int threads; /* 0 for one per CPU */
};

/*
 * Writes a manifest of @inputs. Nothing is written until all of them have been
 * read, and an error names the one at fault. @entries, which may be NULL, gets the
 * number of signatures: files with the same content share one. Of the settings of
 * @signer, only the version counts.
 */
int kgost_manifest_write(const struct kgost_manifest_inputs *inputs,
			 const struct kgost_ima_signer *signer,
			 struct kgost_sink *output, size_t *entries,
			 struct kgost_error *err);

/* Manifests, and their trust. Fill it first; any threads may then use it. */
struct kgost_manifests;

/* Use only signatures whose key and version the running kernel has. */
#define KGOST_MANIFESTS_LOADED_KEYS 1U
/* Keep files' signatures in user.ima, and not in security.ima. */
#define KGOST_MANIFESTS_USER_XATTR 2U
/* Count only signatures of this version as good. */
#define KGOST_MANIFESTS_ONLY_V2 4U
#define KGOST_MANIFESTS_ONLY_V3 8U

/*
 * Makes an empty set, which copies @trust and looks at the kernel's IMA keyring now.
 * As in the kernel, dates do not count, unless a time was set in @trust.
 */
int kgost_manifests_new(struct kgost_manifests **set,
			const struct kgost_trust *trust, unsigned int flags,
			struct kgost_error *err);
void kgost_manifests_free(struct kgost_manifests *set);

/*
 * Adds a manifest or, for a directory, the files in it whose names end in
 * KGOST_MANIFEST_SUFFIX. Each is checked for damage, and then keeps a descriptor
 * open. Errors name the path.
 */
int kgost_manifests_load(struct kgost_manifests *set, const char *path,
			 struct kgost_error *err);
size_t kgost_manifests_count(const struct kgost_manifests *set);

/*
 * Checks that @set has a good signature for each file that is taken from @inputs.
 * @each gets the verdict on each, from any thread but one call at a time. @input
 * counts the named files and then the found ones. @member is NULL unless the file
 * is in a package. @why is NULL if the file is covered, and KGOST_INVALID if it is
 * not; any other code is a failure to read the input.
 *
 * The result is KGOST_INVALID if any file is not covered, unless one was unreadable.
 */
KGOST_MUST_CHECK int kgost_manifests_check(
	const struct kgost_manifests *set,
	const struct kgost_manifest_inputs *inputs,
	void (*each)(size_t input, const char *member,
		     const struct kgost_error *why, void *context),
	void *context, struct kgost_error *err);

enum kgost_applied {
	KGOST_APPLIED_NOTHING = 0, /* it has no signature, and needs none */
	KGOST_APPLIED_ALREADY_GOOD = 1,
	KGOST_APPLIED_ATTACHED = 2,
	KGOST_APPLIED_REPLACED = 3,
};

/*
 * Gives the file at @path a good signature from @set, or else from the file of the
 * same name plus KGOST_IMA_SUFFIX, unless it has one. A signature that the running
 * kernel may accept is never replaced with one whose key or version the kernel
 * lacks. One of version 3 gives way to version 2 only under KGOST_MANIFESTS_ONLY_V2.
 *
 * The result is KGOST_INVALID if a program is left without a good signature or,
 * with KGOST_MANIFEST_ALL in @flags, if any file is.
 */
KGOST_MUST_CHECK int kgost_manifests_apply(const struct kgost_manifests *set,
					   const char *path, unsigned int flags,
					   enum kgost_applied *applied,
					   struct kgost_error *err);

KGOST_END_DECLS

#endif
