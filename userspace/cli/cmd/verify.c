// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_files.h"
#include "userspace/cli/frame/dispatch.h"
#include "userspace/cli/frame/suffix.h"
#include "userspace/cli/frame/verify_x509.h"

/* What has been learnt of one file. */
struct file {
	const struct kgost_trust *trust;
	enum kgost_kind first;
	struct kgost_objects x509; /* put by, to be judged together */
	size_t x509_size;
	bool judged;
	int status;
};

static void record(struct file *file, int status)
{
	file->judged = true;
	file->status = cli_worst(file->status, status);
}

static int put_by(struct file *file, const struct cli_object *object,
		  struct kgost_error *err)
{
	const size_t before = file->x509.count;
	const int ret = kgost_objects_read(&file->x509, object->source, err);

	if (ret)
		return ret;
	file->x509_size += file->x509.object[before].ber.len;
	if (file->x509_size > KGOST_OBJECTS_LIMIT ||
	    before >= KGOST_BUNDLE_MAX_SIZE)
		return kgost_fail(
			err, KGOST_LIMIT,
			"it is past the limit of %d certificates and CRLs, or %zu MiB",
			KGOST_BUNDLE_MAX_SIZE, KGOST_OBJECTS_LIMIT >> 20);
	return 0;
}

static bool is_claimed(const char *path)
{
	size_t cursor = 0;

	return cli_kind_claiming(path, &cursor);
}

/* Documents and archives are more often signed from outside than within. */
static bool may_be_unsigned(enum kgost_kind kind)
{
	return kind == KGOST_KIND_XML || kind == KGOST_KIND_MAIL ||
	       kind == KGOST_KIND_COMPRESSED;
}

static int take(const struct cli_object *object, void *context,
		struct kgost_error *err)
{
	const struct cli_kind *entry = cli_kind_find(object->kind);
	const bool x509 = CLI_KIND(object->kind) & (CLI_CERTS | CLI_CRLS);
	struct file *file = context;

	file->first = file->first ?: object->kind;
	/* Any other kind would pass without the content having been read. */
	if (cli_flag(object->args, "content") &&
	    object->kind != KGOST_KIND_SIGNED_DATA &&
	    object->kind != KGOST_KIND_IMA_SIGNATURE)
		return kgost_fail(
			err, KGOST_ARGUMENT,
			"--content goes with a detached signature, and this is %s",
			kgost_kind_name(object->kind));
	if ((x509 || entry->verify) && !cli_flag(object->args, "content") &&
	    !cli_name_suits(object->path, object->kind))
		return kgost_wrong_kind(object->kind, "what its name suggests",
					err);
	if (x509)
		return put_by(file, object, err);
	if (entry->verify &&
	    !(may_be_unsigned(object->kind) && is_claimed(object->path)))
		record(file, entry->verify(object, file->trust));
	return 0;
}

static void verify_claimed(const struct cli_args *args, const char *path,
			   struct file *file)
{
	const struct cli_object object = { args, path, file->first, NULL };
	const struct cli_kind *entry;
	size_t cursor = 0;

	while ((entry = cli_kind_claiming(path, &cursor)))
		if (entry->verify)
			record(file, entry->verify(&object, file->trust));
}

static int unsigned_file(enum kgost_kind kind, struct kgost_error *err)
{
	if (kind && kind != KGOST_KIND_ELF)
		return kgost_wrong_kind(kind, "something signed", err);
	return kgost_fail(err, KGOST_MALFORMED,
			  "there is no signature in this file, or beside it");
}

/* Spoiling a signature must not be a way to have it passed over. */
static int check_beside(const struct cli_args *args, const char *path,
			struct kgost_error *err)
{
	char signature[PATH_MAX];

	if (cli_flag(args, "content") ||
	    !cli_cms_name_beside(path, signature) || is_claimed(path))
		return 0;
	return kgost_fail(
		err, KGOST_UNSUPPORTED,
		"%s lies beside it, and is damaged or is no CMS or IMA signature; `kgost show` says what it is",
		signature);
}

static int verify_file(const struct cli_args *args, const char *path,
		       const struct kgost_trust *trust)
{
	const struct cli_x509_check check = { args, trust, CLI_CERTS | CLI_CRLS,
					      KGOST_PURPOSE_ANY,
					      .name_kind = true };
	struct file file = { .trust = trust };
	struct kgost_error err;
	int ret = check_beside(args, path, &err);

	ret = ret ?: cli_each_object(args, path, take, &file, &err);
	if (!ret && file.x509.count)
		record(&file, cli_verify_x509(&check, path, &file.x509));
	kgost_objects_free(&file.x509);
	/*
	 * A signature beside a file is over its bytes, whatever they look like:
	 * they may be none, or have been changed to pass for something valid.
	 */
	if ((!ret || ret == KGOST_MALFORMED) && !cli_flag(args, "content")) {
		ret = file.judged || !is_claimed(path) ? ret : 0;
		verify_claimed(args, path, &file);
	}
	if (!ret && !file.judged)
		ret = unsigned_file(file.first, &err);
	return cli_worst(file.status, cli_result(path, ret, &err));
}

static int run(const struct cli_args *args)
{
	struct kgost_trust *trust;
	int status = cli_trust(args, &trust);

	for (size_t i = 0; trust && i < args->operands; i++)
		status = cli_worst(status,
				   verify_file(args, args->operand[i], trust));
	kgost_trust_free(trust);
	return status;
}

COMMAND(verify) = {
	.name = "verify",
	.summary = "find out what each file is, and verify it",
	.operands = "FILE...",
	.details =
		"It takes certificates, requests, CRLs, CMS signatures, signed modules, XML and\n"
		"mail. Any file is also checked against its IMA signature, or a detached CMS\n"
		"signature beside it, if it has one. A file whose name suggests another kind,\n"
		"such as a certificate called doc.sig or doc.pdf, is refused.",
	.options = OPTIONS(OPT_TRUST, OPT_JSON,
			   { "content", "FILE",
			     .help = "what a detached signature is over" }),
	.example = "kgost verify --trust ca.crt my.crt contract.p7m driver.ko",
	.run = run,
};
