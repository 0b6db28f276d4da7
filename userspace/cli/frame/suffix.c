// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/suffix.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define X509 "crt cer cert crl csr req p10 p7b p7c"
#define SIGNATURE " sig sgn sign signed"
#define CMS "p7 p7b p7m p7s pkcs7 cms" SIGNATURE

static const char *const suffixes[] = {
	/* Documents and programs, which are signed from outside. */
	[KGOST_KIND_UNKNOWN] =
		"pdf doc docx xls xlsx odt ods rtf zip tar so sh py",
	[KGOST_KIND_CERTIFICATE] = X509,
	[KGOST_KIND_REQUEST] = X509,
	[KGOST_KIND_CRL] = X509,
	[KGOST_KIND_SIGNED_DATA] = CMS,
	[KGOST_KIND_DIGESTED_DATA] = "p7 p7d pkcs7 cms",
	[KGOST_KIND_AUTHENTICATED_DATA] = CMS,
	[KGOST_KIND_MODULE] = "ko",
	[KGOST_KIND_COMPRESSED] = "ko xz zst gz",
	[KGOST_KIND_IMA_SIGNATURE] = "sig",
	[KGOST_KIND_XML] = "xml soap" SIGNATURE,
	[KGOST_KIND_MAIL] = "eml msg mime smime p7m" SIGNATURE,
};

/* These tell how a file is encoded, and leave its kind to the suffix before. */
#define NEUTRAL "pem der ber b64 base64"

static bool is_listed(const char *list, const char *word, size_t len)
{
	while (list && *list) {
		const size_t item = strcspn(list, " ");

		if (item == len && !strncasecmp(list, word, len))
			return true;
		list += item + !!list[item];
	}
	return false;
}

static bool names_a_kind(const char *word, size_t len)
{
	for (size_t i = 0; i < sizeof(suffixes) / sizeof(*suffixes); i++)
		if (is_listed(suffixes[i], word, len))
			return true;
	return false;
}

/* A script can carry anything in PEM, and still run. */
static bool is_program(const char *path)
{
	struct stat st;

	return strcmp(path, "-") && !stat(path, &st) && st.st_mode & 0111;
}

bool cli_name_suits(const char *path, enum kgost_kind kind)
{
	const char *name = strrchr(path, '/') ?: path;
	const char *end = name + strlen(name), *dot;
	bool encoded = false;

	for (; (dot = memrchr(name, '.', end - name)); end = dot) {
		const char *word = dot + 1;
		const size_t len = end - word;

		/* "a.pdf.pem" is no document, but may be its signature. */
		if (encoded && !is_listed(X509 " " CMS, word, len))
			break;
		if (names_a_kind(word, len))
			return is_listed(suffixes[kind], word, len);
		encoded = is_listed(NEUTRAL, word, len);
		if (!encoded && strspn(word, "0123456789") < len)
			break;
	}
	return strchr(name, '.') || !is_program(path);
}
