// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Drives the verifier's settings from its arguments, and prints all that a report
 * holds. An argument NAME=VALUE is a setting, and the others are files.
 */
#include <kgost/kgost.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct kgost_verifier *verifier;
static struct kgost_error err;

static void must(int code)
{
	if (code) {
		fprintf(stderr, "probe: %s\n", err.message);
		exit(3);
	}
}

static const char *failure_of(const struct kgost_error *why)
{
	return kgost_failure_name(kgost_error_failure(why));
}

static void print_signature(const struct kgost_signature *signature)
{
	const struct kgost_cert *cert = kgost_signature_cert(signature);
	const struct kgost_reference *reference;

	printf(" signer %s ", cert ? kgost_cert_label(cert) : "-");
	for (int fact = 0; fact <= KGOST_FACT_TIMESTAMP; fact++)
		putchar("?+-"[kgost_signature_state(signature, fact)]);
	printf(" %s\n", failure_of(kgost_signature_error(signature)));
	for (size_t i = 0;
	     (reference = kgost_signature_reference_at(signature, i)); i++) {
		const struct kgost_node *node =
			kgost_reference_node_at(reference, 0);
		const char *file =
			kgost_reference_field(reference, KGOST_FIELD_FILE);

		printf(" covers %s\n",
		       node ? kgost_node_field(node, KGOST_FIELD_PATH) :
		       file ?:
			      "-");
	}
}

static void print_report(size_t index __attribute__((unused)),
			 const struct kgost_report *report,
			 void *context __attribute__((unused)))
{
	const struct kgost_verdict *verdict;

	for (size_t i = 0; (verdict = kgost_report_verdict_at(report, i));
	     i++) {
		const struct kgost_error *why = kgost_verdict_error(verdict);
		const struct kgost_signature *signature;
		enum kgost_note note;

		printf("%s %s\n", kgost_verdict_file(verdict), failure_of(why));
		if (why)
			fprintf(stderr, "%s\n", why->message);
		for (size_t n = 0; kgost_verdict_note_at(verdict, n, &note);
		     n++)
			printf(" note %d\n", note);
		for (size_t n = 0;
		     (signature = kgost_verdict_signature_at(verdict, n)); n++)
			print_signature(signature);
	}
}

static void expect_builtin(uint64_t done __attribute__((unused)),
			   uint64_t total __attribute__((unused)),
			   void *context __attribute__((unused)))
{
	if (kgost_get_backend() != KGOST_BACKEND_BUILTIN)
		abort();
}

static int verify_stream(const char *path)
{
	struct kgost_memory_source memory;
	struct kgost_buf bytes = { 0 };
	struct kgost_report *report;
	int ret;

	must(kgost_read_file(path, 1 << 20, &bytes, &err));
	ret = kgost_verify_source(verifier,
				  kgost_memory_source_init(&memory, bytes.data,
							   bytes.len),
				  &report, NULL);
	print_report(0, report, NULL);
	kgost_report_free(report);
	kgost_buf_free(&bytes);
	return ret;
}

static void set(const char *name, const char *value)
{
	const int number = (int)strtol(value, NULL, 10);

	if (!strcmp(name, "trust")) {
		must(kgost_verifier_load_anchors(verifier, value, &err));
	} else if (!strcmp(name, "cert")) {
		must(kgost_verifier_load_certs(verifier, value, &err));
	} else if (!strcmp(name, "crl")) {
		must(kgost_verifier_load_crls(verifier, value, &err));
	} else if (!strcmp(name, "id")) {
		must(kgost_verifier_add_id(verifier, value, &err));
	} else if (!strcmp(name, "waive")) {
		kgost_verifier_set_rule(verifier, number, false);
	} else if (!strcmp(name, "format")) {
		kgost_verifier_set_format(verifier, number);
	} else if (!strcmp(name, "store")) {
		kgost_verifier_set_ima_store(verifier, number);
	} else if (!strcmp(name, "sleep")) {
		sleep(number);
	} else if (!strcmp(name, "own-backend")) {
		must(kgost_set_backend("kernel", &err));
		kgost_verifier_set_backend(verifier, KGOST_BACKEND_BUILTIN);
		kgost_verifier_set_progress(verifier, expect_builtin, NULL);
	} else if (!strcmp(name, "stream")) {
		printf("result %d\n", verify_stream(value));
	} else {
		abort();
	}
}

int main(int argc, char **argv)
{
	enum kgost_backend backend;
	char *value;
	int i;

	must(kgost_verifier_new(&verifier, &err));
	for (i = 1; i < argc && (value = strchr(argv[i], '=')); i++) {
		*value = 0;
		set(argv[i], value + 1);
	}
	backend = kgost_get_backend();
	if (i < argc)
		printf("result %d\n",
		       kgost_verify_files(verifier, argv + i, argc - i, 4,
					  print_report, NULL, NULL));
	kgost_verifier_free(verifier);
	return kgost_get_backend() != backend;
}
