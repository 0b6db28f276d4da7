// SPDX-License-Identifier: GPL-2.0 OR MIT
/* DigestedData (RFC 5652, 7). */
#include <string.h>

#include "userspace/lib/cms/frame.h"
#include "userspace/lib/cms/read.h"

static int read_head(struct kgost_cms *cms, struct ber *in,
		     struct kgost_error *err)
{
	cms->algorithm =
		kg_cms_algorithm_read(in, BER_SEQUENCE, "digestAlgorithm");
	cms->info.algorithm = kg_cms_keep_oid(cms, &cms->algorithm.oid);
	return kg_cms_check_fields(cms, err);
}

static int read_tail(struct kgost_cms *cms, struct ber *in,
		     struct kgost_error *err)
{
	const struct ber digest =
		kg_ber_get_string(in, BER_OCTET_STRING, "digest");

	return kg_ber_string(&digest, &cms->digest_or_mac, err);
}

static int verify(struct kgost_cms *cms, const struct kgost_cms_checks *checks,
		  struct kgost_source *content, struct kgost_sink *out,
		  struct kgost_error *err)
{
	struct kg_cms_digests digests = { 0 };
	enum kgost_hash_id hash;
	int ret = kg_cms_hash(&cms->algorithm, &hash, err);

	if (kg_cms_requires_signer(checks)) {
		ret = kg_invalid(err, KGOST_FAILURE_UNSIGNED,
				 "only a digest: nobody has signed it");
		return kg_advise(err, KGOST_REMEDY_CHECK_DIGEST_ONLY, ret);
	}
	if (ret)
		return ret;
	digests.wanted[hash] = true;
	ret = kg_cms_read_digests(cms, content, &digests, out, err);
	if (ret)
		return ret;
	if (cms->digest_or_mac.len == kgost_hash_size(hash) &&
	    !memcmp(cms->digest_or_mac.data, digests.value[hash],
		    cms->digest_or_mac.len))
		return 0;
	ret = kg_invalid(err, KGOST_FAILURE_CONTENT_CHANGED,
			 "the content does not match its digest");
	return kg_cms_note_empty_gost94(cms, hash, ret, err);
}

const struct kg_cms_type kg_cms_digested = {
	.kind = KGOST_KIND_DIGESTED_DATA,
	.head_sequences = 1,
	.read_head = read_head,
	.read_tail = read_tail,
	.verify = verify,
};

static void write_tail(struct der *der, const struct kg_cms_digests *digests,
		       enum kgost_hash_id hash)
{
	der->len = 0;
	kg_der_put(der, BER_OCTET_STRING, digests->value[hash],
		   kgost_hash_size(hash));
}

int kgost_cms_digest(enum kgost_hash_id hash, unsigned int flags,
		     struct kgost_source *content, struct kgost_sink *out,
		     struct kgost_error *err)
{
	struct kg_cms_digests digests = { 0 };
	struct kg_cms_frame frame;
	int ret = kg_cms_check_hash(hash, err);

	if (ret)
		return ret;
	digests.wanted[hash] = true;
	kg_cms_frame_init(&frame, KG_OID_DIGESTED_DATA, content->size, out);
	frame.detached = flags & KGOST_CMS_DETACHED;
	kg_der_uint(&frame.head, 0);
	kg_cms_algorithm_write(&frame.head, BER_SEQUENCE, kg_hash_oid(hash));
	kg_der_oid(&frame.inner, KG_OID_DATA);
	write_tail(&frame.tail, &digests, hash);
	ret = kg_cms_frame_begin(&frame, err);
	if (!ret)
		ret = kg_cms_digest_all(&digests, content, &frame.sink, err);
	write_tail(&frame.tail, &digests, hash);
	return kg_cms_frame_close(&frame, ret, err);
}
