// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The framing of S/MIME: headers, limits, and the cutting of signed parts. */
#include <kgost/smime.h>
#include <string.h>

#include "asn1/tag.h"
#include "tests/fuzz/fuzz.h"

#define OPAQUE                                   \
	"Content-Type: application/pkcs7-mime\n" \
	"Content-Transfer-Encoding: base64\n\n"
#define CLEAR                                                            \
	"Content-Type: multipart/signed; boundary=b\n\n--b\ntext\n--b\n" \
	"Content-Type: application/pkcs7-signature\n"                    \
	"Content-Transfer-Encoding: base64\n\n"

/* Mutations of base64 rarely give valid CMS, so bare CMS is wrapped in a mail. */
static int make_mail(struct kgost_buf *text, const uint8_t *data, size_t size,
		     struct kgost_error *err)
{
	const char *before = size & 1 ? OPAQUE : CLEAR;
	const char *after = size & 1 ? "" : "--b--\n";
	int ret;

	if (!size || *data != BER_SEQUENCE)
		return kgost_buf_append(text, data, size, err);
	ret = kgost_buf_append(text, before, strlen(before), err);
	if (!ret)
		ret = kgost_pem_encode(NULL, data, size, text, err);
	if (!ret)
		ret = kgost_buf_append(text, after, strlen(after), err);
	return ret;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct kgost_verifier *verifier;
	struct kgost_memory_source memory;
	struct kgost_buf text = { 0 };
	struct kgost_error err;

	if (!verifier)
		fuzz_require(!kgost_verifier_new(&verifier, NULL));
	fuzz_require(!make_mail(&text, data, size, &err));
	kgost_memory_source_init(&memory, text.data, text.len);
	/* The verifier trusts nobody, so no mail may pass. */
	fuzz_require(kgost_smime_verify(verifier, &memory.source, NULL, &err));
	kgost_buf_free(&text);
	return 0;
}
