# SPDX-License-Identifier: GPL-2.0 OR MIT
#
#   make modules KDIR=DIR          the .ko files, in $(MODULES_OUT)
#   make lint-modules KDIR=DIR     clang-tidy on what only kbuild compiles, and
#                                  lint-checkpatch
#   make lint-checkpatch           the kernel's checkpatch.pl on kmod/ and asn1/
#   make module-source DEST=DIR    a copy that kbuild alone can build, for DKMS
#                                  or a kernel tree
#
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

# Variables given to this make, such as O=, mean something else to kbuild.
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
		$(KBUILD_ARGS) $(KBUILD_GOAL)
	$(Q)$(if $(filter modules,$(KBUILD_GOAL)), \
		cp $(KBUILD_TREE)/*.ko $(MODULES_OUT))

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

.PHONY: modules lint-modules lint-checkpatch module-source
