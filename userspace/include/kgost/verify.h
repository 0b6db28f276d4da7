/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The verifier decides whether a file is good, whatever its kind: a certificate,
 * a request, a CRL, a CMS message, a kernel module, a file with an IMA signature,
 * XML or mail. Every `verify` command of kgost gets its verdict here.
 *
 * Set a verifier up first. Any number of threads may then use it at once, unless
 * it has an output.
 */
#ifndef KGOST_VERIFY_H
#define KGOST_VERIFY_H

#include <kgost/ima.h>
#include <kgost/report.h>

KGOST_BEGIN_DECLS

struct kgost_verifier;

/* A new verifier trusts nobody, takes any format, and applies every rule. */
KGOST_MUST_CHECK int kgost_verifier_new(struct kgost_verifier **verifier,
					struct kgost_error *err);
/* @verifier may be NULL. */
void kgost_verifier_free(struct kgost_verifier *verifier);

/* Trust. */

#define KGOST_DEFAULT_ANCHORS "/etc/kgost/trust"

/*
 * These three read a file or a directory, as kgost_certs_load() does. For the
 * anchors, a NULL @path is KGOST_DEFAULT_ANCHORS, which may be absent or empty.
 * The certificates of kgost_verifier_load_certs() are only looked among.
 */
KGOST_MUST_CHECK int
kgost_verifier_load_anchors(struct kgost_verifier *verifier, const char *path,
			    struct kgost_error *err);
KGOST_MUST_CHECK int kgost_verifier_load_certs(struct kgost_verifier *verifier,
					       const char *path,
					       struct kgost_error *err);
KGOST_MUST_CHECK int kgost_verifier_load_crls(struct kgost_verifier *verifier,
					      const char *path,
					      struct kgost_error *err);

#define KGOST_DEFAULT_IMA_CERTS "/etc/kgost/ima"

/*
 * Reads certificates that count only for IMA signatures: as anchors if @trusted,
 * and otherwise to be looked among. A NULL @path is KGOST_DEFAULT_IMA_CERTS, which
 * may be absent or empty. They never vouch for a document, so unless the format is
 * KGOST_FORMAT_IMA they count only for ELF files and for executable scripts.
 */
KGOST_MUST_CHECK int
kgost_verifier_load_ima_certs(struct kgost_verifier *verifier, const char *path,
			      bool trusted, struct kgost_error *err);

/*
 * Makes a copy of the store by which the verifier judges IMA signatures, for the
 * functions that take a store. The caller frees it.
 */
KGOST_MUST_CHECK int
kgost_verifier_copy_ima_trust(const struct kgost_verifier *verifier,
			      struct kgost_trust **trust,
			      struct kgost_error *err);

/* The verifier's own store, to which objects in memory can be added. */
struct kgost_trust *kgost_verifier_trust(struct kgost_verifier *verifier);

/* Trusts a copy of @key for XML signatures, with no certificate. */
KGOST_MUST_CHECK int
kgost_verifier_add_public_key(struct kgost_verifier *verifier,
			      const struct kgost_key *key,
			      struct kgost_error *err);

/*
 * Judges at this time, or ignores dates for KGOST_TIME_ANY. Until a time is set,
 * the clock is read for each file; but modules and IMA signatures are judged as
 * the kernel judges them, without dates, and an expired certificate gets a note.
 */
void kgost_verifier_set_time(struct kgost_verifier *verifier, int64_t seconds);

/* Checks signatures only, and neither trust nor dates nor revocation. */
void kgost_verifier_set_no_chain(struct kgost_verifier *verifier,
				 bool no_chain);

/*
 * Gives what only a recipient has: a private key, for AuthenticatedData and for
 * encrypted mail, and the secret of an XML HMAC. The objects that @keys points to
 * must outlive the verifier's use.
 */
void kgost_verifier_set_keys(struct kgost_verifier *verifier,
			     const struct kgost_cms_keys *keys);

/* Until this is called, the verifier uses the backend of the process. */
void kgost_verifier_set_backend(struct kgost_verifier *verifier,
				enum kgost_backend backend);

/* Demands. */

/* A file that is not in @format is then an error. */
void kgost_verifier_set_format(struct kgost_verifier *verifier,
			       enum kgost_format format);

/* Where KGOST_FORMAT_IMA finds the signature. The default is security.ima. */
void kgost_verifier_set_ima_store(struct kgost_verifier *verifier,
				  enum kgost_ima_store store);

/* The first two rules apply only to KGOST_FORMAT_ANY. */
enum kgost_rule {
	/*
	 * A file whose name suggests another kind is refused. The sender chooses
	 * the contents, so a good certificate must not pass as "contract.pdf".
	 */
	KGOST_RULE_NAME = 0,
	/* The signatures beside a file, and its IMA signature, must be good. */
	KGOST_RULE_SIGNATURES_BESIDE = 1,
	/* "doc.sig" must be a signature of "doc", even if it holds content. */
	KGOST_RULE_CONTENT_BESIDE = 2,
	/* If there are anchors, AuthenticatedData needs a trusted sender. */
	KGOST_RULE_TRUSTED_SENDER = 3,
};

void kgost_verifier_set_rule(struct kgost_verifier *verifier,
			     enum kgost_rule rule, bool applies);

/* What a certificate that is verified for itself must allow. */
void kgost_verifier_set_purpose(struct kgost_verifier *verifier,
				enum kgost_purpose purpose);

/*
 * Demands that the signature is over the file at @path. An XML signature may
 * cover several files, and any other only one. Without this, the content of a
 * detached signature is the file that the signature is named after.
 */
KGOST_MUST_CHECK int kgost_verifier_add_content(struct kgost_verifier *verifier,
						const char *path,
						struct kgost_error *err);

/* Demands XML with a signed reference to this id; the output gets only that. */
KGOST_MUST_CHECK int kgost_verifier_add_id(struct kgost_verifier *verifier,
					   const char *id,
					   struct kgost_error *err);

/* Running. */

/*
 * Writes the signed content of CMS, XML and mail to @output, unless that is NULL.
 * The content of CMS is streamed BEFORE the verdict is known, so discard it
 * unless the result is 0, as kgost_output_close() does.
 */
void kgost_verifier_set_output(struct kgost_verifier *verifier,
			       struct kgost_sink *output);

/*
 * Has @progress called as each file is read, with the bytes read so far and the
 * file's size, which may be KGOST_SIZE_UNKNOWN. Both are 0 when it is closed.
 */
void kgost_verifier_set_progress(struct kgost_verifier *verifier,
				 void (*progress)(uint64_t done, uint64_t total,
						  void *context),
				 void *context);

/*
 * Verifies the file at @path, or standard input for "-". The result is 0 only if
 * something was verified and everything is good, and KGOST_INVALID if the check
 * was made and failed. Unless @report is NULL, it gets the details, which the
 * caller frees whatever the result; it gets NULL only if memory ran out.
 */
KGOST_MUST_CHECK int kgost_verify_file(const struct kgost_verifier *verifier,
				       const char *path,
				       struct kgost_report **report,
				       struct kgost_error *err);

/* The same for a stream, which has no name and nothing beside it. */
KGOST_MUST_CHECK int kgost_verify_source(const struct kgost_verifier *verifier,
					 struct kgost_source *source,
					 struct kgost_report **report,
					 struct kgost_error *err);

/*
 * Verifies many files on up to @threads threads, or on one a CPU for 0. @done is
 * called for each file, in their order and one call at a time, from any of the
 * threads. Its report lasts until it returns, and is NULL if memory ran out.
  * The result is 0 only if there are files and all are good, and is otherwise that
 * of the worst. KGOST_MEMORY may also mean that some files were not reached.
 */
KGOST_MUST_CHECK int
kgost_verify_files(const struct kgost_verifier *verifier, char *const *paths,
		   size_t count, unsigned int threads,
		   void (*done)(size_t index, const struct kgost_report *report,
				void *context),
		   void *context, struct kgost_error *err);

/*
 * Finds the file that the detached signature at @signature is named after, such
 * as "a.pdf" for "a.pdf.sig" or "a.pdf.2.sig". The caller frees the result, which
 * is NULL if there is no such file.
 */
char *kgost_content_beside(const char *signature);

/* Whether the file at @path has an IMA signature, or a CMS signature beside it. */
bool kgost_has_signature_beside(const char *path);

KGOST_END_DECLS

#endif
