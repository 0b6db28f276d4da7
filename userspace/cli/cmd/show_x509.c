// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What `kgost show` says of certificates, requests and CRLs. */
#include <kgost/hash.h>
#include <kgost/inspect.h>

#include "userspace/cli/cmd/show.h"
#include "userspace/cli/frame/json.h"

/*
 * A JSON value that is being built. jansson accepts NULL for any value, so running
 * out of memory need only be checked at the end.
 */
struct node {
	json_t *json;
	bool failed;
};

static void set(struct node *node, const char *key, json_t *value)
{
	node->failed |= !!json_object_set_new(node->json, key, value);
}

static json_t *finish(struct node *node)
{
	if (!node->failed)
		return node->json;
	json_decref(node->json);
	return NULL;
}

static void add_field(void *context, const char *name, const char *value,
		      bool repeats)
{
	struct node *node = context;

	if (!repeats) {
		set(node, name, cli_json_text(value));
		return;
	}
	if (!json_object_get(node->json, name))
		set(node, name, json_array());
	node->failed |= !!json_array_append_new(
		json_object_get(node->json, name), cli_json_text(value));
}

static json_t *describe_name(struct kgost_bytes name)
{
	struct node node = { .json = json_object() };
	const struct kgost_visitor visitor = { add_field, &node };

	if (kgost_name_visit(name, &visitor, NULL))
		node.failed = true;
	return finish(&node);
}

static json_t *describe_extension(const struct kgost_extension *ext)
{
	struct node node = { .json = json_object() };
	const struct kgost_visitor visitor = { add_field, &node };

	if (kgost_extension_visit(ext, &visitor, NULL)) {
		json_object_clear(node.json);
		set(&node, "der",
		    cli_json_hex(ext->value.data, ext->value.len));
	}
	set(&node, "critical", json_boolean(ext->critical));
	return finish(&node);
}

static json_t *describe_extensions(struct kgost_bytes list)
{
	struct node node = { .json = json_object() };
	struct kgost_extension ext;

	while (kgost_extension_next(&list, &ext))
		set(&node, ext.name, describe_extension(&ext));
	return finish(&node);
}

static json_t *describe_public_key(const struct kgost_x509_info *info)
{
	struct node node = { .json = json_object() };
	const uint8_t *bytes;
	size_t len;

	set(&node, "algorithm", json_string(info->key_algorithm));
	if (info->key) {
		bytes = kgost_key_public(info->key, &len);
		set(&node, "curve", json_string(kgost_key_curve(info->key)));
		set(&node, "value", cli_json_hex(bytes, len));
	}
	return finish(&node);
}

static void add_info(struct node *node, const struct cli_object *object,
		     const struct kgost_x509_info *info)
{
	/* In text, a name's attributes would only repeat the name. */
	const bool with_attributes = cli_flag(object->args, "json");

	if (with_attributes && info->subject_der.len)
		set(node, "subject_attributes",
		    describe_name(info->subject_der));
	if (with_attributes && info->issuer_der.len)
		set(node, "issuer_attributes", describe_name(info->issuer_der));
	set(node, "version", json_integer(info->version));
	set(node, "signature_algorithm",
	    json_string(info->signature_algorithm));
	if (info->subject_der.len)
		set(node, "public_key", describe_public_key(info));
	set(node, "extensions", describe_extensions(info->extensions));
}

static int add_cert(struct node *node, const struct cli_object *object,
		    const struct kgost_buf *ber, struct kgost_error *err)
{
	uint8_t digest[KGOST_MAX_DIGEST];
	struct kgost_x509_info info;
	struct kgost_cert *cert;
	struct kgost_bytes der;
	int ret = kgost_cert_parse(&cert, ber->data, ber->len, err);

	if (ret)
		return ret;
	node->failed |=
		!!json_object_update_new(node->json, cli_describe_cert(cert));
	kgost_cert_info(cert, &info);
	add_info(node, object, &info);
	der = kgost_cert_der(cert);
	ret = kgost_digest(KGOST_STREEBOG256, der.data, der.len, digest, err);
	if (!ret)
		set(node, "fingerprint",
		    cli_json_hex(digest, kgost_hash_size(KGOST_STREEBOG256)));
	kgost_cert_free(cert);
	return ret;
}

static int add_request(struct node *node, const struct cli_object *object,
		       const struct kgost_buf *ber, struct kgost_error *err)
{
	struct kgost_request *request;
	struct kgost_x509_info info;
	const int ret = kgost_request_parse(&request, ber->data, ber->len, err);

	if (ret)
		return ret;
	kgost_request_info(request, &info);
	set(node, "subject", cli_json_text(info.subject));
	add_info(node, object, &info);
	kgost_request_free(request);
	return 0;
}

static json_t *describe_entries(const struct kgost_crl *crl)
{
	struct node list = { .json = json_array() };

	for (size_t i = 0; !list.failed && i < kgost_crl_count(crl); i++) {
		const struct kgost_revocation entry = kgost_crl_entry(crl, i);

		list.failed = json_array_append_new(
			list.json,
			json_pack("{so so ss}", "serial",
				  cli_json_serial(entry.serial), "time",
				  cli_json_time(entry.time), "reason",
				  kgost_reason_name(entry.reason)));
	}
	return finish(&list);
}

/* A CRL can have tens of thousands of entries. Listing more than this takes -v. */
#define MAX_ENTRIES_SHOWN 100

static int add_crl(struct node *node, const struct cli_object *object,
		   const struct kgost_buf *ber, struct kgost_error *err)
{
	struct kgost_x509_info info;
	struct kgost_crl *crl;
	int64_t next;
	const int ret = kgost_crl_parse(&crl, ber->data, ber->len, err);

	if (ret)
		return ret;
	kgost_crl_info(crl, &info);
	next = kgost_crl_next_update(crl);
	set(node, "issuer", cli_json_text(info.issuer));
	set(node, "this_update", cli_json_time(kgost_crl_this_update(crl)));
	set(node, "next_update",
	    next == INT64_MAX ? json_null() : cli_json_time(next));
	add_info(node, object, &info);
	set(node, "revoked_count", json_integer(kgost_crl_count(crl)));
	if (kgost_crl_count(crl) <= MAX_ENTRIES_SHOWN ||
	    cli_flag(object->args, "json") || cli_flag(object->args, "verbose"))
		set(node, "revoked", describe_entries(crl));
	else
		set(node, "revoked", json_string("add -v to list them"));
	kgost_crl_free(crl);
	return 0;
}

int cli_show_x509(const struct cli_object *object, json_t *tree,
		  struct kgost_error *err)
{
	struct node node = { .json = tree };
	struct kgost_objects file = { 0 };
	int ret = kgost_objects_read(&file, object->source, err);

	if (!ret && object->kind == KGOST_KIND_CERTIFICATE)
		ret = add_cert(&node, object, &file.object->ber, err);
	else if (!ret && object->kind == KGOST_KIND_REQUEST)
		ret = add_request(&node, object, &file.object->ber, err);
	else if (!ret)
		ret = add_crl(&node, object, &file.object->ber, err);
	kgost_objects_free(&file);
	if (!ret && node.failed)
		return kgost_fail(err, KGOST_MEMORY, "out of memory");
	return ret;
}
