# SPDX-License-Identifier: GPL-2.0 OR MIT
#
#   make install, make uninstall    with PREFIX and DESTDIR
#   make install-dkms               the modules' source, for DKMS to build

PREFIX ?= /usr/local
BINDIR = $(PREFIX)/bin
LIBEXECDIR = $(PREFIX)/libexec/kgost
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
DOCDIR ?= $(DATADIR)/doc/kgost
ETCDIR ?= $(if $(filter /usr /usr/local,$(PREFIX)),,$(PREFIX))/etc
VARDIR ?= $(if $(filter /usr /usr/local,$(PREFIX)),,$(PREFIX))/var
# modprobe reads /usr/lib, /usr/local/lib and /etc, and no other prefix.
MODPROBEDIR ?= $(if $(filter /usr /usr/local,$(PREFIX)),$(PREFIX)/lib,$(ETCDIR))/modprobe.d
DKMSDIR ?= /usr/src/kgost-$(VERSION)

include kmod/modules.mk
MODULES = $(KGOST_MODULES)

SUBSTITUTE = sed $(foreach name, \
	VERSION BINDIR LIBEXECDIR LIBDIR INCLUDEDIR VARDIR LIB_LIBS MODULES \
	KGOST_KEYS_MODULES, \
	-e 's|@$(name)@|$($(name))|g') $(if $(part), \
	-e 's|@PART@|$(part)|g' -e 's|@PART_ABOUT@|$($(part)_ABOUT)|' \
	-e 's|@PART_LIBS@|$($(part)_LIBS)|')

$(O)/man/%: docs/man/%.scd
	$(call say,MAN)
	$(Q)scdoc <$< >$@

# The pages come from the commands' declarations, so that a cross build need not
# run kgost. The objects stand for the headers that those files include.
DECLARATIONS := $(wildcard userspace/cli/cmd/*.c) userspace/cli/frame/options.c

$(O)/man/commands: $(call objects,$(DECLARATIONS)) scripts/manpages \
		scripts/declarations.py
	$(call say,MAN)
	$(Q)$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -E -P $(DECLARATIONS) >$@.i
	$(Q)$(PYTHON) -B scripts/manpages $(@D) <$@.i && mv $@.i $@

man: $(O)/man/kgost.1 $(O)/man/libkgost.3 $(O)/man/commands

LIBKGOST_HEADERS = $(filter-out %/xml.h %/smime.h, \
	$(wildcard userspace/include/kgost/*.h))

define runtime_files
	$(call put,644,$(O)/$(1).so.$(SOVERSION),$(LIBDIR)/$(1).so.$(VERSION))
	$(call put_link,$(1).so.$(VERSION),$(LIBDIR)/$(1).so.$(SOVERSION))
endef

define library_files
	$(call runtime_files,$(1))
	$(call put_link,$(1).so.$(SOVERSION),$(LIBDIR)/$(1).so)
	$(call put_all,644,$(O)/$(1).a,$(LIBDIR))
endef

define public_part_files
	$(call library_files,libkgost-$(part))
	$(call put,644,scripts/system/libkgost-part.pc.in,$(LIBDIR)/pkgconfig/libkgost-$(part).pc)
	$(call put_all,644,userspace/include/kgost/$(part).h,$(INCLUDEDIR)/kgost)
endef

# No program links to a part that has no public header, so only its shared library
# is installed. The empty line keeps the commands of one part from those of the next.
define part_files
	$(if $(wildcard userspace/include/kgost/$(part).h),$(public_part_files), \
		$(call runtime_files,libkgost-$(part)))

endef

# One list serves both directions, with $(put) MODE SOURCE TARGET for each file
# and $(put_all) MODE SOURCES DIRECTORY for several.
define installed_files
	$(call put_all,755,$(O)/kgost,$(BINDIR))
	$(call put_all,755,scripts/system/sign-file scripts/system/dkms-sign,$(LIBEXECDIR))
	$(call library_files,libkgost)
	$(foreach part,$(PARTS),$(part_files))
	$(call put,644,scripts/system/libkgost.pc.in,$(LIBDIR)/pkgconfig/libkgost.pc)
	$(call put_all,644,$(LIBKGOST_HEADERS),$(INCLUDEDIR)/kgost)
	$(call put_all,644,$(shell ls $(O)/man/*.1),$(DATADIR)/man/man1)
	$(call put_all,644,$(O)/man/libkgost.3,$(DATADIR)/man/man3)
	$(call put_all,644,$(wildcard *.md docs/*.md),$(DOCDIR))
	$(call put_all,644,$(wildcard docs/examples/*.c),$(DOCDIR)/examples)
	$(call put,644,scripts/system/completion.bash,$(DATADIR)/bash-completion/completions/kgost)
	$(call put,644,scripts/system/dkms-framework.conf.in,$(ETCDIR)/dkms/framework.conf.d/kgost.conf)
	$(call put,644,scripts/system/modprobe.conf,$(MODPROBEDIR)/kgost.conf)
	$(boot_files)
	$(upgrade_files)
endef

# Release 0.1.0 installed these, and an upgrade in place takes them away.
OBSOLETE_FILES = $(LIBEXECDIR)/kgost-xml $(LIBEXECDIR)/kgost-smime \
	$(LIBDIR)/libkgost.so.0.1.0 $(DOCDIR)/performance.svg

install: put = $(Q)$(if $(filter %.in,$(2)),$(SUBSTITUTE),cat) $(2) | \
	install -D -m $(1) /dev/stdin '$(DESTDIR)$(3)'
install: put_all = $(Q)install -D -m $(1) -t '$(DESTDIR)$(3)' $(2)
install: put_link = $(Q)ln -sf $(1) '$(DESTDIR)$(2)'
install: all man
	$(installed_files)
	$(Q)rm -f $(foreach file,$(OBSOLETE_FILES),'$(DESTDIR)$(file)')
	$(Q)install -d '$(DESTDIR)$(ETCDIR)/kgost/trust' \
		'$(DESTDIR)$(VARDIR)/lib/kgost/manifests'
	$(Q)[ -n '$(DESTDIR)' ] || [ ! -w /etc ] || ldconfig

uninstall: put = $(Q)rm -f '$(DESTDIR)$(3)'
uninstall: put_all = $(Q)rm -f $(foreach name,$(notdir $(2)),'$(DESTDIR)$(3)/$(name)')
uninstall: put_link = $(Q)rm -f '$(DESTDIR)$(2)'
uninstall: man
	$(installed_files)
	$(Q)for dir in $(LIBEXECDIR) $(INCLUDEDIR)/kgost $(DOCDIR)/examples \
		$(DOCDIR) $(ETCDIR)/kgost/trust $(ETCDIR)/kgost \
		$(VARDIR)/lib/kgost/manifests $(VARDIR)/lib/kgost \
		$(DRACUT_MODULE); do \
		rmdir '$(DESTDIR)'$$dir 2>/dev/null || :; done

install-dkms:
	$(Q)$(MAKE) --no-print-directory module-source DEST='$(DESTDIR)$(DKMSDIR)'
	$(Q)$(SUBSTITUTE) scripts/system/dkms.conf.in >'$(DESTDIR)$(DKMSDIR)/dkms.conf'

.PHONY: man install uninstall install-dkms
