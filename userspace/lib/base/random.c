// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Random bytes from the kernel. */
#include <sys/random.h>
#include <unistd.h>

#include "userspace/lib/base/error.h"

int kgost_random(void *out, size_t len, struct kgost_error *err)
{
	for (size_t done = 0; done < len;) {
		const ssize_t got = TEMP_FAILURE_RETRY(
			getrandom((u8 *)out + done, len - done, 0));

		if (got < 0)
			return kg_fail_errno(err, "cannot get random bytes");
		done += got;
	}
	return 0;
}
