// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/verify/verify.h"

#include "userspace/lib/base/settings.h"
#include "userspace/lib/verify/formats.h"
#include "userspace/lib/verify/part.h"

static void verify_x509_file(struct kg_check *check,
			     struct kgost_source *source,
			     enum kgost_format format)
{
	struct kgost_objects objects = { 0 };
	struct kgost_error err;
	const int ret = kgost_objects_read(&objects, source, &err);

	if (ret)
		kg_check_refuse(check, format, ret, &err);
	else
		kg_verify_x509(check, &objects, format);
	kgost_objects_free(&objects);
}

static void verify_ima_file(struct kg_check *check)
{
	const struct kgost_verifier *verifier = check->verifier;
	struct kgost_ima_digsig signature;
	struct kgost_error err;
	int ret = kg_check_demands(check, KGOST_KIND_ELF, &err);

	if (!ret && !kg_check_has_name(check))
		ret = kg_fail(&err, KGOST_ARGUMENT,
			      "a stream has nowhere to keep an IMA signature");
	if (!ret)
		ret = kgost_ima_digsig_load(&signature, check->path,
					    verifier->ima_store, &err);
	if (ret)
		kg_check_refuse(check, KGOST_FORMAT_IMA, ret, &err);
	else
		kg_verify_ima(check, &signature, check->path);
}

static void verify_as(struct kg_check *check, enum kgost_format format,
		      struct kgost_source *source)
{
	struct kgost_error err;

	switch (format) {
	case KGOST_FORMAT_ANY:
		kg_verify_any(check, source);
		break;
	case KGOST_FORMAT_CERTIFICATES:
	case KGOST_FORMAT_CRLS:
		verify_x509_file(check, source, format);
		break;
	case KGOST_FORMAT_CMS:
		kg_verify_cms(check, source);
		break;
	case KGOST_FORMAT_MODULE:
		kg_verify_module(check, source);
		break;
	case KGOST_FORMAT_IMA:
		verify_ima_file(check);
		break;
	case KGOST_FORMAT_XML:
	case KGOST_FORMAT_MAIL:
		kg_verify_in_part(check, source, format);
		break;
	default:
		kgost_fail(&err, KGOST_ARGUMENT, "there is no format %d",
			   format);
		kg_check_refuse(check, KGOST_FORMAT_ANY, err.code, &err);
	}
}

struct kgost_report *kg_verify_path(const struct kgost_verifier *verifier,
				    const char *path)
{
	struct kg_input input = { 0 };
	struct kgost_error err;
	struct kg_check check;
	int ret;

	kg_check_init(&check, verifier, path);
	ret = kg_input_open(&input, &check, path, &err);
	if (ret)
		kg_check_refuse(&check, verifier->format, ret, &err);
	else
		verify_as(&check, verifier->format, &input.source);
	kg_input_close(&input);
	return check.report;
}

int kg_use_verifier_backend(const struct kgost_verifier *verifier)
{
	if (verifier->backend == KG_PROCESS_BACKEND)
		return kg_swap_thread_backend(kgost_get_backend());
	return kg_swap_thread_backend(verifier->backend);
}

/* Returns the result of @report, and hands that to the caller if it is wanted. */
static int conclude(struct kgost_report *report, struct kgost_report **wanted,
		    struct kgost_error *err)
{
	const struct kgost_error *worst = kgost_report_error(report);
	const int ret = worst ? kg_fail_with(err, worst) : 0;

	if (wanted)
		*wanted = report;
	else
		kgost_report_free(report);
	return ret;
}

int kgost_verify_file(const struct kgost_verifier *verifier, const char *path,
		      struct kgost_report **report, struct kgost_error *err)
{
	const int previous = kg_use_verifier_backend(verifier);
	struct kgost_report *result = kg_verify_path(verifier, path);

	kg_swap_thread_backend(previous);
	return conclude(result, report, err);
}

int kg_verify_source_as(const struct kgost_verifier *verifier,
			enum kgost_format format, struct kgost_source *source,
			struct kgost_report **report, struct kgost_error *err)
{
	const int previous = kg_use_verifier_backend(verifier);
	struct kg_check check;

	kg_check_init(&check, verifier, NULL);
	verify_as(&check, format, source);
	kg_swap_thread_backend(previous);
	return conclude(check.report, report, err);
}

int kgost_verify_source(const struct kgost_verifier *verifier,
			struct kgost_source *source,
			struct kgost_report **report, struct kgost_error *err)
{
	return kg_verify_source_as(verifier, verifier->format, source, report,
				   err);
}
