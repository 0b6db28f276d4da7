// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/json.h"

#include <kgost/text.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/progress.h"

json_t *cli_json_hex(const void *data, size_t len)
{
	char *hex = malloc(2 * len + 1);
	json_t *string = hex ? json_string(kgost_hex(hex, data, len)) : NULL;

	free(hex);
	return string;
}

json_t *cli_json_time(int64_t seconds)
{
	char text[KGOST_TIME_TEXT_SIZE];

	return json_string(kgost_time_text(text, seconds));
}

json_t *cli_json_serial(struct kgost_bytes serial)
{
	const size_t padding = serial.len > 1 && !serial.data[0];

	return cli_json_hex(serial.data + padding, serial.len - padding);
}

json_t *cli_describe_cert(const struct kgost_cert *cert)
{
	return json_pack("{so so so so so}", "subject",
			 cli_json_text(kgost_cert_subject(cert)), "issuer",
			 cli_json_text(kgost_cert_issuer(cert)), "serial",
			 cli_json_serial(kgost_cert_serial(cert)), "not_before",
			 cli_json_time(kgost_cert_not_before(cert)),
			 "not_after",
			 cli_json_time(kgost_cert_not_after(cert)));
}

json_t *cli_describe_signer(const struct kgost_cms_signature *s)
{
	json_t *tree = json_object();

	cli_json_set_text(tree, "id", s->id);
	if (s->cert)
		json_object_set_new(tree, "certificate",
				    cli_describe_cert(s->cert));
	if (s->has_time)
		json_object_set_new(tree, "time", cli_json_time(s->time));
	cli_json_set_text(tree, "algorithm", s->algorithm);
	cli_json_set_text(tree, "digest", s->digest);
	json_object_set_new(tree, "signed_attributes",
			    json_boolean(s->has_attributes));
	json_object_set_new(tree, "cades_bes", json_boolean(s->names_cert));
	if (s->has_timestamp)
		json_object_set_new(tree, "has_timestamp", json_true());
	return tree;
}

void cli_json_add_signer(json_t *signers, unsigned int depth, json_t *signer)
{
	for (; depth; depth--) {
		json_t *last =
			json_array_get(signers, json_array_size(signers) - 1);

		if (!json_object_get(last, "countersignatures"))
			json_object_set_new(last, "countersignatures",
					    json_array());
		signers = json_object_get(last, "countersignatures");
	}
	json_array_append_new(signers, signer);
}

void cli_json_set_text(json_t *object, const char *key, const char *text)
{
	if (text)
		json_object_set_new(object, key, cli_json_text(text));
}

json_t *cli_json_text(const char *text)
{
	struct kgost_buf safe = { 0 };
	json_t *string = text ? json_string(text) : json_null();

	if (!string && text && !kgost_escape(text, strlen(text), &safe, NULL))
		string = json_string((const char *)safe.data);
	kgost_buf_free(&safe);
	return string;
}

static bool is_safe_for_terminal(const char *text, size_t len)
{
	struct kgost_buf safe = { 0 };
	const bool same = !kgost_escape(text, len, &safe, NULL) &&
			  safe.len == len;

	kgost_buf_free(&safe);
	return same;
}

int cli_json(json_t *value)
{
	char *text = json_dumps(value, JSON_ENCODE_ANY);

	/* JSON does not escape the C1 controls or DEL, which a terminal obeys. */
	if (text && !is_safe_for_terminal(text, strlen(text))) {
		free(text);
		text = json_dumps(value, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
	}
	json_decref(value);
	if (!text)
		return cli_out_of_memory();
	cli_progress(0, 0);
	for (const char *rest = text; *rest;) {
		const size_t len = strcspn(rest, "\x7f");

		fwrite(rest, 1, len, stdout);
		rest += len;
		for (; *rest == '\x7f'; rest++)
			fputs("\\u007f", stdout);
	}
	putchar('\n');
	free(text);
	return EXIT_DONE;
}
