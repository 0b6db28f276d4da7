# SPDX-License-Identifier: GPL-2.0 OR MIT
# libFuzzer targets, tests/fuzz/NAME.c. scripts/fuzz builds them in a folder of
# their own, with clang and the sanitizers. A target that needs more than
# libkgost adds objects as prerequisites, and libraries to FUZZ_LIBS.

FUZZERS := $(patsubst %.c,$(O)/%,$(wildcard tests/fuzz/*.c))
MUTATORS := $(call objects,$(wildcard tests/fuzz/mutate/*.c))

$(FUZZERS): $(O)/%: $(O)/obj/%.o $(MUTATORS) $(O)/libkgost.a
	$(call say,LD)
	$(Q)$(LINK) -fsanitize=fuzzer $(filter %.o,$^) $(filter %.a,$^) \
		$(FUZZ_LIBS) $(LIB_LIBS)

XML_FUZZERS := $(O)/tests/fuzz/smev $(O)/tests/fuzz/xml

$(XML_FUZZERS): $(xml_OBJ)
$(XML_FUZZERS): FUZZ_LIBS := $(xml_LIBS)
$(call objects,tests/fuzz/smev.c tests/fuzz/xml.c): \
	PART_CPPFLAGS := $(xml_CPPFLAGS)

$(O)/tests/fuzz/mail: $(smime_OBJ)
$(O)/tests/fuzz/mail: FUZZ_LIBS := $(smime_LIBS)
$(O)/obj/tests/fuzz/mail.o: PART_CPPFLAGS := $(smime_CPPFLAGS)

$(O)/tests/fuzz/verify: $(xml_OBJ) $(smime_OBJ)
$(O)/tests/fuzz/verify: FUZZ_LIBS := $(xml_LIBS) $(smime_LIBS)

$(O)/tests/fuzz/package: $(archive_OBJ)
$(O)/tests/fuzz/package: FUZZ_LIBS := $(archive_LIBS)

# Mutators and arithmetic have no paths to find, and counters slow them down.
$(MUTATORS): ALL_CFLAGS += $(FUZZ_CORE_CFLAGS)
$(O)/obj/kmod/core/%.o: ALL_CFLAGS += $(FUZZ_CORE_CFLAGS)
$(O)/obj/kmod/core/sig/keyblob.o: override FUZZ_CORE_CFLAGS :=
