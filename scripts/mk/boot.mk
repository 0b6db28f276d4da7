# SPDX-License-Identifier: GPL-2.0 OR MIT
# The files that put kgost in an initramfs, for the list in install.mk.

# initramfs-tools reads /usr/share and /etc, and no other prefix.
INITRAMFSDIR ?= $(if $(filter /usr,$(PREFIX)),/usr/share,$(ETCDIR))/initramfs-tools

define boot_files
	$(call put,755,scripts/system/initramfs-hook.in,$(INITRAMFSDIR)/hooks/kgost)
	$(call put,755,scripts/system/initramfs-top.in,$(INITRAMFSDIR)/scripts/init-top/kgost)
	$(call put,755,scripts/system/initramfs-bottom,$(INITRAMFSDIR)/scripts/init-bottom/kgost)
endef
