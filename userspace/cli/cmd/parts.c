// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The commands that programs of their own carry out. */
#include "userspace/cli/frame/command.h"

COMMAND(smime) = {
	.name = "smime",
	.summary = "sign, verify, encrypt and decrypt mail",
	.part = "smime",
};

COMMAND(xml) = {
	.name = "xml",
	.summary = "sign and verify XML documents",
	.part = "xml",
};
