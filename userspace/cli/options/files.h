/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Includes the headers for inputs, the output, passwords and secret keys. */
#ifndef CLI_FILES_H
#define CLI_FILES_H

#include "userspace/cli/frame/progress.h"
#include "userspace/cli/options/output.h"
#include "userspace/cli/options/password.h"
#include "userspace/cli/options/secret.h"

#endif
