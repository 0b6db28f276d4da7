// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/xml.h"

#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/report_xml.h"

static struct cli_xml functions;

static int import(struct kgost_error *err)
{
	/* clang-format off */
	static const struct cli_import imports[] = {
		CLI_XML_FUNCTIONS(CLI_PART_IMPORT)
		{ 0 }
	};
	/* clang-format on */

	return cli_import_part(KGOST_PART_XML, imports, err);
}

static int name_driver(struct kgost_error *err)
{
	struct kgost_hash *hash;
	const int ret = kgost_hash_new(&hash, KGOST_STREEBOG256, err);

	if (ret)
		return ret;
	cli_note("%s: %s", kgost_hash_name(KGOST_STREEBOG256),
		 kgost_hash_driver(hash));
	kgost_hash_free(hash);
	return 0;
}

const struct cli_xml *cli_xml_start(const struct cli_args *args)
{
	struct kgost_error err;
	int ret = import(&err);

	if (!ret && cli_flag(args, "verbose"))
		ret = name_driver(&err);
	if (!ret)
		return &functions;
	cli_fail(NULL, &err);
	return NULL;
}

static json_t *describe_keys(const struct kgost_xml_info *info, size_t index)
{
	json_t *list = json_array();
	const struct kgost_cert *cert;
	const struct kgost_key *key;

	for (size_t i = 0;
	     (cert = functions.kgost_xml_info_cert_at(info, index, i)); i++)
		json_array_append_new(list,
				      cli_describe_xml_signer(cert, NULL));
	for (size_t i = 0;
	     (key = functions.kgost_xml_info_key_at(info, index, i)); i++)
		json_array_append_new(list, cli_describe_xml_signer(NULL, key));
	return list;
}

static json_t *describe_signatures(const struct kgost_xml_info *info)
{
	const struct kgost_signature *signature;
	json_t *list = json_array();

	for (size_t i = 0;
	     (signature = functions.kgost_xml_info_signature_at(info, i));
	     i++) {
		json_t *tree = cli_describe_xml_signature(signature);

		if (functions.kgost_xml_info_is_template(info, i))
			json_object_set_new(tree, "template", json_true());
		else
			json_object_set_new(tree, "key_info",
					    describe_keys(info, i));
		json_array_append_new(list, tree);
	}
	return list;
}

int cli_xml_describe(struct kgost_source *input, json_t *tree,
		     struct kgost_error *err)
{
	struct kgost_xml_info *info;
	int ret = import(err);

	if (!ret)
		ret = functions.kgost_xml_inspect(&info, input, err);
	if (ret)
		return ret;
	cli_json_set_text(tree, "encoding",
			  functions.kgost_xml_info_encoding(info));
	cli_json_set_text(tree, "root", functions.kgost_xml_info_root(info));
	json_object_set_new(tree, "signatures", describe_signatures(info));
	functions.kgost_xml_info_free(info);
	return 0;
}
