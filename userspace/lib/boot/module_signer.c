// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Working out which drivers the kernel needs to check a module's signature. */
#include "userspace/lib/boot/module_signer.h"
#include "userspace/lib/integrity/trailer.h"
#include "userspace/lib/x509/cert_id.h"

static bool is_gost(const struct kgost_cms_signature *s)
{
	return !strcmp(s->digest, kg_oids[KG_OID_STREEBOG256].label) ||
	       !strcmp(s->digest, kg_oids[KG_OID_STREEBOG512].label);
}

/* Mainline's ecrdsa has five curves, three of which have a second name. */
static bool mainline_knows(const char *curve)
{
	static const char *const curves[] = {
		"cryptopro-a", "cryptopro-b", "cryptopro-c", "tc26-256-b",
		"tc26-256-c",  "tc26-256-d",  "tc26-512-a",  "tc26-512-b",
	};

	for (size_t i = 0; i < ARRAY_SIZE(curves); i++)
		if (!strcmp(curves[i], curve))
			return true;
	return false;
}

/* These files need not exist, so a failure to load one is no error. */
static void load_candidates(struct kgost_certs *certs,
			    const struct kg_tree *tree)
{
	static const char *const places[] = { "/etc/kgost/module.crt",
					      "/var/lib/dkms/mok.pub",
					      "/etc/kgost/trust",
					      "/etc/kgost/ima" };
	struct kg_tree_file file;
	struct kgost_error ignored;

	for (size_t i = 0; i < ARRAY_SIZE(places); i++)
		if (kg_tree_find(tree, &file, "%s", places[i]) &&
		    (S_ISREG(file.st.st_mode) || S_ISDIR(file.st.st_mode)))
			kgost_certs_load(certs, file.path, &ignored);
}

static const struct kgost_cert *find_cert(const struct kgost_certs *certs,
					  const struct kgost_cms_signature *s)
{
	const struct kg_cert_id id = { s->issuer, s->serial, s->key_id };

	for (size_t i = 0; !s->cert && i < certs->count; i++)
		if (kg_cert_id_matches(&id, certs->cert[i]))
			return certs->cert[i];
	return s->cert;
}

static int verify(const struct kg_kmodule *module,
		  const struct kgost_certs *certs, struct kgost_error *err)
{
	struct kgost_source *input = NULL;
	struct kgost_trust *trust;
	int ret = kgost_trust_new(&trust, err);

	if (ret)
		return ret;
	kgost_trust_set_no_chain(trust, true);
	ret = kgost_trust_add_certs(trust, certs, err);
	if (!ret)
		ret = kgost_input_open(&input, module->file.path, err);
	if (!ret)
		ret = kgost_module_verify(input, trust, err);
	kgost_input_close(input);
	kgost_trust_free(trust);
	return ret;
}

static int note_curve(struct kg_module_signer *signer,
		      const struct kgost_cert *cert, struct kgost_error *err)
{
	struct kgost_key *key;
	const int ret = kgost_cert_key(&key, cert, NULL, NULL, err);

	if (ret)
		return ret;
	if (!mainline_knows(kgost_key_curve(key)))
		signer->rare_curve = kgost_key_curve(key);
	kgost_key_free(key);
	return 0;
}

static int inspect(struct kg_module_signer *signer,
		   const struct kg_kmodule *module, const struct kg_tree *tree,
		   const struct kgost_cms_info *info, struct kgost_error *err)
{
	struct kgost_certs certs = { 0 };
	int ret = 0;

	for (size_t i = 0; !ret && i < info->signatures; i++) {
		const struct kgost_cms_signature *s = &info->signature[i];
		const struct kgost_cert *cert;

		if (s->depth || !is_gost(s))
			continue;
		if (!signer->gost)
			load_candidates(&certs, tree);
		signer->gost = true;
		cert = find_cert(&certs, s);
		if (cert)
			ret = note_curve(signer, cert, err);
		else
			signer->unknown = true;
	}
	if (!ret && signer->gost && !signer->unknown && info->signatures == 1)
		ret = verify(module, &certs, err);
	kgost_certs_free(&certs);
	return ret;
}

int kg_module_signer_find(struct kg_module_signer *signer,
			  const struct kg_kmodule *module,
			  const struct kg_tree *tree, struct kgost_error *err)
{
	const struct kgost_buf *signature = &module->signature;
	struct kgost_memory_source memory;
	struct kgost_cms *cms = NULL;
	int ret;

	*signer = (struct kg_module_signer){ 0 };
	if (!signature->len)
		return 0;
	ret = kg_module_check_form(signature, err);
	if (!ret)
		ret = kgost_cms_open(&cms,
				     kgost_memory_source_init(&memory,
							      signature->data,
							      signature->len),
				     err);
	if (!ret)
		ret = kgost_cms_skip(cms, err);
	if (!ret)
		ret = inspect(signer, module, tree, kgost_cms_info(cms), err);
	kgost_cms_free(cms);
	return ret;
}
