// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <strings.h>

#include "userspace/cli/frame/cms_report.h"
#include "userspace/smime/extract.h"
#include "userspace/smime/layer.h"

/* A received mail: perhaps an envelope, and in it or instead a signature. */
struct received {
	struct kgost_buf text, opened, entity;
	struct layer envelope, layer;
};

static bool holds_address(const struct kgost_cert *cert,
			  InternetAddressList *list)
{
	for (int i = 0; i < internet_address_list_length(list); i++) {
		InternetAddress *address =
			internet_address_list_get_address(list, i);
		InternetAddressMailbox *box;
		const char *own;

		if (!INTERNET_ADDRESS_IS_MAILBOX(address))
			continue;
		box = INTERNET_ADDRESS_MAILBOX(address);
		for (size_t n = 0; (own = kgost_cert_email(cert, n)); n++)
			if (!strcasecmp(own, internet_address_mailbox_get_addr(
						     box)) ||
			    !strcasecmp(
				    own,
				    internet_address_mailbox_get_idn_addr(box)))
				return true;
	}
	return false;
}

/* RFC 8550, 3: if the signers have addresses, one must be the sender's. */
static int check_sender(GMimeMessage *header, const struct kgost_cms_info *info,
			struct kgost_error *err)
{
	const char *from =
		header ?
			g_mime_object_get_header(GMIME_OBJECT(header), "From") :
			NULL;
	const char *other = NULL;

	for (size_t i = 0; from && i < info->signatures; i++) {
		const struct kgost_cert *cert = info->signature[i].cert;

		if (info->signature[i].depth)
			continue;
		if (holds_address(cert, g_mime_message_get_from(header)) ||
		    holds_address(cert, g_mime_message_get_sender(header)))
			return 0;
		other = other ?: kgost_cert_email(cert, 0);
	}
	if (!other)
		return 0;
	return kgost_fail(
		err, KGOST_INVALID,
		"the mail says that it is from %s, but is signed by %s", from,
		other);
}

static int check(struct received *r, const char *path,
		 const struct kgost_trust *trust,
		 const struct kgost_cms_keys *keys, struct kgost_error *err)
{
	int ret = layer_load(&r->text, path, err);
	struct layer *layer = &r->layer;

	ret = ret ?: layer_read(layer, bytes_of(&r->text), err);
	if (!ret && keys->key &&
	    layer_kind(layer) == KGOST_KIND_ENVELOPED_DATA) {
		ret = layer_decrypt(layer, keys, &r->opened, err);
		r->envelope.header = g_steal_pointer(&layer->header);
		layer_free(layer);
		if (!ret && lines_header_size(bytes_of(&r->opened)))
			ret = layer_read(layer, bytes_of(&r->opened), err);
	}
	ret = ret ?: layer_verify(layer, trust, &r->entity, err);
	if (ret || kgost_trust_no_chain(trust))
		return ret;
	ret = check_sender(r->envelope.header, kgost_cms_info(layer->message),
			   err);
	return ret   ?:
		       check_sender(layer->header,
				    kgost_cms_info(layer->message), err);
}

static int verify_file(const struct cli_args *args, const char *path,
		       const struct kgost_trust *trust,
		       const struct kgost_cms_keys *keys)
{
	const struct cli_cms_report report = { args, path, .trust = trust };
	const char *folder = cli_value(args, "extract");
	struct received r = { 0 };
	struct kgost_sink *out;
	struct kgost_error err;
	int ret = cli_cms_content_output(args, &out, &err);

	ret = ret ?: check(&r, path, trust, keys, &err);
	if (!ret && out)
		ret = out->write(out, r.entity.data, r.entity.len, &err);
	if (!ret && folder)
		ret = extract(bytes_of(&r.entity), folder, &err);
	ret = kgost_output_close(out, ret, &err);
	ret = cli_cms_report(&report, r.layer.message, ret, &err);
	layer_free(&r.layer);
	layer_free(&r.envelope);
	kgost_buf_free(&r.entity);
	kgost_buf_free(&r.opened);
	kgost_buf_free(&r.text);
	return ret;
}

static int run(const struct cli_args *args)
{
	mail_init();
	return cli_cms_verify_each(args, verify_file);
}

COMMAND(smime_verify) = {
	.name = "smime verify",
	.summary = "check signed mail",
	.operands = "[FILE...]",
	.details =
		"With --key, an encrypted mail is opened first. If the signers' certificates\n"
		"have addresses, one must be that of From or Sender. Other header fields, such\n"
		"as Subject, are not signed. Nothing is written unless the mail is valid.",
	.options = OPTIONS(OPT_TRUST, OPT_CMS_RECIPIENT_KEY, OPT_JSON,
			   OPT_EXTRACT,
			   { "output", "FILE", "write the signed part here",
			     .letter = 'o' }),
	.example =
		"kgost smime verify --trust ca.crt letter.eml --extract letter",
	.run = run,
};
