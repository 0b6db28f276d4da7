// SPDX-License-Identifier: GPL-2.0 OR MIT
/* CMS for `kgost show` and `kgost verify`. Mail is handed to kgost-smime. */
#include "userspace/cli/options/cms_files.h"
#include "userspace/cli/frame/cms_report.h"
#include "userspace/cli/frame/delegate.h"
#include "userspace/cli/frame/describe_cms.h"

static int describe(const struct cli_object *object, json_t *tree,
		    struct kgost_error *err)
{
	return cli_describe_cms(object->source, tree, err);
}

static int verify_source(const struct cli_object *object,
			 const struct kgost_trust *trust, const char *path,
			 struct kgost_source *source, const char *content)
{
	struct cli_cms_report report = { object->args, path, content, trust,
					 .brief = true };

	return cli_cms_verify(&report, source, &(struct kgost_cms_keys){ 0 });
}

/* doc.sig is taken to vouch for doc, even if it holds content of its own. */
static int verify(const struct cli_object *object,
		  const struct kgost_trust *trust)
{
	char content[PATH_MAX];
	const bool beside = !cli_flag(object->args, "content") &&
			    cli_cms_named_after(object->path, content);

	return verify_source(object, trust, object->path, object->source,
			     beside ? content : NULL);
}

static int verify_mac(const struct cli_object *object,
		      const struct kgost_trust *trust __attribute__((unused)))
{
	cli_note(
		"%s: only a recipient can check this MAC; use 'kgost cms verify --key'",
		object->path);
	return EXIT_TROUBLE;
}

KIND(signed_data) = {
	.kind = KGOST_KIND_SIGNED_DATA,
	.describe = describe,
	.verify = verify,
};

KIND(digested_data) = {
	.kind = KGOST_KIND_DIGESTED_DATA,
	.describe = describe,
	.verify = verify,
};

KIND(authenticated_data) = {
	.kind = KGOST_KIND_AUTHENTICATED_DATA,
	.describe = describe,
	.verify = verify_mac,
};

KIND(enveloped_data) = {
	.kind = KGOST_KIND_ENVELOPED_DATA,
	.describe = describe,
};

KIND(encrypted_data) = {
	.kind = KGOST_KIND_ENCRYPTED_DATA,
	.describe = describe,
};

static bool has_signature(const char *path)
{
	char signature[PATH_MAX];

	return cli_cms_signature_beside(path, signature);
}

static int verify_beside(const struct cli_object *object,
			 const struct kgost_trust *trust)
{
	struct kgost_source *source;
	char signature[PATH_MAX];
	struct kgost_error err;
	int status;

	cli_cms_signature_beside(object->path, signature);
	if (cli_input_open(&source, signature, &err))
		return cli_fail(signature, &err);
	status = verify_source(object, trust, signature, source, object->path);
	cli_input_close(source);
	return status;
}

KIND(signed_file) = {
	.claims = has_signature,
	.verify = verify_beside,
};

static int describe_mail(const struct cli_object *object, json_t *tree,
			 struct kgost_error *err)
{
	return cli_delegate_describe("smime", object, tree, err);
}

static int verify_mail(const struct cli_object *object,
		       const struct kgost_trust *trust __attribute__((unused)))
{
	return cli_delegate_verify("smime", object);
}

KIND(mail) = {
	.kind = KGOST_KIND_MAIL,
	.describe = describe_mail,
	.verify = verify_mail,
};
