// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/issuing.h"

#include <kgost/text.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/key.h"
#include "userspace/cli/options/output.h"
#include "userspace/cli/options/signer.h"

static int parse_serial(const char *hex, struct kgost_buf *serial)
{
	const char *digits = strncasecmp(hex, "0x", 2) ? hex : hex + 2;
	struct kgost_buf padded = { 0 }, bytes = { 0 };
	size_t count = 0, skip = 0;
	int ret;

	for (const char *p = digits; *p; p++)
		count += !strchr(": \t\r\n", *p);
	if (!count)
		return KGOST_ARGUMENT;
	/* Pad to whole bytes, and add a zero byte to keep the number positive. */
	ret = kgost_buf_append(&padded, "000", 2 + count % 2, NULL);
	if (!ret)
		ret = kgost_buf_append(&padded, digits, strlen(digits), NULL);
	if (!ret)
		ret = kgost_unhex((char *)padded.data, padded.len, &bytes,
				  NULL);
	/* DER allows a leading zero byte only where the sign needs it. */
	while (skip + 1 < bytes.len && !bytes.data[skip] &&
	       bytes.data[skip + 1] < 0x80)
		skip++;
	if (!ret)
		ret = kgost_buf_append(serial, bytes.data + skip,
				       bytes.len - skip, NULL);
	kgost_buf_free(&padded);
	kgost_buf_free(&bytes);
	return ret;
}

int cli_serial(const struct cli_args *args, const char *option, const char *hex,
	       struct kgost_buf *serial)
{
	if (parse_serial(hex, serial))
		return cli_usage(args, "--%s: '%s' is not a number in hex",
				 option, hex);
	return 0;
}

static int read_numbers(const struct cli_args *args, struct cli_cert_params *p)
{
	const char *serial = cli_value(args, "serial");
	uint64_t days = 0, path_length = 0;

	if (cli_flag(args, "days") && cli_flag(args, "not-after"))
		return cli_usage(args, "give --days or --not-after, not both");
	if (cli_number(args, "days", 1, CLI_MAX_DAYS, &days) ||
	    cli_number(args, "path-length", 0, UINT8_MAX, &path_length) ||
	    cli_time(args, "not-before", &p->not_before) ||
	    cli_time(args, "not-after", &p->not_after) ||
	    (serial && cli_serial(args, "serial", serial, &p->serial)))
		return EXIT_TROUBLE;
	p->path_length = path_length;
	p->params.days = days;
	p->params.serial =
		(struct kgost_bytes){ p->serial.data, p->serial.len };
	return 0;
}

int cli_cert_params(const struct cli_args *args, struct cli_cert_params *p)
{
	*p = (struct cli_cert_params){ 0 };
	p->params = (struct kgost_cert_params){
		.profile = cli_value(args, "profile"),
		.subject = cli_value(args, "subject"),
		.not_before = cli_flag(args, "not-before") ? &p->not_before : NULL,
		.not_after = cli_flag(args, "not-after") ? &p->not_after : NULL,
		.path_length = cli_flag(args, "path-length") ? &p->path_length : NULL,
		.key_usages = cli_values(args, "key-usage"),
		.purposes = cli_values(args, "ext-key-usage"),
		.alt_names = cli_values(args, "alt-name"),
		.crl_urls = cli_values(args, "crl-url"),
		.issuer_urls = cli_values(args, "issuer-url"),
		.policies = cli_values(args, "policy"),
		.subject_sign_tool = cli_value(args, "subject-sign-tool"),
		.issuer_sign_tool = {
			cli_value(args, "issuer-sign-tool"),
			cli_value(args, "issuer-ca-tool"),
			cli_value(args, "issuer-sign-tool-cert"),
			cli_value(args, "issuer-ca-tool-cert"),
		},
		.identification = cli_value(args, "identification"),
	};
	return read_numbers(args, p);
}

int cli_issuer_load(const struct cli_args *args, struct cli_signer *signer,
		    struct kgost_issuer *issuer)
{
	const int status = cli_signer_load(args, true, signer);

	*issuer = (struct kgost_issuer){ signer->key, signer->cert };
	if (status)
		return status;
	return cli_allow_key(args, cli_value(args, "key"), signer->key);
}

static bool is_same_file(const char *a, const char *b)
{
	struct stat first, second;

	return b && !stat(a, &first) && !stat(b, &second) &&
	       S_ISREG(first.st_mode) && first.st_dev == second.st_dev &&
	       first.st_ino == second.st_ino;
}

int cli_write_issued(const struct cli_args *args, const char *label,
		     const struct kgost_buf *der)
{
	const char *output = cli_output_path(args);

	if (is_same_file(output, cli_value(args, "key")) ||
	    is_same_file(output, cli_values(args, "cert")[0])) {
		cli_note(
			"%s: this is the signer's own key or certificate; give -o another name",
			output);
		return EXIT_TROUBLE;
	}
	return cli_write_object(args, cli_flag(args, "der") ? NULL : label, der,
				0);
}

int cli_self_sign(const struct cli_args *args, const char *label,
		  int (*make)(const struct kgost_cert_params *params,
			      const struct kgost_key *key,
			      struct kgost_buf *out, struct kgost_error *err))
{
	struct kgost_key *key = NULL;
	struct kgost_buf der = { 0 };
	struct cli_cert_params p;
	struct kgost_error err;
	int status = cli_cert_params(args, &p);

	if (!status)
		status = cli_key(args, &key, NULL);
	if (!status)
		status = cli_allow_key(args, cli_value(args, "key"), key);
	if (!status && make(&p.params, key, &der, &err))
		status = cli_fail(NULL, &err);
	if (!status)
		status = cli_write_issued(args, label, &der);
	kgost_key_free(key);
	kgost_buf_free(&p.serial);
	kgost_buf_free(&der);
	return status;
}
