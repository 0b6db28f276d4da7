// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Parsing RecipientInfos (RFC 5652, 6.2), including those of unsupported
 * algorithms.
 */
#include "userspace/lib/cms/recipient.h"

#define KEY_AGREEMENT BER_CONTEXT(1)
#define SHARED_KEY BER_CONTEXT(2)
#define PASSWORD BER_CONTEXT(3)

static int add(struct kgost_cms *cms, const struct kg_cms_recipient_info *info,
	       struct kgost_cms_recipient public_info, struct kgost_error *err)
{
	const size_t i = cms->recipients;
	size_t public_count = i;
	int ret = public_info.id ?
			  0 :
			  kg_cms_keep_id(cms, &info->id, &public_info.id, err);

	if (ret)
		return ret;
	if (i == KGOST_CMS_MAX_RECIPIENTS)
		return kg_cms_too_many("recipients", i, err);
	if (!kg_array_push(cms->recipient, public_count) ||
	    !kg_array_push(cms->recipient_info, cms->recipients))
		return kg_no_memory(err);
	cms->recipient[i] = public_info;
	cms->recipient_info[i] = *info;
	return 0;
}

/*
 * Reads keyEncryptionAlgorithm, and returns the name of the key wrap. For
 * KExp15, the algorithm is the wrap itself. Otherwise it is a key or key
 * agreement algorithm: key agreement has the wrap as its parameter, and key
 * transport always uses the CryptoPro wrap.
 */
static const char *read_wrap(struct kgost_cms *cms,
			     struct kg_cms_recipient_info *info, struct ber *in)
{
	struct kg_cms_algorithm algorithm = kg_cms_algorithm_read(
		in, BER_SEQUENCE, "keyEncryptionAlgorithm");
	const struct kg_cms_wrap *wrap = kg_cms_wrap_by_oid(algorithm.id);
	struct ber parameters = algorithm.parameters;

	if (wrap && wrap->kexp15) {
		info->wrap = wrap;
	} else if (!kg_key_algorithm_by_oid(algorithm.id) &&
		   algorithm.id != KG_OID_ESDH_94 &&
		   algorithm.id != KG_OID_ESDH_2001) {
		info->wrap = NULL;
	} else if (!info->agreement) {
		info->wrap = kg_cms_wrap_by_oid(KG_OID_WRAP_CRYPTOPRO);
	} else {
		if (parameters.tag != BER_SEQUENCE)
			kg_ber_fail(&algorithm.oid, "names no key wrap");
		algorithm.oid =
			kg_ber_get(&parameters, BER_OID, "KeyWrapAlgorithm");
		info->wrap = kg_cms_wrap_by_oid(kg_ber_oid(&algorithm.oid));
		if (info->wrap && !info->wrap->kexp15)
			info->wrap_parameters = kg_ber_get(
				&parameters, BER_SEQUENCE, "KeyWrapParameters");
	}
	return info->wrap ? kg_oids[info->wrap->oid].label :
			    kg_cms_keep_oid(cms, &algorithm.oid);
}

static int read_transport(struct kgost_cms *cms, struct ber *in,
			  struct kgost_error *err)
{
	struct kgost_cms_recipient public_info = { .method = "key transport" };
	const struct ber version = kg_ber_get(in, BER_INTEGER, "version");
	struct kg_cms_recipient_info info = { 0 };

	kg_ber_uint(&version, 3);
	info.id = kg_cms_cert_id_read(in);
	public_info.wrap = read_wrap(cms, &info, in);
	info.encrypted_key =
		kg_ber_get_string(in, BER_OCTET_STRING, "encryptedKey");
	kg_ber_end(in);
	return add(cms, &info, public_info, err);
}

static struct kg_cert_id read_agreement_id(struct ber *in)
{
	struct ber id = kg_ber_optional(in, BER_CONTEXT(0), "rKeyId");

	if (!id.tag)
		return kg_issuer_serial_read(in);
	return (struct kg_cert_id){ .key_id = kg_cms_key_id_read(
					    &id, BER_OCTET_STRING) };
}

static int read_agreement(struct kgost_cms *cms, struct ber *in,
			  struct kgost_error *err)
{
	struct kgost_cms_recipient public_info = { .method = "key agreement" };
	const struct ber version = kg_ber_get(in, BER_INTEGER, "version");
	struct ber originator = kg_ber_get(in, BER_CONTEXT(0), "originator");
	struct kg_cms_recipient_info info = { .agreement = true };
	struct ber keys;
	int ret = 0;

	if (kg_ber_uint(&version, 3) != 3)
		kg_ber_fail(&version, "is not 3");
	info.originator_key =
		kg_ber_optional(&originator, BER_CONTEXT(1), "originatorKey");
	if (!info.originator_key.tag) {
		info.originator = kg_cms_cert_id_read(&originator);
		ret = kg_cms_keep_id(cms, &info.originator,
				     &public_info.originator, err);
	}
	kg_ber_end(&originator);
	info.ukm = kg_ber_optional(in, BER_CONTEXT(1), "ukm");
	public_info.wrap = read_wrap(cms, &info, in);
	keys = kg_ber_get(in, BER_SEQUENCE, "recipientEncryptedKeys");
	kg_ber_end(in);
	if (!keys.len)
		kg_ber_fail(&keys, "is empty");

	while (!ret && kg_ber_more(&keys)) {
		struct ber key = kg_ber_get(&keys, BER_SEQUENCE,
					    "RecipientEncryptedKey");

		info.id = read_agreement_id(&key);
		info.encrypted_key = kg_ber_get_string(&key, BER_OCTET_STRING,
						       "encryptedKey");
		kg_ber_end(&key);
		ret = add(cms, &info, public_info, err);
	}
	return ret;
}

static int read_other(struct kgost_cms *cms, u32 tag, struct kgost_error *err)
{
	const struct kg_cms_recipient_info info = { 0 };
	struct kgost_cms_recipient public_info = {
		"a recipient of an unknown type", .method = "other"
	};

	if (tag == SHARED_KEY) {
		public_info.id = "the holder of a shared key";
		public_info.method = "shared key";
	} else if (tag == PASSWORD) {
		public_info.id = "the holder of a password";
		public_info.method = "password";
	}
	return add(cms, &info, public_info, err);
}

int kg_cms_read_recipients(struct kgost_cms *cms, struct ber *in,
			   struct kgost_error *err)
{
	struct ber originator =
		kg_ber_optional(in, BER_CONTEXT(0), "originatorInfo");
	struct ber set = kg_ber_get(in, BER_SET, "recipientInfos");
	int ret = kg_cms_read_bundle(cms, &originator, err);

	if (!set.len)
		kg_ber_fail(&set, "is empty");
	while (!ret && kg_ber_more(&set)) {
		struct ber info = kg_ber_any(&set, "RecipientInfo");

		if (info.tag == BER_SEQUENCE)
			ret = read_transport(cms, &info, err);
		else if (info.tag == KEY_AGREEMENT)
			ret = read_agreement(cms, &info, err);
		else
			ret = read_other(cms, info.tag, err);
	}
	cms->info.recipient = cms->recipient;
	cms->info.recipients = cms->recipients;
	return ret;
}
