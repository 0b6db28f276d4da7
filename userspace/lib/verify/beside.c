// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/verify/beside.h"

#include <kgost/verify.h>

#include "userspace/lib/base/error.h"
#include "userspace/lib/verify/names.h"

/* Gives KGOST_MEMORY if that is why it cannot tell, and otherwise 0. */
static int is_signed_data(const char *path, bool *result)
{
	struct kgost_source *source;
	struct kgost_cms *cms = NULL;
	int ret = kgost_input_open(&source, path, NULL);

	if (!ret)
		ret = kgost_cms_open(&cms, source, NULL);
	*result = !ret && kgost_cms_info(cms)->kind == KGOST_KIND_SIGNED_DATA;
	kgost_cms_free(cms);
	kgost_input_close(source);
	return ret == KGOST_MEMORY ? ret : 0;
}

/* Takes the signature from the first place that has one. */
static int find_ima(struct kg_beside *beside, const char *path,
		    struct kgost_error *err)
{
	static const enum kgost_ima_store stores[] = {
		KGOST_IMA_XATTR,
		KGOST_IMA_USER_XATTR,
		KGOST_IMA_SIGFILE,
	};

	for (size_t i = 0; !beside->has_ima && i < ARRAY_SIZE(stores); i++) {
		struct kgost_error why;
		const int ret = kgost_ima_digsig_load(&beside->ima, path,
						      stores[i], &why);

		if (ret == KGOST_MEMORY)
			return kg_fail_with(err, &why);
		beside->has_ima = !ret;
		/* FILE.sig may be CMS, but the two attributes are IMA's alone. */
		if (stores[i] != KGOST_IMA_SIGFILE && !beside->ima_error.code &&
		    (ret == KGOST_MALFORMED || ret == KGOST_UNSUPPORTED))
			beside->ima_error = why;
	}
	return 0;
}

int kg_beside_find(struct kg_beside *beside, const char *path,
		   struct kgost_error *err)
{
	char signature[PATH_MAX];
	size_t cursor = 0;
	int ret = find_ima(beside, path, err);

	while (!ret && kg_next_signature_name(path, &cursor, signature)) {
		bool is_cms;

		if (is_signed_data(signature, &is_cms))
			return kg_no_memory(err);
		if (is_cms)
			ret = kgost_paths_add(&beside->cms, signature, err);
	}
	if (ret || kg_beside_has_signature(beside))
		return ret;
	cursor = 0;
	if (!kg_next_signature_name(path, &cursor, signature))
		return 0;
	ret = kg_fail(
		err, KGOST_UNSUPPORTED,
		"%s lies beside it, and is damaged or is no CMS or IMA signature",
		signature);
	return kg_advise(err, KGOST_REMEDY_IDENTIFY_FILE, ret);
}

void kg_beside_free(struct kg_beside *beside)
{
	kgost_paths_free(&beside->cms);
}

bool kgost_has_signature_beside(const char *path)
{
	struct kg_beside beside = { 0 };
	const bool found = !kg_beside_find(&beside, path, NULL) &&
			   kg_beside_has_signature(&beside);

	kg_beside_free(&beside);
	return found;
}
