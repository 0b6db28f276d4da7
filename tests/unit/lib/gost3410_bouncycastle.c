// SPDX-License-Identifier: GPL-2.0 OR MIT
/* GOST R 34.10-94 against BouncyCastle, which Gost94Peer.java runs. */
#include "tests/unit/lib/gost3410_model.h"

#include <unistd.h>

#define BCPROV "/usr/share/java/bcprov.jar"
#define CASES 24

static struct {
	const struct kg_group *group;
	struct party a, peer;
} cases[CASES];

static void put_field(FILE *out, const u8 *bytes, size_t len, bool reverse)
{
	fputc(',', out);
	for (size_t i = 0; i < len; i++)
		fprintf(out, "%02x", bytes[reverse ? len - 1 - i : i]);
}

static void put_case(FILE *out, const struct kg_group *g, const struct party *a,
		     const struct party *peer)
{
	model_select(g);
	gmp_fprintf(out, " %s,%Zx,%Zx", g->oid, model.p, model.q);
	put_field(out, model.base.bytes, g->public_size, true);
	put_field(out, a->priv, g->size, true);
	put_field(out, a->digest, g->size, false);
	put_field(out, a->sig, g->size, false);
	put_field(out, a->sig + g->size, g->size, false);
	put_field(out, peer->pub, g->public_size, true);
}

static void check_answer(FILE *in, size_t i)
{
	char verdict[6], pub[2 * KG_PUBLIC_MAX + 1], sig[129], kek[65];
	const struct kg_group *g = cases[i].group;
	struct party *a = &cases[i].a;
	u8 shared[32];

	assert_int_equal(
		fscanf(in, "%5s %256s %128s %64s", verdict, pub, sig, kek), 4);
	assert_string_equal(verdict, "true");
	assert_hex(a->pub, pub);
	unhex(a->sig, sig);
	assert_ok(verify(g, a));
	assert_ok(kg_vko(g, KG_VKO_94, shared, cases[i].peer.priv, a->pub, NULL,
			 0, &scratch));
	assert_hex(shared, kek);
}

static void bouncycastle_agrees_on_every_set(void **state)
{
	size_t len, count = 0;
	const struct kg_group *g;
	char *command;
	FILE *stream;
	u64 seed = 1;

	(void)state;
	if (access(BCPROV, R_OK))
		skip();
	stream = open_memstream(&command, &len);
	fputs("java -XX:TieredStopAtLevel=1 -cp " BCPROV
	      " tests/unit/lib/Gost94Peer.java",
	      stream);
	for (int path = KG_PORTABLE; path <= KG_AVX512; path++) {
		if (kg_simd_select(kg_simd_name(path)))
			break;
		for_each_domain(g) {
			if (g->kind != KG_GROUP_94)
				continue;
			assert_true(count < CASES);
			cases[count].group = g;
			make_party(g, &cases[count].a, &seed);
			make_party(g, &cases[count].peer, &seed);
			put_case(stream, g, &cases[count].a,
				 &cases[count].peer);
			count++;
		}
	}
	fclose(stream);

	stream = popen(command, "r");
	assert_non_null(stream);
	assert_true(count >= 8);
	for (size_t i = 0; i < count; i++)
		check_answer(stream, i);
	assert_ok(pclose(stream));
	free(command);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(bouncycastle_agrees_on_every_set),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
