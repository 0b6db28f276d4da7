// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Working out which filesystem a file will be on when its system boots. A disk
 * that is mounted at or inside the tree speaks for itself. A mere directory will
 * be copied to a filesystem of which only its /etc/fstab can tell.
 */
#include <dirent.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <mntent.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "userspace/lib/boot/filesystem.h"

#define BY_UUID "/dev/disk/by-uuid"

/* EXT4_IOC_GETFSUUID and FS_IOC_GETFSUUID, which older headers lack. */
struct ext4_uuid {
	u32 len;
	u32 flags;
	u8 uuid[16];
};

struct any_uuid {
	u8 len;
	u8 uuid[16];
};

#define GET_EXT4_UUID _IOR('f', 44, u32[2])
#define GET_ANY_UUID _IOR(0x15, 0, struct any_uuid)

static const struct {
	const char *name;
	u32 magic;
} magics[] = {
	{ "ext2", EXT2_SUPER_MAGIC },	  { "ext3", EXT3_SUPER_MAGIC },
	{ "ext4", EXT4_SUPER_MAGIC },	  { "xfs", XFS_SUPER_MAGIC },
	{ "btrfs", BTRFS_SUPER_MAGIC },	  { "f2fs", F2FS_SUPER_MAGIC },
	{ "squashfs", SQUASHFS_MAGIC },	  { "erofs", EROFS_SUPER_MAGIC_V1 },
	{ "nfs", NFS_SUPER_MAGIC },	  { "nfs4", NFS_SUPER_MAGIC },
	{ "tmpfs", TMPFS_MAGIC },	  { "overlay", OVERLAYFS_SUPER_MAGIC },
	{ "iso9660", ISOFS_SUPER_MAGIC },
};

/* Returns how much of @path the mount point covers, plus one; or else 0. */
static size_t covers(const char *point, const char *path)
{
	size_t len = strlen(point);

	if (*point != '/')
		return 0;
	len -= point[len - 1] == '/';
	return !strncmp(point, path, len) && path[len] == '/' ? len + 1 : 0;
}

static void set_uuid(struct kg_filesystem *fs, const char *text)
{
	text += *text == '"';
	if (strcspn(text, "\"") == KG_UUID_LEN)
		memcpy(fs->uuid, text, KG_UUID_LEN);
}

static void from_fstab(struct kg_filesystem *fs, const struct kg_tree *tree,
		       const char *path)
{
	struct kg_tree_file file;
	char line[PATH_MAX];
	struct mntent entry;
	size_t best = 1;
	FILE *table;

	if (!kg_tree_find(tree, &file, "/etc/fstab") ||
	    !S_ISREG(file.st.st_mode))
		return;
	table = setmntent(file.path, "r");
	if (!table)
		return;
	while (getmntent_r(table, &entry, line, sizeof(line))) {
		const size_t len = covers(entry.mnt_dir, path);

		if (len < best)
			continue;
		best = len;
		*fs = (struct kg_filesystem){ 0 };
		if (!strncmp(entry.mnt_fsname, "UUID=", 5))
			set_uuid(fs, entry.mnt_fsname + 5);
		for (size_t i = 0; i < ARRAY_SIZE(magics); i++) {
			if (strcmp(magics[i].name, entry.mnt_type))
				continue;
			fs->magic = magics[i].magic;
			snprintf(fs->name, sizeof(fs->name), "%s",
				 magics[i].name);
		}
	}
	endmntent(table);
}

static void format_uuid(struct kg_filesystem *fs, const u8 uuid[16])
{
	char *at = fs->uuid;

	for (size_t i = 0; i < 16; i++) {
		if (i >= 4 && i <= 10 && i % 2 == 0)
			*at++ = '-';
		at += snprintf(at, 3, "%02x", uuid[i]);
	}
}

static bool uuid_from_kernel(struct kg_filesystem *fs, const char *path)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC);
	struct ext4_uuid ext4 = { .len = sizeof(ext4.uuid) };
	struct any_uuid any = { 0 };

	if (fd < 0)
		return false;
	if (!ioctl(fd, GET_ANY_UUID, &any) && any.len == sizeof(any.uuid))
		format_uuid(fs, any.uuid);
	else if (fs->magic == EXT4_SUPER_MAGIC &&
		 !ioctl(fd, GET_EXT4_UUID, &ext4))
		format_uuid(fs, ext4.uuid);
	close(fd);
	return *fs->uuid;
}

static void uuid_from_udev(struct kg_filesystem *fs, dev_t device)
{
	DIR *links = opendir(BY_UUID);
	const struct dirent *entry;
	struct stat st;

	if (!links)
		return;
	while ((entry = readdir(links)))
		if (!fstatat(dirfd(links), entry->d_name, &st, 0) &&
		    S_ISBLK(st.st_mode) && st.st_rdev == device)
			set_uuid(fs, entry->d_name);
	closedir(links);
}

/*
 * Sets the name, and returns true, if @path is on a whole disk that is mounted in
 * the tree. A line is "ID PARENT DEVICE ROOT POINT OPTIONS... - TYPE SOURCE ...".
 */
static bool on_own_disk(struct kg_filesystem *fs, const struct kg_tree *tree,
			const char *path)
{
	FILE *table = fopen("/proc/self/mountinfo", "re");
	size_t size = 0, best = tree->len + 1;
	char *line = NULL;
	bool own = false;

	if (!table)
		return false;
	while (getline(&line, &size, table) > 0) {
		char root[3], point[PATH_MAX], type[KG_FSNAME_SIZE], source[6];
		const char *tail = strstr(line, " - ");
		int at = 0;

		if (!tail || sscanf(tail, " - %31s %5s", type, source) != 2 ||
		    sscanf(line, "%*s %*s %*s %n%2s", &at, root) != 1 ||
		    sscanf(line + at, "%*s %4095s", point) != 1 ||
		    covers(point, path) < best)
			continue;
		best = covers(point, path);
		/* A subvolume is mounted as a directory is bound. */
		own = !strcmp(source, "/dev/") &&
		      (!strcmp(root, "/") || !strcmp(type, "btrfs"));
		memcpy(fs->name, type, strlen(type) + 1);
	}
	free(line);
	fclose(table);
	return own;
}

void kg_filesystem_of(struct kg_filesystem *fs, const struct kg_tree *tree,
		      const struct kg_tree_file *file)
{
	struct kg_filesystem disk = { 0 };
	struct statfs st;

	*fs = disk;
	from_fstab(fs, tree, kg_tree_name(tree, file));
	if (!on_own_disk(&disk, tree, file->path) || statfs(file->path, &st))
		return;
	disk.magic = (u32)st.f_type;
	if (!uuid_from_kernel(&disk, file->path))
		uuid_from_udev(&disk, file->st.st_dev);
	if (!*disk.uuid)
		memcpy(disk.uuid, fs->uuid, sizeof(disk.uuid));
	*fs = disk;
}
