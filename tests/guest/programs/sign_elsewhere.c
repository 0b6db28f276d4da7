// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Usage: sign_elsewhere keyring:NAME
 *
 * Opens a key, and signs with it in a thread that was started before that, and in
 * a child process.
 */
#include <err.h>
#include <kgost/key.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static pthread_mutex_t opening = PTHREAD_MUTEX_INITIALIZER;
static struct kgost_key *key;

static void *sign(void *who)
{
	uint8_t digest[KGOST_MAX_DIGEST] = { 1 }, value[KGOST_MAX_SIGNATURE];
	struct kgost_error error;

	pthread_mutex_lock(&opening);
	if (kgost_sign(key, digest, value, &error) ||
	    kgost_verify(key, digest, value, kgost_key_signature_size(key),
			 &error))
		printf("%s: %s\n", (char *)who, error.message);
	else
		printf("%s: signed\n", (char *)who);
	fflush(stdout);
	pthread_mutex_unlock(&opening);
	return NULL;
}

int main(int argc, char **argv)
{
	struct kgost_error error;
	pthread_t thread;

	pthread_mutex_lock(&opening);
	if (argc != 2 || pthread_create(&thread, NULL, sign, "thread"))
		return 2;
	if (kgost_key_load(&key, argv[1], NULL, NULL, &error))
		errx(1, "%s", error.message);
	pthread_mutex_unlock(&opening);
	pthread_join(thread, NULL);
	if (!fork())
		sign("child");
	wait(NULL);
	return 0;
}
