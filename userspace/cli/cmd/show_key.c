// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What `kgost show` says of keys. Nothing private is printed. */
#include <kgost/keyfile.h>

#include "userspace/cli/cmd/show.h"
#include "userspace/cli/frame/json.h"
#include "userspace/cli/options/key.h"
#include "userspace/cli/options/password.h"

static int describe_protection(const struct kgost_object *file, json_t *tree,
			       struct kgost_error *err)
{
	struct kgost_protection_info info;
	const int ret = kgost_protection_inspect(&info, file, err);

	if (!ret && info.hash)
		json_object_set_new(tree, info.cipher ? "encryption" : "mac",
				    json_pack("{ss* ss sI}", "cipher",
					      info.cipher, "hash", info.hash,
					      "iterations",
					      (json_int_t)info.iterations));
	return ret;
}

static void describe_key(const struct kgost_key *key, json_t *tree)
{
	size_t len;
	const uint8_t *value = kgost_key_public(key, &len);

	json_object_set_new(tree, "public_key",
			    json_pack("{ss ss* so}", "algorithm",
				      kgost_key_algorithm(key), "curve",
				      kgost_key_curve(key), "value",
				      cli_json_hex(value, len)));
}

static void describe_certs(const struct kgost_certs *certs, json_t *tree)
{
	json_t *list = json_array();

	for (size_t i = 0; i < certs->count; i++)
		json_array_append_new(list, cli_describe_cert(certs->cert[i]));
	json_object_set_new(tree, "certificates", list);
}

int cli_show_key(const struct cli_object *object, json_t *tree,
		 struct kgost_error *err)
{
	const bool is_encrypted = object->kind == KGOST_KIND_ENCRYPTED_KEY ||
				  object->kind == KGOST_KIND_PKCS12;
	struct kgost_objects file = { 0 }, enclosed = { 0 };
	struct kgost_certs certs = { 0 };
	struct cli_key_password password;
	struct kgost_key *key = NULL;
	int ret = kgost_objects_read(&file, object->source, err);

	if (!ret && is_encrypted)
		ret = describe_protection(file.object, tree, err);
	if (!ret)
		ret = kgost_credentials_parse(
			&key, &file,
			cli_key_password_init(&password, object->args,
					      object->path),
			&enclosed, err);
	if (ret == KGOST_PASSWORD && !cli_has_password(object->args, "pass")) {
		json_object_set_new(tree, "locked", json_true());
		ret = 0;
	}
	if (!ret)
		ret = cli_parse_certs(&enclosed, &certs, err);
	if (key)
		describe_key(key, tree);
	if (certs.count)
		describe_certs(&certs, tree);
	kgost_key_free(key);
	kgost_certs_free(&certs);
	kgost_objects_free(&enclosed);
	kgost_objects_free(&file);
	return ret;
}
