// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/x509/extension.h"

#include "userspace/lib/x509/signed.h"

const char *const kg_key_usage_names[] = {
	"digitalSignature", "nonRepudiation", "keyEncipherment",
	"dataEncipherment", "keyAgreement",   "keyCertSign",
	"cRLSign",	    "encipherOnly",   "decipherOnly",
};

const char *const kg_identification_names[] = {
	"personal",
	"remote-cert",
	"remote-passport",
	"remote-system",
};

static bool optional_flag(struct ber *in, u32 tag, const char *field)
{
	struct ber flag = kg_ber_optional(in, tag, field);

	return kg_ber_bool(&flag);
}

struct kg_extension kg_extension_read(struct ber *list)
{
	struct ber in = kg_ber_get(list, BER_SEQUENCE, "extension");
	struct ber oid = kg_ber_get(&in, BER_OID, "extnID");
	struct kg_extension extension = {
		.id = kg_ber_oid(&oid),
		.oid = kg_contents(&oid),
	};

	extension.critical = optional_flag(&in, BER_BOOLEAN, "critical");
	extension.value = kg_ber_get(
		&in, BER_OCTET_STRING,
		extension.id ? kg_oids[extension.id].label : "extnValue");
	kg_ber_end(&in);
	return extension;
}

struct ber kg_extensions_read(struct ber *in, u32 tag)
{
	struct ber tagged = kg_ber_optional(in, tag, "extensions");
	struct ber list;

	if (!tagged.tag)
		return tagged;
	list = kg_ber_get(&tagged, BER_SEQUENCE, "extensions");
	kg_ber_end(&tagged);
	return list;
}

int kg_extensions_check(struct ber list, struct kgost_error *err)
{
	struct kgost_bytes seen[KGOST_MAX_EXTENSIONS];

	for (size_t count = 0; kg_ber_more(&list); count++) {
		struct kg_extension extension = kg_extension_read(&list);

		if (count == ARRAY_SIZE(seen))
			return kg_fail(
				err, KGOST_LIMIT,
				"there are more than %d extensions, which is the limit",
				KGOST_MAX_EXTENSIONS);
		for (size_t i = 0; i < count; i++)
			if (kg_bytes_equal(seen[i], extension.oid))
				kg_ber_fail(&extension.value, "stands twice");
		seen[count] = extension.oid;
	}
	return 0;
}

struct kgost_bytes kg_extension_find(struct kgost_bytes list, enum kg_oid id)
{
	struct ber_doc doc;
	struct ber in = kg_bytes_open(&doc, list);

	while (kg_ber_more(&in)) {
		struct kg_extension extension = kg_extension_read(&in);

		if (extension.id == id)
			return kg_contents(&extension.value);
	}
	return (struct kgost_bytes){ 0 };
}

bool kgost_extension_next(struct kgost_bytes *list,
			  struct kgost_extension *extension)
{
	struct ber_doc doc;
	struct ber in = kg_bytes_open(&doc, *list);
	struct kg_extension read = kg_extension_read(&in);

	if (!kg_ber_ok(&in))
		return false;
	kg_oid_to_text(extension->oid, read.oid.data, read.oid.len);
	kg_oid_label(extension->name, read.oid);
	extension->critical = read.critical;
	extension->value = kg_contents(&read.value);
	list->data += in.pos;
	list->len -= in.pos;
	return true;
}

struct kg_extension_marks kg_extension_begin(struct der *der, enum kg_oid id,
					     bool critical)
{
	struct kg_extension_marks marks;

	marks.extension = kg_der_begin(der, BER_SEQUENCE);
	kg_der_oid(der, id);
	if (critical)
		kg_der_bool(der, true);
	marks.value = kg_der_begin(der, BER_OCTET_STRING);
	return marks;
}

void kg_extension_end(struct der *der, struct kg_extension_marks marks)
{
	kg_der_end(der, marks.value);
	kg_der_end(der, marks.extension);
}

void kg_extension_write(struct der *der, enum kg_oid id, bool critical,
			struct kgost_bytes value)
{
	struct kg_extension_marks marks;

	if (!value.len)
		return;
	marks = kg_extension_begin(der, id, critical);
	kg_bytes_write(der, value);
	kg_extension_end(der, marks);
}

struct kg_basic_constraints kg_basic_constraints_read(struct ber *value)
{
	struct ber in = kg_ber_get(value, BER_SEQUENCE, "basicConstraints");
	bool ca = optional_flag(&in, BER_BOOLEAN, "cA");
	struct ber limit =
		kg_ber_optional(&in, BER_INTEGER, "pathLenConstraint");

	kg_ber_end(&in);
	return (struct kg_basic_constraints){
		.ca = ca,
		.path_length = limit.tag ?
				       kg_ber_uint(&limit, KG_NO_PATH_LIMIT) :
				       KG_NO_PATH_LIMIT,
	};
}

unsigned int kg_key_usage_read(struct ber *value)
{
	unsigned int usage = 0;
	u8 unused = 0;
	struct ber bits = kg_ber_get_bits(value, "keyUsage", &unused);

	for (size_t bit = 0; bit < ARRAY_SIZE(kg_key_usage_names); bit++)
		if (bit + unused < 8 * bits.len &&
		    bits.data[bit / 8] & 0x80 >> bit % 8)
			usage |= 1U << bit;
	return usage;
}

struct kg_authority kg_authority_read(struct ber *value)
{
	struct ber in =
		kg_ber_get(value, BER_SEQUENCE, "authorityKeyIdentifier");
	struct kg_authority authority;

	authority.key_id =
		kg_ber_optional(&in, BER_CONTEXT_PRIMITIVE(0), "keyIdentifier");
	authority.issuer =
		kg_ber_optional(&in, BER_CONTEXT(1), "authorityCertIssuer");
	authority.serial = kg_ber_optional(&in, BER_CONTEXT_PRIMITIVE(2),
					   "authorityCertSerialNumber");
	kg_ber_end(&in);
	return authority;
}

static struct ber read_point_name(struct ber *in)
{
	struct ber name =
		kg_ber_optional(in, BER_CONTEXT(0), "distributionPoint");

	return kg_ber_optional(&name, BER_CONTEXT(0), "fullName");
}

struct ber kg_distribution_point_read(struct ber *points)
{
	struct ber point =
		kg_ber_get(points, BER_SEQUENCE, "DistributionPoint");

	return read_point_name(&point);
}

struct kg_scope kg_scope_read(struct ber *value)
{
	struct ber in =
		kg_ber_get(value, BER_SEQUENCE, "issuingDistributionPoint");
	struct kg_scope scope = { .named = kg_ber_peek(&in) == BER_CONTEXT(0) };
	struct ber names = read_point_name(&in);

	scope.names = kg_contents(&names);
	scope.only_users = optional_flag(&in, BER_CONTEXT_PRIMITIVE(1),
					 "onlyContainsUserCerts");
	scope.only_cas = optional_flag(&in, BER_CONTEXT_PRIMITIVE(2),
				       "onlyContainsCACerts");
	scope.only_some_reasons = kg_ber_optional(&in, BER_CONTEXT_PRIMITIVE(3),
						  "onlySomeReasons")
					  .tag;
	scope.indirect =
		optional_flag(&in, BER_CONTEXT_PRIMITIVE(4), "indirectCRL");
	scope.only_attributes = optional_flag(&in, BER_CONTEXT_PRIMITIVE(5),
					      "onlyContainsAttributeCerts");
	kg_ber_end(&in);
	return scope;
}

struct ber kg_access_read(struct ber *list, enum kg_oid *method)
{
	struct ber in = kg_ber_get(list, BER_SEQUENCE, "AccessDescription");
	struct ber oid = kg_ber_get(&in, BER_OID, "accessMethod");

	*method = kg_ber_oid(&oid);
	return kg_ber_any(&in, "accessLocation");
}
