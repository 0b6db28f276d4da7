// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Telling programs and libraries from other files. */
#include <elf.h>
#include <fcntl.h>
#include <kgost/program.h>
#include <sys/stat.h>
#include <unistd.h>

#include "kmod/core/port.h"

#define ANY_EXECUTE (S_IXUSR | S_IXGRP | S_IXOTH)

bool kgost_is_program(uint32_t mode, const void *head, size_t len)
{
	const u8 *elf = head;
	unsigned int type;

	if (!S_ISREG(mode))
		return false;
	if (mode & ANY_EXECUTE)
		return true;
	if (len < KGOST_PROGRAM_HEAD_SIZE || memcmp(elf, ELFMAG, SELFMAG))
		return false;
	/* The type follows the identification, in the file's own byte order. */
	if (elf[EI_DATA] == ELFDATA2MSB)
		type = elf[EI_NIDENT] << 8 | elf[EI_NIDENT + 1];
	else
		type = elf[EI_NIDENT + 1] << 8 | elf[EI_NIDENT];
	return type == ET_EXEC || type == ET_DYN;
}

bool kgost_is_program_file(const char *path)
{
	u8 head[KGOST_PROGRAM_HEAD_SIZE];
	struct stat st;
	ssize_t len;
	int fd;

	if (stat(path, &st))
		return true;
	if (!S_ISREG(st.st_mode) || st.st_mode & ANY_EXECUTE)
		return kgost_is_program(st.st_mode, NULL, 0);
	fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	if (fd < 0)
		return true;
	len = read(fd, head, sizeof(head));
	close(fd);
	return len < 0 || kgost_is_program(st.st_mode, head, len);
}
