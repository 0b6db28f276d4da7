# SPDX-License-Identifier: GPL-2.0 OR MIT
# Names a library whose development files are missing, before anything that needs
# it is compiled. Each is given as NAME:HEADER:DEBIAN-PACKAGE.

lib_NEEDS := libkcapi:kcapi.h:libkcapi-dev keyutils:keyutils.h:libkeyutils-dev \
	nettle:nettle/aes.h:nettle-dev liblzma:lzma.h:liblzma-dev \
	libzstd:zstd.h:libzstd-dev zlib:zlib.h:zlib1g-dev
cli_NEEDS := Jansson:jansson.h:libjansson-dev
xml_NEEDS := xmlsec:xmlsec/version.h:libxmlsec1-dev libxml2:libxml/tree.h:libxml2-dev
smime_NEEDS := GMime:gmime/gmime.h:libgmime-3.0-dev
archive_NEEDS := libarchive:archive.h:libarchive-dev

$(O)/needs/%:
	$(Q)status=0; for need in $($*_NEEDS); do \
		set -- $$(echo $$need | tr : ' '); \
		$(CC) $($*_CPPFLAGS) $(CPPFLAGS) $(CFLAGS) -E -include $$2 -xc /dev/null \
			>/dev/null 2>&1 && continue; \
		echo "kgost needs the development files of $$1 (<$$2>; on Debian, $$3)$(if \
			$(filter $*,$(PARTS)),; or build with WITH_$$(echo $* | tr a-z A-Z)=no)" >&2; \
		status=2; \
	done; exit $$status
	$(Q)mkdir -p $(@D); touch $@

$(foreach folder,lib cli $(PARTS),$(eval $(call objects,$(wildcard \
	userspace/$(folder)/*.c userspace/$(folder)/*/*.c)): | $(O)/needs/$(folder)))
