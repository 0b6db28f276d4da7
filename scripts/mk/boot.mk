# SPDX-License-Identifier: GPL-2.0 OR MIT
# The files that put kgost in an initramfs, for the list in install.mk.

# initramfs-tools reads /usr/share and /etc, and dracut only /usr/lib.
INITRAMFSDIR ?= $(if $(filter /usr,$(PREFIX)),/usr/share,$(ETCDIR))/initramfs-tools
DRACUTDIR ?= $(if $(filter /usr/local,$(PREFIX)),/usr,$(PREFIX))/lib/dracut
DRACUT_MODULE = $(DRACUTDIR)/modules.d/90kgost

define boot_files
	$(call put,644,scripts/system/initramfs-build.in,$(LIBEXECDIR)/initramfs-build)
	$(call put,644,scripts/system/initramfs-boot.in,$(LIBEXECDIR)/initramfs-boot)
	$(call put,755,scripts/system/initramfs-hook.in,$(INITRAMFSDIR)/hooks/kgost)
	$(call put,755,scripts/system/initramfs-top,$(INITRAMFSDIR)/scripts/init-top/kgost)
	$(call put,755,scripts/system/initramfs-bottom,$(INITRAMFSDIR)/scripts/init-bottom/kgost)
	$(call put,755,scripts/system/dracut-module.in,$(DRACUT_MODULE)/module-setup.sh)
	$(call put,755,scripts/system/dracut-load,$(DRACUT_MODULE)/kgost-load.sh)
	$(call put,755,scripts/system/dracut-cleanup,$(DRACUT_MODULE)/kgost-cleanup.sh)
	$(call put,755,scripts/system/dracut-enforce,$(DRACUT_MODULE)/kgost-enforce)
	$(call put,644,scripts/system/dracut-switch-root.conf,$(DRACUT_MODULE)/switch-root.conf)
endef

$(O)/gen/module_names.h: kmod/modules.mk
