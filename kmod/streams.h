/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Carries a message from one request to the next, in modes that change key.
 *
 * AF_ALG cuts a long message into requests, and passes each the IV that the one
 * before left behind. An IV cannot hold a meshed key and a position, so those
 * wait in the transform, filed under the IV's address, and the IV is set to a
 * random marker that means "go on". Any other IV starts a new message.
 *
 * The export and import calls of later kernels are no substitute: 6.1 lacks
 * them, and AF_ALG uses them only while its caller says that more will follow.
 */
#ifndef KG_STREAMS_H
#define KG_STREAMS_H

#include <linux/spinlock.h>

#include "kmod/core/block/cipher.h"

/* So many messages under one transform can be interleaved. */
#define KG_STREAMS 16

struct kg_streams {
	u8 marker[KG_MAX_BLOCK_SIZE];
	spinlock_t lock; /* guards what follows */
	u64 clock;
	struct kg_parked {
		const u8 *iv; /* only ever compared */
		u64 time;
		struct kg_cipher stream;
	} parked[KG_STREAMS];
};

void kg_streams_init(struct kg_streams *streams);

/* Wipes every stream, for when the key changes. */
void kg_streams_forget(struct kg_streams *streams);

/* Keeps @stream in place of the oldest, and overwrites @iv with the marker. */
void kg_streams_park(struct kg_streams *streams, const struct kg_cipher *stream,
		     u8 *iv);

bool kg_streams_is_marker(const struct kg_streams *streams, const u8 *iv,
			  size_t iv_size);

/* Return: 0, or -ESTALE if the stream parked with @iv is no longer kept. */
int kg_streams_resume(struct kg_streams *streams, struct kg_cipher *stream,
		      const u8 *iv);

#endif
