// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Writing a file atomically. The data goes to an unnamed O_TMPFILE, so that
 * even SIGKILL leaves nothing behind. If the filesystem lacks O_TMPFILE, it
 * goes to a temporary file with a hidden name.
 */
#include <fcntl.h>
#include <kgost/text.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <time.h>
#include <unistd.h>

#include "userspace/lib/base/error.h"
#include "userspace/lib/base/output.h"

#define MAX_LINKS 40
#define FD_PATH_SIZE 32

struct output {
	struct kgost_sink sink;
	int fd;
	unsigned int flags;
	bool direct; /* not a regular file, so there is nothing to commit */
	bool named; /* @temp exists */
	bool has_time;
	int64_t time; /* the latest modification time that the file may have */
	char path[PATH_MAX]; /* as the user gave it */
	char target[PATH_MAX]; /* after symbolic links */
	char temp[PATH_MAX];
};

static int cannot_write(const struct output *out, struct kgost_error *err)
{
	return kg_fail_errno(err, "cannot write %s", out->path);
}

static int output_write(struct kgost_sink *sink, const void *data, size_t len,
			struct kgost_error *err)
{
	const struct output *out = container_of(sink, struct output, sink);

	for (size_t done = 0; done < len;) {
		const ssize_t n = TEMP_FAILURE_RETRY(
			write(out->fd, (const u8 *)data + done, len - done));

		if (n < 0)
			return cannot_write(out, err);
		done += n;
	}
	return 0;
}

/*
 * Replaces the last component of @path with @name. Returns 0, or -1 with errno
 * set.
 */
static int replace_name(char path[PATH_MAX], const char *name)
{
	const char *slash = *name == '/' ? NULL : strrchr(path, '/');
	const size_t keep = slash ? slash - path + 1 : 0;

	errno = ENAMETOOLONG;
	if (keep + strlen(name) >= PATH_MAX)
		return -1;
	memcpy(path + keep, name, strlen(name) + 1);
	return 0;
}

/* Unlike realpath(), this follows a link to a file that does not exist yet. */
static int follow_links(char path[PATH_MAX])
{
	char link[PATH_MAX];

	for (int i = 0; i < MAX_LINKS; i++) {
		const ssize_t len = readlink(path, link, sizeof(link) - 1);

		if (len < 0)
			return 0;
		link[len] = 0;
		if (replace_name(path, link))
			return -1;
	}
	errno = ELOOP;
	return -1;
}

static char *fd_path(char path[FD_PATH_SIZE], int fd)
{
	snprintf(path, FD_PATH_SIZE, "/proc/self/fd/%d", fd);
	return path;
}

/* Sets @out->target, and chooses a hidden name beside it. */
static int choose_names(struct output *out, struct kgost_error *err)
{
	char name[32] = ".kgost-";
	u8 random[8];
	const int ret = kgost_random(random, sizeof(random), err);

	if (ret)
		return ret;
	kgost_hex(name + strlen(name), random, sizeof(random));
	memcpy(out->target, out->path, PATH_MAX);
	if (follow_links(out->target) ||
	    replace_name(memcpy(out->temp, out->target, PATH_MAX), name))
		return cannot_write(out, err);
	return 0;
}

static int open_temporary(struct output *out, bool replaces,
			  struct kgost_error *err)
{
	/* A replacement stays private until it gets the old file's mode. */
	const mode_t mode =
		replaces || out->flags & KGOST_OUTPUT_PRIVATE ? 0600 : 0666;
	char dir[PATH_MAX], link[FD_PATH_SIZE];
	const int ret = choose_names(out, err);

	if (ret)
		return ret;
	out->fd = open(dirname(memcpy(dir, out->target, PATH_MAX)),
		       O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
	if (out->fd >= 0) {
		/* An O_TMPFILE can be given a name only through /proc. */
		if (!access(fd_path(link, out->fd), F_OK))
			return 0;
		close(out->fd);
	}
	out->fd =
		open(out->temp, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
	out->named = out->fd >= 0;
	return out->named ? 0 : cannot_write(out, err);
}

static int open_output(struct output *out, const char *path,
		       struct kgost_error *err)
{
	const bool is_stdout = !strcmp(path, "-");
	struct stat st;

	if (replace_name(out->path, is_stdout ? "standard output" : path))
		return kg_fail_errno(err, "cannot write %.64s...", path);
	if (is_stdout || !strcmp(path, "/dev/stdout"))
		out->fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
	else if (stat(path, &st))
		return open_temporary(out, false, err);
	else if (S_ISREG(st.st_mode))
		return open_temporary(out, true, err);
	else
		out->fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
	out->direct = true;
	return out->fd < 0 ? cannot_write(out, err) : 0;
}

int kgost_output_open(struct kgost_sink **output, const char *path,
		      unsigned int flags, struct kgost_error *err)
{
	struct output *out = calloc(1, sizeof(*out));
	int ret;

	*output = NULL;
	if (!out)
		return kg_no_memory(err);
	out->sink.write = output_write;
	out->fd = -1;
	out->flags = flags;
	ret = open_output(out, path, err);
	if (ret)
		free(out);
	else
		*output = &out->sink;
	return ret;
}

/* The IMA and EVM attributes describe the old contents, so are not copied. */
static int copy_xattrs(const struct output *out)
{
	char *names = malloc(XATTR_LIST_MAX + XATTR_SIZE_MAX), *value;
	ssize_t len, size;
	int ret = 0;

	if (!names)
		return -1;
	value = names + XATTR_LIST_MAX;
	len = listxattr(out->target, names, XATTR_LIST_MAX);
	for (const char *name = names; !ret && name - names < len;
	     name += strlen(name) + 1) {
		if (!strcmp(name, "security.ima") ||
		    !strcmp(name, "security.evm"))
			continue;
		size = getxattr(out->target, name, value, XATTR_SIZE_MAX);
		if (size >= 0 && fsetxattr(out->fd, name, value, size, 0) &&
		    errno != EPERM && errno != EACCES && errno != ENOTSUP)
			ret = -1;
	}
	free(names);
	return ret;
}

/* Gives the new file the owner and mode of the one that it replaces, if any. */
static int copy_metadata(const struct output *out)
{
	struct stat old;

	if (stat(out->target, &old))
		return 0;
	/*
	 * If the owner cannot be kept, drop the set-ID bits. If the group
	 * cannot be kept either, give the new group no more rights than others
	 * had.
	 */
	if (fchown(out->fd, old.st_uid, old.st_gid)) {
		old.st_mode &= ~(S_ISUID | S_ISGID);
		if (fchown(out->fd, -1, old.st_gid))
			old.st_mode &= ~S_IRWXG | old.st_mode << 3;
	}
	if (out->flags & KGOST_OUTPUT_IN_PLACE && copy_xattrs(out))
		return -1;
	if (out->flags & KGOST_OUTPUT_PRIVATE)
		old.st_mode = 0600;
	/* FAT has no modes, and fails with EPERM. */
	if (fchmod(out->fd, old.st_mode & ALLPERMS) && errno != EPERM)
		return -1;
	/* Sync before the rename, or a power cut could lose both versions. */
	return fsync(out->fd);
}

void kg_output_clamp_time(struct kgost_sink *output, int64_t seconds)
{
	struct output *out = container_of(output, struct output, sink);

	out->has_time = seconds <= time(NULL);
	out->time = seconds;
}

void kg_clamp_folder_time(const char *path, int64_t seconds)
{
	const struct timespec times[] = { { .tv_nsec = UTIME_OMIT },
					  { .tv_sec = seconds } };
	char file[PATH_MAX];

	if (seconds <= time(NULL) && strcmp(path, "-") && realpath(path, file))
		utimensat(AT_FDCWD, dirname(file), times, 0);
}

static int commit(struct output *out)
{
	const struct timespec times[] = { { .tv_nsec = UTIME_OMIT },
					  { .tv_sec = out->time } };
	char link[FD_PATH_SIZE];
	int ret;

	if ((out->has_time && futimens(out->fd, times)) || copy_metadata(out))
		return -1;
	if (!out->named) {
		fd_path(link, out->fd);
		if (!linkat(AT_FDCWD, link, AT_FDCWD, out->target,
			    AT_SYMLINK_FOLLOW))
			return 0;
		if (errno != EEXIST || linkat(AT_FDCWD, link, AT_FDCWD,
					      out->temp, AT_SYMLINK_FOLLOW))
			return -1;
		out->named = true;
	}
	/* NFS may not report a full disk until the file is closed. */
	ret = close(out->fd);
	out->fd = -1;
	if (ret || rename(out->temp, out->target))
		return -1;
	out->named = false;
	return 0;
}

int kgost_output_close(struct kgost_sink *output, int code,
		       struct kgost_error *err)
{
	struct output *out;

	if (!output)
		return code;
	out = container_of(output, struct output, sink);
	if (!code && !out->direct && commit(out))
		code = cannot_write(out, err);
	if (out->named)
		unlink(out->temp);
	if (out->fd >= 0)
		close(out->fd);
	free(out);
	return code;
}

int kgost_write_file(const char *path, unsigned int flags, const void *data,
		     size_t len, struct kgost_error *err)
{
	struct kgost_sink *output;
	int ret = kgost_output_open(&output, path, flags, err);

	if (!ret)
		ret = output->write(output, data, len, err);
	return kgost_output_close(output, ret, err);
}

int kg_replace_with_link(const char *file, const char *path,
			 struct kgost_error *err)
{
	struct output out = { 0 };
	int ret;

	if (replace_name(out.path, path))
		return kg_fail_errno(err, "cannot write %.64s...", path);
	ret = choose_names(&out, err);
	if (ret)
		return ret;
	if (linkat(AT_FDCWD, file, AT_FDCWD, out.temp, AT_SYMLINK_FOLLOW))
		return cannot_write(&out, err);
	if (rename(out.temp, out.target))
		ret = cannot_write(&out, err);
	/* If both names were one file already, rename() has left them both. */
	unlink(out.temp);
	return ret;
}
