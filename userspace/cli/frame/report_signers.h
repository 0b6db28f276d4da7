/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The signers of CMS, mail, modules and IMA signatures, in a report. */
#ifndef CLI_REPORT_SIGNERS_H
#define CLI_REPORT_SIGNERS_H

#include <kgost/report.h>

#include "userspace/cli/frame/json.h"

void cli_print_signers(const struct kgost_verdict *verdict);
/* An array, in which each signer holds its countersignatures. */
json_t *cli_json_signers(const struct kgost_verdict *verdict);

#endif
