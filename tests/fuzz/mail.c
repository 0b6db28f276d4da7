// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The framing of S/MIME: headers, limits, and the cutting of signed parts. */
#include <string.h>

#include "asn1/tag.h"
#include "tests/fuzz/fuzz.h"
#include "userspace/smime/layer.h"

#define OPAQUE                                   \
	"Content-Type: application/pkcs7-mime\n" \
	"Content-Transfer-Encoding: base64\n\n"
#define CLEAR                                                            \
	"Content-Type: multipart/signed; boundary=b\n\n--b\ntext\n--b\n" \
	"Content-Type: application/pkcs7-signature\n"                    \
	"Content-Transfer-Encoding: base64\n\n"

/* Mutating base64 gets nowhere, so bare CMS is put into a mail here. */
static int make_mail(struct kgost_buf *text, const uint8_t *data, size_t size,
		     struct kgost_error *err)
{
	const char *before = size & 1 ? OPAQUE : CLEAR;
	const char *after = size & 1 ? "" : "--b--\n";
	int ret;

	if (!size || *data != BER_SEQUENCE)
		return kgost_buf_append(text, data, size, err);
	ret = kgost_buf_append(text, before, strlen(before), err);
	ret = ret ?: kgost_pem_encode(NULL, data, size, text, err);
	return ret ?: kgost_buf_append(text, after, strlen(after), err);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct kgost_buf text = { 0 }, entity = { 0 };
	static struct kgost_trust *trust;
	struct layer layer = { 0 };
	struct kgost_error err;

	if (!trust) {
		mail_init();
		fuzz_require(!kgost_trust_new(&trust, NULL));
	}
	if (!make_mail(&text, data, size, &err) && !lines_decode(&text, &err) &&
	    !layer_read(&layer, bytes_of(&text), &err))
		/* Nobody is trusted. */
		fuzz_require(layer_verify(&layer, trust, &entity, &err));
	layer_free(&layer);
	kgost_buf_free(&entity);
	kgost_buf_free(&text);
	return 0;
}
