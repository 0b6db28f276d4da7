kgost(1)

; SPDX-License-Identifier: GPL-2.0 OR MIT

# NAME

kgost - GOST digests, keys, certificates and signatures

# SYNOPSIS

*kgost* _COMMAND_ [_OPTION_...] [_FILE_...]

# DESCRIPTION

kgost signs kernel modules and files so that the kernel will accept them, and
handles certificates, CMS, S/MIME and XML signatures that use the GOST
algorithms. It needs no kernel module, and makes no network request. It is not a
certified cryptographic product.

Keys, certificates and messages may be DER, BER, PEM or bare base64. A _FILE_ of
*-* is standard input or output. A file named by *-o* gets its name only once
it is complete. Passwords and secret keys come from a file, a variable or the terminal, and
never from the command line.

# COMMANDS

Each command has a page of its own, and takes *--help*.

*kgost-show*(1), *kgost-verify*(1)
	Print a file of any kind, or verify it.

*kgost-sum*(1), *kgost-mac*(1), *kgost-cipher*(1)
	Compute digests and MACs, and run raw ciphers.

*kgost-key*(1), *kgost-cert*(1), *kgost-crl*(1)
	Make, convert and check keys, certificates, requests and revocation lists.

*kgost-module*(1), *kgost-ima*(1)
	Sign modules and files for the kernel, and verify them.

*kgost-keyring*(1), *kgost-doctor*(1)
	Manage the kernel's keyrings, and say what the running kernel can do.

*kgost-cms*(1), *kgost-smime*(1), *kgost-xml*(1)
	Sign and verify documents, mail and XML. Encrypt documents and mail.

Every *verify* command takes *--json*. It then prints one object on each line, whose
member _valid_ is the verdict, and whose member _failure_ identifies the cause if
that is false.

# OPTIONAL PARTS

XML needs the library libkgost-xml, and mail needs libkgost-smime. kgost loads each
when it is first needed. If one is missing, the exit status is 2, and the message
names its package and its build option.

# EXIT STATUS

*0*
	The work was done, or everything is valid.

*1*
	Something was checked, and is not valid.

*2*
	The work could not be done, because of wrong usage, unreadable or malformed
	input, an unsupported algorithm, a missing part or missing kernel support.

With several files, the status is the highest of theirs.

# ENVIRONMENT

*KGOST_BACKEND*
	The default for *--backend*. With *kernel*, hashes and ciphers go through
	AF_ALG, and verification through the kernel's keys. They fail if the kernel
	lacks the algorithm. Making keys, a key file's encryption, signing with a key
	file, key agreement, key derivation and key wraps stay in the process, and *-v*
	names those that did. With *builtin* or *auto*, everything stays there.

*KGOST_SIMD*
	Forces a code path: *portable*, *avx2* or *avx512*.

*KGOST_IMA_HOOKS*
	With the value *off*, the hooks for apt and dpkg do nothing.

*SOURCE_DATE_EPOCH*
	The latest modification time that the *module* commands and *ima sign --sigfile*
	give to what they write.

# FILES

_/etc/kgost/trust_
	The trust anchors, when *--trust* is not given.

_/etc/kgost/ima-policy_, _/etc/kgost/ima/_
	The IMA policy and certificates that the initramfs loads. Without *--trust*, the
	certificates are also anchors for IMA signatures.

_/var/lib/kgost/manifests/_
	The manifests, when *--manifest* is not given.

_/etc/kgost/module.key_, _/etc/kgost/module.crt_
	The key and certificate with which DKMS signs modules.

# SEE ALSO

*libkgost*(3), and the guides in _/usr/share/doc/kgost_
