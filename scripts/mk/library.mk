# SPDX-License-Identifier: GPL-2.0 OR MIT
# libkgost, static and shared.

LIB_SRC := $(wildcard userspace/lib/*.c userspace/lib/*/*.c)
LIB_OBJ := $(call objects,$(CORE_SRC) $(LIB_SRC))
LIB_MAP := userspace/lib/libkgost.map
LIB_LIBS := -lkcapi -lkeyutils -lnettle -llzma -lzstd -lz

$(O)/libkgost.a: $(LIB_OBJ)

SONAME := libkgost.so.$(SOVERSION)

$(O)/$(SONAME): $(LIB_OBJ) $(LIB_MAP)
	$(call say,LD)
	$(Q)$(LINK) -shared -Wl,-soname,$(SONAME),--no-undefined \
		-Wl,--version-script,$(LIB_MAP) \
		$(LIB_OBJ) $(LIB_LIBS)

all: $(O)/libkgost.a $(O)/$(SONAME)
