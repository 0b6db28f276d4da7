// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Verifies a file of unknown kind: its objects, and the signatures beside it. */
#include "userspace/lib/verify/beside.h"
#include "userspace/lib/verify/formats.h"
#include "userspace/lib/verify/names.h"

/* What has been learnt of the file. */
struct file {
	struct kg_check *check;
	struct kg_beside beside;
	enum kgost_kind first_kind;
	bool judged; /* some object in it has a verdict */
	/* Certificates and CRLs wait until all are read, as they form chains. */
	struct kgost_objects x509;
	size_t x509_size;
};

/* The format that verifies @kind, or KGOST_FORMAT_ANY if it is not signed. */
static enum kgost_format format_of(enum kgost_kind kind)
{
	switch (kind) {
	case KGOST_KIND_CERTIFICATE:
	case KGOST_KIND_REQUEST:
		return KGOST_FORMAT_CERTIFICATES;
	case KGOST_KIND_CRL:
		return KGOST_FORMAT_CRLS;
	case KGOST_KIND_SIGNED_DATA:
	case KGOST_KIND_DIGESTED_DATA:
	case KGOST_KIND_AUTHENTICATED_DATA:
		return KGOST_FORMAT_CMS;
	case KGOST_KIND_MODULE:
	case KGOST_KIND_COMPRESSED:
		return KGOST_FORMAT_MODULE;
	case KGOST_KIND_IMA_SIGNATURE:
		return KGOST_FORMAT_IMA;
	case KGOST_KIND_XML:
		return KGOST_FORMAT_XML;
	case KGOST_KIND_MAIL:
		return KGOST_FORMAT_MAIL;
	default:
		return KGOST_FORMAT_ANY;
	}
}

static int defer_x509(struct file *file, struct kgost_source *object,
		      struct kgost_error *err)
{
	const size_t before = file->x509.count;
	const int ret = kgost_objects_read(&file->x509, object, err);

	if (ret)
		return ret;
	file->x509_size += file->x509.object[before].ber.len;
	if (file->x509_size > KGOST_OBJECTS_LIMIT ||
	    before >= KGOST_BUNDLE_MAX_SIZE)
		return kg_fail(
			err, KGOST_LIMIT,
			"it is past the limit of %d certificates and CRLs, or %zu MiB",
			KGOST_BUNDLE_MAX_SIZE, KGOST_OBJECTS_LIMIT >> 20);
	return 0;
}

/* A name does not matter where the user has said what the content must be. */
static bool name_suits(const struct kg_check *check, enum kgost_kind kind)
{
	return !kg_rule_applies(check->verifier, KGOST_RULE_NAME) ||
	       !kg_check_has_name(check) ||
	       kg_demanded_content(check->verifier) ||
	       kg_name_suits(check->path, kind);
}

/* A document or an archive that has a signature beside it needs none inside. */
static bool is_signed_from_outside(const struct file *file,
				   enum kgost_kind kind)
{
	return kg_beside_has_signature(&file->beside) &&
	       (kind == KGOST_KIND_XML || kind == KGOST_KIND_MAIL ||
		kind == KGOST_KIND_COMPRESSED);
}

static int verify_object(struct file *file, enum kgost_kind kind,
			 struct kgost_source *object, struct kgost_error *err)
{
	const enum kgost_format format = format_of(kind);
	struct kg_check *check = file->check;
	const int ret = kg_check_demands(
		check,
		format == KGOST_FORMAT_CMS ? KGOST_KIND_SIGNED_DATA : kind,
		err);

	if (ret || format == KGOST_FORMAT_ANY)
		return ret;
	if (!name_suits(check, kind))
		return kgost_wrong_kind(kind, "what its name suggests", err);
	if (format == KGOST_FORMAT_CERTIFICATES || format == KGOST_FORMAT_CRLS)
		return defer_x509(file, object, err);
	if (is_signed_from_outside(file, kind))
		return 0;

	file->judged = true;
	if (format == KGOST_FORMAT_CMS)
		kg_verify_cms(check, object);
	else if (format == KGOST_FORMAT_MODULE)
		kg_verify_module(check, object);
	else if (format == KGOST_FORMAT_IMA)
		kg_verify_ima_sigfile(check, object);
	else
		kg_verify_in_part(check, object, format);
	return 0;
}

static int verify_objects(struct file *file, struct kgost_source *source,
			  struct kgost_error *err)
{
	struct kgost_source *object;
	struct kgost_reader *reader;
	enum kgost_kind kind;
	int ret = kgost_reader_new(&reader, source, err);

	while (!ret) {
		ret = kgost_reader_next(reader, &kind, &object, err);
		if (ret || !object)
			break;
		if (!file->first_kind)
			file->first_kind = kind;
		ret = verify_object(file, kind, object, err);
	}
	kgost_reader_free(reader);
	if (!ret && file->x509.count) {
		file->judged = true;
		kg_verify_x509(file->check, &file->x509, KGOST_FORMAT_ANY);
	}
	kgost_objects_free(&file->x509);
	return ret;
}

static void verify_beside(const struct file *file)
{
	const struct kg_beside *beside = &file->beside;

	for (size_t i = 0; i < beside->cms.count; i++)
		kg_verify_cms_beside(file->check, beside->cms.path[i]);
	if (beside->has_ima)
		kg_verify_ima(file->check, &beside->ima, file->check->path);
}

static int unsigned_file(const struct file *file, struct kgost_error *err)
{
	if (file->beside.ima_error.code)
		return kg_fail_with(err, &file->beside.ima_error);
	if (file->first_kind && file->first_kind != KGOST_KIND_ELF)
		return kgost_wrong_kind(file->first_kind, "something signed",
					err);
	return kg_classify(
		err, KGOST_FAILURE_UNSIGNED,
		kg_fail(err, KGOST_MALFORMED,
			"there is no signature in this file, or beside it"));
}

static int verify_all(struct file *file, struct kgost_source *source,
		      struct kgost_error *err)
{
	const int ret = verify_objects(file, source, err);

	if (!kg_beside_has_signature(&file->beside))
		return ret || file->judged ? ret : unsigned_file(file, err);
	if (ret && ret != KGOST_MALFORMED)
		return ret;
	/*
	 * A signature beside a file covers its bytes, whatever they look like. So
	 * a file that is empty, or that only resembles some object, is no error.
	 */
	verify_beside(file);
	return file->judged ? ret : 0;
}

void kg_verify_any(struct kg_check *check, struct kgost_source *source)
{
	const struct kgost_verifier *verifier = check->verifier;
	struct file file = { .check = check };
	struct kgost_error err;
	int ret = 0;

	if (kg_rule_applies(verifier, KGOST_RULE_SIGNATURES_BESIDE) &&
	    kg_check_has_name(check) && !kg_demanded_content(verifier) &&
	    !verifier->ids.count)
		ret = kg_beside_find(&file.beside, check->path, &err);
	if (!ret)
		ret = verify_all(&file, source, &err);
	if (ret)
		kg_check_refuse(check, KGOST_FORMAT_ANY, ret, &err);
	kg_beside_free(&file.beside);
}
