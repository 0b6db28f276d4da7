# SPDX-License-Identifier: GPL-2.0 OR MIT
# The command. libcli.a holds main() and what commands share; kgost-xml and
# kgost-smime link it as $(CLI_LIBS) too, with COMMAND()s of their own.

CLI_LIBS := $(O)/libcli.a $(O)/libkgost.a

$(O)/libcli.a: $(call objects,$(wildcard userspace/cli/frame/*.c userspace/cli/options/*.c))

# Objects, not an archive: nothing refers to a file that registers itself.
$(O)/kgost: $(call objects,$(wildcard userspace/cli/cmd/*.c)) \
		$(CLI_LIBS)
	$(call say,LD)
	$(Q)$(LINK) $^ $(LIB_LIBS)

all: $(O)/kgost
