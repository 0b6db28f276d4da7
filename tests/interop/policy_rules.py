# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Rules of IMA policies, on which a guest compares kgost with the kernel."""

UUID = "8bcbe394-4f13-4144-be8e-5aa9ea2ce2f6"

# Every kernel takes these.
GOOD = [
    "# a comment", " \t# an indented comment", "measure", "dont_measure",
    "appraise", "dont_appraise", "audit", "hash", "dont_hash",
    "\tfunc=BPRM_CHECK   appraise\t",
    "appraise func=BPRM_CHECK appraise_type=imasig "
    "appraise_algos=streebog256,streebog512",
    "appraise func=FILE_MMAP mask=^MAY_EXEC fowner<1000 fgroup>0",
    "measure func=PATH_CHECK uid=+0 egid=4294967294 pcr=63 pcr=11",
    "measure template=ima-sig", "measure template=d-ng|n-ng|sig",
    "measure template=evm-sig permit_directio",
    "dont_appraise fsmagic=0x9FA0", "dont_appraise fsmagic=ef53",
    "dont_appraise fsname=tmpfs fsname=rootfs",
    f"appraise fsuuid={UUID}", f"appraise fsuuid={UUID.upper()}-ignored",
    "appraise digest_type=verity appraise_type=sigv3",
    "measure digest_type=verity template=ima-ngv2",
    "measure func=CRITICAL_DATA label=selinux|device-mapper",
    "measure func=KEXEC_CMDLINE euid=0",
    "appraise func=SETXATTR_CHECK appraise_algos=sha256",
]

# No kernel takes these. Each has a part of what kgost says about it.
BAD = {
    "apraise func=BPRM_CHECK": "'apraise': there is no such keyword",
    "func=BPRM_CHECK": "no action",
    "appraise measure": "already has an action",
    "appraise func=BPRM_CHEK": "no such hook",
    "appraise func=POST_SETATTR": "no such hook",
    "appraise func=": "no value",
    "appraise func": "no value",
    "appraise func<BPRM_CHECK": "only a user or a group",
    "appraise func=BPRM_CHECK func=FILE_CHECK": "already has",
    "appraise func=BPRM_CHECK\r": "carriage return",
    "appraise mask=MAY_OPEN": "give MAY_EXEC",
    "appraise mask=MAY_READ mask=MAY_EXEC": "already has",
    "appraise fsmagic=tmpfs": "not a hexadecimal number",
    "appraise fsmagic=0x": "not a hexadecimal number",
    "appraise fsmagic=0x10000000000000000": "too large",
    f"appraise fsuuid={UUID[:-1]}": "not a UUID",
    "appraise fowner=root": "not a decimal number",
    "appraise fowner=-1": "not a decimal number",
    "appraise fowner=0x10": "not a decimal number",
    "appraise fowner=4294967295": "too large",
    "appraise fowner>0 fowner<10": "already has",
    "appraise uid=0 euid=0": "already has",
    "appraise appraise_type=gost": "give imasig",
    "appraise digest_type=verity": "needs appraise_type=sigv3",
    "appraise digest_type=verity appraise_type=imasig": "needs sigv3",
    "measure digest_type=ima": "only type",
    "appraise appraise_algos=streebog": "no hash named 'streebog'",
    "appraise appraise_algos=sha256,": "no hash named ''",
    "measure appraise_type=imasig": "does not go with the action measure",
    "dont_appraise appraise_algos=sha256": "does not go with the action",
    "appraise pcr=11": "does not go with the action appraise",
    "measure pcr=64": "too large",
    "measure template=gost": "no such template",
    "template=ima-sig measure": "must follow",
    "measure template=ima template=ima": "already has",
    "measure func=CRITICAL_DATA label=a||b": "empty item",
    "measure func=BPRM_CHECK label=a": "label does not go with BPRM_CHECK",
    "measure keyrings=.ima": "keyrings does not go with",
    "appraise func=KEXEC_CMDLINE": "does not go with the action",
    "appraise func=SETXATTR_CHECK": "needs appraise_algos",
    "appraise obj_type=bin_t": "no security module knows this label",
}

# The kernel's version or configuration decides these.
VARYING = [
    "appraise func=MMAP_CHECK_REQPROT",
    "appraise appraise_type=sigv3", "appraise # a comment",
    "appraise appraise_type=imasig digest_type=verity",
    "dont_audit", "measure fs_subtype=sshfs",
    "appraise func=MODULE_CHECK appraise_type=imasig|modsig",
    "appraise appraise_flag=check_blacklist",
    "appraise appraise_flag=anything",
    "appraise appraise_algos=tgr128",
    "measure func=KEY_CHECK keyrings=.ima|_ima",
    "measure subj_role=unconfined", "measure subj_role=stranger",
    "measure subj_user=unconfined", "measure obj_user=_",
]

HOOKS = ["FILE_CHECK", "MMAP_CHECK", "BPRM_CHECK", "CREDS_CHECK",
         "MODULE_CHECK", "FIRMWARE_CHECK", "POLICY_CHECK",
         "KEXEC_KERNEL_CHECK", "KEXEC_INITRAMFS_CHECK", "KEXEC_CMDLINE",
         "KEY_CHECK", "CRITICAL_DATA", "SETXATTR_CHECK appraise_algos=sha256"]
CONDITIONS = ["", "mask=MAY_READ", "fsmagic=1", "uid=0", "gid=0", "euid=0",
              "fgroup=0", "pcr=11", "permit_directio", "digest_type=verity",
              "appraise_type=imasig", "keyrings=a", "label=a",
              "subj_role=unconfined"]
PAIRS = [f"{action} func={hook} {condition}" for hook in HOOKS
         for action in ("measure", "appraise") for condition in CONDITIONS]
