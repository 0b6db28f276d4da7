/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What each of the commands does first. */
#ifndef KG_XML_CMD_SETUP_H
#define KG_XML_CMD_SETUP_H

#include "userspace/cli/frame/command.h"

/* Returns 0, or prints the reason and returns EXIT_TROUBLE. */
int xml_command_setup(const struct cli_args *args);

#endif
