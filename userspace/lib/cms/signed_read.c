// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Parsing SignedData. Nothing is verified here, so any algorithm is accepted.
 */
#include <stdlib.h>

#include "userspace/lib/cms/signed.h"

int kg_cms_read_signed_head(struct kgost_cms *cms, struct ber *in,
			    struct kgost_error *err)
{
	struct ber set = kg_ber_get(in, BER_SET, "digestAlgorithms");

	cms->digest_algorithms = set;
	for (int n = 0; kg_ber_more(&set); n++) {
		if (n == KGOST_CMS_MAX_SIGNERS)
			return kg_cms_too_many("digest algorithms", n, err);
		kg_cms_algorithm_read(&set, BER_SEQUENCE, "digestAlgorithm");
	}
	return 0;
}

static void want(struct kg_cms_digests *digests,
		 const struct kg_cms_algorithm *algorithm)
{
	enum kgost_hash_id hash;

	if (!kg_cms_hash(algorithm, &hash, NULL))
		digests->wanted[hash] = true;
}

void kg_cms_want_listed_digests(const struct kgost_cms *cms,
				struct kg_cms_digests *digests)
{
	for (struct ber set = cms->digest_algorithms; kg_ber_more(&set);) {
		const struct kg_cms_algorithm algorithm = kg_cms_algorithm_read(
			&set, BER_SEQUENCE, "digestAlgorithm");

		want(digests, &algorithm);
	}
}

void kg_cms_want_signers_digests(const struct kgost_cms *cms,
				 struct kg_cms_digests *digests)
{
	for (size_t i = 0; i < cms->info.signatures; i++)
		if (!cms->signature[i].depth)
			want(digests, &cms->signer[i].digest_algorithm);
}

static int read_fields(struct kg_cms_signer_info *signer, struct ber *set,
		       struct kgost_error *err)
{
	struct ber in = kg_ber_get(set, BER_SEQUENCE, "SignerInfo");
	struct ber version, value;

	signer->element = in;
	version = kg_ber_get(&in, BER_INTEGER, "version");
	signer->id = kg_cms_cert_id_read(&in);
	if (kg_ber_uint(&version, UINT8_MAX) != (signer->id.key_id.len ? 3 : 1))
		kg_ber_fail(&version, "does not suit how the signer is named");
	signer->digest_algorithm =
		kg_cms_algorithm_read(&in, BER_SEQUENCE, "digestAlgorithm");
	signer->attributes =
		kg_ber_optional(&in, BER_CONTEXT(0), "signedAttrs");
	signer->algorithm =
		kg_cms_algorithm_read(&in, BER_SEQUENCE, "signatureAlgorithm");
	value = kg_ber_get_string(&in, BER_OCTET_STRING, "signature");
	signer->signed_len = in.pos;
	signer->unsigned_attributes =
		kg_ber_optional(&in, BER_CONTEXT(1), "unsignedAttrs");
	kg_ber_end(&in);

	signer->content_attrs = kg_cms_content_attrs_read(&signer->attributes);
	signer->ess[0] = kg_ess_read(&signer->attributes, KG_OID_SIGNING_CERT);
	signer->ess[1] =
		kg_ess_read(&signer->attributes, KG_OID_SIGNING_CERT_V2);
	return kg_ber_string(&value, &signer->value, err);
}

static int describe(struct kgost_cms *cms,
		    const struct kg_cms_signer_info *signer,
		    struct kgost_cms_signature *signature,
		    struct kgost_error *err)
{
	const struct ber time =
		kg_cms_attribute(&signer->attributes, KG_OID_SIGNING_TIME);

	signature->issuer = signer->id.issuer;
	signature->serial = signer->id.serial;
	signature->key_id = signer->id.key_id;
	signature->algorithm = kg_cms_keep_oid(cms, &signer->algorithm.oid);
	signature->digest = kg_cms_keep_oid(cms, &signer->digest_algorithm.oid);
	signature->has_attributes = signer->attributes.tag;
	signature->names_cert = signer->ess[0].hash.tag ||
				signer->ess[1].hash.tag;
	signature->has_time = time.tag;
	signature->time = kg_ber_time(&time);
	return kg_cms_keep_id(cms, &signer->id, &signature->id, err);
}

static int read_signers(struct kgost_cms *cms, struct ber *set, size_t parent,
			unsigned int depth, struct kgost_error *err);

static int read_unsigned(struct kgost_cms *cms, size_t index,
			 struct kgost_error *err)
{
	struct ber in = cms->signer[index].unsigned_attributes;
	int ret = 0;

	for (int n = 0; !ret && kg_ber_more(&in); n++) {
		enum kg_oid type;
		struct ber values = kg_cms_attribute_read(&in, &type);

		if (n == KGOST_CMS_MAX_ATTRIBUTES)
			return kg_cms_too_many("attributes to a signer", n,
					       err);
		if (type == KG_OID_TIMESTAMP_TOKEN)
			cms->signature[index].has_timestamp = true;
		else if (type == KG_OID_COUNTERSIGNATURE)
			ret = read_signers(cms, &values, index,
					   cms->signature[index].depth + 1,
					   err);
	}
	return ret;
}

static int read_signers(struct kgost_cms *cms, struct ber *set, size_t parent,
			unsigned int depth, struct kgost_error *err)
{
	int ret = 0;

	if (depth > KGOST_CMS_MAX_COUNTERSIGN_DEPTH)
		return kg_cms_too_many("levels of countersignature",
				       KGOST_CMS_MAX_COUNTERSIGN_DEPTH, err);
	while (!ret && kg_ber_more(set)) {
		const size_t i = cms->signers;
		size_t public_count = i;

		if (i == KGOST_CMS_MAX_SIGNERS)
			return kg_cms_too_many("signers", i, err);
		if (!kg_array_push(cms->signature, public_count) ||
		    !kg_array_push(cms->signer, cms->signers))
			return kg_no_memory(err);
		cms->signer[i].parent = parent;
		cms->signature[i].depth = depth;
		ret = read_fields(&cms->signer[i], set, err);
		if (!ret)
			ret = describe(cms, &cms->signer[i], &cms->signature[i],
				       err);
		if (!ret)
			ret = read_unsigned(cms, i, err);
	}
	return ret;
}

int kg_cms_read_signed_tail(struct kgost_cms *cms, struct ber *in,
			    struct kgost_error *err)
{
	int ret = kg_cms_read_bundle(cms, in, err);
	struct ber set;

	if (ret)
		return ret;
	set = kg_ber_get(in, BER_SET, "signerInfos");
	ret = read_signers(cms, &set, 0, 0, err);
	if (!ret) {
		cms->info.signature = cms->signature;
		cms->info.signatures = cms->signers;
	}
	return ret;
}

void kg_cms_find_signers(struct kgost_cms *cms)
{
	const struct kgost_certs *certs = &cms->info.bundle.certs;

	for (size_t i = 0; i < cms->signers; i++)
		for (size_t c = 0; c < certs->count; c++)
			if (!cms->signature[i].cert &&
			    kg_cert_id_matches(&cms->signer[i].id,
					       certs->cert[c]))
				cms->signature[i].cert =
					kgost_cert_ref(certs->cert[c]);
}

void kg_cms_free_signers(struct kgost_cms *cms)
{
	for (size_t i = 0; i < cms->signers; i++) {
		kgost_buf_free(&cms->signer[i].value);
		kgost_cert_free((struct kgost_cert *)cms->signature[i].cert);
	}
	free(cms->signer);
	free(cms->signature);
}
