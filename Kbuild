# SPDX-License-Identifier: GPL-2.0 OR MIT
#
# Builds from a copy that has the generated tables in gen/: see scripts/mk/modules.mk.
# In a kernel tree, kmod/Kconfig says what is built; outside, everything is.

ifneq ($(KBUILD_EXTMOD),)
CONFIG_KGOST := m
CONFIG_KGOST_HASH := m
CONFIG_KGOST_CIPHER := m
CONFIG_KGOST_SIG := m
CONFIG_KGOST_KEYS := $(if $(CONFIG_ASYMMETRIC_KEY_TYPE),m)
endif

kgost_top := $(dir $(lastword $(MAKEFILE_LIST)))
kgost_objects = $(sort $(patsubst $(kgost_top)%,%.o, \
	$(basename $(wildcard $(addprefix $(kgost_top),$(1))))))

ccflags-y := -I$(kgost_top) $(if $(CONFIG_X86_64),-DKG_X86)
asflags-y := $(ccflags-y)
# A sanitizer's red zones are not the code's own stack.
ccflags-y += $(if $(CONFIG_KASAN),,-Wframe-larger-than=1024)

# Built in, they start in this order.
obj-$(CONFIG_KGOST) += kgost_core.o
obj-$(CONFIG_KGOST_HASH) += kgost_hash.o
obj-$(CONFIG_KGOST_CIPHER) += kgost_block.o kgost_cipher.o kgost_mac.o
obj-$(CONFIG_KGOST_SIG) += kgost_sig.o
obj-$(CONFIG_KGOST_KEYS) += kgost_keys.o

# The kernel has no use for key agreement, derivation or wrapping.
kgost_core-y := kmod/main.o kmod/selftest/selftest.o \
	$(filter-out %/vko.o %/kdf.o %/keywrap.o \
		$(if $(CONFIG_X86_64),,%_avx2.o %_avx512.o %_x86.o %_mulx.o), \
		$(call kgost_objects,kmod/core/*.c kmod/core/*/*.[cS]))
kgost_hash-y := kmod/hash.o
kgost_block-y := kmod/block.o
kgost_cipher-y := kmod/cipher.o kmod/streams.o
kgost_mac-y := kmod/mac.o
kgost_sig-y := kmod/sig.o asn1/ber.o
kgost_keys-y := kmod/keys.o
