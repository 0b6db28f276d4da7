// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Usage: manifest_watcher CERT MANIFEST SCRATCH FILE...
 *
 * Attaches signatures as a watcher does, and is killed if that opens a file or a
 * socket, or starts a thread. It then cuts the manifest short, and tries again.
 */
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "userspace/lib/integrity/manifest.h"

#define require(condition) ((condition) ? (void)0 : abort())
#define MAX_FILES 8

#define FORBID(call)                                           \
	BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_##call, 0, 1), \
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS)

static void forbid_opening(void)
{
	struct sock_filter rules[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS,
			 offsetof(struct seccomp_data, nr)),
		FORBID(openat),
		FORBID(socket),
		FORBID(add_key),
		FORBID(clone),
		FORBID(clone3),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	const struct sock_fprog program = { ARRAY_SIZE(rules), rules };

	require(!prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0));
	require(!prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program));
}

static void attach(const struct kgost_manifests *set, int fd)
{
	static const char *const words[] = { [KG_ATTACHED] = "attached",
					     [KG_ALREADY_GOOD] = "good",
					     [KG_NOT_COVERED] = "uncovered" };
	enum kg_attach_result result;

	require(!kg_manifests_attach(set, fd, &result, NULL));
	require(!lseek(fd, 0, SEEK_CUR));
	puts(words[result]);
}

int main(int argc, char **argv)
{
	const int manifest = open(argv[2], O_WRONLY), files = argc - 4;
	struct kgost_certs certs = { 0 };
	struct kgost_manifests *set;
	struct kgost_trust *trust;
	int fd[MAX_FILES];

	require(files > 0 && files <= MAX_FILES);
	require(!kgost_certs_load(&certs, argv[1], NULL));
	require(!kgost_trust_new(&trust, NULL));
	require(!kgost_trust_add_anchors(trust, &certs, NULL));
	require(!kgost_manifests_new(&set, trust, KGOST_MANIFESTS_USER_XATTR,
				     NULL));
	kgost_trust_free(trust);
	kgost_certs_free(&certs);
	require(!kgost_manifests_load(set, argv[2], NULL));
	require(!kg_manifests_probe(set, open(argv[3], O_RDONLY), NULL));
	for (int i = 0; i < files; i++)
		fd[i] = open(argv[4 + i], O_RDONLY);

	forbid_opening();
	require(!kg_manifests_have_size(set, 123456789));
	for (int i = 0; i < files; i++)
		attach(set, fd[i]);
	require(!ftruncate(manifest, 40) && !fremovexattr(fd[0], "user.ima"));
	attach(set, fd[0]);
	return 0;
}
