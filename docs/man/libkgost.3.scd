libkgost(3)

; SPDX-License-Identifier: GPL-2.0 OR MIT

# NAME

libkgost - GOST cryptography for C programs

# SYNOPSIS

```
#include <kgost/kgost.h>
#include <kgost/xml.h>      /* only to sign XML */
#include <kgost/smime.h>    /* only to sign or encrypt mail */
```

Compile and link with *pkg-config --cflags --libs libkgost*. For the other two
headers, add *libkgost-xml* or *libkgost-smime* to that command.

# DESCRIPTION

libkgost verifies signed files of every kind that *kgost*(1) does, and gives the
same verdicts. It also signs, encrypts and hashes. It needs no initialisation and no
kernel module. It never prints, never exits, and makes no network request. It is not
a certified cryptographic product.

This page covers verifying, signing and hashing, and ends with whole programs.
*OTHER HEADERS* says where the rest is documented.

# CONVENTIONS

- A function that can fail returns 0 or a code, and fills in the *struct kgost_error*
  that is its last argument. That argument may be NULL.
- A function that makes an object returns it through its first argument, and sets
  that to NULL if it fails. Functions that free an object accept NULL, and wipe its
  secrets.
- A getter's result belongs to its object, and lasts as long as the object does.
- A function whose name ends in "at" counts from 0, and returns NULL after the last
  item.
- Initialise a public struct with zeros, and set only the members that you need.
- Keys, certificates and messages are read as DER, BER, PEM or bare base64. A path of
  "-" means standard input or output.
- Text is UTF-8, and times are seconds since 1970.

Names and messages may quote the input. Escape them before they reach a terminal:

```
int kgost_escape(const void *text, size_t len,
    struct kgost_buf *out, struct kgost_error *err);
void kgost_buf_free(struct kgost_buf *buf);
```

A *struct kgost_buf* holds _len_ bytes at _data_, followed by a NUL. Functions
append to it.

# ERRORS

A *struct kgost_error* has the _code_ that the function returned, and a _message_,
which is a sentence for the user. It needs no freeing, and is meaningful only after
a failure.

*KGOST_INVALID* means that a check was made and failed. Any other code means that the
work could not be done: *KGOST_MALFORMED*, *KGOST_UNSUPPORTED*, *KGOST_ARGUMENT*,
*KGOST_IO*, *KGOST_MEMORY*, *KGOST_LIMIT*, *KGOST_PASSWORD* or *KGOST_KERNEL*.

The wording of a message may change. A program should test an error's identifiers:

```
enum kgost_failure kgost_error_failure(
    const struct kgost_error *err);
const char *kgost_failure_name(enum kgost_failure failure);
enum kgost_remedy kgost_error_remedy(const struct kgost_error *err,
    unsigned int *detail);
```

The name of a failure is the one in the command's JSON, such as "content_changed".
These failures come with *KGOST_INVALID*:

*KGOST_FAILURE_BAD_SIGNATURE*
	The signature value or the MAC is wrong. This also covers changed content if
	the signature carries no digest of it, as in a module or an IMA signature.

*KGOST_FAILURE_CONTENT_CHANGED*
	The content differs from what was signed.

*KGOST_FAILURE_UNSIGNED*
	There is no signature. The code is *KGOST_MALFORMED* instead if no format was
	set, and the file is of no kind that can hold one.

*KGOST_FAILURE_UNTRUSTED*
	The signer is not known, or no valid chain leads to a trust anchor.

*KGOST_FAILURE_EXPIRED*, *KGOST_FAILURE_NOT_YET_VALID*
	A certificate or a CRL is outside its dates.

*KGOST_FAILURE_REVOKED*, *KGOST_FAILURE_REVOCATION_UNKNOWN*
	A certificate is revoked; or CRLs were given, but no current one covers it.

*KGOST_FAILURE_WRONG_USAGE*
	The certificate's keyUsage or extKeyUsage forbids this use.

*KGOST_FAILURE_WRONG_SENDER*
	The mail's sender is none of its signers.

*KGOST_FAILURE_NOT_COVERED*
	No signature covers an element or a file that was demanded.

*KGOST_FAILURE_KERNEL_REFUSES*
	The signature has a form that the kernel does not accept.

These mean that the check could not be made:

*KGOST_FAILURE_WRONG_KIND*
	The file is of another kind than was expected, or than its name says.

*KGOST_FAILURE_MISSING_CONTENT*, *KGOST_FAILURE_MISSING_KEY*
	The content of a detached signature, or a key, is needed and was not given.

*KGOST_FAILURE_MISSING_PART*
	The optional part for XML or mail is not installed.

Any other error has the failure that is named after its code, such as
*KGOST_FAILURE_IO*. Later releases may add failures.

A remedy, such as *KGOST_REMEDY_GIVE_ISSUER*, says what the user could do about the
error, so that your program can give that advice in its own terms. _kgost/failure.h_
lists them. An error without one gives *KGOST_REMEDY_NONE*.

To report an error of your own, or to put a prefix such as a file's name before a
message, use these. Both return _code_.

```
int kgost_fail(struct kgost_error *err, enum kgost_code code,
    const char *format, ...);
int kgost_fail_in(struct kgost_error *err, int code,
    const char *format, ...);
```

# STREAMS

Data of any size is read from a *struct kgost_source*, and written to a
*struct kgost_sink*.

```
int kgost_input_open(struct kgost_source **input, const char *path,
    struct kgost_error *err);
void kgost_input_close(struct kgost_source *input);
int kgost_output_open(struct kgost_sink **output, const char *path,
    unsigned int flags, struct kgost_error *err);
int kgost_output_close(struct kgost_sink *output, int code,
    struct kgost_error *err);

struct kgost_source *kgost_memory_source_init(
    struct kgost_memory_source *m, const void *data, size_t len);
struct kgost_sink *kgost_memory_sink_init(
    struct kgost_memory_sink *m, struct kgost_buf *buf);
```

Pass the result of your work to *kgost_output_close*() as _code_. If it is 0, the file
appears under its name; otherwise it is discarded. The function returns _code_, or its
own failure. Both closing functions accept NULL. The _flags_ are 0, or
*KGOST_OUTPUT_PRIVATE* for a file that only its owner may read.

The last two functions make streams over memory. They keep their state in _m_, which
you declare, and need no closing.

# VERIFYING

A verifier holds the trust and the settings. It checks a file, and returns a report.

```
int kgost_verifier_new(struct kgost_verifier **verifier,
    struct kgost_error *err);
void kgost_verifier_free(struct kgost_verifier *verifier);

int kgost_verify_file(const struct kgost_verifier *verifier,
    const char *path, struct kgost_report **report,
    struct kgost_error *err);
int kgost_verify_source(const struct kgost_verifier *verifier,
    struct kgost_source *source, struct kgost_report **report,
    struct kgost_error *err);
int kgost_verify_files(const struct kgost_verifier *verifier,
    char *const *paths, size_t count, unsigned int threads,
    void (*done)(size_t index, const struct kgost_report *report,
        void *context),
    void *context, struct kgost_error *err);
```

The result is 0 only if something was verified, and everything is good. If you need
no details, pass NULL for _report_. Otherwise free the report whatever the result. It
is NULL only if memory ran out.

A stream has no name, so *kgost_verify_source*() looks for nothing beside it.

*kgost_verify_files*() uses up to _threads_ threads, or one for each CPU if that is 0.
It calls _done_ for each file, in order and one call at a time, from any of the
threads. That report lasts until _done_ returns. The result is that of the worst file.

## Trust

A new verifier trusts nobody.

```
int kgost_verifier_load_anchors(struct kgost_verifier *verifier,
    const char *path, struct kgost_error *err);
int kgost_verifier_load_certs(struct kgost_verifier *verifier,
    const char *path, struct kgost_error *err);
int kgost_verifier_load_crls(struct kgost_verifier *verifier,
    const char *path, struct kgost_error *err);
int kgost_verifier_add_public_key(struct kgost_verifier *verifier,
    const struct kgost_key *key, struct kgost_error *err);
void kgost_verifier_set_time(struct kgost_verifier *verifier,
    int64_t seconds);
void kgost_verifier_set_no_chain(struct kgost_verifier *verifier,
    bool no_chain);
```

Each _path_ is a file or a directory, and each call adds to the earlier ones. Anchors
are trusted, and a NULL _path_ loads those in _/etc/kgost/trust_. Other certificates
only help to find signers and issuers. Once CRLs are loaded, a current one must cover
the signer. A public key is trusted for XML signatures that have no certificate.

```
int kgost_verifier_load_ima_certs(struct kgost_verifier *verifier,
    const char *path, bool trusted, struct kgost_error *err);
int kgost_verifier_copy_ima_trust(const struct kgost_verifier *verifier,
    struct kgost_trust **trust, struct kgost_error *err);
```

The first loads certificates that count only for IMA signatures, as anchors if
_trusted_ is set. A NULL _path_ is _/etc/kgost/ima_. Unless the format is
*KGOST_FORMAT_IMA*, they count only for ELF files and executable scripts. The second
copies the store by which IMA signatures are judged, and the caller frees it.

Certificates are judged at the present time, unless you set another. *KGOST_TIME_ANY*
ignores dates. For modules and IMA signatures, dates are ignored until you set a time,
because the kernel ignores them. With _no_chain_, only signatures are checked, and not
trust, dates or revocation.

To trust a certificate that is in memory, parse it into a list, and add that to the
verifier's store:

```
int kgost_certs_parse(struct kgost_certs *certs, const void *ber,
    size_t len, struct kgost_error *err);
struct kgost_trust *kgost_verifier_trust(
    struct kgost_verifier *verifier);
int kgost_trust_add_anchors(struct kgost_trust *trust,
    const struct kgost_certs *anchors, struct kgost_error *err);
```

## Demands

```
void kgost_verifier_set_format(struct kgost_verifier *verifier,
    enum kgost_format format);
int kgost_verifier_add_content(struct kgost_verifier *verifier,
    const char *path, struct kgost_error *err);
int kgost_verifier_add_id(struct kgost_verifier *verifier,
    const char *id, struct kgost_error *err);
void kgost_verifier_set_purpose(struct kgost_verifier *verifier,
    enum kgost_purpose purpose);
void kgost_verifier_set_ima_store(struct kgost_verifier *verifier,
    enum kgost_ima_store store);
void kgost_verifier_set_rule(struct kgost_verifier *verifier,
    enum kgost_rule rule, bool applies);
```

The default format is *KGOST_FORMAT_ANY*, under which even a valid certificate gives 0.
*If you expect one kind of file, set its format*: *KGOST_FORMAT_CMS*,
*KGOST_FORMAT_XML*, *KGOST_FORMAT_MAIL*, *KGOST_FORMAT_CERTIFICATES*,
*KGOST_FORMAT_CRLS*, *KGOST_FORMAT_MODULE* or *KGOST_FORMAT_IMA*.

*kgost_verifier_add_content*() demands that the signature is over the file at _path_.
Only an XML signature can cover several files. If you add none, a detached CMS or IMA signature
named _doc.sig_ is checked against the _doc_ beside it. *kgost_verifier_add_id*()
demands XML in which the element with that id is signed.

The purpose, such as *KGOST_PURPOSE_SIGN* or *KGOST_PURPOSE_ENCRYPT*, is the use that a
certificate must allow when it is itself the file being verified.

The IMA store says where *KGOST_FORMAT_IMA* finds the signature: *KGOST_IMA_XATTR*
(security.ima, the default), *KGOST_IMA_USER_XATTR* or *KGOST_IMA_SIGFILE*.

Each of these rules applies until you turn it off. The first two apply only under
*KGOST_FORMAT_ANY*.

*KGOST_RULE_NAME*
	A file whose suffix names another kind is refused.

*KGOST_RULE_SIGNATURES_BESIDE*
	The CMS signatures beside a file, and its IMA signature, must be good.

*KGOST_RULE_CONTENT_BESIDE*
	_doc.sig_ must match the _doc_ beside it, even if it holds the content itself.

*KGOST_RULE_TRUSTED_SENDER*
	If there are anchors, the sender of an AuthenticatedData must be trusted.

## Other settings

```
void kgost_verifier_set_output(struct kgost_verifier *verifier,
    struct kgost_sink *output);
void kgost_verifier_set_keys(struct kgost_verifier *verifier,
    const struct kgost_cms_keys *keys);
void kgost_verifier_set_backend(struct kgost_verifier *verifier,
    enum kgost_backend backend);
void kgost_verifier_set_progress(struct kgost_verifier *verifier,
    void (*progress)(uint64_t done, uint64_t total, void *context),
    void *context);
```

The _output_ gets the signed content of CMS, XML and mail. *CMS content is written
before the verdict is known*, so discard it unless the result is 0. For XML, use this
output rather than the document, whose other elements are not signed.

The member _key_ of _keys_ is a recipient's private key, for encrypted mail and
AuthenticatedData. Its member _secret_ points to a *struct kgost_buf* with the key of
an XML HMAC. Both must last as long as the verifier is used.

The _backend_ is *KGOST_BACKEND_BUILTIN* or *KGOST_BACKEND_KERNEL*, and by default that
of the process. _progress_ is called with the bytes read so far and the file's size,
and with two zeros when the file is closed.

# THE REPORT

A report holds a verdict for each signed object in the file, and for each signature
beside it. It has at least one.

```
void kgost_report_free(struct kgost_report *report);
const struct kgost_error *kgost_report_error(
    const struct kgost_report *report);
const struct kgost_verdict *kgost_report_verdict_at(
    const struct kgost_report *report, size_t index);

const struct kgost_error *kgost_verdict_error(
    const struct kgost_verdict *verdict);
const char *kgost_verdict_file(const struct kgost_verdict *verdict);
const char *kgost_verdict_content(
    const struct kgost_verdict *verdict);
enum kgost_format kgost_verdict_format(
    const struct kgost_verdict *verdict);
const char *kgost_verdict_note_at(
    const struct kgost_verdict *verdict, size_t index,
    enum kgost_note *note);
const struct kgost_cert *kgost_verdict_chain_at(
    const struct kgost_verdict *verdict, size_t index);
const struct kgost_signature *kgost_verdict_signature_at(
    const struct kgost_verdict *verdict, size_t index);
```

Each error is NULL if all is good. A verdict's file may be a signature beside the one
that you named. Its content is the file that a CMS message was checked against, or
NULL. A note is a sentence that the reader of a good verdict should see, for example
that no chain was checked; _note_ may be NULL. A valid certificate or CRL has a chain
instead of signatures.

```
const struct kgost_error *kgost_signature_error(
    const struct kgost_signature *signature);
enum kgost_state kgost_signature_state(
    const struct kgost_signature *signature, enum kgost_fact fact);
const struct kgost_error *kgost_signature_fact_error(
    const struct kgost_signature *signature, enum kgost_fact fact);
const struct kgost_cert *kgost_signature_cert(
    const struct kgost_signature *signature);
unsigned int kgost_signature_depth(
    const struct kgost_signature *signature);
bool kgost_signature_time(const struct kgost_signature *signature,
    int64_t *seconds);
const char *kgost_signature_field(
    const struct kgost_signature *signature,
    enum kgost_field field);

const char *kgost_cert_subject(const struct kgost_cert *cert);
const char *kgost_cert_issuer(const struct kgost_cert *cert);
```

Each fact about a signature is *KGOST_PASSED*, *KGOST_FAILED* or *KGOST_NOT_CHECKED*.
The facts are *KGOST_FACT_SIGNATURE*, *KGOST_FACT_CONTENT*, *KGOST_FACT_TRUST*,
*KGOST_FACT_DATES*, *KGOST_FACT_REVOCATION*, and *KGOST_FACT_TIMESTAMP*, which this
release never checks.

The signer's certificate may be NULL. Believe it only if *KGOST_FACT_TRUST* has passed.
The depth is 0 for a signer, and greater for a countersigner. The time is only what
the signer states. A field, such as *KGOST_FIELD_ID* or *KGOST_FIELD_ALGORITHM*, is
NULL if the signature lacks it.

A signature's references say what it covers:

```
const struct kgost_reference *kgost_signature_reference_at(
    const struct kgost_signature *signature, size_t index);
const char *kgost_reference_field(
    const struct kgost_reference *reference,
    enum kgost_field field);
const struct kgost_node *kgost_reference_node_at(
    const struct kgost_reference *reference, size_t index);
bool kgost_node_is_covered(const struct kgost_node *node);
const char *kgost_node_field(const struct kgost_node *node,
    enum kgost_field field);
```

A reference has *KGOST_FIELD_FILE* if a file was read for it. In XML it also has
*KGOST_FIELD_URI*, and lists the nodes where the signed part of the document starts
and stops. A node is signed if the nearest listed node at or above it is covered.
*KGOST_FIELD_PATH* says where a listed node is.

# KEYS

```
int kgost_key_load(struct kgost_key **key, const char *name,
    const struct kgost_password *password,
    struct kgost_objects *certs, struct kgost_error *err);
int kgost_key_generate(struct kgost_key **key,
    enum kgost_generation generation, const char *curve,
    struct kgost_error *err);
void kgost_key_free(struct kgost_key *key);

int kgost_certs_load(struct kgost_certs *certs, const char *path,
    struct kgost_error *err);
void kgost_certs_free(struct kgost_certs *certs);
```

_name_ is a file with a PKCS#8 key, a PFX or a public key; or "keyring:NAME" for a key
in the kernel. _password_ may be NULL. Otherwise its function _get_ is called if a
password is needed, as in _sign.c_ below.

Unless _certs_ is NULL, it gets the certificates that came with the key, as in a PFX.
Each of its _count_ members _object[i].ber_ is a *struct kgost_buf* that
*kgost_certs_parse*() reads. Free them with *kgost_objects_free*().

To make a key, give *KGOST_GENERATION_DEFAULT* and a curve such as "cryptopro-a" or
"tc26-512-a".

*kgost_certs_load*() adds a file's certificates to the list, which then has _count_ of
them, starting at _cert[0]_. It fails if it finds none.

# SIGNING

## CMS

```
int kgost_cms_sign(const struct kgost_cms_signing *how,
    struct kgost_source *content, struct kgost_sink *out,
    struct kgost_error *err);
```

This writes a CAdES-BES signature in DER, or in BER if the size of the content is not
known. _how_ has these members:

_signer_, _signers_
	An array of *struct kgost_cms_signer*, and its length. Each has a _key_ and its
	_cert_.

_flags_
	0 to put the content in the message, or *KGOST_CMS_DETACHED* to leave it out.

_time_
	The signing time, or 0 for the present.

_certs_, _crls_
	More certificates and CRLs to include, or NULL.

## XML

Set up a signer, and then sign any number of documents with it.

```
int kgost_xml_signer_new(struct kgost_xml_signer **signer,
    struct kgost_error *err);
int kgost_xml_signer_set_key(struct kgost_xml_signer *signer,
    const struct kgost_key *key, const struct kgost_cert *cert,
    const struct kgost_certs *chain, struct kgost_error *err);
void kgost_xml_signer_set_form(struct kgost_xml_signer *signer,
    enum kgost_xml_form form);
int kgost_xml_signer_add_id(struct kgost_xml_signer *signer,
    const char *id, struct kgost_error *err);
int kgost_xml_signer_add_file(struct kgost_xml_signer *signer,
    const char *path, struct kgost_error *err);
int kgost_xml_sign(const struct kgost_xml_signer *signer,
    struct kgost_source *input, struct kgost_sink *output,
    struct kgost_error *err);
void kgost_xml_signer_free(struct kgost_xml_signer *signer);
```

_cert_ is the key's certificate, and _chain_ has more to include. Either may be NULL.
The signature covers the whole document, or only the elements whose ids you add. It
also covers any files that you add. The _form_ is one of these:

*KGOST_XML_ENVELOPED*
	The signature goes inside the document. This is the default.

*KGOST_XML_ENVELOPING*, *KGOST_XML_BASE64*
	The document goes inside the signature; or any bytes do, in base64.

*KGOST_XML_DETACHED*
	The signature covers only the added files, and _input_ is NULL.

*KGOST_XML_SMEV3*, *KGOST_XML_WSS*
	The input is a request to SMEV 3; or a SOAP envelope, for WS-Security.

_kgost/xml.h_ has more settings, and the rules for a program that also uses libxml2.

## Mail

Make a draft, attach any files, sign it, encrypt it, and write it, in that order. Any
step in the middle may be left out. After a failure, every later call on the draft
fails too.

```
int kgost_smime_draft_new(struct kgost_smime_draft **draft,
    struct kgost_source *content, const char *name,
    struct kgost_error *err);
int kgost_smime_set_field(struct kgost_smime_draft *draft,
    const char *name, const char *value, struct kgost_error *err);
int kgost_smime_attach(struct kgost_smime_draft *draft,
    struct kgost_source *content, const char *name,
    struct kgost_error *err);
int kgost_smime_sign(struct kgost_smime_draft *draft,
    const struct kgost_cms_signing *how, enum kgost_smime_form form,
    struct kgost_error *err);
int kgost_smime_encrypt(struct kgost_smime_draft *draft,
    const struct kgost_cms_recipients *recipients,
    const char *cipher, struct kgost_error *err);
int kgost_smime_write(struct kgost_smime_draft *draft,
    struct kgost_sink *out, struct kgost_error *err);
void kgost_smime_draft_free(struct kgost_smime_draft *draft);
```

The draft's _content_ is a whole mail, or a text that becomes its body. Anything else
becomes an attachment called _name_, which may be NULL. Header fields such as Subject
are neither signed nor encrypted.

The _form_ is *KGOST_SMIME_CLEAR*, which any mail program can show, or
*KGOST_SMIME_OPAQUE*. The member _to_ of _recipients_ points to a *struct kgost_certs*
with their certificates. A NULL _cipher_ chooses the default.

# HASHING

```
int kgost_digest(enum kgost_hash_id id, const void *data,
    size_t len, uint8_t *digest, struct kgost_error *err);
int kgost_digest_source(enum kgost_hash_id id,
    struct kgost_source *source, uint8_t *digest,
    struct kgost_error *err);
size_t kgost_hash_size(enum kgost_hash_id id);

int kgost_hash_new(struct kgost_hash **hash, enum kgost_hash_id id,
    struct kgost_error *err);
int kgost_mac_new(struct kgost_hash **mac, const char *name,
    const void *key, size_t key_len, struct kgost_error *err);
int kgost_hash_update(struct kgost_hash *hash, const void *data,
    size_t len, struct kgost_error *err);
int kgost_hash_final(struct kgost_hash *hash, uint8_t *result,
    struct kgost_error *err);
size_t kgost_hash_result_size(const struct kgost_hash *hash);
void kgost_hash_free(struct kgost_hash *hash);

bool kgost_equal(const void *a, const void *b, size_t len);
char *kgost_hex(char *hex, const void *data, size_t len);
```

The _id_ is *KGOST_STREEBOG256*, *KGOST_STREEBOG512* or *KGOST_GOST94*. The _name_ of a
MAC is that of the kernel's crypto API, such as "hmac(streebog256)" or
"cmac(kuznyechik)". No result is longer than *KGOST_MAX_DIGEST* bytes.

*kgost_equal*() compares MACs in constant time. *kgost_hex*() writes two digits for
each byte, and a NUL.

# THREADS

Any function may be called from any thread. An object that is passed by a const
pointer, such as a key, a certificate or a verifier, may be in use by many threads at
once. Any other object belongs to one thread at a time, and so does a verifier that has
an output.

*kgost_set_backend*(), *kgost_set_simd*() and *kgost_part_set_directories*() change the
whole process. Call them before other threads use the library.

# OPTIONAL PARTS

XML and mail are handled by the libraries libkgost-xml and libkgost-smime. A program
that only verifies need not link them, because the verifier loads each when it is first
needed. It looks beside the shared libkgost, and then wherever the dynamic linker looks.
To find out in advance whether *KGOST_PART_XML* or *KGOST_PART_SMIME* is installed, call:

```
int kgost_part_load(enum kgost_part part, struct kgost_error *err);
```

A program that is linked with the static libkgost cannot load a part. It must link the
static part too, with the options that *pkg-config --static --libs* gives for it.

# VERSIONS

```
const char *kgost_version(void);
```

This returns the release of the library. *KGOST_VERSION_STRING*,
*KGOST_VERSION_MAJOR*, *KGOST_VERSION_MINOR* and *KGOST_VERSION_PATCH* give that of the
headers. Programs keep working with later releases. The verifier, the identifiers of
errors and the parts need release 0.2.0, and a part must be of the same release as
libkgost.

# ENVIRONMENT

*KGOST_BACKEND* (auto, builtin or kernel) says where the work is done, and *KGOST_SIMD*
(portable, avx2 or avx512) forces a code path. Both are read when the library is
loaded, except in a set-user-ID program.

# EXAMPLES

This program verifies a file of any kind, and names its signers:

```
/* check.c: check ANCHORS FILE */
#include <kgost/kgost.h>
#include <stdio.h>
#include <string.h>

static void say(const char *what, const char *text)
{
    struct kgost_buf safe = { 0 };

    if (!kgost_escape(text, strlen(text), &safe, NULL))
        printf("%s: %s\\n", what, safe.len ? (char *)safe.data : "");
    kgost_buf_free(&safe);
}

static void print_verdict(const struct kgost_verdict *v)
{
    const struct kgost_signature *s;
    const char *note;
    size_t i;

    say("valid", kgost_verdict_file(v));
    for (i = 0; (note = kgost_verdict_note_at(v, i, NULL)); i++)
        say("note", note);
    for (i = 0; (s = kgost_verdict_signature_at(v, i)); i++) {
        const struct kgost_cert *cert = kgost_signature_cert(s);

        if (cert && !kgost_signature_depth(s))
            say("signer", kgost_cert_subject(cert));
    }
}

int main(int argc, char **argv)
{
    struct kgost_report *report = NULL;
    const struct kgost_verdict *v;
    struct kgost_verifier *verifier;
    struct kgost_error err;
    size_t i;
    int ret;

    if (argc != 3)
        return 2;
    ret = kgost_verifier_new(&verifier, &err);
    if (!ret)
        ret = kgost_verifier_load_anchors(verifier, argv[1], &err);
    if (!ret)
        ret = kgost_verify_file(verifier, argv[2], &report, &err);
    if (ret)
        say(kgost_failure_name(kgost_error_failure(&err)),
            err.message);
    else
        for (i = 0; (v = kgost_report_verdict_at(report, i)); i++)
            print_verdict(v);

    kgost_report_free(report);
    kgost_verifier_free(verifier);
    if (ret)
        return ret == KGOST_INVALID ? 1 : 2;
    return 0;
}
```

This one signs a file as CMS, XML or mail. Link it with both parts. If the key has a
password, it comes from the variable KEY_PASSWORD.

```
/* sign.c: sign cms|xml|mail KEY CERT INPUT OUTPUT */
#include <kgost/kgost.h>
#include <kgost/smime.h>
#include <kgost/xml.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int get_password(const void *variable,
        struct kgost_buf *password, struct kgost_error *err)
{
    const char *text = getenv(variable);

    if (!text)
        return kgost_fail(err, KGOST_PASSWORD, "no password is set");
    return kgost_buf_append(password, text, strlen(text), err);
}

static int sign_cms(const struct kgost_cms_signer *signer,
        struct kgost_source *in, struct kgost_sink *out,
        struct kgost_error *err)
{
    const struct kgost_cms_signing how = {
        .signer = signer, .signers = 1, .flags = KGOST_CMS_DETACHED,
    };

    return kgost_cms_sign(&how, in, out, err);
}

static int sign_xml(const struct kgost_cms_signer *signer,
        struct kgost_source *in, struct kgost_sink *out,
        struct kgost_error *err)
{
    struct kgost_xml_signer *xml;
    int ret = kgost_xml_signer_new(&xml, err);

    if (!ret)
        ret = kgost_xml_signer_set_key(xml, signer->key,
                signer->cert, NULL, err);
    if (!ret)
        ret = kgost_xml_sign(xml, in, out, err);
    kgost_xml_signer_free(xml);
    return ret;
}

static int sign_mail(const struct kgost_cms_signer *signer,
        struct kgost_source *in, struct kgost_sink *out,
        struct kgost_error *err)
{
    const struct kgost_cms_signing how = {
        .signer = signer, .signers = 1,
    };
    struct kgost_smime_draft *draft;
    int ret = kgost_smime_draft_new(&draft, in, NULL, err);

    if (!ret)
        ret = kgost_smime_set_field(draft, "Subject", "Order", err);
    if (!ret)
        ret = kgost_smime_sign(draft, &how, KGOST_SMIME_CLEAR, err);
    if (!ret)
        ret = kgost_smime_write(draft, out, err);
    kgost_smime_draft_free(draft);
    return ret;
}

int main(int argc, char **argv)
{
    const struct kgost_password password = {
        .get = get_password, .context = "KEY_PASSWORD",
    };
    struct kgost_certs certs = { 0 };
    struct kgost_source *in = NULL;
    struct kgost_sink *out = NULL;
    struct kgost_key *key = NULL;
    struct kgost_error err;
    int ret;

    if (argc != 6)
        return 2;
    ret = kgost_key_load(&key, argv[2], &password, NULL, &err);
    if (!ret)
        ret = kgost_certs_load(&certs, argv[3], &err);
    if (!ret)
        ret = kgost_input_open(&in, argv[4], &err);
    if (!ret)
        ret = kgost_output_open(&out, argv[5], 0, &err);
    if (!ret) {
        const struct kgost_cms_signer signer = {
            .key = key, .cert = certs.cert[0],
        };

        if (!strcmp(argv[1], "xml"))
            ret = sign_xml(&signer, in, out, &err);
        else if (!strcmp(argv[1], "mail"))
            ret = sign_mail(&signer, in, out, &err);
        else
            ret = sign_cms(&signer, in, out, &err);
    }
    ret = kgost_output_close(out, ret, &err);
    if (ret)
        fprintf(stderr, "sign: %s\\n", err.message);

    kgost_input_close(in);
    kgost_certs_free(&certs);
    kgost_key_free(key);
    return ret ? 2 : 0;
}
```

This one prints the digest of its argument:

```
/* hash.c: hash TEXT */
#include <kgost/kgost.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    uint8_t digest[KGOST_MAX_DIGEST];
    char hex[2 * KGOST_MAX_DIGEST + 1];

    if (argc != 2 || kgost_digest(KGOST_STREEBOG256, argv[1],
            strlen(argv[1]), digest, NULL))
        return 2;
    puts(kgost_hex(hex, digest, kgost_hash_size(KGOST_STREEBOG256)));
    return 0;
}
```

# OTHER HEADERS

Each header documents its own functions. _kgost/kgost.h_ includes all of these.

_kgost/cms.h_
	Encrypting and decrypting CMS, cosigning and countersigning.

_kgost/key.h_, _kgost/keyfile.h_, _kgost/kdf.h_, _kgost/cipher.h_
	Raw signatures and key agreement, writing keys, deriving keys, and raw ciphers.

_kgost/x509.h_, _kgost/inspect.h_, _kgost/ca.h_
	Reading and issuing certificates, requests and CRLs.

_kgost/module.h_, _kgost/ima.h_
	Signing modules and files, changing their key, and loading an IMA policy.

_kgost/manifest.h_, _kgost/watch.h_
	Making manifests, and attaching their signatures to files that exist or to
	files as they are written.

_kgost/tree.h_, _kgost/program.h_
	Listing the files of a tree, and telling programs from data.

_kgost/keyring.h_, _kgost/doctor.h_
	The kernel's keyrings, what the kernel can do, and whether a system would boot.

_kgost/sum.h_, _kgost/object.h_, _kgost/text.h_
	Checksum lists, reading and writing PEM, and text and times.

# SEE ALSO

*kgost*(1), and the programs in _/usr/share/doc/kgost/examples_
