// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Hashing a file or a package's member with either of IMA's hashes, or both. */
#include "userspace/lib/integrity/content.h"

#include <fcntl.h>
#include <kgost/program.h>
#include <sys/stat.h>
#include <unistd.h>

static int update(struct kgost_hash *const *hash, const void *data, size_t len,
		  struct kgost_error *err)
{
	int ret = 0;

	for (int id = 0; !ret && id < KG_IMA_HASHES; id++)
		if (hash[id])
			ret = kgost_hash_update(hash[id], data, len, err);
	return ret;
}

static int hash_rest(struct kgost_hash *const *hash, struct kgost_source *rest,
		     u64 left, struct kgost_error *err)
{
	u8 data[64 << 10];
	size_t got;
	int ret;

	do {
		ret = rest->read(rest, data, sizeof(data), &got, err);
		if (ret)
			return ret;
		if (got > left || (!got && left))
			return kg_fail(err, KGOST_IO,
				       "its size changed while it was read");
		left -= got;
		ret = update(hash, data, got, err);
	} while (!ret && got);
	return ret;
}

int kg_content_hash(struct kg_content *content, unsigned int hashes,
		    const void *head, size_t head_len,
		    struct kgost_source *rest, struct kgost_error *err)
{
	struct kgost_hash *hash[KG_IMA_HASHES] = { 0 };
	int ret = 0;

	hashes &= ~content->hashes;
	if (!hashes)
		return 0;
	for (int id = 0; !ret && id < KG_IMA_HASHES; id++)
		if (hashes & KG_HASH_BIT(id))
			ret = kgost_hash_new(&hash[id], id, err);
	if (!ret)
		ret = update(hash, head, head_len, err);
	if (!ret)
		ret = hash_rest(hash, rest, content->size - head_len, err);
	for (int id = 0; id < KG_IMA_HASHES; id++) {
		if (!ret && hash[id])
			ret = kgost_hash_final(hash[id], content->digest[id],
					       err);
		kgost_hash_free(hash[id]);
	}
	if (!ret)
		content->hashes |= hashes;
	return ret;
}

int kg_file_from_fd(struct kg_open_file *file, int fd, struct kgost_error *err)
{
	struct stat st;

	if (fstat(fd, &st))
		return kg_fail_errno(err, "cannot read");
	if (!S_ISREG(st.st_mode))
		return kg_fail(err, KGOST_ARGUMENT,
			       "this is not a regular file");
	*file = (struct kg_open_file){ .fd = fd,
				       .mode = st.st_mode,
				       .content.size = st.st_size };
	return 0;
}

int kg_file_open(struct kg_open_file *file, const char *path,
		 struct kgost_error *err)
{
	/* Without O_NONBLOCK, a named pipe would wait for a writer. */
	const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	int ret;

	if (fd < 0)
		return kg_fail_errno(err, "cannot open");
	ret = kg_file_from_fd(file, fd, err);
	if (ret)
		close(fd);
	return ret;
}

struct file_source {
	struct kgost_source source;
	int fd;
	off_t offset;
};

static int read_file(struct kgost_source *source, void *data, size_t len,
		     size_t *got, struct kgost_error *err)
{
	struct file_source *f =
		container_of(source, struct file_source, source);
	const ssize_t n =
		TEMP_FAILURE_RETRY(pread(f->fd, data, len, f->offset));

	if (n < 0)
		return kg_fail_errno(err, "cannot read");
	f->offset += n;
	*got = n;
	return 0;
}

int kg_file_hash(struct kg_open_file *file, unsigned int hashes,
		 struct kgost_error *err)
{
	struct file_source f = { .source.read = read_file, .fd = file->fd };

	return kg_content_hash(&file->content, hashes, NULL, 0, &f.source, err);
}

bool kg_file_is_program(const struct kg_open_file *file)
{
	u8 head[KGOST_PROGRAM_HEAD_SIZE];
	ssize_t len;

	if (kgost_is_program(file->mode, NULL, 0))
		return true;
	/* This also spares the files of /proc, where reading may have effects. */
	if (file->content.size < sizeof(head))
		return false;
	len = TEMP_FAILURE_RETRY(pread(file->fd, head, sizeof(head), 0));
	return len < 0 || kgost_is_program(file->mode, head, len);
}
