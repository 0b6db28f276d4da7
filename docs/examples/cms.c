// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Checks a detached CMS signature: cms ANCHORS SIGNATURE FILE
 *
 *	cc cms.c $(pkg-config --cflags --libs libkgost) -o cms
 */
#include <kgost/kgost.h>
#include <stdio.h>
#include <string.h>

/* Names come from the message, so they are escaped for the terminal. */
static void say(FILE *to, const char *what, const char *text)
{
	struct kgost_buf safe = { 0 };

	if (!kgost_escape(text, strlen(text), &safe, NULL))
		fprintf(to, "%s: %s\n", what, safe.data);
	kgost_buf_free(&safe);
}

int main(int argc, char **argv)
{
	struct kgost_cms_checks checks = { .purpose = KGOST_PURPOSE_SIGN };
	struct kgost_source *signature = NULL, *file = NULL;
	struct kgost_certs anchors = { 0 };
	struct kgost_trust *trust = NULL;
	struct kgost_cms *cms = NULL;
	struct kgost_error err = { 0 };
	int failed;

	if (argc != 4) {
		fputs("usage: cms ANCHORS SIGNATURE FILE\n", stderr);
		return 2;
	}
	failed = kgost_certs_load(&anchors, argv[1], &err) ||
		 kgost_trust_new(&trust, &err) ||
		 kgost_trust_add_anchors(trust, &anchors, &err) ||
		 kgost_input_open(&signature, argv[2], &err) ||
		 kgost_input_open(&file, argv[3], &err) ||
		 kgost_cms_open(&cms, signature, &err);
	checks.trust = trust;
	/* A mere digest "verifies" too, and says nothing of who made it. */
	if (!failed && kgost_cms_info(cms)->kind != KGOST_KIND_SIGNED_DATA)
		failed = kgost_wrong_kind(kgost_cms_info(cms)->kind,
					  "a signature", &err);
	if (!failed)
		failed = kgost_cms_verify(cms, &checks, file, NULL, &err);
	if (failed)
		say(stderr, "cms", err.message);
	else
		say(stdout, "signed by",
		    kgost_cert_subject(kgost_cms_info(cms)->signature->cert));

	kgost_cms_free(cms);
	kgost_input_close(file);
	kgost_input_close(signature);
	kgost_trust_free(trust);
	kgost_certs_free(&anchors);
	if (failed)
		return err.code == KGOST_INVALID ? 1 : 2;
	return 0;
}
