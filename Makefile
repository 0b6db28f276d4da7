# SPDX-License-Identifier: GPL-2.0 OR MIT
#
#   make                     build/kgost, libkgost and its parts
#   make WITH_XML=no WITH_SMIME=no    the same without libxml2 and GLib
#   make modules KDIR=DIR    the kernel modules, in build/modules/
#   make modules_install, make modules-deb    see scripts/mk/modules.mk
#   make check               the tests that need no guest
#   make lint                formatting, static analysis and type checks
#   make install PREFIX=/usr DESTDIR=DIR

VERSION := $(shell sed -n 's/.*KGOST_VERSION_STRING "\(.*\)"/\1/p' \
	userspace/include/kgost/base.h)
SOVERSION := 0

# Where everything is built.
O ?= build

CFLAGS ?= -O2 -g
PYTHON ?= /usr/bin/python3
PKG_CONFIG ?= pkg-config

WARNINGS := -Wall -Wextra -Wshadow -Wmissing-prototypes -Wstrict-prototypes \
	-Wformat=2 -Wno-format-nonliteral -Wvla $(if $(WERROR),-Werror)
TARGET_MACHINE := $(shell $(CC) -dumpmachine)
X86 := $(filter x86_64-%,$(TARGET_MACHINE))
# This is not empty if the compiler is for another CPU than make runs on.
CROSS_CC := $(filter-out $(firstword $(subst -, ,$(MAKE_HOST)))-%,$(TARGET_MACHINE))
ALL_CPPFLAGS = -I. -I$(O) -Iuserspace/include -D_GNU_SOURCE \
	-D_FILE_OFFSET_BITS=64 $(if $(X86),-DKG_X86) \
	$(PART_CPPFLAGS) $(CPPFLAGS)
ALL_CFLAGS = -std=gnu11 -fPIC -fno-semantic-interposition \
	-fno-strict-aliasing -pthread $(WARNINGS) $(CFLAGS)
# Lazy binding would save the vector registers, secrets and all, on the stack.
LINK = $(CC) $(ALL_CFLAGS) $(LDFLAGS) -Wl,--as-needed,-z,relro,-z,now -o $@

Q := $(if $(V),,@)
say = $(if $(V),,@printf '  %-5s %s\n' $(1) $@;) mkdir -p $(@D)
objects = $(patsubst %,$(O)/obj/%.o,$(basename $(1)))

all:

# scripts/gen/NAME.py prints the header that the core includes as "gen/NAME.h".
# Files there whose names start with _ are the generators' own modules.
GENERATED := $(patsubst scripts/gen/%.py,$(O)/gen/%.h, \
	$(wildcard scripts/gen/[a-z]*.py))

$(O)/gen/%.h: scripts/gen/%.py $(wildcard scripts/gen/_*.py)
	$(call say,GEN)
	$(Q)$(PYTHON) -B $< >$@

$(O)/gen/oids.h: $(wildcard asn1/oids/*.txt)

$(O)/obj/%.o: %.c | $(GENERATED)
	$(call say,CC)
	$(Q)$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

$(O)/obj/%.o: %.S | $(GENERATED)
	$(call say,AS)
	$(Q)$(CC) $(ALL_CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(O)/%.a:
	$(call say,AR)
	$(Q)rm -f $@; $(AR) rcs $@ $^

# The names of the files that are only for x86-64 say so. Kbuild has the same list.
X86_ONLY := %_avx2.c %_avx512.c %_x86.c %.S
CORE_SRC := $(filter-out $(if $(X86),,$(X86_ONLY)), \
	$(wildcard asn1/*.c kmod/core/*.c kmod/core/*/*.[cS]))

# The core alone needs no library, so it builds for any CPU.
$(O)/libcore.a: $(call objects,$(CORE_SRC))

# The other rules build on these two, which therefore come first.
FIRST_RULES := scripts/mk/library.mk scripts/mk/parts.mk
include $(FIRST_RULES) \
	$(filter-out $(FIRST_RULES),$(sort $(wildcard scripts/mk/*.mk)))
-include $(shell find $(O)/obj -name '*.d' 2>/dev/null)

clean:
	rm -rf $(O)

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY: $(GENERATED)
