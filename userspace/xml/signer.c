// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The signer object: its settings, their defaults, and which of them go
 * together.
 */
#include <stdlib.h>
#include <string.h>

#include "userspace/lib/base/error.h"
#include "userspace/xml/names.h"
#include "userspace/xml/options.h"

/* The settings that some forms of signature do not take. */
enum setting {
	SET_SECRET = 1 << 0,
	SET_IDS = 1 << 1,
	SET_FILES = 1 << 2,
	SET_PARENT = 1 << 3,
	SET_ACTOR = 1 << 4,
	SET_TEMPLATE = 1 << 5,
	SET_C14N = 1 << 6,
	SET_URIS = 1 << 7,
	SET_DIGEST = 1 << 8,
	SET_HMAC = 1 << 9,
	SET_KEY_INFO = 1 << 10,
};

/* These are in the order of the bits. */
static const char *const setting_names[] = {
	"shared secret",
	"ids to sign",
	"files to sign",
	"parent element",
	"actor",
	"template",
	"choice of canonicalisation",
	"choice of URIs",
	"choice of digest",
	"choice of HMAC",
	"choice of KeyInfo",
};

#define SET_PLACE (SET_IDS | SET_PARENT | SET_ACTOR | SET_TEMPLATE)

/* clang-format off */
static const struct {
	const char *name;
	unsigned int refuses;
} forms[] = {
	[KGOST_XML_ENVELOPED] = { "an enveloped", SET_ACTOR },
	[KGOST_XML_ENVELOPING] = { "an enveloping", SET_PLACE | SET_FILES },
	[KGOST_XML_BASE64] = { "a base64", SET_PLACE | SET_FILES },
	[KGOST_XML_DETACHED] = { "a detached", SET_PLACE },
	[KGOST_XML_SMEV3] = { "an SMEV 3",
		SET_SECRET | SET_FILES | SET_ACTOR | SET_C14N | SET_KEY_INFO },
	[KGOST_XML_WSS] = { "a WS-Security", SET_PARENT },
};
/* clang-format on */

static const char *const c14n_uris[] = {
	[KGOST_XML_C14N_EXCLUSIVE] = URI_EXC_C14N,
	[KGOST_XML_C14N_INCLUSIVE] = URI_C14N,
	[KGOST_XML_C14N_INCLUSIVE_11] = URI_C14N11,
};

static const char *const uri_prefixes[] = {
	[KGOST_XML_URIS_CPXMLSEC] = URIS_CPXMLSEC,
	[KGOST_XML_URIS_XMLDSIG_MORE] = URIS_MORE,
};

struct strings {
	char **item; /* ends with NULL, once there is any */
	size_t count;
};

struct identity {
	struct kgost_key *key;
	struct kgost_cert *cert;
	struct kgost_certs chain;
};

struct kgost_xml_signer {
	unsigned int given; /* the bits of enum setting */
	struct identity identity;
	struct kgost_buf secret;
	struct strings ids, files;
	char *parent, *actor, *template;
	/* These are as the caller gave them, and may be out of range. */
	unsigned int form, c14n, uris, digest, hmac, key_info;
};

int kgost_xml_signer_new(struct kgost_xml_signer **signer,
			 struct kgost_error *err)
{
	*signer = calloc(1, sizeof(**signer));
	return *signer ? 0 : kg_no_memory(err);
}

static void free_identity(struct identity *identity)
{
	kgost_key_free(identity->key);
	kgost_cert_free(identity->cert);
	kgost_certs_free(&identity->chain);
}

static void free_strings(struct strings *strings)
{
	for (size_t i = 0; i < strings->count; i++)
		free(strings->item[i]);
	free(strings->item);
}

void kgost_xml_signer_free(struct kgost_xml_signer *signer)
{
	if (!signer)
		return;
	free_identity(&signer->identity);
	kgost_buf_free(&signer->secret);
	free_strings(&signer->ids);
	free_strings(&signer->files);
	free(signer->parent);
	free(signer->actor);
	free(signer->template);
	free(signer);
}

int kgost_xml_signer_set_key(struct kgost_xml_signer *signer,
			     const struct kgost_key *key,
			     const struct kgost_cert *cert,
			     const struct kgost_certs *chain,
			     struct kgost_error *err)
{
	struct identity copy = { 0 };
	int ret;

	if (!key || !kgost_key_is_private(key))
		return kg_fail(err, KGOST_ARGUMENT,
			       "signing needs a private key");
	if (cert && !kgost_cert_has_key(cert, key))
		return kg_fail(err, KGOST_ARGUMENT,
			       "the certificate is for another key");

	ret = kgost_key_copy(&copy.key, key, err);
	for (size_t i = 0; chain && i < chain->count && !ret; i++)
		ret = kgost_certs_add(&copy.chain, chain->cert[i], err);
	if (ret) {
		free_identity(&copy);
		return ret;
	}
	copy.cert = cert ? kgost_cert_ref(cert) : NULL;
	free_identity(&signer->identity);
	signer->identity = copy;
	return 0;
}

int kgost_xml_signer_set_secret(struct kgost_xml_signer *signer,
				const void *secret, size_t len,
				struct kgost_error *err)
{
	struct kgost_buf copy = { 0 };
	int ret;

	if (!secret || !len)
		return kg_fail(err, KGOST_ARGUMENT,
			       "the shared secret is empty");
	ret = kgost_buf_append(&copy, secret, len, err);
	if (ret)
		return ret;
	kgost_buf_free(&signer->secret);
	signer->secret = copy;
	signer->given |= SET_SECRET;
	return 0;
}

static int add_string(struct kgost_xml_signer *signer, enum setting setting,
		      struct strings *strings, const char *text,
		      struct kgost_error *err)
{
	char **item;

	if (!text)
		return kg_fail(err, KGOST_ARGUMENT, "an id or a path is NULL");
	item = reallocarray(strings->item, strings->count + 2, sizeof(*item));
	if (!item)
		return kg_no_memory(err);
	strings->item = item;
	item[strings->count] = strdup(text);
	if (!item[strings->count])
		return kg_no_memory(err);
	item[++strings->count] = NULL;
	signer->given |= setting;
	return 0;
}

int kgost_xml_signer_add_id(struct kgost_xml_signer *signer, const char *id,
			    struct kgost_error *err)
{
	return add_string(signer, SET_IDS, &signer->ids, id, err);
}

int kgost_xml_signer_add_file(struct kgost_xml_signer *signer, const char *path,
			      struct kgost_error *err)
{
	return add_string(signer, SET_FILES, &signer->files, path, err);
}

static int set_string(struct kgost_xml_signer *signer, enum setting setting,
		      char **string, const char *text, struct kgost_error *err)
{
	char *copy = text ? strdup(text) : NULL;

	if (text && !copy)
		return kg_no_memory(err);
	free(*string);
	*string = copy;
	if (text)
		signer->given |= setting;
	else
		signer->given &= ~setting;
	return 0;
}

int kgost_xml_signer_set_parent(struct kgost_xml_signer *signer,
				const char *parent, struct kgost_error *err)
{
	return set_string(signer, SET_PARENT, &signer->parent, parent, err);
}

int kgost_xml_signer_set_actor(struct kgost_xml_signer *signer, const char *uri,
			       struct kgost_error *err)
{
	return set_string(signer, SET_ACTOR, &signer->actor, uri, err);
}

int kgost_xml_signer_set_template(struct kgost_xml_signer *signer,
				  const char *id, struct kgost_error *err)
{
	return set_string(signer, SET_TEMPLATE, &signer->template, id, err);
}

void kgost_xml_signer_set_form(struct kgost_xml_signer *signer,
			       enum kgost_xml_form form)
{
	signer->form = form;
}

void kgost_xml_signer_set_c14n(struct kgost_xml_signer *signer,
			       enum kgost_xml_c14n c14n)
{
	signer->c14n = c14n;
	signer->given |= SET_C14N;
}

void kgost_xml_signer_set_uris(struct kgost_xml_signer *signer,
			       enum kgost_xml_uris uris)
{
	signer->uris = uris;
	signer->given |= SET_URIS;
}

void kgost_xml_signer_set_digest(struct kgost_xml_signer *signer,
				 enum kgost_hash_id hash)
{
	signer->digest = hash;
	signer->given |= SET_DIGEST;
}

void kgost_xml_signer_set_hmac(struct kgost_xml_signer *signer,
			       enum kgost_hash_id hash)
{
	signer->hmac = hash;
	signer->given |= SET_HMAC;
}

void kgost_xml_signer_set_key_info(struct kgost_xml_signer *signer,
				   unsigned int flags)
{
	signer->key_info = flags;
	signer->given |= SET_KEY_INFO;
}

static int check_ranges(const struct kgost_xml_signer *signer,
			struct kgost_error *err)
{
	const struct {
		const char *name;
		unsigned int value, limit;
	} ranges[] = {
		{ "form of signature", signer->form, ARRAY_SIZE(forms) },
		{ "canonicalisation", signer->c14n, ARRAY_SIZE(c14n_uris) },
		{ "family of URIs", signer->uris, ARRAY_SIZE(uri_prefixes) },
		{ "hash", signer->digest, KGOST_GOST94_TEST + 1 },
		{ "hash", signer->hmac, KGOST_GOST94_TEST + 1 },
		{ "kind of KeyInfo", signer->key_info, KEY_INFO_TOKEN },
	};

	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
		if (ranges[i].value >= ranges[i].limit)
			return kg_fail(err, KGOST_ARGUMENT, "there is no %s %u",
				       ranges[i].name, ranges[i].value);
	}
	return 0;
}

static int check_combination(const struct kgost_xml_signer *signer,
			     struct kgost_error *err)
{
	const unsigned int refused = signer->given &
				     forms[signer->form].refuses;
	const bool has_key = signer->identity.key;

	if (!has_key && !(signer->given & SET_SECRET))
		return kg_fail(
			err, KGOST_ARGUMENT,
			"signing needs a private key or a shared secret");
	if (has_key && (signer->given & (SET_SECRET | SET_HMAC)))
		return kg_fail(err, KGOST_ARGUMENT,
			       "a private key does not go with an HMAC");
	if (refused)
		return kg_fail(err, KGOST_ARGUMENT, "%s signature takes no %s",
			       forms[signer->form].name,
			       setting_names[__builtin_ctz(refused)]);
	if (signer->form == KGOST_XML_DETACHED && !signer->files.count)
		return kg_fail(err, KGOST_ARGUMENT,
			       "a detached signature needs a file to sign");
	return 0;
}

static enum kgost_hash_id choose_digest(const struct kgost_xml_signer *signer)
{
	if (signer->given & SET_DIGEST)
		return signer->digest;
	if (signer->identity.key)
		return kgost_key_hash(signer->identity.key);
	return signer->hmac;
}

static unsigned int choose_key_info(const struct kgost_xml_signer *signer)
{
	if (signer->given & SET_KEY_INFO)
		return signer->key_info;
	if (!signer->identity.key)
		return 0;
	if (signer->form == KGOST_XML_WSS)
		return KEY_INFO_TOKEN;
	if (signer->identity.cert || signer->form == KGOST_XML_SMEV3)
		return KGOST_XML_KEY_X509;
	return KGOST_XML_KEY_VALUE;
}

static const char *const *list_of(const struct strings *strings)
{
	static const char *const none[] = { NULL };

	return strings->count ? (const char *const *)strings->item : none;
}

int kg_xml_sign_options(struct kg_xml_sign_options *options,
			const struct kgost_xml_signer *signer,
			struct kgost_error *err)
{
	const unsigned int for_templates = SET_SECRET | SET_FILES |
					   SET_TEMPLATE;
	const struct identity *identity = &signer->identity;
	int ret = check_ranges(signer, err);

	if (!ret)
		ret = check_combination(signer, err);
	if (ret)
		return ret;
	*options = (struct kg_xml_sign_options){
		.key = identity->key,
		.secret = identity->key ? NULL : &signer->secret,
		.cert = identity->cert,
		.chain = &identity->chain,
		.files = list_of(&signer->files),
		.ids = list_of(&signer->ids),
		.template = signer->template,
		.wants_new_signature = signer->form != KGOST_XML_ENVELOPED ||
				       (signer->given & ~for_templates),
		.form = signer->form,
		.parent = signer->parent,
		.actor = signer->actor,
		.c14n = c14n_uris[signer->c14n],
		.uris = uri_prefixes[signer->uris],
		.digest = choose_digest(signer),
		.hmac = signer->hmac,
		.key_info = choose_key_info(signer),
	};
	return 0;
}
