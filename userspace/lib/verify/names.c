// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/verify/names.h"

#include <kgost/verify.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>

#include "kmod/core/port.h"

#define KIND(name) (1U << KGOST_KIND_##name)
#define X509 (KIND(CERTIFICATE) | KIND(REQUEST) | KIND(CRL))
#define CMS (KIND(SIGNED_DATA) | KIND(AUTHENTICATED_DATA))
#define SIGNED (CMS | KIND(XML) | KIND(MAIL))

enum role {
	NAMES_KIND,
	/* "a.SUFFIX" is also the signature of the file "a". */
	NAMES_SIGNATURE,
	/* It says how the file is encoded, and the suffix before it says the kind. */
	NAMES_ENCODING,
};

struct suffix {
	const char *text;
	unsigned int kinds; /* what a file with this suffix may be */
	enum role role;
};

/* clang-format off */
static const struct suffix suffixes[] = {
	{ "sig", SIGNED | KIND(IMA_SIGNATURE), NAMES_SIGNATURE },
	{ "p7s", CMS, NAMES_SIGNATURE },
	{ "sgn", SIGNED, NAMES_SIGNATURE },
	{ "sign", SIGNED, NAMES_SIGNATURE },
	{ "signed", SIGNED, NAMES_SIGNATURE },

	{ "p7m", .kinds = CMS | KIND(MAIL) },
	{ "p7b", .kinds = CMS | X509 },
	{ "p7", .kinds = CMS | KIND(DIGESTED_DATA) },
	{ "pkcs7", .kinds = CMS | KIND(DIGESTED_DATA) },
	{ "cms", .kinds = CMS | KIND(DIGESTED_DATA) },
	{ "p7d", .kinds = KIND(DIGESTED_DATA) },

	{ "crt", .kinds = X509 }, { "cer", .kinds = X509 },
	{ "cert", .kinds = X509 }, { "crl", .kinds = X509 },
	{ "csr", .kinds = X509 }, { "req", .kinds = X509 },
	{ "p10", .kinds = X509 }, { "p7c", .kinds = X509 },

	{ "ko", .kinds = KIND(MODULE) | KIND(COMPRESSED) },
	{ "xz", .kinds = KIND(COMPRESSED) },
	{ "zst", .kinds = KIND(COMPRESSED) },
	{ "gz", .kinds = KIND(COMPRESSED) },

	{ "xml", .kinds = KIND(XML) }, { "soap", .kinds = KIND(XML) },
	{ "eml", .kinds = KIND(MAIL) }, { "msg", .kinds = KIND(MAIL) },
	{ "mime", .kinds = KIND(MAIL) }, { "smime", .kinds = KIND(MAIL) },

	/* Documents and programs hold no signature that we read. */
	{ .text = "pdf" }, { .text = "doc" }, { .text = "docx" },
	{ .text = "xls" }, { .text = "xlsx" }, { .text = "odt" },
	{ .text = "ods" }, { .text = "rtf" }, { .text = "zip" },
	{ .text = "tar" }, { .text = "so" }, { .text = "sh" }, { .text = "py" },

	{ "pem", .role = NAMES_ENCODING }, { "der", .role = NAMES_ENCODING },
	{ "ber", .role = NAMES_ENCODING }, { "b64", .role = NAMES_ENCODING },
	{ "base64", .role = NAMES_ENCODING },
};
/* clang-format on */

static const struct suffix *find_suffix(const char *word, size_t len)
{
	for (size_t i = 0; i < ARRAY_SIZE(suffixes); i++)
		if (strlen(suffixes[i].text) == len &&
		    !strncasecmp(suffixes[i].text, word, len))
			return &suffixes[i];
	return NULL;
}

static bool is_number(const char *word, size_t len)
{
	return strspn(word, "0123456789") >= len;
}

static bool is_regular_file(const char *path)
{
	struct stat st;

	return !stat(path, &st) && S_ISREG(st.st_mode);
}

static bool is_executable(const char *path)
{
	struct stat st;

	return !stat(path, &st) && st.st_mode & 0111;
}

bool kg_name_suits(const char *path, enum kgost_kind kind)
{
	const char *name = strrchr(path, '/') ?: path;
	const char *end = name + strlen(name), *dot;
	bool encoded = false;

	/* Go back over encodings and version numbers, to a suffix for a kind. */
	for (; (dot = memrchr(name, '.', end - name)); end = dot) {
		const size_t len = end - dot - 1;
		const struct suffix *suffix = find_suffix(dot + 1, len);

		/* "a.pdf.pem" is no document, but it may be its signature. */
		if (encoded && !(suffix && suffix->kinds & (X509 | CMS)))
			break;
		if (suffix && suffix->role != NAMES_ENCODING)
			return suffix->kinds & 1U << kind;
		encoded = suffix;
		if (!encoded && !is_number(dot + 1, len))
			break;
	}
	/* A script can carry any object in PEM, and still run. */
	return strchr(name, '.') || !is_executable(path);
}

static bool is_signature_suffix(const char *word)
{
	const struct suffix *suffix = find_suffix(word, strlen(word));

	return suffix && suffix->role == NAMES_SIGNATURE;
}

bool kg_is_signature_name(const char *path)
{
	const char *end = path + strlen(path), *dot;

	for (; (dot = memrchr(path, '.', end - path)); end = dot) {
		const struct suffix *suffix =
			find_suffix(dot + 1, end - dot - 1);

		if (!suffix || suffix->role != NAMES_ENCODING)
			return suffix && suffix->role == NAMES_SIGNATURE;
	}
	return false;
}

/*
 * The last suffix is cut off whatever it is. After it go only those such as the
 * ".sig" of "a.pdf.sig.pem" and the ".2" of "a.pdf.2.sig".
 */
bool kg_find_content(const char *signature, char content[PATH_MAX])
{
	char *name, *dot;

	if (snprintf(content, PATH_MAX, "%s", signature) >= PATH_MAX)
		return false;
	name = strrchr(content, '/') ?: content;
	dot = strrchr(name, '.');
	while (dot) {
		*dot = 0;
		/* As a path to open, "-" would be standard input. */
		if (is_regular_file(content) && strcmp(content, "-"))
			return true;
		dot = strrchr(name, '.');
		if (dot && !is_signature_suffix(dot + 1) &&
		    !is_number(dot + 1, strlen(dot + 1)))
			break;
	}
	return false;
}

char *kgost_content_beside(const char *signature)
{
	char content[PATH_MAX];

	return kg_find_content(signature, content) ? strdup(content) : NULL;
}

bool kg_next_signature_name(const char *path, size_t *cursor,
			    char signature[PATH_MAX])
{
	while (*cursor < ARRAY_SIZE(suffixes)) {
		const struct suffix *suffix = &suffixes[(*cursor)++];

		if (suffix->role == NAMES_SIGNATURE &&
		    snprintf(signature, PATH_MAX, "%s.%s", path, suffix->text) <
			    PATH_MAX &&
		    is_regular_file(signature))
			return true;
	}
	return false;
}
