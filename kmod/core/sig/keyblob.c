// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "kmod/core/sig/keyblob.h"

#define KEYBLOB_VERSION 1

static const u8 magic[5] = { 'K', 'G', 'O', 'S', 'T' };

struct header {
	u8 magic[sizeof(magic)];
	u8 version;
	u8 is_private;
	u8 generation;
	u8 oid_len;
	u8 id_len;
};

_Static_assert(sizeof(struct header) == KG_KEYBLOB_HEADER, "no padding");

static bool generation_suits_group(const struct kg_keyblob *blob)
{
	const bool curve = blob->group->kind == KG_GROUP_CURVE;

	switch (blob->generation) {
	case KG_GENERATION_94:
		return !curve;
	case KG_GENERATION_2001:
		return curve && blob->group->size == 32;
	case KG_GENERATION_2012:
		return curve;
	}
	return false;
}

int kg_keyblob_read(struct kg_keyblob *blob, const u8 *data, size_t len)
{
	char oid[KG_KEYBLOB_OID_MAX + 1] = "";
	struct header header;
	size_t key_offset;

	if (len < sizeof(magic) || memcmp(data, magic, sizeof(magic)))
		return -EBADMSG;
	if (len < sizeof(header))
		return -EINVAL;
	memcpy(&header, data, sizeof(header));
	if (header.version != KEYBLOB_VERSION)
		return -ENOPKG;

	key_offset = sizeof(header) + header.oid_len + header.id_len;
	if (header.is_private > 1 || header.oid_len > KG_KEYBLOB_OID_MAX ||
	    header.id_len > KG_KEYBLOB_ID_MAX || key_offset > len)
		return -EINVAL;
	memcpy(oid, data + sizeof(header), header.oid_len);
	if (strlen(oid) != header.oid_len)
		return -EINVAL;

	*blob = (struct kg_keyblob){
		.group = kg_group_by_oid(oid),
		.generation = (enum kg_generation)header.generation,
		.is_private = header.is_private,
		.key = data + key_offset,
		.id = data + key_offset - header.id_len,
		.id_len = header.id_len,
	};
	if (!blob->group)
		return -ENOPKG;
	if (!generation_suits_group(blob) ||
	    len - key_offset != kg_keyblob_key_size(blob))
		return -EINVAL;
	return 0;
}
EXPORT_SYMBOL_GPL(kg_keyblob_read);

static u8 *append(u8 *out, const void *data, size_t len)
{
	if (len)
		memcpy(out, data, len);
	return out + len;
}

int kg_keyblob_write(const struct kg_keyblob *blob, u8 *out)
{
	const size_t oid_len = strlen(blob->group->oid);
	struct header header = {
		.version = KEYBLOB_VERSION,
		.is_private = blob->is_private,
		.generation = (u8)blob->generation,
		.oid_len = (u8)oid_len,
		.id_len = (u8)blob->id_len,
	};
	u8 *end;

	if (oid_len > KG_KEYBLOB_OID_MAX || blob->id_len > KG_KEYBLOB_ID_MAX ||
	    !generation_suits_group(blob))
		return -EINVAL;
	memcpy(header.magic, magic, sizeof(magic));
	end = append(out, &header, sizeof(header));
	end = append(end, blob->group->oid, oid_len);
	end = append(end, blob->id, blob->id_len);
	end = append(end, blob->key, kg_keyblob_key_size(blob));
	return (int)(end - out);
}
EXPORT_SYMBOL_GPL(kg_keyblob_write);
