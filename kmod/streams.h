/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Carries a message from one request to the next, in modes that change key.
 *
 * AF_ALG cuts a long message into requests, and passes each one the IV that the
 * previous one left. An IV cannot hold a meshed key and a position. So those
 * are saved in the transform, under the address of the IV, and the IV is set to
 * a random marker. A request whose IV is the marker continues the saved
 * message. Any other IV starts a new message.
 *
 * The export and import calls of later kernels cannot replace this: 6.1 lacks
 * them, and AF_ALG uses them only while its caller says that more will follow.
 */
#ifndef KG_STREAMS_H
#define KG_STREAMS_H

#include <linux/spinlock.h>

#include "kmod/core/block/cipher.h"

/* This many messages can be interleaved on one transform. */
#define KG_STREAMS 16

struct kg_streams {
	u8 marker[KG_MAX_BLOCK_SIZE];
	spinlock_t lock; /* guards what follows */
	u64 clock;
	struct kg_saved_stream {
		const u8 *iv; /* compared, but never dereferenced */
		u64 last_used;
		struct kg_cipher stream;
	} saved[KG_STREAMS];
};

void kg_streams_init(struct kg_streams *streams);

/* Wipes every saved stream. Call it when the key changes. */
void kg_streams_wipe(struct kg_streams *streams);

/*
 * Saves @stream under the address @iv, evicting the least recently used stream
 * if need be, and overwrites @iv with the marker.
 */
void kg_streams_save(struct kg_streams *streams, const struct kg_cipher *stream,
		     u8 *iv);

bool kg_streams_is_marker(const struct kg_streams *streams, const u8 *iv,
			  size_t iv_size);

/* Return: 0, or -ESTALE if the stream saved under @iv has been evicted. */
int kg_streams_resume(struct kg_streams *streams, struct kg_cipher *stream,
		      const u8 *iv);

#endif
