// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The verdict on a CMS message, and the choice of the file that it must cover. */
#include "userspace/lib/verify/formats.h"
#include "userspace/lib/verify/names.h"

/* Gives the file that the message must cover, or NULL. It may be in @beside. */
static const char *choose_content(const struct kg_check *check, bool detached,
				  char beside[PATH_MAX])
{
	const struct kgost_verifier *verifier = check->verifier;
	const bool vouches_for_neighbour =
		kg_rule_applies(verifier, KGOST_RULE_CONTENT_BESIDE) &&
		kg_is_signature_name(check->path);

	if (kg_demanded_content(verifier))
		return kg_demanded_content(verifier);
	if ((detached || vouches_for_neighbour) &&
	    kg_find_content(check->path, beside))
		return beside;
	return NULL;
}

static int open_content(struct kg_input *input, const struct kg_check *check,
			const char *path, struct kgost_error *err)
{
	if (check->is_stdin && !strcmp(path, "-"))
		return kg_fail(
			err, KGOST_ARGUMENT,
			"the message and its content cannot both come from standard input");
	return kgost_fail_in(err, kg_input_open(input, check, path, err), "%s",
			     path);
}

static int verify_message(const struct kg_check *check, struct kgost_cms *cms,
			  const char *content, struct kgost_error *err)
{
	const struct kgost_verifier *verifier = check->verifier;
	const bool is_mac = kgost_cms_info(cms)->kind ==
			    KGOST_KIND_AUTHENTICATED_DATA;
	struct kgost_cms_checks checks = { &check->trust, KGOST_PURPOSE_SIGN,
					   verifier->keys };
	struct kg_input input = { 0 };
	/* Every type of message can be checked against content, as SignedData is. */
	int ret = kg_check_demands(check, KGOST_KIND_SIGNED_DATA, err);

	if (ret)
		return ret;
	if (is_mac && !verifier->keys.key) {
		ret = kg_fail(err, KGOST_ARGUMENT,
			      "only a recipient can check this MAC");
		kg_classify(err, KGOST_FAILURE_MISSING_KEY, ret);
		return kg_advise(err, KGOST_REMEDY_GIVE_RECIPIENT_KEY, ret);
	}
	if (is_mac && !kg_rule_applies(verifier, KGOST_RULE_TRUSTED_SENDER))
		checks.trust = NULL;
	if (content)
		ret = open_content(&input, check, content, err);
	if (!ret)
		ret = kgost_cms_verify(cms, &checks,
				       content ? &input.source : NULL,
				       verifier->output, err);
	kg_input_close(&input);
	if (ret && kgost_error_failure(err) == KGOST_FAILURE_MISSING_CONTENT)
		kg_advise(err, KGOST_REMEDY_GIVE_CONTENT, ret);
	return ret;
}

static void add_note(struct kgost_verdict *verdict,
		     const struct kgost_trust *trust)
{
	if (verdict->kind == KGOST_KIND_SIGNED_DATA)
		kg_verdict_note_trust(verdict, trust);
	else if (verdict->kind == KGOST_KIND_DIGESTED_DATA)
		kg_verdict_add_note(verdict, KGOST_NOTE_DIGEST_ONLY,
				    "a digest only: nobody has signed it");
	else if (verdict->originator)
		kg_verdict_add_note(verdict, KGOST_NOTE_MAC_OF_SENDER,
				    "a MAC under a key agreed with %s",
				    kgost_cert_label(verdict->originator));
	else if (verdict->kind == KGOST_KIND_AUTHENTICATED_DATA)
		kg_verdict_add_note(verdict, KGOST_NOTE_MAC_ONLY,
				    "a MAC only: the sender is not known");
}

/* A NULL @content is chosen once the message is open. */
static int judge(const struct kg_check *check, struct kgost_source *source,
		 const char *content, struct kgost_verdict *verdict,
		 struct kgost_error *err)
{
	char beside[PATH_MAX];
	struct kgost_cms *cms;
	int ret = kgost_cms_open(&cms, source, err);

	if (ret)
		return ret;
	if (!content)
		content = choose_content(check, kgost_cms_info(cms)->detached,
					 beside);
	verdict->kind = kgost_cms_info(cms)->kind;
	verdict->content = kg_verdict_copy(verdict, content);
	ret = verify_message(check, cms, content, err);
	kg_verdict_add_cms(verdict, cms, &check->trust, content);
	add_note(verdict, &check->trust);
	kgost_cms_free(cms);
	return ret;
}

void kg_verify_cms(struct kg_check *check, struct kgost_source *source)
{
	struct kgost_verdict verdict = { .format = KGOST_FORMAT_CMS };
	struct kgost_error err;
	const int ret = judge(check, source, NULL, &verdict, &err);

	kg_check_add(check, &verdict, ret, &err);
}

void kg_verify_cms_beside(struct kg_check *check, const char *signature)
{
	struct kgost_verdict verdict = { .format = KGOST_FORMAT_CMS };
	struct kg_input input = { 0 };
	struct kgost_error err;
	int ret = kg_input_open(&input, check, signature, &err);

	verdict.file = kg_verdict_copy(&verdict, signature);
	if (!ret)
		ret = judge(check, &input.source, check->path, &verdict, &err);
	kg_input_close(&input);
	kg_check_add(check, &verdict, ret, &err);
}
