// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "kmod/streams.h"

#include <linux/random.h>

#include "kmod/core/bytes.h"

void kg_streams_init(struct kg_streams *streams)
{
	spin_lock_init(&streams->lock);
	get_random_bytes(streams->marker, sizeof(streams->marker));
}

void kg_streams_wipe(struct kg_streams *streams)
{
	spin_lock_bh(&streams->lock);
	memzero_explicit(streams->saved, sizeof(streams->saved));
	spin_unlock_bh(&streams->lock);
}

/* Return: the slot that belongs to @iv, or else the least recently used one. */
static struct kg_saved_stream *find_slot(struct kg_streams *streams,
					 const u8 *iv)
{
	struct kg_saved_stream *slot, *oldest = streams->saved;

	for (slot = oldest; slot < streams->saved + KG_STREAMS; slot++) {
		if (slot->iv == iv)
			return slot;
		if (slot->last_used < oldest->last_used)
			oldest = slot;
	}
	return oldest;
}

void kg_streams_save(struct kg_streams *streams, const struct kg_cipher *stream,
		     u8 *iv)
{
	struct kg_saved_stream *slot;

	spin_lock_bh(&streams->lock);
	slot = find_slot(streams, iv);
	slot->iv = iv;
	slot->last_used = ++streams->clock;
	slot->stream = *stream;
	spin_unlock_bh(&streams->lock);

	memcpy(iv, streams->marker, stream->alg->iv_size);
}

bool kg_streams_is_marker(const struct kg_streams *streams, const u8 *iv,
			  size_t iv_size)
{
	return kg_equal(iv, streams->marker, iv_size);
}

int kg_streams_resume(struct kg_streams *streams, struct kg_cipher *stream,
		      const u8 *iv)
{
	const struct kg_saved_stream *slot;
	int ret = -ESTALE;

	spin_lock_bh(&streams->lock);
	slot = find_slot(streams, iv);
	if (slot->iv == iv) {
		*stream = slot->stream;
		ret = 0;
	}
	spin_unlock_bh(&streams->lock);
	return ret;
}
