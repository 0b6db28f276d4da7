// SPDX-License-Identifier: GPL-2.0 OR MIT
/* libFuzzer's hooks. The first byte of an input says how to mutate it. */
#include "tests/fuzz/mutate/mutate.h"

#include <stdlib.h>

#define ROOM 16384

size_t LLVMFuzzerMutate(u8 *data, size_t size, size_t max_size);
size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t max_size,
			       unsigned int seed);
size_t LLVMFuzzerCustomCrossOver(const u8 *data, size_t size, const u8 *other,
				 size_t other_size, u8 *result, size_t max_size,
				 unsigned int seed);

static unsigned int state;

size_t mutate_below(size_t bound)
{
	return bound ? rand_r(&state) % bound : 0;
}

void mutate_bytes(struct der *out, struct kgost_bytes bytes)
{
	static u8 copy[ROOM + 32];

	if (bytes.len > ROOM)
		return;
	memcpy(copy, bytes.data, bytes.len);
	kg_der_raw(out, copy,
		   LLVMFuzzerMutate(copy, bytes.len,
				    bytes.len + 1 + mutate_below(32)));
}

void mutate_repeat(struct der *out, struct kgost_bytes bytes)
{
	for (size_t n = mutate_below(mutate_below(16) ? 3 : 80); n; n--)
		kg_der_raw(out, bytes.data, bytes.len);
}

static void graft_bytes(struct der *out, struct kgost_bytes in,
			struct kgost_bytes donor)
{
	const size_t cut = mutate_below(in.len + 1);
	const size_t resume =
		cut + mutate_below(2) * mutate_below(in.len - cut);
	const size_t from = mutate_below(donor.len);

	kg_der_raw(out, in.data, cut);
	kg_der_raw(out, donor.data + from, 1 + mutate_below(donor.len - from));
	kg_der_raw(out, in.data + resume, in.len - resume);
}

/* Returns the length of @result, or 0 if nothing was made that fits. */
static size_t mutate(struct kgost_bytes in, struct kgost_bytes donor,
		     u8 *result, size_t max_size)
{
	static u8 room[ROOM];
	struct der out = { .data = room, .size = sizeof(room) };

	/* One input in four is left to plain mutations, which break things. */
	if (in.len && mutate_below(4)) {
		if (*in.data == BER_SEQUENCE)
			mutate_ber(&out, in, donor);
		else if (*in.data == '<')
			mutate_xml(&out, in, donor);
	}
	if (!out.len && donor.len)
		graft_bytes(&out, in, donor);
	if (out.failed || out.len > max_size)
		return 0;
	memcpy(result, room, out.len);
	return out.len;
}

size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t max_size,
			       unsigned int seed)
{
	const struct kgost_bytes in = { data, size }, no_donor = { data, 0 };

	state = seed;
	return mutate(in, no_donor, data, max_size) ?:
		       LLVMFuzzerMutate(data, size, max_size);
}

size_t LLVMFuzzerCustomCrossOver(const u8 *data, size_t size, const u8 *other,
				 size_t other_size, u8 *result, size_t max_size,
				 unsigned int seed)
{
	state = seed;
	/* libFuzzer asks for a graft every other time; it then asks again. */
	if (mutate_below(2))
		return 0;
	return mutate((struct kgost_bytes){ data, size },
		      (struct kgost_bytes){ other, other_size }, result,
		      max_size);
}
