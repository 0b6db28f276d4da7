// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Decides whether a mail is valid, and registers that with the verifier. */
#include <string.h>
#include <strings.h>

#include "userspace/lib/verify/part.h"
#include "userspace/smime/layer.h"

/* A mail that is being verified. Its signature may be inside an envelope. */
struct verification {
	const struct kg_demands *demands;
	struct kgost_buf text;
	struct kgost_buf decrypted;
	struct kg_mail_layer envelope; /* all zeros if there is none */
	struct kg_mail_layer layer; /* the one that must be signed */
	struct kg_mail_cms cms;
	struct kgost_buf entity; /* what is signed */
};

static int open_envelope(struct verification *v, struct kgost_error *err)
{
	int ret;

	v->envelope = v->layer;
	v->layer = (struct kg_mail_layer){ 0 };
	ret = kg_mail_layer_decrypt(&v->envelope, &v->demands->keys,
				    &v->decrypted, err);
	if (ret)
		return ret;
	/* Content with no header has no signature, which the caller reports. */
	if (!kg_mail_header_size(bytes_of(&v->decrypted)))
		return 0;
	return kg_mail_layer_parse(&v->layer, bytes_of(&v->decrypted), err);
}

/* @content and @out are as for kgost_cms_verify(). */
static int verify_cms(struct verification *v, struct kgost_source *content,
		      struct kgost_sink *out, struct kgost_error *err)
{
	const struct kgost_cms_checks checks = {
		.trust = v->demands->trust,
		.purpose = KGOST_PURPOSE_SIGN_MAIL,
	};
	const int ret = kg_mail_layer_open(&v->layer, &v->cms, err);

	if (ret)
		return ret;
	return kgost_cms_verify(v->cms.message, &checks, content, out, err);
}

static int verify_detached(struct verification *v, struct kgost_error *err)
{
	struct kgost_memory_source memory;

	kgost_memory_source_init(&memory, v->entity.data, v->entity.len);
	return verify_cms(v, &memory.source, NULL, err);
}

/* Whether every signer's signature was checked, and does not match. */
static bool all_signatures_differ(const struct kgost_cms *cms)
{
	const struct kgost_cms_info *info = kgost_cms_info(cms);

	for (size_t i = 0; i < info->signatures; i++) {
		const struct kgost_cms_signature *s = &info->signature[i];

		if (!s->depth && (!s->signature.code || !s->signature.checked))
			return false;
	}
	return true;
}

/*
 * Whether the first signer's attributes hold the digest of the content, so that
 * @err blames the signature value alone.
 */
static bool only_value_is_wrong(const struct kgost_cms *cms,
				const struct kgost_error *err)
{
	const struct kgost_cms_info *info = kgost_cms_info(cms);

	return info->signatures && info->signature[0].has_attributes &&
	       kgost_error_failure(err) == KGOST_FAILURE_BAD_SIGNATURE;
}

static int verify_clear_signed(struct verification *v, struct kgost_error *err)
{
	const struct kgost_bytes part = v->layer.signed_part;
	struct kgost_bytes lines = part;
	int ret;

	/* If line endings are mixed, a final CR is half of the delimiter's CRLF. */
	while (lines.len && lines.data[lines.len - 1] == '\r')
		lines.len--;
	ret = kg_mail_to_crlf(lines, &v->entity, err);
	if (ret)
		return ret;
	ret = verify_detached(v, err);
	if (ret != KGOST_INVALID || !all_signatures_differ(v->cms.message) ||
	    only_value_is_wrong(v->cms.message, err))
		return ret;
	if (v->entity.len == part.len &&
	    !memcmp(bytes_of(&v->entity).data, part.data, part.len))
		return ret;

	/* Some programs sign a part as binary, with the line endings that it has. */
	kgost_buf_free(&v->entity);
	ret = kgost_buf_append(&v->entity, part.data, part.len, err);
	if (ret)
		return ret;
	return verify_detached(v, err);
}

static int verify_signatures(struct verification *v, struct kgost_error *err)
{
	struct kgost_memory_sink sink;

	if (v->layer.protection == KGOST_SMIME_ENCRYPTED) {
		kgost_fail(err, KGOST_MALFORMED, "this mail is encrypted");
		kg_classify(err, KGOST_FAILURE_MISSING_KEY, KGOST_MALFORMED);
		return kg_advise(err, KGOST_REMEDY_DECRYPT_MAIL,
				 KGOST_MALFORMED);
	}
	if (v->layer.protection != KGOST_SMIME_SIGNED)
		return kg_invalid(
			err, KGOST_FAILURE_UNSIGNED,
			"the mail as a whole has no S/MIME signature");
	if (v->layer.clear_signed)
		return verify_clear_signed(v, err);
	return verify_cms(v, NULL, kgost_memory_sink_init(&sink, &v->entity),
			  err);
}

static bool has_mailbox(const struct kgost_cert *cert,
			InternetAddressMailbox *mailbox)
{
	const char *address = internet_address_mailbox_get_addr(mailbox);
	const char *ascii = internet_address_mailbox_get_idn_addr(mailbox);
	const char *email;

	for (size_t i = 0; (email = kgost_cert_email(cert, i)); i++)
		if (!strcasecmp(email, address) || !strcasecmp(email, ascii))
			return true;
	return false;
}

static bool has_any_address(const struct kgost_cert *cert,
			    InternetAddressList *list)
{
	for (int i = 0; i < internet_address_list_length(list); i++) {
		InternetAddress *address =
			internet_address_list_get_address(list, i);

		if (INTERNET_ADDRESS_IS_MAILBOX(address) &&
		    has_mailbox(cert, INTERNET_ADDRESS_MAILBOX(address)))
			return true;
	}
	return false;
}

/* If the signers have addresses, one must be the sender's (RFC 8550, 3). */
static int check_sender(GMimeMessage *header, const struct kgost_cms *cms,
			struct kgost_error *err)
{
	const struct kgost_cms_info *info = kgost_cms_info(cms);
	const char *from =
		g_mime_object_get_header(GMIME_OBJECT(header), "From");
	const char *signer = NULL;

	for (size_t i = 0; from && i < info->signatures; i++) {
		const struct kgost_cert *cert = info->signature[i].cert;

		if (info->signature[i].depth)
			continue;
		if (has_any_address(cert, g_mime_message_get_from(header)) ||
		    has_any_address(cert, g_mime_message_get_sender(header)))
			return 0;
		if (!signer)
			signer = kgost_cert_email(cert, 0);
	}
	if (!signer)
		return 0;
	return kg_invalid(
		err, KGOST_FAILURE_WRONG_SENDER,
		"the mail says that it is from %s, but is signed by %s", from,
		signer);
}

static int check_mail(struct verification *v, struct kgost_source *source,
		      struct kgost_error *err)
{
	int ret = kg_mail_read_text(source, &v->text, err);

	if (!ret)
		ret = kg_mail_layer_parse(&v->layer, bytes_of(&v->text), err);
	if (!ret && v->demands->keys.key &&
	    v->layer.protection == KGOST_SMIME_ENCRYPTED)
		ret = open_envelope(v, err);
	if (!ret)
		ret = verify_signatures(v, err);
	/* The addresses in a certificate that nobody vouches for prove nothing. */
	if (ret || kgost_trust_no_chain(v->demands->trust))
		return ret;
	if (v->envelope.header)
		ret = check_sender(v->envelope.header, v->cms.message, err);
	if (!ret)
		ret = check_sender(v->layer.header, v->cms.message, err);
	return ret;
}

static int verify(const struct kg_demands *demands, struct kgost_source *source,
		  struct kgost_verdict *verdict, struct kgost_error *err)
{
	struct verification v = { .demands = demands };
	struct kgost_sink *output = demands->output;
	int ret = check_mail(&v, source, err);

	if (v.cms.message)
		kg_verdict_add_cms(verdict, v.cms.message, demands->trust,
				   NULL);
	if (!ret && verdict->out_of_memory)
		ret = kg_no_memory(err);
	if (!ret && output)
		ret = output->write(output, bytes_of(&v.entity).data,
				    v.entity.len, err);
	kgost_buf_free(&v.entity);
	kgost_cms_free(v.cms.message);
	kg_mail_layer_free(&v.layer);
	kg_mail_layer_free(&v.envelope);
	kgost_buf_free(&v.decrypted);
	kgost_buf_free(&v.text);
	return ret;
}

static const struct kg_verify_operations operations = { .verify = verify };

KG_PART(kg_smime_part, KGOST_PART_SMIME, &operations);

int kgost_smime_verify(const struct kgost_verifier *verifier,
		       struct kgost_source *source,
		       struct kgost_report **report, struct kgost_error *err)
{
	return kg_verify_source_as(verifier, KGOST_FORMAT_MAIL, source, report,
				   err);
}
