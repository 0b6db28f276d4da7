// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/smime.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "userspace/cli/frame/parts.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/output.h"

#define FIELD_NAME_CHARACTERS \
	"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-"

struct composer {
	const struct cli_smime *smime;
	struct kgost_smime_draft *draft;
	struct kgost_error err;
};

const struct cli_smime *cli_smime_import(struct kgost_error *err)
{
	static struct cli_smime functions;
	/* clang-format off */
	static const struct cli_import imports[] = {
		CLI_SMIME_FUNCTIONS(CLI_PART_IMPORT)
		{ 0 }
	};
	/* clang-format on */

	if (cli_import_part(KGOST_PART_SMIME, imports, err))
		return NULL;
	return &functions;
}

static const char *attachment_name(const char *path)
{
	return strcmp(path, "-") ? path : NULL;
}

static int start_draft(struct composer *c, const char *path)
{
	struct kgost_source *input;
	int ret = kgost_input_open(&input, path, &c->err);

	if (ret)
		return ret;
	ret = c->smime->kgost_smime_draft_new(&c->draft, input,
					      attachment_name(path), &c->err);
	kgost_input_close(input);
	if (c->smime->kgost_smime_content_was_attached(c->draft))
		cli_note(
			"%s: neither a mail nor a text in UTF-8 or UTF-16, so it goes as an attachment",
			path);
	return ret;
}

/* Does nothing if @value is NULL. */
static int set_field(struct composer *c, const char *name, const char *value)
{
	if (!value)
		return 0;
	return c->smime->kgost_smime_set_field(c->draft, name, value, &c->err);
}

/* @line is a value of --header. */
static int set_header_line(struct composer *c, const char *line)
{
	const size_t len = strspn(line, FIELD_NAME_CHARACTERS);
	const char *value;
	char *name;
	int ret;

	if (!len || line[len] != ':' || !strncasecmp(line, "Content-", 8))
		return kgost_fail(
			&c->err, KGOST_ARGUMENT,
			"--header takes 'NAME: TEXT', for a field other than Content-*");
	name = strndup(line, len);
	if (!name)
		return kgost_fail(&c->err, KGOST_MEMORY, "out of memory");
	value = line + len + 1;
	ret = set_field(c, name, value + strspn(value, " \t"));
	free(name);
	return ret;
}

static int attach(struct composer *c, const char *path)
{
	struct kgost_source *input;
	int ret = kgost_input_open(&input, path, &c->err);

	if (!ret) {
		ret = c->smime->kgost_smime_attach(
			c->draft, input, attachment_name(path), &c->err);
		kgost_input_close(input);
	}
	return kgost_fail_in(&c->err, ret, "%s", path);
}

static int apply_options(struct composer *c, const struct cli_args *args)
{
	const char *const *line = cli_values(args, "header");
	const char *const *path = cli_values(args, "attach");
	int ret = set_field(c, "From", cli_value(args, "from"));

	if (!ret)
		ret = set_field(c, "Subject", cli_value(args, "subject"));
	for (; !ret && *line; line++)
		ret = set_header_line(c, *line);
	for (; !ret && *path; path++)
		ret = attach(c, *path);
	return ret;
}

static int write_draft(struct composer *c, const char *path)
{
	struct kgost_sink *output;
	int ret = kgost_output_open(&output, path, 0, &c->err);

	if (ret)
		return ret;
	ret = c->smime->kgost_smime_write(c->draft, output, &c->err);
	return kgost_output_close(output, ret, &c->err);
}

int cli_smime_compose(const struct cli_smime *smime,
		      const struct cli_args *args,
		      const struct kgost_cms_signing *signing,
		      const struct kgost_cms_recipients *recipients)
{
	const char *path = cli_input_path(args);
	const enum kgost_smime_form form = cli_flag(args, "opaque") ?
						   KGOST_SMIME_OPAQUE :
						   KGOST_SMIME_CLEAR;
	struct composer c = { .smime = smime };
	int ret = start_draft(&c, path);

	if (!ret)
		ret = apply_options(&c, args);
	if (!ret && signing)
		ret = smime->kgost_smime_sign(c.draft, signing, form, &c.err);
	if (!ret && recipients)
		ret = smime->kgost_smime_encrypt(
			c.draft, recipients, cli_value(args, "cipher"), &c.err);
	if (!ret)
		ret = write_draft(&c, cli_output_path(args));
	smime->kgost_smime_draft_free(c.draft);
	return cli_result(path, ret, &c.err);
}
