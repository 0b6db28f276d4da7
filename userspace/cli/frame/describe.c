// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The parts that the trees of several kinds have in common. */
#include <kgost/text.h>
#include <stdlib.h>

#include "userspace/cli/frame/kinds.h"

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
	const size_t sign = serial.len > 1 && !serial.data[0];

	return cli_json_hex(serial.data + sign, serial.len - sign);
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
