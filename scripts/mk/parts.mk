# SPDX-License-Identifier: GPL-2.0 OR MIT
# The optional parts: userspace/NAME becomes libkgost-NAME, static and shared.
# WITH_XML=no, WITH_SMIME=no and WITH_ARCHIVE=no leave them out, and then nothing
# needs libxml2, xmlsec, GLib or libarchive. The command is the same either way.

WITH_XML ?= yes
WITH_SMIME ?= yes
WITH_ARCHIVE ?= yes
$(foreach option,WITH_XML WITH_SMIME WITH_ARCHIVE, \
	$(if $(filter yes no,$($(option))),,$(error $(option) must be yes or no)))
PARTS := $(if $(filter yes,$(WITH_XML)),xml) \
	$(if $(filter yes,$(WITH_SMIME)),smime) \
	$(if $(filter yes,$(WITH_ARCHIVE)),archive)

system_includes = $(patsubst -I%,-isystem %, \
	$(shell $(PKG_CONFIG) --cflags $(1) 2>/dev/null))

# xmlsec1.pc would link a crypto backend as well as the core, so only its
# compiler flags are used.
xml_CPPFLAGS := $(call system_includes,xmlsec1)
xml_LIBS := $(strip $(shell $(PKG_CONFIG) --libs-only-L xmlsec1 2>/dev/null) \
	-lxmlsec1 -lxml2)
xml_ABOUT := GOST signatures in XML
smime_CPPFLAGS := $(call system_includes,gmime-3.0)
smime_LIBS := $(shell $(PKG_CONFIG) --libs gmime-3.0 2>/dev/null)
smime_ABOUT := S/MIME mail with GOST
archive_CPPFLAGS := $(call system_includes,libarchive)
archive_LIBS := -larchive -lnettle -llzma -lz

# A part registers itself with libkgost, so it must never be unloaded. Its run
# path finds the libkgost beside it.
define part_rules
$(1)_OBJ := $$(call objects,$$(wildcard userspace/$(1)/*.c))

$$($(1)_OBJ): PART_CPPFLAGS := $$($(1)_CPPFLAGS)

$(O)/libkgost-$(1).a: $$($(1)_OBJ)

$(O)/libkgost-$(1).so.$(SOVERSION): $$($(1)_OBJ) $(O)/$(SONAME) \
		userspace/$(1)/libkgost-$(1).map
	$$(call say,LD)
	$$(Q)$$(LINK) -shared -Wl,-soname,$$(@F),--no-undefined,-z,nodelete \
		-Wl,-rpath,'$$$$ORIGIN',--version-script,$$(filter %.map,$$^) \
		$$(filter-out %.map,$$^) $$($(1)_LIBS)
endef

$(foreach part,xml smime archive,$(eval $(call part_rules,$(part))))

all: $(foreach part,$(PARTS), \
	$(O)/libkgost-$(part).a $(O)/libkgost-$(part).so.$(SOVERSION))
