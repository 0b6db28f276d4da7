// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/xml/algorithm.h"

struct state {
	xmlSecTransform transform;
	enum kgost_hash_id id;
	struct kgost_hash *hash;
	uint8_t digest[KGOST_MAX_DIGEST];
};

/*
 * Reads the choice of S-box for GOST R 34.11-94 (draft-smirnov-xmldsig, 3.1.3).
 */
static int read_parameters(struct state *state, xmlNode *method,
			   struct kgost_error *err)
{
	xmlNode *named = kg_xml_child(method, NS_GOST, "NamedParameters");
	const char *uri;

	if (!named)
		return 0;
	uri = kg_xml_attribute(named, "URI") ?: "";
	if (!strcmp(uri, URN_GOST94_TEST))
		state->id = KGOST_GOST94_TEST;
	else if (strcmp(uri, URN_GOST94_CRYPTOPRO))
		return kg_fail(err, KGOST_UNSUPPORTED,
			       "unknown GOST R 34.11-94 parameters \"%.200s\"",
			       uri);
	return 0;
}

static int check_output_length(const struct state *state, xmlNode *method,
			       struct kgost_error *err)
{
	xmlNode *length = kg_xml_child(method, NS_DSIG, "HMACOutputLength");
	size_t bits = 8 * kgost_hash_size(state->id);
	char *text, *end;
	bool is_full_length;

	if (!length)
		return 0;
	text = (char *)xmlNodeGetContent(length);
	if (!text)
		return kg_no_memory(err);
	is_full_length = strtoul(text, &end, 10) == bits &&
			 !end[strspn(end, BLANKS)];
	xmlFree(text);
	if (is_full_length)
		return 0;
	return kg_invalid(
		err, KGOST_FAILURE_BAD_SIGNATURE,
		"a truncated HMAC is refused: HMACOutputLength must be %zu",
		bits);
}

static int start_hmac(struct state *state, const struct kg_xml_chain *chain)
{
	char name[32];

	if (!chain->secret) {
		kgost_fail(chain->err, KGOST_ARGUMENT,
			   "an HMAC needs the shared key");
		kg_advise(chain->err, KGOST_REMEDY_GIVE_SECRET, KGOST_ARGUMENT);
		return kg_classify(chain->err, KGOST_FAILURE_MISSING_KEY,
				   KGOST_ARGUMENT);
	}
	snprintf(name, sizeof(name), "hmac(%s)", kgost_hash_name(state->id));
	return kgost_mac_new(&state->hash, name, chain->secret->data,
			     chain->secret->len, chain->err);
}

static int read_node(xmlSecTransform *transform, xmlNode *method,
		     xmlSecTransformCtx *context)
{
	const struct kg_xml_algorithm *algorithm = kg_xml_algorithm(transform);
	struct state *state = (struct state *)transform;
	struct kg_xml_chain *chain = kg_xml_chain(context);
	int ret = 0;

	state->id = algorithm->hash;
	if (algorithm->method == METHOD_HMAC) {
		ret = check_output_length(state, method, chain->err);
		if (!ret)
			ret = start_hmac(state, chain);
		return kg_xml_chain_result(chain, ret);
	}
	if (algorithm->method == METHOD_DIGEST && state->id == KGOST_GOST94)
		ret = read_parameters(state, method, chain->err);
	if (!ret)
		ret = kgost_hash_new(&state->hash, state->id, chain->err);
	return kg_xml_chain_result(chain, ret);
}

static void finalize(xmlSecTransform *transform)
{
	struct state *state = (struct state *)transform;

	if (state->hash)
		kgost_hash_free(state->hash);
}

static int finish(struct state *state, struct kg_xml_chain *chain)
{
	const struct kg_xml_algorithm *algorithm =
		kg_xml_algorithm(&state->transform);
	int ret = kgost_hash_final(state->hash, state->digest, chain->err);

	if (ret)
		return ret;
	state->transform.status = xmlSecTransformStatusFinished;
	if (algorithm->method != METHOD_SIGNATURE || !chain->key) {
		chain->value_len = kgost_hash_size(state->id);
		memcpy(chain->value, state->digest, chain->value_len);
		return 0;
	}
	if (!kg_xml_algorithm_fits(algorithm, chain->key))
		return kg_fail(chain->err, KGOST_ARGUMENT,
			       "the template asks for %s, but the key is %s",
			       algorithm->klass.name,
			       kgost_key_algorithm(chain->key));
	chain->value_len = kgost_key_signature_size(chain->key);
	return kgost_sign(chain->key, state->digest, chain->value, chain->err);
}

static int push(xmlSecTransform *transform, const xmlSecByte *data,
		xmlSecSize len, int final, xmlSecTransformCtx *context)
{
	struct state *state = (struct state *)transform;
	struct kg_xml_chain *chain = kg_xml_chain(context);
	int ret = chain->code;

	if (!ret && len)
		ret = kgost_hash_update(state->hash, data, len, chain->err);
	if (!ret && len && chain->copy)
		ret = chain->copy->write(chain->copy, data, len, chain->err);
	if (!ret && final)
		ret = finish(state, chain);
	return kg_xml_chain_result(chain, ret);
}

static int compare(const struct state *state, const uint8_t *value, size_t len,
		   const struct kg_xml_chain *chain)
{
	enum kg_xml_method method = kg_xml_algorithm(&state->transform)->method;
	size_t size = kgost_hash_size(state->id);

	if (method == METHOD_SIGNATURE)
		return kgost_verify(chain->key, state->digest, value, len,
				    chain->err);
	if (method == METHOD_HMAC && len < size)
		return kg_invalid(
			chain->err, KGOST_FAILURE_BAD_SIGNATURE,
			"a truncated HMAC is refused: it has %zu bytes of %zu",
			len, size);
	if (len == size && kgost_equal(value, state->digest, size))
		return 0;
	if (method == METHOD_HMAC)
		return kg_invalid(chain->err, KGOST_FAILURE_BAD_SIGNATURE,
				  "the HMAC does not match");
	return kg_invalid(chain->err, KGOST_FAILURE_CONTENT_CHANGED,
			  "the digest does not match");
}

static int verify(xmlSecTransform *transform, const xmlSecByte *value,
		  xmlSecSize len, xmlSecTransformCtx *context)
{
	struct kg_xml_chain *chain = kg_xml_chain(context);
	int ret;

	if (transform->status == xmlSecTransformStatusNone)
		return -1;
	ret = compare((struct state *)transform, value, len, chain);
	transform->status = ret ? xmlSecTransformStatusFail :
				  xmlSecTransformStatusOk;
	return ret == KGOST_INVALID ? 0 : kg_xml_chain_result(chain, ret);
}

int kg_xml_algorithm_check(struct kg_xml_chain *chain,
			   const struct kgost_buf *value)
{
	xmlSecTransform *transform = chain->context.last;
	int ret = kg_xml_chain_code(
		chain, xmlSecTransformVerify(transform, value->data, value->len,
					     &chain->context));

	if (!ret && transform->status != xmlSecTransformStatusOk)
		return KGOST_INVALID;
	return ret;
}

/* clang-format off */
#define ROW(uris, suffix, use, ...) { {					\
		.klassSize = sizeof(xmlSecTransformKlass),		\
		.objSize = sizeof(struct state),			\
		.name = BAD_CAST(suffix),				\
		.href = BAD_CAST(uris suffix),				\
		.usage = xmlSecTransformUsage##use,			\
		.finalize = finalize,					\
		.readNode = read_node,					\
		.verify = verify,					\
		.getDataType = kg_xml_always_octets,			\
		.pushBin = push,					\
	}, __VA_ARGS__ }
#define ROWS(...) ROW(URIS_CPXMLSEC, __VA_ARGS__), ROW(URIS_MORE, __VA_ARGS__)

#define DIGEST(suffix, hash) \
	ROWS(suffix, DigestMethod, METHOD_DIGEST, hash, 0)
#define HMAC(suffix, hash) \
	ROWS(suffix, SignatureMethod, METHOD_HMAC, hash, 0)
#define SIGNATURE(suffix, hash, year) \
	ROWS(suffix, SignatureMethod, METHOD_SIGNATURE, hash, KGOST_GENERATION_##year)

/* draft-smirnov-xmldsig, section 3. The last two are from an earlier draft. */
static const struct kg_xml_algorithm algorithms[] = {
	DIGEST("gostr34112012-256", KGOST_STREEBOG256),
	DIGEST("gostr34112012-512", KGOST_STREEBOG512),
	DIGEST("gostr3411", KGOST_GOST94),
	SIGNATURE("gostr34102012-gostr34112012-256", KGOST_STREEBOG256, 2012),
	SIGNATURE("gostr34102012-gostr34112012-512", KGOST_STREEBOG512, 2012),
	SIGNATURE("gostr34102001-gostr3411", KGOST_GOST94, 2001),
	HMAC("hmac-gostr34112012-256", KGOST_STREEBOG256),
	HMAC("hmac-gostr34112012-512", KGOST_STREEBOG512),
	SIGNATURE("gostr341094-gostr3411", KGOST_GOST94, 94),
	HMAC("hmac-gostr3411", KGOST_GOST94),
};
/* clang-format on */

const struct kg_xml_algorithm *kg_xml_algorithm_at(size_t index)
{
	return index < ARRAY_SIZE(algorithms) ? &algorithms[index] : NULL;
}

const struct kg_xml_algorithm *
kg_xml_algorithm_find(enum kg_xml_method method, enum kgost_hash_id hash,
		      enum kgost_generation generation)
{
	for (size_t i = 0; i < ARRAY_SIZE(algorithms); i++) {
		const struct kg_xml_algorithm *row = &algorithms[i];

		if (row->method == method && row->hash == hash &&
		    row->generation == generation)
			return row;
	}
	return NULL;
}

bool kg_xml_algorithm_fits(const struct kg_xml_algorithm *algorithm,
			   const struct kgost_key *key)
{
	return algorithm->generation == kgost_key_generation(key) &&
	       algorithm->hash == kgost_key_hash(key);
}
