// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The verdicts on what the kernel itself checks: modules and IMA signatures. The
 * kernel ignores a certificate's dates, so unless a time is set they are ignored
 * here too, and a certificate that is outside them gets a note.
 */
#include <elf.h>
#include <kgost/hash.h>
#include <kgost/text.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>

#include "userspace/lib/integrity/ima.h"
#include "userspace/lib/integrity/trailer.h"
#include "userspace/lib/verify/formats.h"
#include "userspace/lib/verify/names.h"

static void note_dates(struct kgost_verdict *verdict,
		       const struct kgost_cert *cert)
{
	const s64 not_before = kgost_cert_not_before(cert);
	const s64 not_after = kgost_cert_not_after(cert);
	const s64 now = time(NULL);
	char text[KGOST_TIME_TEXT_SIZE];

	if (now > not_after)
		kg_verdict_add_note(
			verdict, KGOST_NOTE_EXPIRED,
			"'%s' expired at %s, which the kernel ignores",
			kgost_cert_label(cert),
			kgost_time_text(text, not_after));
	else if (now < not_before)
		kg_verdict_add_note(
			verdict, KGOST_NOTE_NOT_YET_VALID,
			"'%s' is not valid until %s, which the kernel ignores",
			kgost_cert_label(cert),
			kgost_time_text(text, not_before));
}

/* @chain starts with @signer, or is empty if no chain was built. */
static void note_chain(const struct kg_check *check,
		       struct kgost_verdict *verdict,
		       const struct kgost_cert *signer,
		       const struct kgost_certs *chain)
{
	if (check->kernel_trust.time != KGOST_TIME_ANY)
		return;
	note_dates(verdict, signer);
	for (size_t i = 1; i < chain->count; i++)
		note_dates(verdict, chain->cert[i]);
}

/* A CMS message does not keep the chains of its signers, so find them again. */
static int note_signers(const struct kg_check *check,
			struct kgost_verdict *verdict,
			const struct kgost_cms_info *info,
			struct kgost_error *err)
{
	const struct kgost_trust *trust = &check->kernel_trust;
	int ret = 0;

	for (size_t i = 0; !ret && i < info->signatures; i++) {
		const struct kgost_cert *cert = info->signature[i].cert;
		struct kgost_certs chain = { 0 };

		if (!kg_trust_is_anchor(trust, cert))
			ret = kgost_trust_verify(trust, cert, KGOST_PURPOSE_ANY,
						 &info->bundle, &chain, err);
		note_chain(check, verdict, cert, &chain);
		kgost_certs_free(&chain);
	}
	return ret;
}

/* The use of a module's key is judged after its message, so the facts lack it. */
static void set_usage(const struct kg_check *check,
		      struct kgost_verdict *verdict)
{
	const struct kgost_trust *trust = &check->kernel_trust;

	for (size_t i = 0; i < verdict->signatures; i++) {
		struct kgost_signature *signature = &verdict->signature[i];
		const struct kgost_cert *cert = signature->cert;
		struct kgost_error why;
		int ret;

		if (signature->state[KGOST_FACT_TRUST] != KGOST_PASSED)
			continue;
		ret = kgost_cert_allows(cert, kg_kernel_purpose(trust, cert),
					&why);
		kg_verdict_set_fact(verdict, signature, KGOST_FACT_TRUST, ret,
				    &why);
	}
}

/* A module seldom carries its signer's certificate, so say how to supply it. */
static void advise_on_signer(const struct kg_check *check,
			     const struct kgost_verdict *verdict, int code,
			     struct kgost_error *err)
{
	if (kgost_error_failure(err) != KGOST_FAILURE_UNTRUSTED)
		return;
	for (size_t i = 0; i < verdict->signatures; i++)
		if (verdict->signature[i].cert)
			return;
	kg_advise(err,
		  kg_trust_has_ca(&check->kernel_trust) ?
			  KGOST_REMEDY_GIVE_CERTIFICATE :
			  KGOST_REMEDY_GIVE_KEY_HOLDER,
		  code);
}

void kg_verify_module(struct kg_check *check, struct kgost_source *source)
{
	struct kgost_verdict verdict = { .format = KGOST_FORMAT_MODULE,
					 .kind = KGOST_KIND_MODULE };
	const char *packing_fault = NULL;
	struct kgost_cms *cms = NULL;
	struct kgost_error err;
	int ret = kg_check_demands(check, KGOST_KIND_MODULE, &err);

	if (!ret)
		ret = kg_module_verify(source, &check->kernel_trust, &cms,
				       &packing_fault, &err);
	if (cms)
		kg_verdict_add_cms(&verdict, cms, &check->kernel_trust,
				   check->path);
	kg_verdict_note_trust(&verdict, &check->trust);
	if (packing_fault)
		kg_verdict_add_note(
			&verdict, KGOST_NOTE_KERNEL_CANNOT_UNPACK,
			"it will not load where the kernel unpacks modules itself, as %s",
			packing_fault);
	if (ret) {
		set_usage(check, &verdict);
		advise_on_signer(check, &verdict, ret, &err);
	} else {
		ret = note_signers(check, &verdict, kgost_cms_info(cms), &err);
	}
	kgost_cms_free(cms);
	kg_check_add(check, &verdict, ret, &err);
}

static void describe_ima(struct kgost_verdict *verdict,
			 struct kgost_signature *to,
			 const struct kgost_ima_digsig *from)
{
	char hex[2 * KGOST_IMA_KEY_ID_SIZE + 1], id[64];

	snprintf(id, sizeof(id), "key identifier ending in %s",
		 kgost_hex(hex, from->key_id, KGOST_IMA_KEY_ID_SIZE));
	to->field[KGOST_FIELD_ID] = kg_verdict_copy(verdict, id);
	/* The labels are those that a module's signature would have. */
	if (from->hash == KGOST_STREEBOG256) {
		to->field[KGOST_FIELD_ALGORITHM] =
			kg_oids[KG_OID_KEY_2012_256].label;
		to->field[KGOST_FIELD_DIGEST] =
			kg_oids[KG_OID_STREEBOG256].label;
	} else {
		to->field[KGOST_FIELD_ALGORITHM] =
			kg_oids[KG_OID_KEY_2012_512].label;
		to->field[KGOST_FIELD_DIGEST] =
			kg_oids[KG_OID_STREEBOG512].label;
	}
}

static void set_ima_facts(const struct kgost_trust *trust,
			  struct kgost_verdict *verdict,
			  struct kgost_signature *to,
			  const struct kg_ima_signer *signer, int code,
			  const struct kgost_error *err)
{
	to->cert = signer->cert ? kgost_cert_ref(signer->cert) : NULL;
	if (!signer->matches) {
		kg_verdict_set_fact(verdict, to, KGOST_FACT_SIGNATURE, code,
				    err);
		/* With no key to try, the value is not known to be wrong. */
		if (!signer->cert)
			to->state[KGOST_FACT_SIGNATURE] = KGOST_NOT_CHECKED;
		return;
	}
	to->state[KGOST_FACT_SIGNATURE] = KGOST_PASSED;
	to->state[KGOST_FACT_CONTENT] = KGOST_PASSED;
	kg_verdict_set_trust(verdict, to, trust, code, err);
}

void kg_verify_ima_digest(struct kg_check *check,
			  const struct kgost_trust *trust,
			  const struct kgost_ima_digsig *signature,
			  const char *path, const u8 *digest)
{
	struct kgost_verdict verdict = { .format = KGOST_FORMAT_IMA,
					 .kind = KGOST_KIND_IMA_SIGNATURE };
	struct kgost_signature *to = kg_verdict_add_signature(&verdict);
	struct kg_ima_signer signer = { 0 };
	struct kgost_error err;
	const int ret =
		kg_ima_verify_digest(signature, digest, trust, &signer, &err);

	if (to) {
		describe_ima(&verdict, to, signature);
		set_ima_facts(trust, &verdict, to, &signer, ret, &err);
		kg_verdict_cover_file(&verdict, to, path);
	}
	kg_verdict_note_trust(&verdict, &check->trust);
	if (!ret)
		note_chain(check, &verdict, signer.cert, &signer.chain);
	kgost_certs_free(&signer.chain);
	kg_check_add(check, &verdict, ret, &err);
}

/*
 * Whether the file at @path is an ELF file or an executable script. Permissions
 * alone do not tell, because every document on a FAT disk is executable.
 */
static bool holds_code(const char *path)
{
	struct kgost_source *input;
	u8 head[SELFMAG] = { 0 };
	struct stat st;
	size_t got;
	int ret;

	if (!strcmp(path, "-") || stat(path, &st) || !S_ISREG(st.st_mode) ||
	    kgost_input_open(&input, path, NULL))
		return false;
	ret = kgost_read(input, head, sizeof(head), &got, NULL);
	kgost_input_close(input);
	return !ret && (!memcmp(head, ELFMAG, SELFMAG) ||
			(!memcmp(head, "#!", 2) && st.st_mode & S_IXUSR));
}

void kg_verify_ima(struct kg_check *check,
		   const struct kgost_ima_digsig *signature, const char *path)
{
	const struct kgost_verifier *verifier = check->verifier;
	struct kgost_trust *ima_trust = NULL;
	struct kg_input input = { 0 };
	u8 digest[KGOST_MAX_DIGEST];
	struct kgost_error err;
	int ret = kg_input_open(&input, check, path, &err);

	if (!ret)
		ret = kgost_digest_source(signature->hash, &input.source,
					  digest, &err);
	kg_input_close(&input);
	if (ret && strcmp(path, check->path))
		kgost_fail_in(&err, ret, "%s", path);
	/* IMA's own certificates must not vouch for a document. */
	if (!ret && (verifier->format == KGOST_FORMAT_IMA || holds_code(path)))
		ret = kgost_verifier_copy_ima_trust(verifier, &ima_trust, &err);
	if (ret)
		kg_check_refuse(check, KGOST_FORMAT_IMA, ret, &err);
	else
		kg_verify_ima_digest(check, ima_trust ?: &check->kernel_trust,
				     signature, path, digest);
	kgost_trust_free(ima_trust);
}

static int no_content(struct kgost_error *err)
{
	const int ret = kg_fail(
		err, KGOST_ARGUMENT,
		"this is an IMA signature, and the file that it signs was not given");

	kg_classify(err, KGOST_FAILURE_MISSING_CONTENT, ret);
	return kg_advise(err, KGOST_REMEDY_GIVE_CONTENT, ret);
}

void kg_verify_ima_sigfile(struct kg_check *check, struct kgost_source *source)
{
	const char *content = kg_demanded_content(check->verifier);
	struct kgost_ima_digsig signature;
	struct kgost_buf data = { 0 };
	struct kgost_error err;
	char beside[PATH_MAX];
	int ret = kgost_read_all(source, KGOST_IMA_MAX_SIZE, &data, &err);

	if (!ret)
		ret = kgost_ima_digsig_parse(&signature, data.data, data.len,
					     &err);
	kgost_buf_free(&data);
	if (!content && kg_is_signature_name(check->path) &&
	    kg_find_content(check->path, beside))
		content = beside;
	if (!ret && !content)
		ret = no_content(&err);
	if (ret)
		kg_check_refuse(check, KGOST_FORMAT_IMA, ret, &err);
	else
		kg_verify_ima(check, &signature, content);
}
