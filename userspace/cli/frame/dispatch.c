// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/dispatch.h"

#include <string.h>

#include "userspace/cli/options/files.h"

extern const struct cli_kind *const __start_kgost_kinds[];
extern const struct cli_kind *const __stop_kgost_kinds[];

static size_t count(void)
{
	return ((uintptr_t)__stop_kgost_kinds -
		(uintptr_t)__start_kgost_kinds) /
	       sizeof(void *);
}

const struct cli_kind *cli_kind_find(enum kgost_kind kind)
{
	static const struct cli_kind none;

	for (size_t i = 0; kind && i < count(); i++)
		if (__start_kgost_kinds[i]->kind == kind)
			return __start_kgost_kinds[i];
	return &none;
}

const struct cli_kind *cli_kind_claiming(const char *path, size_t *cursor)
{
	while (strcmp(path, "-") && *cursor < count()) {
		const struct cli_kind *entry = __start_kgost_kinds[(*cursor)++];

		if (entry->claims && entry->claims(path))
			return entry;
	}
	return NULL;
}

int cli_each_object(const struct cli_args *args, const char *path,
		    int (*take)(const struct cli_object *object, void *context,
				struct kgost_error *err),
		    void *context, struct kgost_error *err)
{
	struct cli_object object = { .args = args, .path = path };
	struct kgost_reader *reader = NULL;
	struct kgost_source *input;
	int ret = cli_input_open(&input, path, err);

	if (ret)
		return ret;
	ret = kgost_reader_new(&reader, input, err);
	while (!ret) {
		ret = kgost_reader_next(reader, &object.kind, &object.source,
					err);
		if (ret || !object.source)
			break;
		ret = take(&object, context, err);
	}
	kgost_reader_free(reader);
	cli_input_close(input);
	return ret;
}
