/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * S/MIME mail (RFC 8551) with GOST. Link with libkgost-smime.
 *
 * Nothing needs to be initialised. Any number of threads may call these functions
 * at once, but each draft or mail must be used by one thread at a time. A mail is
 * held in memory, and its copies inside the MIME parser are not wiped.
 *
 * That parser is GMime, whose default options are left as they are. A program that
 * uses GMime itself must not call g_mime_init() while another thread is in here.
 * The first call starts GMime, which seeds the generator of rand().
 */
#ifndef KGOST_SMIME_H
#define KGOST_SMIME_H

#include <kgost/cms.h>
#include <kgost/verify.h>

KGOST_BEGIN_DECLS

/* A larger mail gives KGOST_LIMIT. */
#define KGOST_SMIME_MAX_SIZE ((size_t)100 << 20)

/*
 * A mail that is being composed. Attach files to it, then sign it, then encrypt
 * it, and write it. Any step may be left out, and one that comes out of order
 * gives KGOST_ARGUMENT.
 *
 * Once a call has failed, all later calls on the draft fail in the same way, so a
 * mail is never written without the protection that was asked for. They fail for
 * a NULL draft too.
 */
struct kgost_smime_draft;

/*
 * @content is a mail, or a text in UTF-8 or UTF-16, which becomes the body.
 * Anything else becomes an attachment called @name, as in kgost_smime_attach().
 */
KGOST_MUST_CHECK int kgost_smime_draft_new(struct kgost_smime_draft **draft,
					   struct kgost_source *content,
					   const char *name,
					   struct kgost_error *err);
/* @draft may be NULL. */
void kgost_smime_draft_free(struct kgost_smime_draft *draft);

/* Whether the content was neither a mail nor a text, and so was attached. */
bool kgost_smime_content_was_attached(const struct kgost_smime_draft *draft);

/*
 * Sets a header field other than Content-*, to one line of UTF-8. The header is
 * neither signed nor encrypted, so this may be called at any step.
 */
KGOST_MUST_CHECK int kgost_smime_set_field(struct kgost_smime_draft *draft,
					   const char *name, const char *value,
					   struct kgost_error *err);

/*
 * The last component of @name is the attachment's file name, from which its media
 * type is guessed. A NULL @name is "data".
 */
KGOST_MUST_CHECK int kgost_smime_attach(struct kgost_smime_draft *draft,
					struct kgost_source *content,
					const char *name,
					struct kgost_error *err);

enum kgost_smime_form {
	KGOST_SMIME_CLEAR = 0, /* multipart/signed */
	KGOST_SMIME_OPAQUE = 1, /* application/pkcs7-mime */
};

/* @form decides whether the signature is detached, whatever @how says. */
KGOST_MUST_CHECK int kgost_smime_sign(struct kgost_smime_draft *draft,
				      const struct kgost_cms_signing *how,
				      enum kgost_smime_form form,
				      struct kgost_error *err);

/* @cipher is as for kgost_cms_encrypt(), and may be NULL. */
KGOST_MUST_CHECK int
kgost_smime_encrypt(struct kgost_smime_draft *draft,
		    const struct kgost_cms_recipients *recipients,
		    const char *cipher, struct kgost_error *err);

/* Writes the mail, with CRLF at the end of each line. */
KGOST_MUST_CHECK int kgost_smime_write(struct kgost_smime_draft *draft,
				       struct kgost_sink *out,
				       struct kgost_error *err);

/*
 * As kgost_verify_source(), but @source must be a mail. An encrypted one is first
 * decrypted with the verifier's key. If the signers' certificates have addresses,
 * one must be that of From or Sender. The verifier's output gets the signed MIME
 * entity, and only if the result is 0.
 */
KGOST_MUST_CHECK int kgost_smime_verify(const struct kgost_verifier *verifier,
					struct kgost_source *source,
					struct kgost_report **report,
					struct kgost_error *err);

/*
 * A mail that has been received. Nothing that is learnt from it has been verified.
 * The functions below treat a NULL mail as an error, or as having nothing.
 */
struct kgost_smime_mail;

/* Reads all of @source, which need not outlive @mail. */
KGOST_MUST_CHECK int kgost_smime_mail_read(struct kgost_smime_mail **mail,
					   struct kgost_source *source,
					   struct kgost_error *err);
/* @mail may be NULL. */
void kgost_smime_mail_free(struct kgost_smime_mail *mail);

/*
 * The decoded value of the first header field called @name, other than Content-*,
 * or NULL. It lasts as long as @mail.
 */
const char *kgost_smime_field(const struct kgost_smime_mail *mail,
			      const char *name);

enum kgost_smime_protection {
	KGOST_SMIME_UNPROTECTED = 0,
	KGOST_SMIME_SIGNED = 1,
	KGOST_SMIME_ENCRYPTED = 2,
};

/* The outermost protection of the mail as a whole. */
enum kgost_smime_protection
kgost_smime_protection(const struct kgost_smime_mail *mail);

/*
 * Lists the signers or the recipients. @info lasts as long as @mail, and is NULL
 * if the mail is not S/MIME.
 */
KGOST_MUST_CHECK int kgost_smime_describe(struct kgost_smime_mail *mail,
					  const struct kgost_cms_info **info,
					  struct kgost_error *err);

/*
 * Writes the decrypted mail: the outer header, with the body that was inside.
 * Nothing is written if decryption fails. Unless @inner is NULL, it gets the
 * protection of that body, whose signature is NOT checked here.
 */
KGOST_MUST_CHECK int kgost_smime_decrypt(const struct kgost_smime_mail *mail,
					 const struct kgost_cms_keys *keys,
					 struct kgost_sink *out,
					 enum kgost_smime_protection *inner,
					 struct kgost_error *err);

/*
 * Saves the text and the attachments of what verifying or decrypting wrote, each
 * decoded into a file in @directory, which is created if need be. No file is
 * replaced, and none is created outside the directory.
 */
KGOST_MUST_CHECK int kgost_smime_extract(const void *entity, size_t len,
					 const char *directory,
					 struct kgost_error *err);

KGOST_END_DECLS

#endif
