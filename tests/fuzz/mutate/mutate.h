/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Mutations that keep the structure. A change of bytes nearly always breaks a
 * length or a closing tag, and the parser then stops at the door.
 */
#ifndef KG_FUZZ_MUTATE_H
#define KG_FUZZ_MUTATE_H

#include <kgost/x509.h>

#include "asn1/der.h"

/* A number below @bound, from libFuzzer's seed. */
size_t mutate_below(size_t bound);

#define mutate_choice(array) ((array)[mutate_below(ARRAY_SIZE(array))])

/* Writes @bytes, as changed by libFuzzer's own mutations. */
void mutate_bytes(struct der *out, struct kgost_bytes bytes);

/* Writes @bytes from none to a few times, and now and then dozens. */
void mutate_repeat(struct der *out, struct kgost_bytes bytes);

/*
 * These write @in with one element changed, or with one grafted from @donor if
 * that is not empty. They write nothing if they find no element.
 */
void mutate_ber(struct der *out, struct kgost_bytes in,
		struct kgost_bytes donor);
void mutate_xml(struct der *out, struct kgost_bytes in,
		struct kgost_bytes donor);

#endif
