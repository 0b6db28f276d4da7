// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/integrity/spool.h"

#include "userspace/lib/base/error.h"

static int spool_failed(struct kgost_error *err)
{
	return kg_fail_errno(err, "cannot keep a temporary copy");
}

static int spool_read(struct kgost_source *source, void *data, size_t len,
		      size_t *got, struct kgost_error *err)
{
	struct kg_spool *s = container_of(source, struct kg_spool, source);

	if (s->pipe) {
		const int ret = s->pipe->read(s->pipe, data, len, got, err);

		if (ret)
			return ret;
		fwrite(data, 1, *got, s->file);
	} else {
		*got = fread(data, 1, len, s->file);
	}
	return ferror(s->file) ? spool_failed(err) : 0;
}

static int spool_rewind(struct kgost_source *source, struct kgost_error *err)
{
	struct kg_spool *s = container_of(source, struct kg_spool, source);
	u8 rest[BUFSIZ];
	size_t got = sizeof(rest);

	while (s->pipe && got) {
		const int ret =
			spool_read(source, rest, sizeof(rest), &got, err);

		if (ret)
			return ret;
	}
	s->pipe = NULL;
	return fseek(s->file, 0, SEEK_SET) ? spool_failed(err) : 0;
}

int kg_spool_open(struct kg_spool *spool, struct kgost_source *pipe,
		  struct kgost_error *err)
{
	*spool = (struct kg_spool){
		.source = { spool_read, spool_rewind, KGOST_SIZE_UNKNOWN },
		.pipe = pipe,
		.file = tmpfile(),
	};
	return spool->file ? 0 : spool_failed(err);
}

void kg_spool_close(struct kg_spool *spool)
{
	fclose(spool->file);
}
