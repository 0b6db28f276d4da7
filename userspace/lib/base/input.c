// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading a file, or standard input, as a struct kgost_source. */
#include <fcntl.h>
#include <kgost/io.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "userspace/lib/base/error.h"

struct input {
	struct kgost_source source;
	int fd;
	off_t start; /* Part of standard input may have been read already. */
};

static int input_read(struct kgost_source *source, void *data, size_t len,
		      size_t *got, struct kgost_error *err)
{
	const struct input *in = container_of(source, struct input, source);
	const ssize_t n = TEMP_FAILURE_RETRY(read(in->fd, data, len));

	*got = n < 0 ? 0 : n;
	return n < 0 ? kg_fail_errno(err, "cannot read") : 0;
}

static int input_rewind(struct kgost_source *source, struct kgost_error *err)
{
	const struct input *in = container_of(source, struct input, source);

	if (lseek(in->fd, in->start, SEEK_SET) < 0)
		return kg_fail_errno(err, "cannot go back to the start");
	return 0;
}

static int set_size_and_rewind(struct input *in, bool is_stdin,
			       struct kgost_error *err)
{
	struct stat st;

	if (in->fd < 0 || fstat(in->fd, &st))
		return kg_fail_errno(err, "cannot open");
	if (S_ISDIR(st.st_mode))
		return kg_fail(err, KGOST_IO, "is a directory, not a file");
	if (!S_ISREG(st.st_mode))
		return 0;
	in->source.rewind = input_rewind;
	if (is_stdin)
		in->start = lseek(in->fd, 0, SEEK_CUR);
	/*
	 * A file in /proc has size 0, so only a read shows that a file is
	 * empty.
	 */
	if (st.st_size > in->start)
		in->source.size = st.st_size - in->start;
	else if (!pread(in->fd, &(u8){ 0 }, 1, in->start))
		in->source.size = 0;
	return 0;
}

int kgost_input_open(struct kgost_source **input, const char *path,
		     struct kgost_error *err)
{
	const bool is_stdin = !strcmp(path, "-");
	struct input *in = malloc(sizeof(*in));
	int ret;

	*input = NULL;
	if (!in)
		return kg_no_memory(err);
	*in = (struct input){
		.source = { .read = input_read, .size = KGOST_SIZE_UNKNOWN },
		.fd = is_stdin ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) :
				 open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY),
	};
	ret = set_size_and_rewind(in, is_stdin, err);
	if (ret)
		kgost_input_close(&in->source);
	else
		*input = &in->source;
	return ret;
}

void kgost_input_close(struct kgost_source *input)
{
	struct input *in;

	if (!input)
		return;
	in = container_of(input, struct input, source);
	if (in->fd >= 0)
		close(in->fd);
	free(in);
}

int kgost_read_file(const char *path, size_t limit, struct kgost_buf *out,
		    struct kgost_error *err)
{
	struct kgost_source *input;
	int ret = kgost_input_open(&input, path, err);

	if (!ret)
		ret = kgost_read_all(input, limit, out, err);
	kgost_input_close(input);
	return ret;
}
