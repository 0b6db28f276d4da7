// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The table of GOST R 34.10 parameter sets. */
#include "kmod/core/sig/domain.h"
#include "kmod/core/sig/gost3410.h"

#include "gen/domains.h"

#define CRYPTOPRO "1.2.643.2.2."
#define TC26 "1.2.643.7.1.2.1."

#define CURVE(name, oid, size, test, rule, domain)                 \
	{                                                          \
		name, oid, KG_GROUP_CURVE, size, 2 * (size), test, \
			KG_DIGEST_PARAM_##rule, &(domain)          \
	}
#define GOST94(name, oid, public_size, test, domain)                         \
	{                                                                    \
		"gost94-" name, CRYPTOPRO oid, KG_GROUP_94, 32, public_size, \
			test, KG_DIGEST_PARAM_REQUIRED, &(domain)            \
	}

/* clang-format off */
static const struct kg_group groups[] = {
	CURVE("cryptopro-a",	CRYPTOPRO "35.1", 32, false, REQUIRED,    cryptopro_a),
	CURVE("cryptopro-b",	CRYPTOPRO "35.2", 32, false, REQUIRED,    cryptopro_b),
	CURVE("cryptopro-c",	CRYPTOPRO "35.3", 32, false, REQUIRED,    cryptopro_c),
	CURVE("cryptopro-xcha",	CRYPTOPRO "36.0", 32, false, REQUIRED,    cryptopro_a),
	CURVE("cryptopro-xchb",	CRYPTOPRO "36.1", 32, false, REQUIRED,    cryptopro_c),
	CURVE("tc26-256-a",	TC26 "1.1",	  32, false, DISCOURAGED, tc26_256_a),
	CURVE("tc26-256-b",	TC26 "1.2",	  32, false, FORBIDDEN,   cryptopro_a),
	CURVE("tc26-256-c",	TC26 "1.3",	  32, false, FORBIDDEN,   cryptopro_b),
	CURVE("tc26-256-d",	TC26 "1.4",	  32, false, FORBIDDEN,   cryptopro_c),
	CURVE("tc26-512-a",	TC26 "2.1",	  64, false, DISCOURAGED, tc26_512_a),
	CURVE("tc26-512-b",	TC26 "2.2",	  64, false, DISCOURAGED, tc26_512_b),
	CURVE("tc26-512-c",	TC26 "2.3",	  64, false, DISCOURAGED, tc26_512_c),
	CURVE("test-256",	CRYPTOPRO "35.0", 32, true,  REQUIRED,    test_256),
	CURVE("test-512",	TC26 "2.0",	  64, true,  DISCOURAGED, test_512),

	GOST94("cryptopro-a",	 "32.2", 128, false, gost94_cryptopro_a),
	GOST94("cryptopro-b",	 "32.3", 128, false, gost94_cryptopro_b),
	GOST94("cryptopro-c",	 "32.4", 128, false, gost94_cryptopro_c),
	GOST94("cryptopro-d",	 "32.5", 128, false, gost94_cryptopro_d),
	GOST94("cryptopro-xcha", "33.1", 128, false, gost94_cryptopro_xcha),
	GOST94("cryptopro-xchb", "33.2", 128, false, gost94_cryptopro_xchb),
	GOST94("cryptopro-xchc", "33.3", 128, false, gost94_cryptopro_xchc),
	GOST94("test",		 "32.0",  64, true,  gost94_test),
};
/* clang-format on */

const struct kg_group *kg_group_at(size_t index)
{
	return index < ARRAY_SIZE(groups) ? &groups[index] : NULL;
}

const struct kg_group *kg_group_by_name(const char *name)
{
	size_t i = 0;

	while (i < ARRAY_SIZE(groups) && strcmp(groups[i].name, name))
		i++;
	return kg_group_at(i);
}

const struct kg_group *kg_group_by_oid(const char *dotted)
{
	size_t i = 0;

	while (i < ARRAY_SIZE(groups) && strcmp(groups[i].oid, dotted))
		i++;
	return kg_group_at(i);
}

/* Every OID here is under 1.2.643, and its later arcs take one byte each. */
static bool oid_is(const char *dotted, const u8 *der, size_t len)
{
	static const u8 prefix[] = { 0x2a, 0x85, 0x03 };
	size_t i;

	if (len < sizeof(prefix) || memcmp(der, prefix, sizeof(prefix)))
		return false;
	dotted += strlen("1.2.643");
	for (i = sizeof(prefix); i < len && *dotted; i++) {
		unsigned int arc = 0;

		while (*++dotted && *dotted != '.')
			arc = 10 * arc + *dotted - '0';
		if (arc != der[i])
			return false;
	}
	return i == len && !*dotted;
}

const struct kg_group *kg_group_by_der(const u8 *der, size_t len)
{
	size_t i = 0;

	while (i < ARRAY_SIZE(groups) && !oid_is(groups[i].oid, der, len))
		i++;
	return kg_group_at(i);
}
EXPORT_SYMBOL_GPL(kg_group_by_der);
