/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * RecipientInfos, which carry the content key to each recipient. RFC 4490, 4
 * and R 1323565.1.025 define them for GOST.
 */
#ifndef KG_CMS_RECIPIENT_H
#define KG_CMS_RECIPIENT_H

#include "userspace/lib/cms/content_cipher.h"
#include "userspace/lib/cms/message.h"

#define KG_CMS_KEG_UKM_SIZE 32

struct kg_cms_wrap {
	const char *name; /* for KExp15, that of its cipher */
	size_t ukm_size, wrapped_size;
	enum kg_oid oid;
	bool kexp15;
};

/* A content key, wrapped for one recipient. */
struct kg_cms_wrapped {
	const struct kg_cms_wrap *wrap;
	const struct kg_sbox *sbox; /* unless it is KExp15 */
	u8 ukm[KG_CMS_KEG_UKM_SIZE];
	u8 bytes[KGOST_KEY_SIZE + KG_MAX_BLOCK_SIZE];
};

/* One of the keys of a RecipientInfo. */
struct kg_cms_recipient_info {
	struct kg_cert_id id;
	/* This is NULL if the method is not supported. */
	const struct kg_cms_wrap *wrap;
	struct ber wrap_parameters;
	struct ber encrypted_key;

	/* For key agreement. The originator is a key or a certificate. */
	bool agreement;
	struct ber originator_key;
	struct kg_cert_id originator;
	struct ber ukm;
};

/* These two return NULL if there is no such key wrap. */
const struct kg_cms_wrap *kg_cms_wrap_by_name(const char *name);
const struct kg_cms_wrap *kg_cms_wrap_by_oid(enum kg_oid oid);
int kg_cms_wrap(struct kg_cms_wrapped *w, const struct kgost_key *own,
		const struct kgost_key *peer, const u8 key[KGOST_KEY_SIZE],
		struct kgost_error *err);
/* Returns KGOST_INVALID if the key was not wrapped for @own. */
int kg_cms_unwrap(const struct kg_cms_wrapped *w, const struct kgost_key *own,
		  const struct kgost_key *peer, u8 key[KGOST_KEY_SIZE],
		  struct kgost_error *err);

/* Reads originatorInfo and recipientInfos. */
int kg_cms_read_recipients(struct kgost_cms *cms, struct ber *in,
			   struct kgost_error *err);

/* Recovers the content key with the private key in @keys. */
int kg_cms_recover_key(struct kgost_cms *cms, const struct kgost_cms_keys *keys,
		       u8 key[KGOST_KEY_SIZE], struct kgost_error *err);

/* Whether any recipient has a 94 or 2001 key, which only RFC 4490 supports. */
bool kg_cms_has_legacy_key(const struct kgost_cms_recipients *how);
/* Sets @wrap to the key wrap that @how names, or to NULL if it names none. */
int kg_cms_requested_wrap(const struct kgost_cms_recipients *how,
			  const struct kg_cms_wrap **wrap,
			  struct kgost_error *err);
/*
 * Whether there is an originatorInfo or a RecipientInfo of a version above 0.
 * Either makes an EnvelopedData version 2 (RFC 5652, 6.1).
 */
bool kg_cms_needs_version_2(const struct kgost_cms_recipients *how,
			    const struct kg_cms_wrap *wrap);
/* Writes originatorInfo and recipientInfos. */
int kg_cms_write_recipients(struct der *der,
			    const struct kgost_cms_recipients *how,
			    const struct kg_cms_wrap *wrap,
			    const u8 key[KGOST_KEY_SIZE],
			    struct kgost_error *err);

#endif
