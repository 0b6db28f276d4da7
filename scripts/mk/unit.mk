# SPDX-License-Identifier: GPL-2.0 OR MIT
# Unit tests: tests/unit/core/NAME.c needs only the core, and so runs on other
# CPUs too; tests/unit/lib/NAME.c may use libkgost and the peers' libraries.

UNIT_CORE := $(patsubst %.c,$(O)/%,$(wildcard tests/unit/core/*.c))
UNIT_LIB := $(patsubst %.c,$(O)/%,$(wildcard tests/unit/lib/*.c))
PEER_LIBS := -lhogweed -lnettle -lgmp -lgcrypt -lcrypto -lgnutls

$(UNIT_CORE): $(O)/%: $(O)/obj/%.o $(O)/libcore.a
	$(call say,LD)
	$(Q)$(LINK) $^ -lcmocka

$(UNIT_LIB): $(O)/%: $(O)/obj/%.o $(O)/libkgost.a
	$(call say,LD)
	$(Q)$(LINK) $^ $(LIB_LIBS) $(PEER_LIBS) -lcmocka

# For the XML draft's examples: the command, signing with a given nonce. It lies
# beside the real one, and so finds the same parts.
$(O)/kgost-with-nonce: $(O)/obj/tests/interop/xml_nonce.o $(CLI_OBJ) $(LIB_OBJ)
	$(call say,LD)
	$(Q)$(CLI_LINK) -Wl,--wrap=kg_gost3410_sign

unit-core: $(UNIT_CORE)
unit: $(UNIT_CORE) $(UNIT_LIB) $(O)/kgost-with-nonce

.PHONY: unit unit-core
