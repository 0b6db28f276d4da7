// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Loading certificates and CRLs from files and directories. */
#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/x509/trust.h"

/* The lists to add to. If one is NULL, objects of its kind are not parsed. */
struct target {
	struct kgost_certs *certs;
	struct kgost_crls *crls;
	size_t count_before; /* their total size before the current file */
};

static size_t count_loaded(const struct target *to)
{
	return (to->certs ? to->certs->count : 0) +
	       (to->crls ? to->crls->count : 0);
}

static int add_one(const struct target *to, enum kgost_kind kind,
		   struct kgost_bytes ber, struct kgost_error *err)
{
	int ret = 0;

	if (kind == KGOST_KIND_CERTIFICATE && to->certs)
		ret = kgost_certs_parse(to->certs, ber.data, ber.len, err);
	if (kind == KGOST_KIND_CRL && to->crls)
		ret = kgost_crls_parse(to->crls, ber.data, ber.len, err);
	if (ret)
		return ret;
	return kg_bundle_check(count_loaded(to) - to->count_before, err);
}

static int add_set(const struct target *to, enum kgost_kind kind,
		   struct ber set, struct kgost_error *err)
{
	int ret = 0;

	while (!ret && kg_ber_more(&set)) {
		struct ber member = kg_ber_any(&set, set.field);

		/* The other choices are attribute certificates and the like. */
		if (member.tag == BER_SEQUENCE)
			ret = add_one(to, kind, kg_whole(&member), err);
	}
	return ret;
}

/*
 * A .p7b file is a SignedData that only carries certificates and CRLs (RFC
 * 5652, 5.2).
 */
static int add_signed_data(const struct target *to, struct kgost_bytes ber,
			   struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber in = kg_bytes_open(&doc, ber);
	int ret;

	in = kg_ber_get(&in, BER_SEQUENCE, "ContentInfo");
	kg_ber_get(&in, BER_OID, "contentType");
	in = kg_ber_get(&in, BER_CONTEXT(0), "content");
	in = kg_ber_get(&in, BER_SEQUENCE, "SignedData");
	kg_ber_get(&in, BER_INTEGER, "version");
	kg_ber_get(&in, BER_SET, "digestAlgorithms");
	kg_ber_get(&in, BER_SEQUENCE, "encapContentInfo");
	ret = add_set(to, KGOST_KIND_CERTIFICATE,
		      kg_ber_optional(&in, BER_CONTEXT(0), "certificates"),
		      err);
	if (ret)
		return ret;
	ret = add_set(to, KGOST_KIND_CRL,
		      kg_ber_optional(&in, BER_CONTEXT(1), "crls"), err);
	if (ret)
		return ret;
	return kg_ber_check(&doc, "certificate bundle", err);
}

static int add_object(const struct target *to,
		      const struct kgost_object *object,
		      struct kgost_error *err)
{
	if (object->kind == KGOST_KIND_SIGNED_DATA)
		return add_signed_data(to, kg_buf_bytes(&object->ber), err);
	return add_one(to, object->kind, kg_buf_bytes(&object->ber), err);
}

int kgost_bundle_add(struct kgost_bundle *bundle,
		     const struct kgost_object *object, struct kgost_error *err)
{
	struct target to = { &bundle->certs, &bundle->crls, 0 };

	return add_object(&to, object, err);
}

/* Sets @kind to the kind of the file's first object. */
static int load_file(const struct target *to, const char *path,
		     enum kgost_kind *kind, struct kgost_error *err)
{
	struct kgost_objects objects = { 0 };
	struct target file = { to->certs, to->crls, count_loaded(to) };
	int ret = kgost_objects_load(&objects, path, err);

	if (!ret)
		*kind = objects.object[0].kind;
	for (size_t i = 0; !ret && i < objects.count; i++)
		ret = add_object(&file, &objects.object[i], err);
	kgost_objects_free(&objects);
	return ret;
}

static int load_member(const struct target *to, const char *directory,
		       const char *name, struct kgost_error *err)
{
	struct kgost_buf path = { 0 };
	enum kgost_kind kind;
	struct stat st;
	int ret = kg_buf_printf(&path, err, "%s/%s", directory, name);

	if (!ret && stat(kg_buf_text(&path), &st))
		ret = kg_fail_errno(err, "cannot open it");
	else if (!ret && S_ISREG(st.st_mode) && st.st_size)
		ret = load_file(to, kg_buf_text(&path), &kind, err);
	kgost_buf_free(&path);
	return kgost_fail_in(err, ret, "%s", name);
}

static int is_visible(const struct dirent *entry)
{
	return entry->d_name[0] != '.';
}

/* Links are followed, as trust directories are often made of them. */
static int load_directory(const struct target *to, const char *path,
			  struct kgost_error *err)
{
	struct dirent **entries;
	int count = scandir(path, &entries, is_visible, alphasort);
	int ret = 0;

	if (count < 0)
		return kg_fail_errno(err, "cannot read the directory");
	for (int i = 0; i < count; i++) {
		if (!ret)
			ret = load_member(to, path, entries[i]->d_name, err);
		free(entries[i]);
	}
	free(entries);
	return ret;
}

/* @to has one list, for objects of the kind @wanted. */
static int load(const struct target *to, enum kgost_kind wanted,
		const char *path, struct kgost_error *err)
{
	enum kgost_kind kind = KGOST_KIND_UNKNOWN;
	size_t before = count_loaded(to);
	struct stat st;
	bool directory = !stat(path, &st) && S_ISDIR(st.st_mode);
	int ret = directory ? load_directory(to, path, err) :
			      load_file(to, path, &kind, err);

	if (ret || count_loaded(to) > before)
		return ret;
	if (directory)
		return kg_fail(err, KGOST_ARGUMENT,
			       "no file directly in this directory holds %s",
			       kgost_kind_name(wanted));
	return kgost_wrong_kind(kind, kgost_kind_name(wanted), err);
}

int kgost_certs_load(struct kgost_certs *certs, const char *path,
		     struct kgost_error *err)
{
	struct target to = { .certs = certs };

	return load(&to, KGOST_KIND_CERTIFICATE, path, err);
}

int kgost_crls_load(struct kgost_crls *crls, const char *path,
		    struct kgost_error *err)
{
	struct target to = { .crls = crls };

	return load(&to, KGOST_KIND_CRL, path, err);
}
