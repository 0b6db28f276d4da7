// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <fcntl.h>
#include <kgost/watch.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/manifests.h"

/* These statuses are the shell's. */
#define EXIT_CANNOT_RUN 126
#define EXIT_NOT_FOUND 127
#define EXIT_SIGNAL_BASE 128

/* The process that the watch lasts for, which the signal handler needs too. */
static int process_fd = -1;

static int open_process(pid_t pid)
{
	process_fd = syscall(SYS_pidfd_open, pid, 0);
	if (process_fd >= 0)
		return 0;
	cli_note("cannot wait for the process %d: %s", pid, strerror(errno));
	return EXIT_TROUBLE;
}

/* What the terminal sends has reached the command already. */
static void forward_signal(int number, siginfo_t *info,
			   void *context __attribute__((unused)))
{
	const int saved = errno;

	if (info->si_code != SI_KERNEL)
		syscall(SYS_pidfd_send_signal, process_fd, number, NULL, 0);
	errno = saved;
}

static void forward_signals(void)
{
	static const int numbers[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };
	const struct sigaction action = { .sa_sigaction = forward_signal,
					  .sa_flags = SA_SIGINFO | SA_RESTART };
	sigset_t set;

	sigemptyset(&set);
	for (size_t i = 0; i < sizeof(numbers) / sizeof(*numbers); i++) {
		sigaction(numbers[i], &action, NULL);
		sigaddset(&set, numbers[i]);
	}
	sigprocmask(SIG_UNBLOCK, &set, NULL);
}

static void avoid_oom_killer(void)
{
	static const char never[] = "-1000";
	const int fd = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);

	if (fd < 0)
		return;
	/* A container may forbid it, and the watch works all the same. */
	(void)!write(fd, never, strlen(never));
	close(fd);
}

static int finish(const struct cli_args *args, struct kgost_watch *watch,
		  int status)
{
	struct kgost_error err;
	size_t attached;

	if (kgost_watch_finish(watch, &attached, &err)) {
		cli_trouble(NULL, &err);
		return status ? status : EXIT_TROUBLE;
	}
	if (cli_flag(args, "verbose"))
		cli_note("attached %zu signatures", attached);
	return status;
}

static int fork_failed(const struct cli_args *args, struct kgost_watch *watch)
{
	const int cause = errno;

	finish(args, watch, EXIT_TROUBLE);
	cli_note("cannot start a process: %s", strerror(cause));
	return EXIT_TROUBLE;
}

static _Noreturn void become_command(char *const *command, const sigset_t *mask,
				     pid_t parent)
{
	int cause;

	/* Without the watch, it would go on installing files that cannot run. */
	if (prctl(PR_SET_PDEATHSIG, SIGKILL) || getppid() != parent)
		_exit(EXIT_TROUBLE);
	/* The watch cannot be suspended, so the shell would never get back. */
	signal(SIGTSTP, SIG_IGN);
	signal(SIGXFSZ, SIG_DFL);
	sigprocmask(SIG_SETMASK, mask, NULL);
	execvp(command[0], command);
	cause = errno;
	cli_note("cannot run %s: %s", command[0], strerror(cause));
	_exit(cause == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN);
}

static int watch_command(const struct cli_args *args, struct kgost_watch *watch,
			 const sigset_t *mask)
{
	const pid_t parent = getpid();
	pid_t child;
	int status;

	signal(SIGCHLD, SIG_DFL);
	/* posix_spawn() would wait for the exec, which waits for the watch. */
	child = fork();
	if (child < 0)
		return fork_failed(args, watch);
	if (!child)
		become_command(args->operand, mask, parent);
	if (open_process(child))
		return finish(args, watch, EXIT_TROUBLE);
	avoid_oom_killer();
	forward_signals();
	kgost_watch_run(watch, process_fd);
	if (waitpid(child, &status, 0) != child)
		return finish(args, watch, EXIT_TROUBLE);
	return finish(args, watch,
		      WIFEXITED(status) ? WEXITSTATUS(status) :
					  EXIT_SIGNAL_BASE + WTERMSIG(status));
}

static int watch_in_background(const struct cli_args *args,
			       struct kgost_watch *watch)
{
	const pid_t child = fork();

	if (child < 0)
		return fork_failed(args, watch);
	if (child)
		_exit(EXIT_DONE);
	setsid();
	avoid_oom_killer();
	kgost_watch_run(watch, process_fd);
	return finish(args, watch, EXIT_DONE);
}

static int run(const struct cli_args *args)
{
	const char *root = cli_value(args, "root");
	struct kgost_manifests *manifests;
	struct kgost_watch *watch;
	struct kgost_error err;
	sigset_t all, before;
	uint64_t pid = 0;
	int status;

	if (cli_number(args, "pid", 1, INT_MAX, &pid))
		return EXIT_TROUBLE;
	if (!pid == !args->operands)
		return cli_usage(args, "give either COMMAND or --pid");
	if (pid && open_process((pid_t)pid))
		return EXIT_TROUBLE;
	manifests = cli_manifests(args);
	if (!manifests)
		return EXIT_TROUBLE;

	/*
	 * A watch that was stopped would stall the whole system, and one that
	 * ended early would leave new files unsigned.
	 */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	if (kgost_watch_new(&watch, manifests, root ? root : "/", &err))
		status = cli_trouble(NULL, &err);
	else if (pid)
		status = watch_in_background(args, watch);
	else
		status = watch_command(args, watch, &before);
	cli_manifests_free(manifests);
	return status;
}

COMMAND(ima_watch) = {
	.name = "ima watch",
	.summary = "attach signatures from manifests while a command runs",
	.operands = "[COMMAND...]",
	.details =
		"Each file that a manifest covers gets its signature as soon as it is written,\n"
		"or before it is opened, so a package manager can run what it unpacks. Put --\n"
		"before COMMAND. The exit status is COMMAND's; if that is 0 but a file could\n"
		"not get its signature, it is 2. Only root may watch.",
	.options = OPTIONS(
		OPT_MANIFESTS,
		{ "root", "DIR",
		  .help = "sign only the files below DIR; the default is /" },
		{ "pid", "PID",
		  .help = "in place of COMMAND: watch in the background until PID ends" }),
	.example =
		"kgost ima watch --manifest update.manifest -- rpm -U update.rpm",
	.run = run,
};
