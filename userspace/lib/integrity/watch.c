// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Attaches signatures from manifests as files are written and opened, through
 * fanotify.
 *
 * A file is signed when its writer closes it. That event is only queued, but the
 * events are handled in order, and every later open waits in the same queue. So
 * nothing can run a file before it has its signature. dpkg opens each new file
 * again to sync it before the rename, which therefore finds the signature on disk.
 */
#include <fcntl.h>
#include <kgost/program.h>
#include <kgost/watch.h>
#include <limits.h>
#include <mntent.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/fanotify.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "userspace/lib/integrity/manifest.h"

#define QUESTIONS (FAN_OPEN_PERM | FAN_OPEN_EXEC_PERM)
#define EVENTS (QUESTIONS | FAN_CLOSE_WRITE)
/* Each event that has been read holds a descriptor. */
#define EVENTS_AT_ONCE 64

struct kgost_watch {
	const struct kgost_manifests *manifests;
	int fanotify;
	char root[PATH_MAX];
	size_t attached;
	size_t failures;
	struct kgost_error first_failure;
};

/* These can hold security.ima, and do not depend on a server or a process. */
static const char *const local_types[] = {
	"bcachefs", "btrfs",   "ext2",	   "ext3",  "ext4",  "f2fs", "jffs2",
	"jfs",	    "overlay", "reiserfs", "tmpfs", "ubifs", "xfs",  "zfs",
};

static bool is_local(const char *type)
{
	for (size_t i = 0; i < ARRAY_SIZE(local_types); i++)
		if (!strcmp(type, local_types[i]))
			return true;
	return false;
}

static bool watches_everything(const struct kgost_watch *watch)
{
	return !strcmp(watch->root, "/");
}

static bool is_below_root(const struct kgost_watch *watch, const char *path)
{
	const size_t len = strlen(watch->root);

	return watches_everything(watch) ||
	       (!strncmp(path, watch->root, len) && path[len] == '/');
}

static int mark(const struct kgost_watch *watch, const char *path)
{
	return fanotify_mark(watch->fanotify,
			     FAN_MARK_ADD | FAN_MARK_FILESYSTEM, EVENTS,
			     AT_FDCWD, path);
}

static int mark_filesystems(const struct kgost_watch *watch,
			    struct kgost_error *err)
{
	FILE *mounts = setmntent("/proc/self/mounts", "re");
	char line[4 * PATH_MAX];
	struct mntent mount;
	int ret = 0;

	if (!mounts)
		return kg_fail_errno(err, "cannot read /proc/self/mounts");
	if (mark(watch, watch->root))
		ret = kg_fail_errno(err, "cannot watch %s", watch->root);
	while (!ret && getmntent_r(mounts, &mount, line, sizeof(line))) {
		if (!is_local(mount.mnt_type) ||
		    !is_below_root(watch, mount.mnt_dir))
			continue;
		/* A mount that another one hides has no path. */
		if (mark(watch, mount.mnt_dir) && errno != ENOENT)
			ret = kg_fail_errno(err, "cannot watch %s",
					    mount.mnt_dir);
	}
	endmntent(mounts);
	return ret;
}

/*
 * The kernel may start modprobe when it first sees a signature, and modprobe would
 * wait for the watch. So one is set on a scratch file before the watch begins.
 */
static int probe(const struct kgost_watch *watch, struct kgost_error *err)
{
	int fd = open(watch->root, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
	int ret;

	if (fd < 0)
		fd = memfd_create("probe", MFD_CLOEXEC);
	if (fd < 0)
		return kg_fail_errno(err, "cannot make a scratch file");
	ret = kg_manifests_probe(watch->manifests, fd, err);
	close(fd);
	return ret;
}

static int open_fanotify(struct kgost_watch *watch, struct kgost_error *err)
{
	/* A queue that could overflow would let files through unsigned. */
	watch->fanotify =
		fanotify_init(FAN_CLASS_CONTENT | FAN_CLOEXEC | FAN_NONBLOCK |
				      FAN_UNLIMITED_QUEUE,
			      O_RDONLY | O_LARGEFILE | O_CLOEXEC);
	if (watch->fanotify >= 0)
		return 0;
	if (errno == EPERM)
		return kg_fail(err, KGOST_KERNEL,
			       "only root may watch a filesystem");
	return kg_fail(
		err, KGOST_KERNEL,
		"cannot watch a filesystem, which needs a kernel with CONFIG_FANOTIFY_ACCESS_PERMISSIONS: %s",
		kg_errno_text());
}

static int set_root(struct kgost_watch *watch, const char *root,
		    struct kgost_error *err)
{
	struct stat st;

	if (!realpath(root, watch->root) || stat(watch->root, &st))
		return kg_fail_errno(err, "cannot watch %s", root);
	if (!S_ISDIR(st.st_mode))
		return kg_fail(err, KGOST_ARGUMENT, "%s is not a directory",
			       root);
	return 0;
}

int kgost_watch_new(struct kgost_watch **watch,
		    const struct kgost_manifests *manifests, const char *root,
		    struct kgost_error *err)
{
	struct kgost_watch *w = calloc(1, sizeof(*w));
	int ret;

	*watch = NULL;
	if (!w)
		return kg_no_memory(err);
	w->manifests = manifests;
	w->fanotify = -1;
	ret = set_root(w, root, err);
	if (!ret)
		ret = open_fanotify(w, err);
	if (!ret)
		ret = probe(w, err);
	if (!ret)
		ret = mark_filesystems(w, err);
	if (!ret) {
		*watch = w;
		return 0;
	}
	if (w->fanotify >= 0)
		close(w->fanotify);
	free(w);
	return ret;
}

static void path_of(int fd, char path[PATH_MAX])
{
	char link[sizeof("/proc/self/fd/2147483647")];
	ssize_t len;

	snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);
	len = readlink(link, path, PATH_MAX - 1);
	path[len < 0 ? 0 : len] = 0;
}

/*
 * Decides, without reading it, whether a file may need a signature from us. One
 * that has just been written may still have the signature of its old contents.
 */
static bool is_candidate(const struct kgost_watch *watch, int fd, u64 mask)
{
	const bool written = mask & FAN_CLOSE_WRITE;
	char path[PATH_MAX];
	struct statvfs fs;
	struct statx st;

	if (statx(fd, "", AT_EMPTY_PATH, STATX_TYPE | STATX_MODE | STATX_SIZE,
		  &st) ||
	    !S_ISREG(st.stx_mode) ||
	    st.stx_attributes & (STATX_ATTR_IMMUTABLE | STATX_ATTR_APPEND) ||
	    !kg_manifests_have_size(watch->manifests, st.stx_size))
		return false;
	/* Every new file is empty at first, and so are most lock files. */
	if (!st.stx_size &&
	    (mask == FAN_OPEN_PERM || !kgost_is_program(st.stx_mode, NULL, 0)))
		return false;
	if (fgetxattr(fd, "security.ima", NULL, 0) < 0 ? errno != ENODATA :
							 !written)
		return false;
	if (fstatvfs(fd, &fs) || fs.f_flag & ST_RDONLY)
		return false;
	if (watches_everything(watch))
		return true;
	path_of(fd, path);
	return is_below_root(watch, path);
}

static void note_failure(struct kgost_watch *watch,
			 const struct kgost_error *why)
{
	if (!watch->failures++)
		watch->first_failure = *why;
}

static void note_errno(struct kgost_watch *watch, const char *what)
{
	struct kgost_error why;

	kgost_fail(&why, KGOST_IO, "%s: %s", what, kg_errno_text());
	note_failure(watch, &why);
}

static bool has_changed(int fd, const struct stat *before)
{
	struct stat now;

	return !fstat(fd, &now) &&
	       (now.st_size != before->st_size ||
		now.st_mtim.tv_sec != before->st_mtim.tv_sec ||
		now.st_mtim.tv_nsec != before->st_mtim.tv_nsec);
}

/* Returns false if the file may need a signature, and could not be given one. */
static bool attach(struct kgost_watch *watch, int fd)
{
	enum kg_attach_result result;
	struct stat before = { 0 };
	struct kgost_error why;
	char path[PATH_MAX];

	fstat(fd, &before);
	if (!kg_manifests_attach(watch->manifests, fd, &result, &why)) {
		watch->attached += result == KG_ATTACHED;
		return true;
	}
	/* Someone is writing it, and another event comes when they close it. */
	if (has_changed(fd, &before))
		return true;
	path_of(fd, path);
	kgost_fail_in(&why, why.code, "%s", path);
	note_failure(watch, &why);
	return false;
}

/*
 * A file that could not get its signature, as on a full disk, may not be opened.
 * dpkg then puts the old files back, instead of installing ones that cannot run.
 */
static void handle(struct kgost_watch *watch,
		   const struct fanotify_event_metadata *event)
{
	struct fanotify_response response = { event->fd, FAN_ALLOW };

	if (event->fd < 0)
		return;
	if (is_candidate(watch, event->fd, event->mask) &&
	    !attach(watch, event->fd))
		response.response = FAN_DENY;
	/* ENOENT means that the process was killed while it waited. */
	if (event->mask & QUESTIONS &&
	    write(watch->fanotify, &response, sizeof(response)) < 0 &&
	    errno != ENOENT)
		note_errno(watch, "cannot answer the kernel");
	close(event->fd);
}

/* Returns false if no event was waiting. */
static bool handle_events(struct kgost_watch *watch)
{
	struct fanotify_event_metadata events[EVENTS_AT_ONCE], *event = events;
	ssize_t len = read(watch->fanotify, events, sizeof(events));

	if (len < 0 && errno == EAGAIN)
		return false;
	/* The kernel has dropped the event, and refused that open. */
	if (len < 0 && errno != EINTR)
		note_errno(watch, "cannot look at a file");
	for (; FAN_EVENT_OK(event, len); event = FAN_EVENT_NEXT(event, len))
		handle(watch, event);
	return true;
}

void kgost_watch_run(struct kgost_watch *watch, int stop)
{
	struct pollfd fds[] = { { .fd = stop, .events = POLLIN },
				{ .fd = watch->fanotify, .events = POLLIN } };

	while (!fds[0].revents)
		if (poll(fds, ARRAY_SIZE(fds), -1) > 0 && fds[1].revents)
			handle_events(watch);
}

int kgost_watch_finish(struct kgost_watch *watch, size_t *attached,
		       struct kgost_error *err)
{
	int ret = 0;

	/* With the marks gone, the queue can only shrink. */
	fanotify_mark(watch->fanotify, FAN_MARK_FLUSH | FAN_MARK_FILESYSTEM, 0,
		      AT_FDCWD, NULL);
	while (handle_events(watch))
		continue;
	close(watch->fanotify);

	*attached = watch->attached;
	if (watch->failures)
		ret = kg_fail_with(err, &watch->first_failure);
	if (watch->failures > 1)
		kg_fail_append(err, ret, " (and %zu more failures)",
			       watch->failures - 1);
	free(watch);
	return ret;
}
