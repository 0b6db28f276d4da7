# SPDX-License-Identifier: GPL-2.0 OR MIT
# The hooks that let apt and dpkg work under an IMA policy, for the list in
# install.mk. apt runs its hooks in order, and debconf's is number 70.

define upgrade_files
	$(call put,755,scripts/system/package-hook.in,$(LIBEXECDIR)/package-hook)
	$(call put_all,755,scripts/system/finish-upgrade,$(LIBEXECDIR))
	$(call put,644,scripts/system/apt.conf.in,$(ETCDIR)/apt/apt.conf.d/60kgost)
	$(call put,644,scripts/system/dpkg.cfg.in,$(ETCDIR)/dpkg/dpkg.cfg.d/kgost)
endef
