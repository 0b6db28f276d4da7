# SPDX-License-Identifier: GPL-2.0 OR MIT
#
# The names of the modules, for both Kbuild and make. Each group belongs to the
# option of the same name in kmod/Kconfig.

KGOST_HASH_MODULES := kgost_hash
KGOST_CIPHER_MODULES := kgost_cipher kgost_mac kgost_block
KGOST_SIG_MODULES := kgost_sig
# This one is built only for a kernel that has CONFIG_ASYMMETRIC_KEY_TYPE.
KGOST_KEYS_MODULES := kgost_keys

# Each module comes after those that it needs.
KGOST_MODULES := kgost_core $(KGOST_HASH_MODULES) $(KGOST_CIPHER_MODULES) \
	$(KGOST_SIG_MODULES) $(KGOST_KEYS_MODULES)
