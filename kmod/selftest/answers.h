/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The checksum of each self-test's output. tests/guest/known_answers.py prints
 * this file, and uses none of kgost's C to do so.
 */
#ifndef KG_ANSWERS_H
#define KG_ANSWERS_H

struct answer {
	const char *name;
	u64 checksum;
};

/*
 * The digests are libgcrypt's.
 * HMAC is computed from them by RFC 2104.
 */
static const struct answer hash_answers[] __initconst = {
	{ "streebog256", 0x8c5b44f1168bf091 },
	{ "streebog512", 0xe7cf8d5ec2b28793 },
	{ "gost94", 0x270fb2965eae1361 },
	{ "gost94-test", 0x6c16d854847056d2 },
};

/*
 * The MAC of GOST 28147-89 is libgcrypt's, with the key meshing of
 * RFC 4357, 2.3.2. OMAC is computed from CBC by GOST R 34.13-2015.
 */
static const struct answer mac_answers[] __initconst = {
	{ "gost28147imit-tc26z", 0x3b6e0e54aae0ff30 },
	{ "gost28147imit-cpa", 0x0b9c1635ed4bb369 },
	{ "gost28147imit-cpb", 0x4995954c8c5a620e },
	{ "gost28147imit-cpc", 0xc44d3cdb73c568eb },
	{ "gost28147imit-cpd", 0x5e69ff0867f4deeb },
	{ "gost28147imit-test", 0xf53be5ea10a8e5e4 },
	{ "cmac(magma)", 0xa25aee954025bd26 },
	{ "cmac(kuznyechik)", 0x44a0b584665aa2c0 },
};

/*
 * GOST 28147-89, Magma and CFB are libgcrypt's, and Kuznyechik is
 * that of OpenSSL's gost engine. CNT follows RFC 5830, 6.1, ACPKM
 * follows RFC 8645, 6.2.1, and XTS follows IEEE 1619.
 */
static const struct answer mode_answers[] __initconst = {
	{ "ecb(gost28147-tc26z)", 0x5a01c19ebd0669f3 },
	{ "cbc(gost28147-tc26z)", 0xf42aed0f8440789a },
	{ "cnt(gost28147-tc26z)", 0x5a99422b4201f15a },
	{ "cfb(gost28147-tc26z)", 0x893a089c60832547 },
	{ "cfb(gost28147-cpa)", 0xe15a38ce66129719 },
	{ "cfb(gost28147-cpb)", 0x94c91b5a5e7daf11 },
	{ "cfb(gost28147-cpc)", 0x7bca982958d41f3d },
	{ "cfb(gost28147-cpd)", 0x68cdcd492537f0e5 },
	{ "cfb(gost28147-test)", 0x786fb1be2a0b8caf },
	{ "ecb(magma)", 0x0dc909141d0d0e42 },
	{ "cbc(magma)", 0x5fd4c8e8a52db3e5 },
	{ "ctr(magma)", 0x37be0691758ba5c5 },
	{ "ctr-acpkm(magma)", 0xdee258fd87aa1887 },
	{ "ecb(kuznyechik)", 0x11a29ec1c2075335 },
	{ "cbc(kuznyechik)", 0x6b6deb3d724903f9 },
	{ "ctr(kuznyechik)", 0x5fe88aaa40bb77d1 },
	{ "ctr-acpkm(kuznyechik)", 0x8735ab773bc494eb },
	{ "xts(kuznyechik)", 0xb13ca9ba9bcc095e },
};

/*
 * These are computed with Python's integers by RFC 7091, 6.1, on the
 * parameters of RFC 4357, 11.3 and 11.4 and RFC 7836, appendix A.
 */
static const struct answer signature_answers[] __initconst = {
	{ "cryptopro-a", 0x782769b41a5f282c },
	{ "cryptopro-b", 0x33e1efa64518688a },
	{ "cryptopro-c", 0x9767abc57b64bf55 },
	{ "tc26-256-a", 0xfd6d0336c234fbfc },
	{ "tc26-512-a", 0xa87c902c0496479a },
	{ "tc26-512-b", 0xc1ae99a63ac5eed3 },
	{ "tc26-512-c", 0xc8363424c9e41036 },
	{ "gost94-cryptopro-a", 0xe9467687d2769bae },
	{ "gost94-test", 0xf200385d635308d6 },
};

#endif
