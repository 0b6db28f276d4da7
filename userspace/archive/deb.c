// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Debian packages: an ar archive with a control archive and a data archive. */
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

#include "userspace/archive/members.h"
#include "userspace/archive/packages.h"
#include "userspace/archive/reader.h"

/* dpkg makes a maintainer script executable if it is not. */
static bool is_script(const char *name)
{
	static const char *const scripts[] = { "preinst", "postinst", "prerm",
					       "postrm", "config" };

	for (size_t i = 0; i < ARRAY_SIZE(scripts); i++)
		if (!strcmp(name, scripts[i]))
			return true;
	return false;
}

struct control {
	struct kg_member_visitor visitor;
	struct kg_member_visitor *next;
	bool has_templates;
	bool has_config;
};

static int visit_control(struct kg_member_visitor *visitor,
			 const struct kg_member *member,
			 struct kgost_error *err)
{
	struct control *c = container_of(visitor, struct control, visitor);
	char name[PATH_MAX], link[PATH_MAX];
	struct kg_member renamed = *member;

	snprintf(name, sizeof(name), "DEBIAN/%s", member->name);
	renamed.name = name;
	if (member->link) {
		snprintf(link, sizeof(link), "DEBIAN/%s", member->link);
		renamed.link = link;
	}
	if (is_script(member->name))
		renamed.mode |= S_IXUSR;
	c->has_templates |= !strcmp(member->name, "templates");
	c->has_config |= !strcmp(member->name, "config");
	return c->next->visit(c->next, &renamed, err);
}

/* For a package that has templates but no config, debconf runs an empty file. */
static int visit_empty_config(const struct control *c, struct kgost_error *err)
{
	struct kgost_memory_source empty;
	const struct kg_member member = {
		.name = "DEBIAN/config",
		.mode = S_IFREG | S_IRWXU,
		.content = kgost_memory_source_init(&empty, "", 0),
	};

	if (!c->has_templates || c->has_config)
		return 0;
	return c->next->visit(c->next, &member, err);
}

/* deb(5) allows other members here if their names start with an underscore. */
static int walk_next_tar(struct kg_reader *ar, const char *wanted,
			 struct kg_member_visitor *visitor,
			 struct kgost_error *err)
{
	const char *name;

	do {
		const int ret = kg_reader_next(ar, err);

		if (ret)
			return ret;
		name = ar->entry ? archive_entry_pathname(ar->entry) : "";
	} while (name[0] == '_');
	if (strncmp(name, wanted, strlen(wanted)))
		return kg_damaged(err, "its %s is missing", wanted);
	return kg_walk_tar(&ar->content, visitor, err);
}

int kg_walk_deb(struct kgost_source *input, struct kg_member_visitor *visitor,
		struct kgost_error *err)
{
	struct control control = { .visitor.visit = visit_control,
				   .next = visitor };
	struct kg_reader *ar;
	int ret = kg_reader_open(&ar, input, archive_read_support_format_ar,
				 NULL, err);

	/* The first member is debian-binary. */
	if (!ret)
		ret = kg_reader_next(ar, err);
	if (!ret && !ar->entry)
		ret = kg_damaged(err, "it has no members");
	if (!ret)
		ret = walk_next_tar(ar, "control.tar", &control.visitor, err);
	if (!ret)
		ret = visit_empty_config(&control, err);
	if (!ret)
		ret = walk_next_tar(ar, "data.tar", visitor, err);
	while (!ret && ar->entry)
		ret = kg_reader_next(ar, err);
	kg_reader_free(ar);
	return ret;
}
