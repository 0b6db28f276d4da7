# SPDX-License-Identifier: GPL-2.0 OR MIT
# The command. It holds all of libkgost, so that it needs no library of ours in an
# initramfs or in the middle of an upgrade. It exports the library's functions, so
# that a part which it loads uses this copy of them.

CLI_OBJ := $(call objects,$(wildcard userspace/cli/*/*.c))
CLI_LINK = $(LINK) '-Wl,--export-dynamic-symbol=kgost_*' \
	'-Wl,--export-dynamic-symbol=kg_*' \
	$(filter %.o,$^) $(LIB_LIBS) -ljansson

$(O)/kgost: $(CLI_OBJ) $(LIB_OBJ)
	$(call say,LD)
	$(Q)$(CLI_LINK)

# The file is rewritten only if the directories have changed.
$(O)/gen/libdir.h: FORCE
	$(Q)mkdir -p $(@D); line="#define LIBDIR_FROM_BINDIR \"$$(realpath -ms \
		--relative-to='$(BINDIR)' '$(LIBDIR)')\""; \
		[ "$$line" = "$$(cat $@ 2>/dev/null)" ] || echo "$$line" >$@

$(O)/obj/userspace/cli/frame/parts.o $(O)/tidy/userspace/cli/frame/parts.c.ok: \
	$(O)/gen/libdir.h

all: $(O)/kgost

.PHONY: FORCE
