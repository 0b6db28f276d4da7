/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * All of libkgost. Start with base.h, for errors and buffers; libkgost(3) has
 * the conventions. The optional parts have headers of their own, <kgost/xml.h> and
 * <kgost/smime.h>.
 *
 * Threads: an object that is passed by a const pointer may be in use by many at
 * once, and any other belongs to one at a time. The only state of the whole
 * process is what kgost_set_backend() and kgost_set_simd() choose.
 */
#ifndef KGOST_H
#define KGOST_H

#include <kgost/base.h> /* errors, buffers, settings */
#include <kgost/failure.h> /* identifiers of errors */
#include <kgost/part.h> /* loading the optional parts */
#include <kgost/program.h> /* which files a policy appraises */
#include <kgost/io.h> /* streams and files */
#include <kgost/tree.h> /* choosing among the files of a tree */
#include <kgost/text.h> /* encodings, escaping, hex, times */
#include <kgost/object.h> /* DER, PEM and base64; the kind of a file */

#include <kgost/hash.h> /* hashes and MACs */
#include <kgost/sum.h> /* checksum lists */
#include <kgost/cipher.h> /* raw ciphers */
#include <kgost/kdf.h> /* key derivation and wrapping */
#include <kgost/key.h> /* keys, signatures, key agreement */
#include <kgost/keyfile.h> /* writing keys under a password */

#include <kgost/x509.h> /* certificates, CRLs and trust */
#include <kgost/inspect.h> /* their fields, for printing */
#include <kgost/ca.h> /* issuing them */
#include <kgost/cms.h> /* signed and encrypted messages */

#include <kgost/module.h> /* signatures on kernel modules */
#include <kgost/ima.h> /* signatures on files, and IMA policies */
#include <kgost/manifest.h> /* signatures for files that are installed later */
#include <kgost/watch.h> /* attaching those while packages are unpacked */
#include <kgost/keyring.h> /* the kernel's keyrings */
#include <kgost/doctor.h> /* what the running kernel can do */

#include <kgost/verify.h> /* the verdict on a file of any kind */
#include <kgost/report.h> /* the details of that verdict */

#endif
