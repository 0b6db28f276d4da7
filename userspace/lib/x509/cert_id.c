// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/x509/cert_id.h"

#include "userspace/lib/base/memory.h"
#include "userspace/lib/x509/cert.h"

struct kg_cert_id kg_issuer_serial_read(struct ber *in)
{
	struct ber pair = kg_ber_get(in, BER_SEQUENCE, "issuerAndSerialNumber");
	struct ber issuer = kg_ber_get(&pair, BER_SEQUENCE, "issuer");
	struct ber serial = kg_ber_get(&pair, BER_INTEGER, "serialNumber");

	kg_ber_end(&pair);
	return (struct kg_cert_id){
		.issuer = kg_whole(&issuer),
		.serial = kg_contents(&serial),
	};
}

void kg_issuer_serial_write(struct der *der, const struct kgost_cert *cert)
{
	size_t mark = kg_der_begin(der, BER_SEQUENCE);

	kg_bytes_write(der, cert->issuer.der);
	kg_der_put(der, BER_INTEGER, cert->serial.data, cert->serial.len);
	kg_der_end(der, mark);
}

bool kg_cert_id_matches(const struct kg_cert_id *id,
			const struct kgost_cert *cert)
{
	if (id->key_id.len)
		return kg_bytes_equal(id->key_id, cert->key_id);
	return kg_bytes_equal(id->serial, cert->serial) &&
	       kgost_name_equal(id->issuer, cert->issuer.der);
}

int kg_cert_id_text(const struct kg_cert_id *id, struct kgost_buf *out,
		    struct kgost_error *err)
{
	int ret;

	if (!id->issuer.len) {
		ret = kg_buf_printf(out, err, "key identifier ");
		if (ret)
			return ret;
		return kg_hex_append(id->key_id, out, err);
	}
	ret = kg_buf_printf(out, err, "serial ");
	if (ret)
		return ret;
	ret = kg_hex_append(kg_number_trim(id->serial), out, err);
	if (ret)
		return ret;
	ret = kg_buf_printf(out, err, " of ");
	if (ret)
		return ret;
	return kg_name_text(id->issuer, out, err);
}
