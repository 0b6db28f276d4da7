// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Verifying a module's signature by the kernel's rules. */
#include "asn1/ber.h"
#include "userspace/lib/integrity/compress.h"
#include "userspace/lib/integrity/spool.h"
#include "userspace/lib/integrity/trailer.h"
#include "userspace/lib/x509/trust.h"

int kgost_module_inspect(struct kgost_module_info *info,
			 struct kgost_source *module, struct kgost_error *err)
{
	struct kg_module m;
	int ret = kg_module_open(&m, module, KG_CUT_LAST, err);

	if (!ret)
		ret = kg_module_skip(&m, err);
	*info = (struct kgost_module_info){ .compression = m.compression,
					    .size = m.size };
	if (!ret && m.signature.len)
		ret = kgost_buf_append(&info->signature, m.signature.data,
				       m.signature.len, err);
	kg_module_close(&m);
	return ret;
}

static bool is_named(const char *label, enum kg_oid oid)
{
	return !strcmp(label, kg_oids[oid].label);
}

/* Returns why the kernel would refuse a message of this form, or NULL. */
static const char *kernel_refusal(const struct kgost_cms_info *info)
{
	size_t i;

	if (info->kind != KGOST_KIND_SIGNED_DATA ||
	    !is_named(info->content_type, KG_OID_DATA))
		return "is not a SignedData of plain data";
	if (!info->detached)
		return "holds its own content";
	for (i = 0; i < info->signatures; i++) {
		const struct kgost_cms_signature *s = &info->signature[i];

		if (s->depth)
			continue;
		if (s->has_attributes)
			return "has signed attributes";
		if (is_named(s->digest, KG_OID_GOST94))
			return "uses GOST R 34.11-94";
		if (is_named(s->algorithm, KG_OID_SIGN_2012_256) ||
		    is_named(s->algorithm, KG_OID_SIGN_2012_512))
			return "does not name its algorithm by the key's OID";
	}
	return NULL;
}

/* Parses @signature to its end. The caller frees @cms, whatever the result. */
static int parse(struct kgost_cms **cms, const struct kgost_buf *signature,
		 struct kgost_memory_source *memory, struct kgost_error *err)
{
	int ret;

	*cms = NULL;
	if (!signature->len || signature->data[0] != BER_SEQUENCE)
		return kg_fail(err, KGOST_MALFORMED,
			       "the signature is not a PKCS#7 message");
	ret = kgost_cms_open(cms,
			     kgost_memory_source_init(memory, signature->data,
						      signature->len),
			     err);
	if (ret)
		return ret;
	return kgost_cms_skip(*cms, err);
}

bool kg_module_signature_is_foreign(const struct kgost_buf *signature)
{
	struct kgost_memory_source memory;
	struct kgost_cms *cms;
	bool foreign = !parse(&cms, signature, &memory, NULL) &&
		       kgost_cms_info(cms)->signatures;

	for (size_t i = 0; foreign && i < kgost_cms_info(cms)->signatures;
	     i++) {
		const char *digest = kgost_cms_info(cms)->signature[i].digest;

		foreign = !is_named(digest, KG_OID_STREEBOG256) &&
			  !is_named(digest, KG_OID_STREEBOG512) &&
			  !is_named(digest, KG_OID_GOST94);
	}
	kgost_cms_free(cms);
	return foreign;
}

int kg_module_check_form(const struct kgost_buf *signature,
			 struct kgost_error *err)
{
	struct kgost_memory_source memory;
	struct kgost_cms *cms;
	const char *reason;
	const int ret = parse(&cms, signature, &memory, err);

	reason = ret ? NULL : kernel_refusal(kgost_cms_info(cms));
	kgost_cms_free(cms);
	if (!ret && !reason)
		reason = kg_module_encoding_fault(signature);
	if (reason)
		return kg_invalid(err, KGOST_FAILURE_KERNEL_REFUSES,
				  "the kernel refuses a signature that %s",
				  reason);
	return ret;
}

static int check_usage(const struct kgost_cms_info *info,
		       const struct kgost_trust *trust, struct kgost_error *err)
{
	int ret = 0;
	size_t i;

	for (i = 0; !ret && i < info->signatures; i++) {
		const struct kgost_cert *cert = info->signature[i].cert;

		ret = kgost_cert_allows(cert, kg_kernel_purpose(trust, cert),
					err);
	}
	return ret;
}

/* CMS compares names by their meaning, but the kernel compares their bytes. */
static int check_spelling(const struct kgost_cms_info *info,
			  struct kgost_error *err)
{
	for (size_t i = 0; i < info->signatures; i++) {
		const struct kgost_cms_signature *s = &info->signature[i];
		const struct kgost_bytes name = kgost_cert_issuer_der(s->cert);

		if (!s->depth && s->issuer.len &&
		    (s->issuer.len != name.len ||
		     memcmp(s->issuer.data, name.data, name.len)))
			return kg_invalid(
				err, KGOST_FAILURE_KERNEL_REFUSES,
				"the kernel refuses a signature that does not spell the issuer's name as the certificate does");
	}
	return 0;
}

int kg_module_verify_body(const struct kgost_buf *signature,
			  struct kgost_source *body,
			  const struct kgost_trust *trust,
			  struct kgost_cms **cms, struct kgost_error *err)
{
	const struct kgost_cms_checks checks = { .trust = trust,
						 .purpose = KGOST_PURPOSE_ANY };
	struct kgost_memory_source memory;
	int ret;

	ret = kgost_cms_open(cms,
			     kgost_memory_source_init(&memory, signature->data,
						      signature->len),
			     err);
	if (!ret)
		ret = kgost_cms_verify(*cms, &checks, body, NULL, err);
	if (!ret)
		ret = check_spelling(kgost_cms_info(*cms), err);
	if (!ret && !kgost_trust_no_chain(trust))
		ret = check_usage(kgost_cms_info(*cms), trust, err);
	return ret;
}

/* The module is read twice, because the signature at its end names the hash. */
static int verify_file(struct kgost_source *file,
		       const struct kgost_trust *trust, struct kgost_cms **cms,
		       const char **packing_fault, struct kgost_error *err)
{
	struct kgost_module_info info;
	struct kg_module module = { 0 };
	int ret = kgost_module_inspect(&info, file, err);

	if (!ret && !info.signature.len)
		ret = kg_invalid(err, KGOST_FAILURE_UNSIGNED,
				 "the module is not signed");
	if (!ret)
		ret = kg_module_check_form(&info.signature, err);
	if (!ret)
		ret = file->rewind(file, err);
	if (!ret)
		ret = kg_module_open(&module, file, KG_CUT_LAST, err);
	if (!ret)
		ret = kg_module_verify_body(&info.signature, &module.body,
					    trust, cms, err);
	if (!ret)
		*packing_fault = kg_unpack_kernel_fault(module.plain);
	kg_module_close(&module);
	kgost_buf_free(&info.signature);
	return ret;
}

int kg_module_verify(struct kgost_source *module,
		     const struct kgost_trust *trust, struct kgost_cms **cms,
		     const char **packing_fault, struct kgost_error *err)
{
	struct kg_spool spool;
	int ret;

	*cms = NULL;
	*packing_fault = NULL;
	if (module->rewind)
		return verify_file(module, trust, cms, packing_fault, err);
	ret = kg_spool_open(&spool, module, err);
	if (ret)
		return ret;
	ret = verify_file(&spool.source, trust, cms, packing_fault, err);
	kg_spool_close(&spool);
	return ret;
}

int kgost_module_verify(struct kgost_source *module,
			const struct kgost_trust *trust,
			struct kgost_error *err)
{
	struct kgost_cms *cms;
	const char *packing_fault;
	const int ret =
		kg_module_verify(module, trust, &cms, &packing_fault, err);

	kgost_cms_free(cms);
	return ret;
}
