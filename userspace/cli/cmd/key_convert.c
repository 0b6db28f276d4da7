// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <string.h>
#include <strings.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/keyfile.h"
#include "userspace/cli/options/output.h"
#include "userspace/cli/options/signer.h"

/* Appends the key's certificate and then its chain, as DER or as PEM. */
static int join_certs(const struct cli_signer *signer, bool pem,
		      struct kgost_buf *out, struct kgost_error *err)
{
	int ret = 0;

	for (size_t i = 0; !ret && signer->cert && i <= signer->chain.count;
	     i++) {
		const struct kgost_bytes der = kgost_cert_der(
			i ? signer->chain.cert[i - 1] : signer->cert);

		if (pem)
			ret = kgost_pem_encode("CERTIFICATE", der.data, der.len,
					       out, err);
		else
			ret = kgost_buf_append(out, der.data, der.len, err);
	}
	return ret;
}

static bool wants_pkcs12(const struct cli_args *args)
{
	const char *suffix = strrchr(cli_output_path(args), '.') ?: "";

	return cli_flag(args, "pkcs12") || !strcasecmp(suffix, ".p12") ||
	       !strcasecmp(suffix, ".pfx");
}

static int convert(const struct cli_args *args, const struct cli_signer *signer)
{
	const char *cert_path = cli_value(args, "cert-out");
	struct kgost_buf der = { 0 }, pem = { 0 };
	struct kgost_sink *cert_file = NULL;
	struct kgost_error err;
	int ret = join_certs(signer, false, &der, &err);
	int status = EXIT_DONE;

	if (!ret && cert_path)
		ret = join_certs(signer, true, &pem, &err);
	if (!ret && cert_path)
		ret = kgost_output_open(&cert_file, cert_path, 0, &err);
	if (!ret && cert_path)
		ret = cert_file->write(cert_file, pem.data, pem.len, &err);
	if (!ret)
		status = cli_write_key(args, "new-pass", signer->key,
				       wants_pkcs12(args) ? &der : NULL);
	/* The file of certificates is kept only if the key was written. */
	ret = kgost_output_close(cert_file, status ? KGOST_IO : ret, &err);
	kgost_buf_free(&der);
	kgost_buf_free(&pem);
	if (status)
		return status;
	return cli_result(NULL, ret, &err);
}

static int run(const struct cli_args *args)
{
	struct cli_signer signer;
	int status = cli_signer_load(args, cli_flag(args, "cert-out"), &signer);

	if (status)
		return status;
	status = convert(args, &signer);
	cli_signer_free(&signer);
	return status;
}

COMMAND(key_convert) = {
	.name = "key convert",
	.summary =
		"write a private key in another form, or under another password",
	.details =
		"The result is PKCS#8, in the clear unless there is a new password; or, if -o\n"
		"ends in .p12 or .pfx, PKCS#12 with the certificates.\n"
		"\n"
		"The ciphers are gost28147; kuznyechik-ctr-acpkm and magma-ctr-acpkm, each\n"
		"also with -omac; and aes-256-cbc.",
	.options = OPTIONS(
		OPT_KEY, OPT_SIGNER_CERT,
		{ "pkcs12", .help = "write PKCS#12, whatever the name" },
		{ "name", "NAME", .help = "the friendly name, in PKCS#12" },
		{ "new-pass-file", "FILE",
		  .help = "the new password is this file's first line" },
		{ "new-pass-env", "VAR",
		  .help = "the new password is in this variable" },
		OPT_PROTECTION, OPT_KEY_DER,
		{ "cert-out", "FILE",
		  .help = "write the certificates here, as PEM" },
		OPT_OUTPUT),
	.example =
		"kgost key convert --key export.pfx --cert-out my.crt -o my.key\n"
		"kgost key convert --key my.key --cert my.crt -o my.p12",
	.run = run,
};
