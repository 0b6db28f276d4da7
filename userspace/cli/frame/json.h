/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Makes and prints JSON. A function that makes a value gives NULL if memory runs
 * out.
 */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include <jansson.h>
#include <kgost/cms.h>

/* A string from any bytes, such as a file's name. NULL gives JSON's null. */
json_t *cli_json_text(const char *text);
/* A string of lower-case hex digits. */
json_t *cli_json_hex(const void *data, size_t len);
/* The same for a serial number, without the leading zero byte of DER. */
json_t *cli_json_serial(struct kgost_bytes serial);
/* A string such as "2024-05-01T12:00:00Z". */
json_t *cli_json_time(int64_t seconds);
/* An object with the subject, the issuer, the serial number and the dates. */
json_t *cli_describe_cert(const struct kgost_cert *cert);

/* What a signer states about itself, with no result of any check. */
json_t *cli_describe_signer(const struct kgost_cms_signature *s);

/*
 * Appends @signer to the array @signers or, at a @depth above 0, to the
 * "countersignatures" of the last signer at the depth before.
 */
void cli_json_add_signer(json_t *signers, unsigned int depth, json_t *signer);

/* Sets the member @key of @object to @text, unless that is NULL. */
void cli_json_set_text(json_t *object, const char *key, const char *text);

/* Prints @value on one line, and releases it. Gives the exit status. */
int cli_json(json_t *value);

#endif
