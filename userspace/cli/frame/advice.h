/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The commands and options that carry out the library's remedies. */
#ifndef CLI_ADVICE_H
#define CLI_ADVICE_H

#include <kgost/base.h>

struct cli_sentence {
	char text[sizeof(struct kgost_error) + 128];
};

/* Gives the message of @err followed by our advice, written in @sentence. */
const char *cli_explain(const struct kgost_error *err,
			struct cli_sentence *sentence);

#endif
