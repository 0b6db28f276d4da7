# SPDX-License-Identifier: GPL-2.0 OR MIT
#
#   make modules KDIR=DIR          the .ko files, in $(MODULES_OUT)
#   make modules_install KDIR=DIR  installs them below DESTDIR or INSTALL_MOD_PATH
#   make modules-deb KDIR=DIR      the package kgost-modules-RELEASE, in DEB_DIR
#   make lint-modules KDIR=DIR     clang-tidy on what only kbuild compiles, and
#                                  lint-checkpatch
#   make lint-checkpatch           the kernel's checkpatch.pl on kmod/ and asn1/
#   make module-source DEST=DIR    a copy that kbuild alone can build, for DKMS
#                                  or a kernel tree
#
# MODULE_KEY and MODULE_CERT sign what is installed or packaged.
# KBUILD_ARGS go to kbuild: C=1 runs sparse, and kmod/core/NAME.o as
# KBUILD_GOAL compiles one file.

# This gives KGOST_MODULES, the names of the modules.
include kmod/modules.mk

KDIR ?= /lib/modules/$(shell uname -r)/build
MODULES_OUT ?= $(O)/modules
KBUILD_GOAL ?= modules

MODULE_SOURCE := Kbuild $(sort $(shell find asn1 kmod -type f 2>/dev/null))

# kbuild writes beside its sources, so each kernel gets a tree of links to them.
KBUILD_TREE = $(abspath $(O))/kbuild/$(firstword \
	$(shell echo '$(abspath $(KDIR))' | cksum))

# Variables given to this make, such as O=, mean something else to kbuild. The
# tree's path is kept out of the modules, so that they are the same in any folder.
modules: MAKEOVERRIDES :=
modules: $(GENERATED)
	$(Q)test -e $(KDIR)/Makefile || { echo "$(KDIR): no kernel headers;" \
		"install them, or give KDIR=DIR" >&2; exit 2; }
	$(Q)mkdir -p $(KBUILD_TREE) $(MODULES_OUT)
	$(Q)find $(KBUILD_TREE) -type l -delete
	$(Q)for file in $(MODULE_SOURCE); do \
		mkdir -p $(KBUILD_TREE)/$$(dirname $$file) && \
		ln -s $(CURDIR)/$$file $(KBUILD_TREE)/$$file || exit; done
	$(Q)ln -s $(abspath $(O))/gen $(KBUILD_TREE)/gen
	$(Q)env -u O $(MAKE) --no-print-directory -C $(KDIR) M=$(KBUILD_TREE) \
		$(if $(shell grep -s '^CONFIG_UML=y' $(KDIR)/.config),ARCH=um) \
		CONFIG_DEBUG_INFO_BTF_MODULES= $(if $(WERROR),KCFLAGS=-Werror) \
		KCPPFLAGS='$(KCPPFLAGS) $(foreach kind,file debug, \
			-f$(kind)-prefix-map=$(KBUILD_TREE)=kgost)' \
		$(KBUILD_ARGS) $(KBUILD_GOAL)
	$(Q)$(if $(filter modules,$(KBUILD_GOAL)), \
		cp $(KBUILD_TREE)/*.ko $(MODULES_OUT))

KERNEL_RELEASE = $(shell sed -n 's/.*UTS_RELEASE "\(.*\)"/\1/p' \
	$(KDIR)/include/generated/utsrelease.h)
BUILT_MODULES = $(patsubst %,$(KBUILD_TREE)/%.ko,$(filter-out $(if $(shell grep \
	'^CONFIG_ASYMMETRIC_KEY_TYPE=' $(KDIR)/.config),,$(KGOST_KEYS_MODULES)), \
	$(KGOST_MODULES)))
STRIP ?= $(if $(LLVM),llvm-strip,$(CROSS_COMPILE)strip)

# This is not empty if MODULE_CERT, in DER or PEM, has the OID of a GOST key.
GOST_CERT := $(if $(wildcard $(MODULE_CERT)),$(shell { cat '$(MODULE_CERT)'; \
	sed '/^-----BEGIN CERT/,/^-----END/!d; /^-/d' '$(MODULE_CERT)' | base64 -di; } | \
	od -An -v -tx1 | tr -d '\n' | grep -oE '2a 85 03 (07 01 01 01|02 02 1[34])'))
# The kgost that signs. A cross build cannot run its own, and takes an installed one.
KGOST ?= $(if $(CROSS_COMPILE)$(CROSS_CC),kgost,$(O)/kgost)
MODULE_SIGNER = $(if $(GOST_CERT),$(KGOST))

# $(call install_modules,ROOT)
install_modules = STRIP='$(STRIP)' KGOST='$(MODULE_SIGNER)' \
	MODULE_KEY='$(MODULE_KEY)' MODULE_CERT='$(MODULE_CERT)' \
	scripts/install-modules $(KDIR) '$(1)' $(KERNEL_RELEASE) $(BUILT_MODULES)

modules_install modules-deb: modules $(filter $(O)/kgost,$(MODULE_SIGNER))

MODULES_ROOT = $(DESTDIR)$(INSTALL_MOD_PATH)
MODULES_TREE = $(MODULES_ROOT)/lib/modules/$(KERNEL_RELEASE)

# depmod would choose between two copies module by module, and could mix releases.
modules_install:
	$(Q)other=$$(find '$(MODULES_TREE)/' -name 'kgost_core.ko*' \
		! -path '*/updates/kgost/*' 2>/dev/null); [ -z "$$other" ] || { \
		echo "$$other: this kernel has another copy of the modules;" \
		"remove that first" >&2; exit 2; }
	$(Q)$(call install_modules,$(MODULES_ROOT))
	$(Q)[ ! -e '$(MODULES_TREE)/modules.order' ] || PATH=$$PATH:/usr/sbin:/sbin \
		depmod -b '$(MODULES_ROOT)/' $(KERNEL_RELEASE)

DEB_DIR ?= $(O)
DEB_VERSION ?= $(VERSION)
DEB_HOST_ARCH ?= $(shell $(if $(CROSS_COMPILE), \
	CC=$(CROSS_COMPILE)gcc dpkg-architecture -qDEB_HOST_ARCH 2>/dev/null, \
	dpkg --print-architecture))

modules-deb:
	$(Q)rm -rf $(KBUILD_TREE).deb
	$(Q)$(call install_modules,$(KBUILD_TREE).deb)
	$(Q)scripts/modules-deb $(KBUILD_TREE).deb $(KERNEL_RELEASE) \
		'$(DEB_VERSION)' '$(DEB_HOST_ARCH)' '$(DEB_DIR)'

# The files that need the kernel's headers are given the preprocessor flags that
# kbuild gave kmod/main.c.
lint-modules: modules lint-checkpatch
	$(Q)cd $(KDIR) && printf '%s\n' \
		$(abspath $(wildcard kmod/*.c kmod/selftest/*.c tests/bench/kernel/*.c)) | \
		xargs -P $$(nproc) -I FILE clang-tidy --quiet FILE \
		--header-filter='^$(KBUILD_TREE)/' -- -std=gnu11 -w -nostdinc \
		-fno-caret-diagnostics $$(head -n 1 $(KBUILD_TREE)/kmod/.main.o.cmd | tr -d "'" | \
		grep -oE ' (-I ?|-include |-D)[^ ]+')

lint-checkpatch:
	$(Q)$(PYTHON) -B scripts/checkpatch \
		$(filter %.c %.h %.S %/Kconfig,$(MODULE_SOURCE))

module-source: $(GENERATED)
	$(if $(DEST),,$(error module-source needs DEST=DIR))
	$(Q)for file in $(MODULE_SOURCE); do \
		install -D -m 644 $$file $(DEST)/$$file || exit; done
	$(Q)install -D -m 644 -t $(DEST)/gen $(GENERATED)

.PHONY: modules modules_install modules-deb lint-modules lint-checkpatch \
	module-source
