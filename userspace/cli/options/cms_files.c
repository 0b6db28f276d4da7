// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_files.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "userspace/cli/frame/print.h"

static const char *const extensions[] = { ".sig", ".p7s", ".sgn", ".sign",
					  NULL };

int cli_cms_spare(const struct cli_args *args, const char *content,
		  struct kgost_error *err)
{
	const char *output = cli_output_path(args);
	struct stat a, b;

	if (!strcmp(output, "-") || stat(output, &a) || !S_ISREG(a.st_mode) ||
	    (strcmp(content, "-") ? stat(content, &b) :
				    fstat(STDIN_FILENO, &b)) ||
	    a.st_dev != b.st_dev || a.st_ino != b.st_ino)
		return 0;
	return kgost_fail(
		err, KGOST_ARGUMENT,
		"the output would replace %s, and holds no copy of it; choose another name",
		output);
}

int cli_cms_open(struct cli_cms_files *f, const struct cli_args *args,
		 bool binary)
{
	const char *output = cli_output_path(args);
	int ret = 0;

	f->path = args->operands ? args->operand[0] : "-";
	f->in = NULL;
	f->out = f->file = f->pem = NULL;
	if (cli_flag(args, "detached"))
		ret = cli_cms_spare(args, f->path, &f->err);
	ret = ret ?: cli_input_open(&f->in, f->path, &f->err);
	ret = ret ?: kgost_output_open(&f->file, output, 0, &f->err);
	if (!ret && binary &&
	    (cli_flag(args, "pem") ||
	     (!strcmp(output, "-") && isatty(STDOUT_FILENO))))
		ret = kgost_pem_open(&f->pem, "CMS", f->file, &f->err);
	f->out = f->pem ?: f->file;
	return ret;
}

int cli_cms_close(struct cli_cms_files *f, int code)
{
	if (f->pem)
		code = kgost_pem_close(f->pem, code, &f->err);
	code = kgost_output_close(f->file, code, &f->err);
	cli_input_close(f->in);
	return cli_result(f->path, code, &f->err);
}

static bool is_file(const char *path)
{
	struct stat st;

	return !stat(path, &st) && S_ISREG(st.st_mode);
}

/* Such as the ".sig" of "a.pdf.sig.pem", or the ".2" of "a.pdf.2.sig". */
static bool is_ours(const char *extension)
{
	for (size_t i = 0; extensions[i]; i++)
		if (!strcasecmp(extension, extensions[i]))
			return true;
	return !extension[1 + strspn(extension + 1, "0123456789")];
}

static bool find_beside(const char *message, char content[PATH_MAX])
{
	char *name, *dot;

	if (snprintf(content, PATH_MAX, "%s", message) >= PATH_MAX)
		return false;
	name = strrchr(content, '/') ?: content;
	dot = strrchr(name, '.');
	while (dot) {
		*dot = 0;
		if (is_file(content))
			return true;
		dot = strrchr(name, '.');
		if (dot && !is_ours(dot))
			break;
	}
	return false;
}

int cli_cms_content_open(struct cli_cms_content *c, const struct cli_args *args,
			 const char *message, bool detached,
			 struct kgost_error *err)
{
	int ret;

	c->source = NULL;
	c->path = cli_value(args, "content");
	if (!c->path && detached && find_beside(message, c->beside))
		c->path = c->beside;
	if (!c->path)
		return 0;
	if (!strcmp(c->path, "-") && !strcmp(message, "-"))
		return kgost_fail(
			err, KGOST_ARGUMENT,
			"the message and its content cannot both come from standard input");
	ret = cli_input_open(&c->source, c->path, err);
	return ret ? kgost_fail(err, ret, "%s: %s", c->path, err->message) : 0;
}

static bool is_signature(const char *path)
{
	struct kgost_source *source = NULL;
	struct kgost_cms *cms = NULL;
	const bool found = is_file(path) &&
			   !kgost_input_open(&source, path, NULL) &&
			   !kgost_cms_open(&cms, source, NULL) &&
			   kgost_cms_info(cms)->kind == KGOST_KIND_SIGNED_DATA;

	kgost_cms_free(cms);
	kgost_input_close(source);
	return found;
}

static bool find_signature(const char *path, bool (*accept)(const char *path),
			   char signature[PATH_MAX])
{
	for (size_t i = 0; extensions[i]; i++)
		if (snprintf(signature, PATH_MAX, "%s%s", path, extensions[i]) <
			    PATH_MAX &&
		    accept(signature))
			return true;
	return false;
}

bool cli_cms_signature_beside(const char *path, char signature[PATH_MAX])
{
	return find_signature(path, is_signature, signature);
}

bool cli_cms_name_beside(const char *path, char signature[PATH_MAX])
{
	return strcmp(path, "-") && find_signature(path, is_file, signature);
}

bool cli_cms_named_after(const char *message, char content[PATH_MAX])
{
	const char *dot = strrchr(message, '.');

	for (size_t i = 0; dot && extensions[i]; i++)
		if (!strcasecmp(dot, extensions[i]))
			return find_beside(message, content);
	return false;
}
