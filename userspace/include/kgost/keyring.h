/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Keys and certificates in the kernel's keyrings.
 *
 * A ring is named "@u", "@us" or "@s", as in keyctl(1); by its serial number or
 * its description; or "ima", for .ima if the kernel has it and otherwise _ima.
 *
 * A keyring is never used if anyone but root and the caller can change it. Such
 * a keyring is not found by its description, and is refused by any other name.
 */
#ifndef KGOST_KEYRING_H
#define KGOST_KEYRING_H

#include <kgost/key.h>
#include <kgost/x509.h>

KGOST_BEGIN_DECLS

/*
 * A @ring that does not exist is made, in the user's keyring. With an empty
 * @name, the kernel chooses one. @serial gets the new key's number.
 *
 * The keyrings of IMA and EVM take keys only from root, and only those that the
 * kernel can verify a file with.
 */
int kgost_keyring_add_cert(const char *ring, const char *name,
			   const struct kgost_cert *cert, int32_t *serial,
			   struct kgost_error *err);
/*
 * A private key can never be read back. @cert, which may be NULL, gives the key
 * identifier. Without it, the identifier is computed as for a new certificate.
 */
int kgost_keyring_add_key(const char *ring, const char *name,
			  const struct kgost_key *key,
			  const struct kgost_cert *cert, int32_t *serial,
			  struct kgost_error *err);

/*
 * Seals @ring: until the next boot nobody, not even root, can add to it or
 * unlink from it. The kernel's own keyrings, such as .ima, are left unchanged.
 */
int kgost_keyring_seal(const char *ring, struct kgost_error *err);

/* The strings last until the callback returns. */
struct kgost_keyring_entry {
	int32_t serial;
	const char *name;
	int32_t ring_serial;
	const char *ring;
	/*
	 * "private", "public", "certificate", or "unknown" if it is not
	 * kgost's.
	 */
	const char *kind;
	/*
	 * A curve or, for a certificate, the kernel's name, such as "ecrdsa".
	 */
	const char *algorithm;
};

/*
 * Calls @each for the asymmetric keys in @ring or, if that is NULL, in every
 * keyring that may be used. It stops at a result other than 0, and returns it.
 */
int kgost_keyring_list(const char *ring,
		       int (*each)(const struct kgost_keyring_entry *entry,
				   void *context, struct kgost_error *err),
		       void *context, struct kgost_error *err);

/*
 * Unlinks the keys with this name or number from @ring, or from every keyring
 * if that is NULL.
 */
int kgost_keyring_remove(const char *ring, const char *name,
			 struct kgost_error *err);

KGOST_END_DECLS

#endif
