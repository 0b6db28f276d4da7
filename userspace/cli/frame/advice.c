// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/advice.h"

#include <kgost/failure.h>
#include <kgost/hash.h>
#include <kgost/object.h>
#include <stdio.h>

/* clang-format off */
static const char *const advice[] = {
	[KGOST_REMEDY_IDENTIFY_FILE] = "`kgost show` says what it is",
	[KGOST_REMEDY_GIVE_CONTENT] = "name the file with --content",
	[KGOST_REMEDY_GIVE_ISSUER] =
		"give it with --cert, or with --trust if it is a root",
	[KGOST_REMEDY_GIVE_FIRST_ANCHOR] =
		"give it with --trust, as there are no trust anchors",
	[KGOST_REMEDY_TRUST_ROOT] = "if you trust it, give it with --trust",
	[KGOST_REMEDY_TRUST_SIGNER] = "give its certificate with --trust",
	[KGOST_REMEDY_GIVE_KEY_HOLDER] =
		"give the signer's with --trust, or with --cert if a trusted CA issued it",
	[KGOST_REMEDY_GIVE_PUBLIC_KEY] =
		"give it with --cert, --trust or --public-key",
	[KGOST_REMEDY_GIVE_SECRET] = "give --secret-file or --secret-env",
	[KGOST_REMEDY_GIVE_RECIPIENT_KEY] = "use 'kgost cms verify --key'",
	[KGOST_REMEDY_SET_EARLIER_TIME] =
		"to judge at an earlier time, use --at",
	[KGOST_REMEDY_RENEW_CRL] = "get a newer one, or use --at",
	[KGOST_REMEDY_CHECK_DIGEST_ONLY] =
		"to check just the digest, use --no-chain",
	[KGOST_REMEDY_CHECK_REQUEST_ONLY] =
		"to check just its own signature, use --no-chain",
	[KGOST_REMEDY_DECRYPT_MAIL] =
		"'kgost smime decrypt' takes it, and so does 'kgost smime verify --key'",
	[KGOST_REMEDY_FILL_TEMPLATE] = "'kgost xml sign' fills it in",
	[KGOST_REMEDY_OMIT_CONTENT] = "leave out --content",

	[KGOST_REMEDY_LIST_CURVES] = "`kgost key gen --help` lists them",
	[KGOST_REMEDY_LIST_KEY_CIPHERS] =
		"`kgost key convert --help` lists the ciphers",
	[KGOST_REMEDY_LIST_RECIPIENTS] = "`kgost show` lists them all",
	[KGOST_REMEDY_GIVE_AS_CERTIFICATE] =
		"certificates go with --cert or --trust",
	[KGOST_REMEDY_GIVE_CERTIFICATE] = "give it with --cert",
	[KGOST_REMEDY_GIVE_PRIVATE_KEY] = "give --key",
	[KGOST_REMEDY_GIVE_SUBJECT] = "give one with --subject",
	[KGOST_REMEDY_MAKE_CA] = "make a CA with --profile ca",
	[KGOST_REMEDY_MAKE_IMA_CERTIFICATE] =
		"make one with `kgost cert self --profile ima`",
	[KGOST_REMEDY_CONVERT_TO_UTF8] =
		"convert it, as with iconv -f windows-1251",
	[KGOST_REMEDY_CONVERT_TO_PKCS8] =
		"if it is a Proc-Type header, convert the key with 'openssl pkcs8 -topk8'",

	[KGOST_REMEDY_USE_BUILTIN] = "use --backend builtin",
	[KGOST_REMEDY_LOAD_CRYPTO_USER] = "load that, or use --backend builtin",
	[KGOST_REMEDY_INSTALL_MODULES] =
		"install the kgost modules, or use --backend builtin",
	[KGOST_REMEDY_LOAD_KEY_PARSER] = "run `modprobe kgost_keys`",
	[KGOST_REMEDY_LOAD_DRIVERS] = "run `modprobe -a kgost_hash kgost_sig`",
	[KGOST_REMEDY_LIST_KEYRING] = "see `kgost keyring list`",
	[KGOST_REMEDY_ADD_KEY_FILE] = "load one with `kgost keyring add`",
	[KGOST_REMEDY_ADD_IMA_KEY] =
		"run `kgost keyring add --keyring ima CERT`",
	[KGOST_REMEDY_USE_SIGFILE] = "--sigfile keeps the signature in a file",
	[KGOST_REMEDY_BE_ROOT_OR_USE_SIGFILE] = "run as root, or use --sigfile",
	[KGOST_REMEDY_FIND_UUID] = "`findmnt -no UUID /` prints one",
	[KGOST_REMEDY_CHECK_SYSTEM] = "see `kgost doctor`",
	[KGOST_REMEDY_READ_KERNEL_LOG] = "`dmesg` gives the reason",

	[KGOST_REMEDY_CHOOSE_KEY_INFO] = "use --key-info x509 or der",
	[KGOST_REMEDY_CHOOSE_PARENT] =
		"--into needs an id, or a name without its prefix that only one has",
	[KGOST_REMEDY_CHOOSE_SMEV_PARENT] =
		"choose one, such as --into PersonalSignature",
	[KGOST_REMEDY_CHOOSE_PARENT_OR_DETACH] =
		"choose a different place with --into, or use --detached",
	[KGOST_REMEDY_SIGN_OPAQUE] = "use 'kgost smime sign --opaque'",
	[KGOST_REMEDY_USE_CMS] = "use 'kgost cms' for large files",
};
/* clang-format on */

/* The command that takes each kind of file. */
static const char *const commands[] = {
	[KGOST_KIND_CERTIFICATE] = "cert verify",
	[KGOST_KIND_REQUEST] = "cert issue",
	[KGOST_KIND_CRL] = "crl verify",
	[KGOST_KIND_PUBLIC_KEY] = "show",
	[KGOST_KIND_PRIVATE_KEY] = "key convert",
	[KGOST_KIND_ENCRYPTED_KEY] = "key convert",
	[KGOST_KIND_PKCS12] = "key convert",
	[KGOST_KIND_SIGNED_DATA] = "cms verify",
	[KGOST_KIND_ENVELOPED_DATA] = "cms decrypt",
	[KGOST_KIND_DIGESTED_DATA] = "cms verify",
	[KGOST_KIND_ENCRYPTED_DATA] = "cms decrypt",
	[KGOST_KIND_AUTHENTICATED_DATA] = "cms verify",
	[KGOST_KIND_ELF] = "ima verify",
	[KGOST_KIND_MODULE] = "module verify",
	[KGOST_KIND_COMPRESSED] = "module verify",
	[KGOST_KIND_IMA_SIGNATURE] = "ima verify",
	[KGOST_KIND_XML] = "xml verify",
	[KGOST_KIND_MAIL] = "smime verify",
};

#define LOOK_UP(table, index) \
	((index) < sizeof(table) / sizeof(*(table)) ? (table)[index] : NULL)

const char *cli_explain(const struct kgost_error *err,
			struct cli_sentence *sentence)
{
	unsigned int detail;
	const size_t remedy = kgost_error_remedy(err, &detail);
	const size_t size = sizeof(sentence->text);
	char *text = sentence->text;

	if (remedy == KGOST_REMEDY_TREAT_AS_KIND && LOOK_UP(commands, detail))
		snprintf(text, size, "%s; 'kgost %s' takes it", err->message,
			 commands[detail]);
	else if (remedy == KGOST_REMEDY_USE_HASH)
		snprintf(text, size, "%s; use -a %s", err->message,
			 kgost_hash_name(detail));
	else if (LOOK_UP(advice, remedy))
		snprintf(text, size, "%s; %s", err->message, advice[remedy]);
	else
		return err->message;
	return text;
}
