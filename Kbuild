# SPDX-License-Identifier: GPL-2.0 OR MIT
#
# Builds the modules from a copy of the source that has the generated tables in
# gen/: see scripts/mk/modules.mk. In a kernel tree, kmod/Kconfig says what is
# built. Outside one, everything is built unless the command line clears an
# option, as in CONFIG_KGOST_CIPHER=.

kgost_top := $(dir $(lastword $(MAKEFILE_LIST)))
include $(kgost_top)kmod/modules.mk

ifneq ($(KBUILD_EXTMOD),)
CONFIG_KGOST := m
CONFIG_KGOST_HASH := m
CONFIG_KGOST_CIPHER := m
CONFIG_KGOST_SIG := m
CONFIG_KGOST_KEYS := $(if $(CONFIG_ASYMMETRIC_KEY_TYPE),m)

# The self-tests read these options, which the kernel's own headers lack.
CFLAGS_kmod/selftest/selftest.o := $(foreach family,HASH CIPHER SIG, \
	$(if $(CONFIG_KGOST_$(family)),-DCONFIG_KGOST_$(family)_MODULE))
endif

ccflags-y := -I$(kgost_top) $(if $(CONFIG_X86_64),-DKG_X86)
asflags-y := $(ccflags-y)
# KASAN enlarges every stack frame, so the limit applies only without it.
ccflags-y += $(if $(CONFIG_KASAN),,-Wframe-larger-than=1024)

# Debian's kernels have UBSAN, whose checks move the vector code's arrays from
# registers to the stack. So that code has them only in a kernel for debugging.
ifndef CONFIG_KASAN
$(foreach file,$(wildcard $(kgost_top)kmod/core/*/*_avx*.c), \
	$(eval UBSAN_SANITIZE_$(file:$(kgost_top)%.c=%.o) := n))
endif

# When they are built into the kernel, the modules start in this order.
obj-$(CONFIG_KGOST) += kgost_core.o
obj-$(CONFIG_KGOST_HASH) += $(KGOST_HASH_MODULES:=.o)
obj-$(CONFIG_KGOST_CIPHER) += $(KGOST_CIPHER_MODULES:=.o)
obj-$(CONFIG_KGOST_SIG) += $(KGOST_SIG_MODULES:=.o)
obj-$(CONFIG_KGOST_KEYS) += $(KGOST_KEYS_MODULES:=.o)

# The names of the files that are only for x86-64 say so. Makefile has the same list.
kgost_x86_only := %_avx2.c %_avx512.c %_x86.c %.S
# The kernel has no use for key agreement, derivation or wrapping.
kgost_userspace_only := %/vko.c %/kdf.c %/keywrap.c

# The objects of one folder.
kgost_objects = $(sort $(patsubst $(kgost_top)%,%.o,$(basename \
	$(filter-out $(kgost_userspace_only) $(if $(CONFIG_X86_64),,$(kgost_x86_only)), \
		$(wildcard $(kgost_top)$(1)/*.[cS])))))

# The core holds a family of algorithms only if its drivers are chosen.
kgost_core-y := kmod/main.o kmod/selftest/selftest.o $(call kgost_objects,kmod/core)
kgost_core-y += $(if $(CONFIG_KGOST_HASH),$(call kgost_objects,kmod/core/hash))
kgost_core-y += $(if $(CONFIG_KGOST_CIPHER),$(call kgost_objects,kmod/core/block))
kgost_core-y += $(if $(CONFIG_KGOST_SIG),$(call kgost_objects,kmod/core/sig))

kgost_hash-y := kmod/hash.o
kgost_block-y := kmod/block.o
kgost_cipher-y := kmod/cipher.o kmod/streams.o
kgost_mac-y := kmod/mac.o
kgost_sig-y := kmod/sig.o asn1/ber.o
kgost_keys-y := kmod/keys.o
