// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Checking that IMA's folder holds only certificates that the kernel can use. */
#include <dirent.h>
#include <stdlib.h>

#include "userspace/lib/boot/check.h"
#include "userspace/lib/integrity/ima.h"
#include "userspace/lib/x509/bytes.h"

#define CHECK "ima_certificates"

struct census {
	struct kg_boot *boot;
	size_t others; /* certificates with an RSA or ECDSA key */
};

static bool is_rsa_or_ecdsa(const struct kgost_cert *cert)
{
	static const u8 rsa[] = "\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01";
	static const u8 ec[] = "\x06\x07\x2a\x86\x48\xce\x3d\x02\x01";
	struct ber_doc doc;
	struct ber in = kg_bytes_open(&doc, kgost_cert_spki(cert));

	in = kg_ber_get(&in, BER_SEQUENCE, "SubjectPublicKeyInfo");
	in = kg_ber_get(&in, BER_SEQUENCE, "algorithm");
	in = kg_ber_get(&in, BER_OID, "algorithm");
	return kg_bytes_equal(kg_whole(&in),
			      (struct kgost_bytes){ rsa, sizeof(rsa) - 1 }) ||
	       kg_bytes_equal(kg_whole(&in),
			      (struct kgost_bytes){ ec, sizeof(ec) - 1 });
}

static int check_key(const struct kgost_cert *cert, struct kgost_error *err)
{
	struct kgost_key *key;
	int ret = kgost_cert_key(&key, cert, NULL, NULL, err);

	if (ret)
		return kgost_fail_in(err, ret, "the kernel cannot use its key");
	if (kgost_key_generation(key) != KGOST_GENERATION_2012)
		ret = kg_fail(err, KGOST_UNSUPPORTED,
			      "IMA cannot verify with a key of %s",
			      kgost_key_algorithm(key));
	kgost_key_free(key);
	if (!ret && !kg_ima_key_id(cert))
		ret = kg_fail(
			err, KGOST_UNSUPPORTED,
			"it has no subject key identifier, by which IMA finds a key");
	/* The kernel checks a self-signature, but no date and no chain. */
	if (!ret && kgost_cert_claims_self(cert))
		ret = kgost_cert_check_signature(cert, NULL, NULL, err);
	return ret;
}

/* The kernel tries only the first key that has a signature's identifier. */
static int check_distinct(const struct kgost_certs *certs,
			  const struct kgost_cert *cert,
			  struct kgost_error *err)
{
	for (size_t i = 0; i < certs->count; i++) {
		const struct kgost_cert *other = certs->cert[i];

		if (!memcmp(kg_ima_key_id(other), kg_ima_key_id(cert),
			    KGOST_IMA_KEY_ID_SIZE) &&
		    !kg_bytes_equal(kgost_cert_spki(other),
				    kgost_cert_spki(cert)))
			return kg_fail(
				err, KGOST_INVALID,
				"IMA cannot tell its key from that of %s, as their identifiers end alike",
				kgost_cert_label(other));
	}
	return 0;
}

static int add_cert(struct census *census, const struct kgost_buf *ber,
		    struct kgost_error *err)
{
	struct kgost_certs *certs = &census->boot->certs;
	struct kgost_cert *cert;
	int ret = kgost_cert_parse(&cert, ber->data, ber->len, err);

	if (ret)
		return ret;
	if (kgost_cert_der(cert).len != ber->len) {
		ret = kg_fail(err, KGOST_MALFORMED,
			      "other data follows the certificate");
	} else if (is_rsa_or_ecdsa(cert)) {
		census->others++;
	} else {
		ret = check_key(cert, err);
		if (!ret)
			ret = check_distinct(certs, cert, err);
		if (!ret)
			ret = kgost_certs_add(certs, cert, err);
	}
	kgost_cert_free(cert);
	return ret;
}

static int add_objects(struct census *census, struct kgost_reader *reader,
		       struct kgost_error *err)
{
	for (;;) {
		struct kgost_buf ber = { 0 };
		struct kgost_source *object;
		enum kgost_kind kind;
		int ret = kgost_reader_next(reader, &kind, &object, err);

		if (ret || !object)
			return ret;
		if (kind != KGOST_KIND_CERTIFICATE)
			return kg_fail(err, KGOST_MALFORMED, "it holds %s",
				       kind ? kgost_kind_name(kind) :
					      "what is not a certificate");
		ret = kgost_read_all(object, KGOST_CERT_MAX_SIZE, &ber, err);
		if (!ret)
			ret = add_cert(census, &ber, err);
		kgost_buf_free(&ber);
		if (ret)
			return ret;
	}
}

static int add_file(struct census *census, const char *name,
		    struct kgost_error *err)
{
	const struct kg_boot *boot = census->boot;
	struct kgost_reader *reader = NULL;
	struct kgost_memory_source memory;
	struct kgost_buf data = { 0 };
	struct kg_tree_file file;
	int ret;

	if (!kg_tree_find(&boot->etc_tree, &file, "%s/ima/%s", boot->etc, name))
		return kg_fail_errno(err, "cannot open it");
	ret = kg_tree_read(&file, KGOST_KEY_FILE_LIMIT, &data, err);
	/* The reader takes a key in another program's armour for mere text. */
	if (!ret && memmem(data.data, data.len, "PRIVATE KEY", 11))
		ret = kg_fail(err, KGOST_MALFORMED, "it holds a private key");
	if (!ret)
		ret = kgost_reader_new(
			&reader,
			kgost_memory_source_init(&memory, data.data, data.len),
			err);
	if (!ret)
		ret = add_objects(census, reader, err);
	kgost_reader_free(reader);
	kgost_buf_free(&data);
	return ret;
}

/* Hidden files are never copied into an initramfs. */
static int is_visible(const struct dirent *entry)
{
	return entry->d_name[0] != '.';
}

void kg_boot_check_certs(struct kg_boot *boot)
{
	const unsigned int before = boot->faults;
	struct census census = { .boot = boot };
	struct dirent **entries = NULL;
	struct kg_tree_file folder;
	struct kgost_error why;
	int count = -1;

	if (kg_tree_find(&boot->etc_tree, &folder, "%s/ima", boot->etc))
		count = scandir(folder.path, &entries, is_visible, alphasort);
	if (count < 0 && errno != ENOENT)
		kg_boot_report(boot, CHECK, "make it a folder that can be read",
			       "%s/ima: %s", boot->etc, kg_errno_text());
	for (int i = 0; i < count; i++) {
		if (add_file(&census, entries[i]->d_name, &why))
			kg_boot_report(
				boot, CHECK,
				"move it away: the folder goes into the initramfs, and is only for certificates that IMA can use",
				"%s/ima/%s: %s", boot->etc, entries[i]->d_name,
				why.message);
		free(entries[i]);
	}
	free(entries);
	if (boot->faults != before)
		return;
	if (!boot->certs.count)
		kg_boot_report(boot, CHECK,
			       "copy the signer's certificate there",
			       "%s/ima has no GOST certificate", boot->etc);
	else if (census.others)
		kg_boot_report(
			boot, CHECK, NULL,
			"%zu for GOST, and %zu for RSA or ECDSA, whose signatures the kernel may accept too",
			boot->certs.count, census.others);
	else
		kg_boot_report(boot, CHECK, NULL, "%zu in %s/ima",
			       boot->certs.count, boot->etc);
}
