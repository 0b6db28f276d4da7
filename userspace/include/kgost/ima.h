/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* File signatures for the kernel's Integrity Measurement Architecture. */
#ifndef KGOST_IMA_H
#define KGOST_IMA_H

#include <kgost/cms.h>

KGOST_BEGIN_DECLS

/* Where a file's signature is kept. The bytes are the same in each. */
enum kgost_ima_store {
	KGOST_IMA_XATTR = 0, /* security.ima, which the kernel reads */
	KGOST_IMA_USER_XATTR = 1, /* user.ima, which needs no privilege */
	KGOST_IMA_SIGFILE = 2, /* a file of the same name, plus the suffix */
};

#define KGOST_IMA_SUFFIX ".sig"
#define KGOST_IMA_KEY_ID_SIZE 4
/* The most bytes that are read as a signature, whatever its algorithm. */
#define KGOST_IMA_MAX_SIZE 4096

struct kgost_ima_signature {
	enum kgost_hash_id hash;
	/* The end of the signer's subject key identifier. */
	uint8_t key_id[KGOST_IMA_KEY_ID_SIZE];
	uint8_t value[KGOST_MAX_SIGNATURE];
	size_t len;
};

/*
 * A digest without a signature gives KGOST_INVALID. A hash other than Streebog, or
 * a version other than 2, gives KGOST_UNSUPPORTED.
 */
int kgost_ima_parse(struct kgost_ima_signature *signature, const void *data,
		    size_t len, struct kgost_error *err);
/*
 * Reads the signature of the file at @path, or returns KGOST_INVALID if it has
 * none.
 */
int kgost_ima_load(struct kgost_ima_signature *signature, const char *path,
		   enum kgost_ima_store store, struct kgost_error *err);

/*
 * Checks @signature of the file at @path. The signer is sought in @trust by its
 * key identifier.
 */
int kgost_ima_verify(const struct kgost_ima_signature *signature,
		     const char *path, const struct kgost_trust *trust,
		     struct kgost_error *err);

/*
 * As struct kgost_ima_signature, for either version. Version 2 signs the file's
 * digest. Version 3, which Linux checks from 7.2 on, signs a hash of the
 * signature's type, the hash's number and that digest.
 */
struct kgost_ima_digsig {
	unsigned int version;
	enum kgost_hash_id hash;
	uint8_t key_id[KGOST_IMA_KEY_ID_SIZE];
	uint8_t value[KGOST_MAX_SIGNATURE];
	size_t len;
};

/* As kgost_ima_parse() and kgost_ima_load(). Every function below takes both too. */
int kgost_ima_digsig_parse(struct kgost_ima_digsig *signature, const void *data,
			   size_t len, struct kgost_error *err);
int kgost_ima_digsig_load(struct kgost_ima_digsig *signature, const char *path,
			  enum kgost_ima_store store, struct kgost_error *err);

/* Many files to sign or verify, which is much faster than one at a time. */
struct kgost_ima_batch {
	const struct kgost_paths *files;
	enum kgost_ima_store store;
	unsigned int threads; /* 0 for one per CPU */
	/*
	 * Called once for each file, from any of the threads and in any order.
	 * @why is NULL if all went well.
	 */
	void (*done)(size_t index, const struct kgost_error *why,
		     void *context);
	void *context;
};

/* These fail only if the work cannot start; @done is then never called. */
int kgost_ima_sign_files(const struct kgost_ima_batch *batch,
			 const struct kgost_cms_signer *signer,
			 struct kgost_error *err);
int kgost_ima_verify_files(const struct kgost_ima_batch *batch,
			   const struct kgost_trust *trust,
			   struct kgost_error *err);

/* A key, with settings that kgost_ima_sign_files() has no room for. */
struct kgost_ima_signer;

/* The key of @pair must outlive @signer, which signs every file until told not to. */
KGOST_MUST_CHECK int kgost_ima_signer_new(struct kgost_ima_signer **signer,
					  const struct kgost_cms_signer *pair,
					  struct kgost_error *err);
/* @signer may be NULL. */
void kgost_ima_signer_free(struct kgost_ima_signer *signer);

/*
 * @version is 2 or 3. Without this call, a signature that replaces one that was
 * verified has the same version as that, and any other has version 2.
 */
KGOST_MUST_CHECK int
kgost_ima_signer_set_version(struct kgost_ima_signer *signer,
			     unsigned int version, struct kgost_error *err);

/* A file that has any signature is then kept, and its signature is not checked. */
void kgost_ima_signer_set_missing_only(struct kgost_ima_signer *signer,
				       bool missing_only);

/*
 * Unless @trust is NULL, only the files that verify under it are signed. Each is
 * read once, so the bytes that are signed are those that were verified. A file that
 * has a good signature by the new key is kept. Any other gets KGOST_INVALID, unless
 * it cannot be read. @trust must outlive the signer's use.
 */
void kgost_ima_signer_set_old_trust(struct kgost_ima_signer *signer,
				    const struct kgost_trust *trust);

/*
 * FILE.sig and its directory get a modification time of at most @seconds, as
 * SOURCE_DATE_EPOCH asks. Setting an attribute changes no modification time.
 */
void kgost_ima_signer_set_time(struct kgost_ima_signer *signer,
			       int64_t seconds);

/*
 * As kgost_ima_sign_files(). For a file that is kept as it is, @kept is called in
 * place of @batch->done, with @batch->context, unless it is NULL.
 */
KGOST_MUST_CHECK int kgost_ima_signer_run(const struct kgost_ima_signer *signer,
					  const struct kgost_ima_batch *batch,
					  void (*kept)(size_t index,
						       void *context),
					  struct kgost_error *err);

/* A policy that demands GOST signatures. Any member may be zero or NULL. */
struct kgost_ima_policy {
	/*
	 * Separated by commas: programs, libraries, modules, firmware, kexec,
	 * policy. The default is the first two.
	 */
	const char *appraise;
	/* Filesystems to leave out, such as "tmpfs,ramfs", or magic numbers. */
	const char *except;
	const char *fsuuid; /* only this filesystem */
	const char *owner; /* only files of this user, by number */
	bool measure; /* also record the files in the measurement list */
};

/* Appends the rules, as the kernel reads them. */
int kgost_ima_policy_write(const struct kgost_ima_policy *policy,
			   struct kgost_buf *rules, struct kgost_error *err);
/* Likewise, but the rules refuse a signature that is not of version 3. */
int kgost_ima_policy_write_v3(const struct kgost_ima_policy *policy,
			      struct kgost_buf *rules, struct kgost_error *err);

/*
 * Puts @rules in force, until the next boot. This first fails if the kernel
 * lacks the drivers, or cannot verify with a key in IMA's keyring. It then binds
 * IMA to root's keyring, and pins the drivers. If one of those two steps fails,
 * the policy stays in force, and the message says so.
 */
int kgost_ima_policy_load(const struct kgost_buf *rules,
			  struct kgost_error *err);

KGOST_END_DECLS

#endif
