// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Encoding IMA signatures, and storing them in extended attributes or files. */
#include <linux/hash_info.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "userspace/lib/base/output.h"
#include "userspace/lib/integrity/ima.h"

/* The kernel's enum evm_ima_xattr_type. */
enum {
	TYPE_DIGEST = 1,
	TYPE_SIGNATURE = 3,
	TYPE_DIGEST_NG = 4,
	TYPE_VERITY_SIGNATURE = 6,
};

/* The kernel's struct signature_v2_hdr. */
struct header {
	u8 type;
	u8 version;
	u8 hash;
	u8 key_id[KGOST_IMA_KEY_ID_SIZE];
	u8 len[2];
};

_Static_assert(sizeof(struct header) == KG_IMA_HEADER_SIZE, "no padding");

static u8 hash_number(enum kgost_hash_id hash)
{
	return hash == KGOST_STREEBOG256 ? HASH_ALGO_STREEBOG_256 :
					   HASH_ALGO_STREEBOG_512;
}

void kg_ima_write_header(u8 header[KG_IMA_HEADER_SIZE],
			 const struct kgost_ima_digsig *signature)
{
	struct header h = { .type = TYPE_SIGNATURE,
			    .version = signature->version,
			    .hash = hash_number(signature->hash) };

	memcpy(h.key_id, signature->key_id, sizeof(h.key_id));
	put_unaligned_be16(signature->len, h.len);
	memcpy(header, &h, sizeof(h));
}

/* Version 3 signs the hash of the kernel's struct ima_file_id. */
static int signed_digest(u8 *out, const struct kgost_ima_digsig *signature,
			 const u8 *digest, struct kgost_error *err)
{
	const size_t size = kgost_hash_size(signature->hash);
	u8 file_id[2 + KGOST_MAX_DIGEST] = { TYPE_SIGNATURE,
					     hash_number(signature->hash) };

	if (signature->version == 2) {
		memcpy(out, digest, size);
		return 0;
	}
	memcpy(file_id + 2, digest, size);
	return kgost_digest(signature->hash, file_id, 2 + size, out, err);
}

int kg_ima_make_value(struct kgost_ima_digsig *signature,
		      const struct kgost_key *key, const u8 *digest,
		      struct kgost_error *err)
{
	u8 input[KGOST_MAX_DIGEST];
	const int ret = signed_digest(input, signature, digest, err);

	if (ret)
		return ret;
	return kgost_sign(key, input, signature->value, err);
}

int kg_ima_check_value(const struct kgost_ima_digsig *signature,
		       const struct kgost_key *key, const u8 *digest,
		       struct kgost_error *err)
{
	u8 input[KGOST_MAX_DIGEST];
	const int ret = signed_digest(input, signature, digest, err);

	if (ret)
		return ret;
	return kgost_verify(key, input, signature->value, signature->len, err);
}

static int check_header(const struct header *h, size_t len,
			struct kgost_error *err)
{
	if (h->type == TYPE_DIGEST || h->type == TYPE_DIGEST_NG)
		return kg_invalid(
			err, KGOST_FAILURE_UNSIGNED,
			"the file has an IMA digest, but no signature");
	if (h->type == TYPE_VERITY_SIGNATURE)
		return kg_fail(err, KGOST_UNSUPPORTED,
			       "fs-verity signatures are not supported");
	if (h->type != TYPE_SIGNATURE)
		return kg_fail(err, KGOST_MALFORMED,
			       "the signature is not in IMA's format");
	if (len < sizeof(*h) + get_unaligned_be16(h->len))
		return kg_fail(
			err, KGOST_MALFORMED,
			"the IMA signature is truncated; sign the file again");
	if (h->version != 2 && h->version != 3)
		return kg_fail(err, KGOST_UNSUPPORTED,
			       "version %u of IMA signatures is not supported",
			       h->version);
	if (h->hash != HASH_ALGO_STREEBOG_256 &&
	    h->hash != HASH_ALGO_STREEBOG_512)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"the IMA signature uses the kernel's hash %u, which is not Streebog",
			h->hash);
	return 0;
}

int kgost_ima_digsig_parse(struct kgost_ima_digsig *signature, const void *data,
			   size_t len, struct kgost_error *err)
{
	struct header h = { .type = TYPE_SIGNATURE };
	int ret;

	if (len)
		memcpy(&h, data, min_t(size_t, len, sizeof(h)));
	ret = check_header(&h, len, err);
	if (ret)
		return ret;

	signature->version = h.version;
	signature->hash = h.hash == HASH_ALGO_STREEBOG_256 ? KGOST_STREEBOG256 :
							     KGOST_STREEBOG512;
	signature->len = 2 * kgost_hash_size(signature->hash);
	if (len - sizeof(h) != signature->len ||
	    get_unaligned_be16(h.len) != signature->len)
		return kg_fail(
			err, KGOST_MALFORMED,
			"the IMA signature has the wrong length for %s; sign the file again",
			kgost_hash_name(signature->hash));
	memcpy(signature->key_id, h.key_id, sizeof(h.key_id));
	memcpy(signature->value, (const u8 *)data + sizeof(h), signature->len);
	return 0;
}

const u8 *kg_ima_key_id(const struct kgost_cert *cert)
{
	const struct kgost_bytes id = kgost_cert_key_id(cert);

	if (id.len < KGOST_IMA_KEY_ID_SIZE)
		return NULL;
	return id.data + id.len - KGOST_IMA_KEY_ID_SIZE;
}

static const char *attribute(enum kgost_ima_store store)
{
	return store == KGOST_IMA_XATTR ? "security.ima" : "user.ima";
}

static int attribute_failed(enum kgost_ima_store store, bool writing,
			    struct kgost_error *err)
{
	if (errno == ENOTSUP) {
		kgost_fail(err, KGOST_IO,
			   "the filesystem has no extended attributes");
		return kg_advise(err, KGOST_REMEDY_USE_SIGFILE, KGOST_IO);
	}
	if (writing && errno == EPERM && store == KGOST_IMA_XATTR &&
	    geteuid()) {
		kgost_fail(err, KGOST_IO, "only root may set security.ima");
		return kg_advise(err, KGOST_REMEDY_BE_ROOT_OR_USE_SIGFILE,
				 KGOST_IO);
	}
	/* The kernel's validate_hash_algo() gives this error. */
	if (writing && errno == EACCES && store == KGOST_IMA_XATTR) {
		kgost_fail(
			err, KGOST_IO,
			"cannot set security.ima: permission denied, as happens when the kernel has IMA but no Streebog, or its policy forbids that hash");
		return kg_advise(err, KGOST_REMEDY_CHECK_SYSTEM, KGOST_IO);
	}
	return kg_fail_errno(err, "cannot %s %s", writing ? "set" : "read",
			     attribute(store));
}

static char *sigfile_name(const char *path)
{
	char *name;

	return asprintf(&name, "%s" KGOST_IMA_SUFFIX, path) < 0 ? NULL : name;
}

static int load_sigfile(struct kgost_ima_digsig *signature, const char *path,
			struct kgost_error *err)
{
	struct kgost_buf data = { 0 };
	char *name = sigfile_name(path);
	int ret;

	if (!name)
		return kg_no_memory(err);
	if (access(name, F_OK) && errno == ENOENT)
		ret = kg_invalid(err, KGOST_FAILURE_UNSIGNED,
				 "not signed: there is no %s", name);
	else
		ret = kgost_fail_in(err,
				    kgost_read_file(name, KGOST_IMA_MAX_SIZE,
						    &data, err),
				    "%s", name);
	if (!ret)
		ret = kgost_ima_digsig_parse(signature, data.data, data.len,
					     err);
	kgost_buf_free(&data);
	free(name);
	return ret;
}

int kgost_ima_digsig_load(struct kgost_ima_digsig *signature, const char *path,
			  enum kgost_ima_store store, struct kgost_error *err)
{
	u8 data[KGOST_IMA_MAX_SIZE];
	ssize_t len;

	if (store == KGOST_IMA_SIGFILE)
		return load_sigfile(signature, path, err);
	len = getxattr(path, attribute(store), data, sizeof(data));
	if (len < 0 && errno == ENODATA)
		return kg_invalid(err, KGOST_FAILURE_UNSIGNED,
				  "not signed: it has no %s", attribute(store));
	if (len < 0)
		return attribute_failed(store, false, err);
	return kgost_ima_digsig_parse(signature, data, len, err);
}

static int store_sigfile(const char *path, const void *data, size_t len,
			 s64 latest, struct kgost_error *err)
{
	char *name = sigfile_name(path);
	struct kgost_sink *output;
	int ret;

	if (!name)
		return kg_no_memory(err);
	ret = kgost_output_open(&output, name, 0, err);
	if (!ret) {
		kg_output_clamp_time(output, latest);
		ret = output->write(output, data, len, err);
	}
	ret = kgost_output_close(output, ret, err);
	if (!ret)
		kg_clamp_folder_time(name, latest);
	free(name);
	return ret;
}

int kg_ima_store(const struct kgost_ima_digsig *signature, const char *path,
		 enum kgost_ima_store store, s64 latest,
		 struct kgost_error *err)
{
	const size_t len = KG_IMA_HEADER_SIZE + signature->len;
	u8 data[KG_IMA_HEADER_SIZE + KGOST_MAX_SIGNATURE];

	kg_ima_write_header(data, signature);
	memcpy(data + KG_IMA_HEADER_SIZE, signature->value, signature->len);
	if (store == KGOST_IMA_SIGFILE)
		return store_sigfile(path, data, len, latest, err);
	if (setxattr(path, attribute(store), data, len, 0))
		return attribute_failed(store, true, err);
	return 0;
}
