// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <kgost/object.h>
#include <stdlib.h>

#include "asn1/ber.h"
#include "userspace/lib/integrity/compress.h"
#include "userspace/lib/integrity/module_elf.h"
#include "userspace/lib/integrity/trailer.h"

#define MAGIC "~Module signature appended~\n"
#define MAGIC_SIZE (sizeof(MAGIC) - 1)
#define FORM_SIZE 8
#define PKEY_ID_PKCS7 2

/* The kernel's struct module_signature, followed by the magic string. */
struct trailer {
	u8 form[FORM_SIZE]; /* all zero, except for id_type */
	u8 signature_len[4];
	char magic[MAGIC_SIZE];
};

static const u8 pkcs7_form[FORM_SIZE] = { [2] = PKEY_ID_PKCS7 };

/*
 * The last bytes read are held back from the body until more follow, as they
 * may turn out to be the signature.
 */
#define HELD_BACK (KGOST_MODULE_MAX_SIGNATURE + sizeof(struct trailer))
#define WINDOW_SIZE (4 * HELD_BACK)

static int not_elf(const struct kg_module *m, struct kgost_error *err)
{
	enum kgost_kind kind = KGOST_KIND_UNKNOWN;
	struct kgost_memory_source memory;
	struct kgost_reader *reader = NULL;
	struct kgost_source *head =
		kgost_memory_source_init(&memory, m->window, m->filled);
	const bool known = !kgost_reader_new(&reader, head, NULL) &&
			   !kgost_reader_next(reader, &kind, &head, NULL);

	kgost_reader_free(reader);
	if (known && kind && kind != KGOST_KIND_MODULE &&
	    kind != KGOST_KIND_COMPRESSED && !m->compression)
		return kgost_wrong_kind(kind, "a kernel module", err);
	return kg_fail(err, KGOST_MALFORMED,
		       "this is not a kernel module: it is not an ELF file");
}

static int read_elf_header(struct kg_module *m, struct kgost_error *err)
{
	const u8 *header = m->window;

	if (m->filled < sizeof(Elf64_Ehdr) || memcmp(header, ELFMAG, SELFMAG))
		return not_elf(m, err);
	if (ELF_GET(header, e_type) != ET_REL) {
		kgost_fail(
			err, KGOST_MALFORMED,
			"this is a program or a library, not a kernel module");
		kg_classify(err, KGOST_FAILURE_WRONG_KIND, KGOST_MALFORMED);
		return kg_advise_with(err, KGOST_REMEDY_TREAT_AS_KIND,
				      KGOST_KIND_ELF, KGOST_MALFORMED);
	}
	if (__builtin_add_overflow(ELF_GET(header, e_shoff),
				   ELF_GET(header, e_shnum) *
					   ELF_GET(header, e_shentsize),
				   &m->elf_end))
		m->elf_end = UINT64_MAX;
	return 0;
}

static int truncated(const char *what, struct kgost_error *err)
{
	return kg_fail(err, KGOST_MALFORMED,
		       "the %s is truncated; get a whole copy of the module",
		       what);
}

static int too_large(struct kgost_error *err)
{
	return kg_fail(err, KGOST_LIMIT,
		       "the module's signature is over the limit of %zu KB",
		       KGOST_MODULE_MAX_SIGNATURE >> 10);
}

static bool ends_in_magic(const struct kg_module *m)
{
	return m->ready >= sizeof(struct trailer) &&
	       !memcmp(m->window + m->ready - MAGIC_SIZE, MAGIC, MAGIC_SIZE);
}

static int cut_signature(struct kg_module *m, struct kgost_error *err)
{
	const size_t end = m->ready - sizeof(struct trailer);
	const struct trailer *t = (const struct trailer *)(m->window + end);
	const u32 len = get_unaligned_be32(t->signature_len);

	if (memcmp(t->form, pkcs7_form, FORM_SIZE))
		return kg_fail(
			err, KGOST_MALFORMED,
			"the signature's trailer is damaged, or not that of PKCS#7");
	if (!len || m->size + end < len || m->size + end - len < m->elf_end)
		return truncated("signature", err);
	if (len > end || m->filled - (end - len) > HELD_BACK)
		return too_large(err);

	m->ready = end - len;
	if (!m->signature.len)
		m->signature =
			(struct kgost_bytes){ m->window + m->ready, len };
	return 0;
}

/* Whether the ELF data is followed by the start of a SignedData. */
static bool has_truncated_signature(const struct kg_module *m)
{
	const struct kg_oid_row *oid = &kg_oids[KG_OID_SIGNED_DATA];
	struct ber_header h;
	const u8 *p;
	size_t len;
	int ret;

	if (m->elf_end < m->size || m->elf_end == m->size + m->ready)
		return false;
	p = m->window + (m->elf_end - m->size);
	len = m->window + m->ready - p;
	ret = kg_ber_parse_header(&h, p, len);
	if (*p != BER_SEQUENCE || ret == -EBADMSG)
		return false;
	if (ret || len <= h.size + 2U)
		return true;
	return !memcmp(p + h.size + 2, oid->der,
		       min_t(size_t, len - h.size - 2, oid->len));
}

static int read_trailers(struct kg_module *m, struct kgost_error *err)
{
	m->ended = true;
	m->ready = m->filled;
	while (ends_in_magic(m)) {
		const int ret = cut_signature(m, err);

		if (ret)
			return ret;
		if (m->cut == KG_CUT_LAST)
			break;
	}
	if (m->size + m->ready < m->elf_end)
		return truncated("ELF data", err);
	if (!m->signature.len && has_truncated_signature(m))
		return truncated("signature", err);
	m->size += m->ready;
	return 0;
}

/*
 * Reads more into the window. Until the file ends, @m->size is the offset of
 * the window in the module.
 */
static int advance_window(struct kg_module *m, struct kgost_error *err)
{
	const bool first = !m->filled;
	size_t got;
	int ret;

	m->size += m->ready;
	m->filled -= m->ready;
	memmove(m->window, m->window + m->ready, m->filled);
	m->ready = m->given = 0;

	ret = kgost_read(m->plain, m->window + m->filled,
			 WINDOW_SIZE - m->filled, &got, err);
	if (ret)
		return ret;
	m->filled += got;
	ret = first ? read_elf_header(m, err) : 0;
	if (ret)
		return ret;
	if (m->filled < WINDOW_SIZE)
		return read_trailers(m, err);
	m->ready = WINDOW_SIZE - HELD_BACK;
	return 0;
}

static int read_body(struct kgost_source *body, void *data, size_t len,
		     size_t *got, struct kgost_error *err)
{
	struct kg_module *m = container_of(body, struct kg_module, body);

	if (m->given == m->ready && !m->ended) {
		const int ret = advance_window(m, err);

		if (ret)
			return ret;
	}
	*got = min_t(size_t, len, m->ready - m->given);
	memcpy(data, m->window + m->given, *got);
	m->given += *got;
	return 0;
}

int kg_module_open(struct kg_module *module, struct kgost_source *file,
		   enum kg_module_cut cut, struct kgost_error *err)
{
	int ret;

	*module = (struct kg_module){
		.body = { .read = read_body, .size = KGOST_SIZE_UNKNOWN },
		.cut = cut,
		.window = malloc(WINDOW_SIZE),
	};
	if (!module->window)
		return kg_no_memory(err);
	ret = kg_unpack_open(&module->plain, &module->compression, file, err);
	if (ret)
		return ret;
	return advance_window(module, err);
}

int kg_module_skip(struct kg_module *module, struct kgost_error *err)
{
	int ret = 0;

	while (!ret && !module->ended)
		ret = advance_window(module, err);
	return ret;
}

static u64 window_offset(const struct kg_module *m)
{
	return m->ended ? m->size - m->ready : m->size;
}

int kg_module_seek(struct kg_module *module, struct kgost_source *file,
		   u64 offset, struct kgost_error *err)
{
	int ret = 0;

	if (offset < window_offset(module)) {
		ret = file->rewind(file, err);
		if (ret)
			return ret;
		kg_module_close(module);
		ret = kg_module_open(module, file, module->cut, err);
	}
	while (!ret && !module->ended &&
	       offset - window_offset(module) >= module->ready)
		ret = advance_window(module, err);
	if (!ret)
		module->given = min_t(u64, offset - window_offset(module),
				      module->ready);
	return ret;
}

void kg_module_close(struct kg_module *module)
{
	kg_unpack_close(module->plain);
	free(module->window);
}

int kg_trailer_write(struct kgost_sink *out, const struct kgost_buf *signature,
		     struct kgost_error *err)
{
	struct trailer trailer;
	int ret;

	if (signature->len > KGOST_MODULE_MAX_SIGNATURE)
		return too_large(err);
	memcpy(trailer.form, pkcs7_form, FORM_SIZE);
	put_unaligned_be32(signature->len, trailer.signature_len);
	memcpy(trailer.magic, MAGIC, MAGIC_SIZE);
	ret = out->write(out, signature->data, signature->len, err);
	if (ret)
		return ret;
	return out->write(out, &trailer, sizeof(trailer), err);
}
