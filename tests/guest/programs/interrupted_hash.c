// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Hashes through AF_ALG while a timer's signal keeps interrupting
 * system calls. Exits with 0 if every result is that of the built-in code.
 */
#include <err.h>
#include <kgost/hash.h>
#include <signal.h>
#include <string.h>
#include <sys/time.h>

#define ROUNDS 200

static uint8_t data[2 * 32768];

static void ignore(int number __attribute__((unused)))
{
}

static void hash(uint8_t *digest)
{
	struct kgost_error error;

	if (kgost_digest(KGOST_STREEBOG256, data, sizeof(data), digest, &error))
		errx(1, "%s", error.message);
}

int main(void)
{
	const struct itimerval often = { { 0, 2000 }, { 0, 2000 } };
	const struct sigaction action = { .sa_handler = ignore };
	uint8_t expected[32], digest[32];

	hash(expected);
	if (kgost_set_backend("kernel", NULL) ||
	    sigaction(SIGALRM, &action, NULL) ||
	    setitimer(ITIMER_REAL, &often, NULL))
		err(1, "cannot start");
	for (int i = 0; i < ROUNDS; i++) {
		hash(digest);
		if (memcmp(digest, expected, sizeof(digest)))
			errx(1, "the digest is wrong");
	}
	return 0;
}
