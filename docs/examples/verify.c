// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Gives the verdict of `kgost verify` on a file of any kind.
 *
 *	cc verify.c $(pkg-config --cflags --libs libkgost) -o verify
 *	./verify [-t ANCHORS] [-c CERTS] [-r CRLS] [-a TIME] [-n] FILE
 */
#include <kgost/kgost.h>
#include <stdio.h>
#include <unistd.h>

static int set_option(struct kgost_verifier *verifier, int option,
		      struct kgost_error *err)
{
	int64_t time;

	if (option == 't')
		return kgost_verifier_load_anchors(verifier, optarg, err);
	if (option == 'c')
		return kgost_verifier_load_certs(verifier, optarg, err);
	if (option == 'r')
		return kgost_verifier_load_crls(verifier, optarg, err);
	if (option == 'n')
		kgost_verifier_set_no_chain(verifier, true);
	else if (option == 'a' && !kgost_time_parse(optarg, &time, err))
		kgost_verifier_set_time(verifier, time);
	else
		return kgost_fail(err, KGOST_ARGUMENT, "bad option or time");
	return 0;
}

int main(int argc, char **argv)
{
	const struct kgost_verdict *verdict;
	struct kgost_verifier *verifier;
	struct kgost_report *report = NULL;
	struct kgost_error err;
	int option, ret = kgost_verifier_new(&verifier, &err);

	while (!ret && (option = getopt(argc, argv, "t:c:r:a:n")) != -1)
		ret = set_option(verifier, option, &err);
	if (!ret && optind != argc - 1)
		ret = kgost_fail(&err, KGOST_ARGUMENT, "name one file");
	if (!ret)
		ret = kgost_verify_file(verifier, argv[optind], &report, &err);

	/* A file has several verdicts if it has several signatures beside it. */
	for (size_t i = 0; (verdict = kgost_report_verdict_at(report, i));
	     i++) {
		const struct kgost_error *why = kgost_verdict_error(verdict);

		puts(why ? kgost_failure_name(kgost_error_failure(why)) :
			   "valid");
	}
	if (ret && !report)
		puts(kgost_failure_name(kgost_error_failure(&err)));
	kgost_report_free(report);
	kgost_verifier_free(verifier);
	if (ret)
		return ret == KGOST_INVALID ? 1 : 2;
	return 0;
}
