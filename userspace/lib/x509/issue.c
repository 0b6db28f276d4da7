// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Making certificates (RFC 5280, 4.1) and requests (RFC 2986, 4). */
#include <time.h>

#include <kgost/text.h>

#include "userspace/lib/x509/profile.h"
#include "userspace/lib/x509/request.h"

#define DAY 86400
#define VERSION_3 2
#define RANDOM_SERIAL_SIZE 16

int kg_issuer_check(const struct kgost_issuer *issuer, struct kgost_error *err)
{
	if (kgost_cert_has_key(issuer->cert, issuer->key) &&
	    issuer->cert->subject.key.algorithm == issuer->key->algorithm)
		return 0;
	return kg_fail(err, KGOST_ARGUMENT,
		       "the key does not match the certificate of '%s'",
		       kgost_cert_label(issuer->cert));
}

int kg_unfit_issuer(struct kgost_error *err)
{
	kgost_fail(err, KGOST_ARGUMENT, "%s", err ? err->message : "");
	return kg_advise(err, KGOST_REMEDY_MAKE_CA, KGOST_ARGUMENT);
}

int kg_period_check(s64 start, s64 end, struct kgost_error *err)
{
	char from[KGOST_TIME_TEXT_SIZE], to[KGOST_TIME_TEXT_SIZE];

	if (start < 0 || start > KG_LAST_TIME || end > KG_LAST_TIME)
		return kg_fail(err, KGOST_ARGUMENT,
			       "dates must lie in the years 1970 to 9999");
	if (end < start)
		return kg_fail(err, KGOST_ARGUMENT,
			       "it would end at %s, before it starts at %s",
			       kgost_time_text(to, end),
			       kgost_time_text(from, start));
	return 0;
}

void kg_authority_write(struct der *der, struct kgost_bytes key_id)
{
	struct kg_extension_marks marks;
	size_t mark;

	if (!key_id.len)
		return;
	marks = kg_extension_begin(der, KG_OID_AUTHORITY_KEY_ID, false);
	mark = kg_der_begin(der, BER_SEQUENCE);
	kg_der_put(der, BER_CONTEXT_PRIMITIVE(0), key_id.data, key_id.len);
	kg_der_end(der, mark);
	kg_extension_end(der, marks);
}

static int write_serial(struct der *der, struct kgost_bytes serial,
			struct kgost_error *err)
{
	u8 random[RANDOM_SERIAL_SIZE];

	if (!serial.len) {
		int ret = kgost_random(random, sizeof(random), err);

		if (ret)
			return ret;
		/*
		 * Clearing bit 7 makes it positive, and setting bit 6 fixes its
		 * length.
		 */
		random[0] = (random[0] & 0x3f) | 0x40;
		serial = (struct kgost_bytes){ random, sizeof(random) };
	}
	serial = kg_number_trim(serial);
	if (!serial.data[0] ||
	    serial.len + (serial.data[0] >> 7) > KG_SERIAL_MAX_SIZE)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"a serial number must be above 0, and fit in %d bytes",
			KG_SERIAL_MAX_SIZE);
	kg_der_uint_be(der, serial.data, serial.len);
	return 0;
}

static int write_validity(struct der *der, const struct kg_cert_spec *spec,
			  const struct kgost_cert *issuer,
			  struct kgost_error *err)
{
	const struct kgost_cert_params *params = spec->params;
	s64 start = params->not_before ? *params->not_before : time(NULL);
	char text[KGOST_TIME_TEXT_SIZE];
	size_t mark;
	s64 end;
	int ret = kg_period_check(start, start, err);

	if (ret)
		return ret;
	end = start + (s64)DAY * (params->days ?: spec->profile.days);
	if (issuer && issuer->not_after < start)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"the certificate of '%s' ends at %s, before this one would start",
			kgost_cert_label(issuer),
			kgost_time_text(text, issuer->not_after));
	if (params->not_after)
		end = *params->not_after;
	else if (issuer && !params->days)
		end = min_t(s64, end, issuer->not_after);

	mark = kg_der_begin(der, BER_SEQUENCE);
	ret = kg_period_check(start, end, err);
	if (!ret) {
		kg_der_time(der, start);
		kg_der_time(der, end);
	}
	kg_der_end(der, mark);
	return ret;
}

static int write_extensions(struct der *der, const struct kg_cert_spec *spec,
			    const struct kgost_cert *issuer,
			    struct kgost_error *err)
{
	size_t tagged = kg_der_begin(der, BER_CONTEXT(3));
	size_t list = kg_der_begin(der, BER_SEQUENCE);
	u8 id[KG_KEY_ID_SIZE];
	struct kgost_bytes key_id = { id, sizeof(id) };
	struct kg_extension_marks marks;
	int ret = kg_profile_write(der, spec, err);

	kg_key_identifier(spec->key, id);
	marks = kg_extension_begin(der, KG_OID_SUBJECT_KEY_ID, false);
	kg_der_put(der, BER_OCTET_STRING, id, sizeof(id));
	kg_extension_end(der, marks);
	kg_authority_write(der, issuer ? issuer->key_id : key_id);
	if (!ret)
		ret = kg_details_write(der, spec, err);
	kg_der_end(der, list);
	kg_der_end(der, tagged);
	return ret;
}

/* @issuer->cert is NULL for a self-signed certificate. */
static int write_cert(const struct kg_cert_spec *spec,
		      struct kgost_bytes subject,
		      const struct kgost_issuer *issuer, struct kgost_buf *out,
		      struct kgost_error *err)
{
	struct der der = kg_der_new();
	size_t tbs = kg_der_begin(&der, BER_SEQUENCE);
	size_t version = kg_der_begin(&der, BER_CONTEXT(0));
	int ret;

	kg_der_uint(&der, VERSION_3);
	kg_der_end(&der, version);
	ret = write_serial(&der, spec->params->serial, err);
	kg_signature_algorithm_write(&der, issuer->key);
	kg_bytes_write(&der,
		       issuer->cert ? issuer->cert->subject.name.der : subject);
	if (!ret)
		ret = write_validity(&der, spec, issuer->cert, err);
	kg_bytes_write(&der, subject);
	kg_spki_write(&der, spec->key);
	if (!ret)
		ret = write_extensions(&der, spec, issuer->cert, err);
	kg_der_end(&der, tbs);
	return kg_signed_finish(&der, ret, issuer->key, out, err);
}

static int check_authority(const struct kg_cert_spec *spec,
			   const struct kgost_issuer *issuer,
			   struct kgost_error *err)
{
	int ret = kg_issuer_check(issuer, err);

	if (ret)
		return ret;
	if (kg_cert_may_issue(issuer->cert, true, err))
		return kg_unfit_issuer(err);
	if (spec->profile.ca && !issuer->cert->basic.path_length)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"'%s' has a path length of 0, so it cannot have a CA below it",
			kgost_cert_label(issuer->cert));
	return 0;
}

static int parse_subject(const char *text, struct kgost_buf *subject,
			 struct kgost_error *err)
{
	if (!text)
		return kg_advise(err, KGOST_REMEDY_GIVE_SUBJECT,
				 kg_fail(err, KGOST_ARGUMENT,
					 "there is no subject"));
	return kgost_name_parse(text, subject, err);
}

/*
 * Parses the new certificate before appending it, as extensions copied from a
 * request may be malformed.
 */
static int append_checked(const struct kgost_buf *der, struct kgost_buf *out,
			  struct kgost_error *err)
{
	struct kgost_cert *cert;
	int ret = kgost_cert_parse(&cert, der->data, der->len, err);

	kgost_cert_free(cert);
	ret = kgost_fail_in(err, ret, "the new certificate would be unusable");
	if (ret)
		return ret;
	return kgost_buf_append(out, der->data, der->len, err);
}

/* @subject comes from a request, and is used unless the parameters give one. */
static int issue(struct kg_cert_spec *spec, struct kgost_bytes subject,
		 const struct kgost_issuer *issuer, struct kgost_buf *out,
		 struct kgost_error *err)
{
	struct kgost_buf name = { 0 }, der = { 0 };
	int ret = kg_profile_choose(spec, err);

	if (!ret && issuer->cert)
		ret = check_authority(spec, issuer, err);
	if (!ret && (spec->params->subject || !subject.len)) {
		ret = parse_subject(spec->params->subject, &name, err);
		subject = kg_buf_bytes(&name);
	}
	if (!ret)
		ret = write_cert(spec, subject, issuer, &der, err);
	if (!ret)
		ret = append_checked(&der, out, err);
	kgost_buf_free(&name);
	kgost_buf_free(&der);
	return ret;
}

int kgost_cert_issue(const struct kgost_cert_params *params,
		     const struct kgost_key *key,
		     const struct kgost_issuer *issuer, struct kgost_buf *out,
		     struct kgost_error *err)
{
	struct kg_cert_spec spec = { .params = params, .key = key };
	struct kg_scratch scratch;

	/* No signature has been verified with this key, so validate it here. */
	if (!key->group ||
	    kg_gost3410_check_public(key->group, key->pub, &scratch))
		return kg_fail(err, KGOST_MALFORMED,
			       "the public key is not an element of its group");
	return issue(&spec, (struct kgost_bytes){ 0 }, issuer, out, err);
}

int kgost_cert_self(const struct kgost_cert_params *params,
		    const struct kgost_key *key, struct kgost_buf *out,
		    struct kgost_error *err)
{
	const struct kgost_issuer self = { .key = key };

	return kgost_cert_issue(params, key, &self, out, err);
}

int kgost_cert_issue_request(const struct kgost_cert_params *params,
			     const struct kgost_request *request,
			     const struct kgost_issuer *issuer,
			     struct kgost_buf *out, struct kgost_error *err)
{
	const struct kg_name *name = &request->subject.name;
	struct kg_cert_spec spec = {
		.params = params,
		.key = &request->subject.key,
		.requested = request->extensions,
	};
	struct kgost_bytes subject = { 0 };
	const int ret = kgost_request_verify(request, err);

	if (ret)
		return ret;
	if (name->text.len)
		subject = name->der;
	return issue(&spec, subject, issuer, out, err);
}

static int write_extension_request(struct der *der,
				   const struct kg_cert_spec *spec,
				   struct kgost_error *err)
{
	const struct kgost_cert_params *params = spec->params;
	struct der list = kg_der_new();
	size_t attribute, values;
	int ret = 0;

	if (params->profile || kg_has_items(params->key_usages) ||
	    kg_has_items(params->purposes))
		ret = kg_profile_write(&list, spec, err);
	if (!ret)
		ret = kg_details_write(&list, spec, err);
	der->failed |= list.failed;
	if (list.len) {
		attribute = kg_der_begin(der, BER_SEQUENCE);
		kg_der_oid(der, KG_OID_EXTENSION_REQUEST);
		values = kg_der_begin(der, BER_SET);
		kg_der_put(der, BER_SEQUENCE, list.data, list.len);
		kg_der_end(der, values);
		kg_der_end(der, attribute);
	}
	kg_der_free(&list);
	return ret;
}

int kgost_request_make(const struct kgost_cert_params *params,
		       const struct kgost_key *key, struct kgost_buf *out,
		       struct kgost_error *err)
{
	struct kg_cert_spec spec = { .params = params, .key = key };
	struct kgost_buf subject = { 0 };
	struct der der = kg_der_new();
	size_t info = kg_der_begin(&der, BER_SEQUENCE);
	size_t attributes;
	int ret = kg_profile_choose(&spec, err);

	if (!ret)
		ret = parse_subject(params->subject, &subject, err);
	kg_der_uint(&der, 0);
	kg_bytes_write(&der, kg_buf_bytes(&subject));
	kg_spki_write(&der, key);
	attributes = kg_der_begin(&der, BER_CONTEXT(0));
	if (!ret)
		ret = write_extension_request(&der, &spec, err);
	kg_der_end(&der, attributes);
	kg_der_end(&der, info);
	kgost_buf_free(&subject);
	return kg_signed_finish(&der, ret, key, out, err);
}
