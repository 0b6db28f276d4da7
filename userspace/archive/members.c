// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/archive/members.h"

#include <kgost/manifest.h>
#include <sys/stat.h>

#include "userspace/archive/decompress.h"
#include "userspace/archive/peek.h"
#include "userspace/archive/reader.h"

#define TAR_BLOCK 512
#define STRIPPED_CPIO_MAGIC "07070X"

struct walk {
	struct kg_reader *reader;
	struct kg_member_visitor *visitor;
	/* In cpio: the last file with several names, and how many had no data. */
	la_int64_t inode;
	unsigned int empty_names;
};

static const char *relative(const char *name)
{
	while (name[0] == '/' || (name[0] == '.' && name[1] == '/'))
		name++;
	return name;
}

static int visit(struct walk *w, const char *link, struct kgost_error *err)
{
	struct archive_entry *entry = w->reader->entry;
	const struct kg_member member = {
		.name = relative(archive_entry_pathname(entry)),
		.mode = S_IFREG | archive_entry_perm(entry),
		.link = link ? relative(link) : NULL,
		.content = link ? NULL : &w->reader->content,
	};

	return w->visitor->visit(w->visitor, &member, err);
}

/* A hard link follows its target, and only in pax may it have data of its own. */
static int visit_tar_entry(struct walk *w, struct kgost_error *err)
{
	const char *link = archive_entry_hardlink(w->reader->entry);

	if (link)
		return visit(w, w->reader->content.size ? NULL : link, err);
	if (archive_entry_filetype(w->reader->entry) != AE_IFREG)
		return 0;
	return visit(w, NULL, err);
}

/*
 * rpm stores the names of a file one after another, and its data with the last.
 * The file is empty only if all of them are.
 */
static int visit_cpio_entry(struct walk *w, struct kgost_error *err)
{
	struct archive_entry *entry = w->reader->entry;

	if (archive_entry_filetype(entry) != AE_IFREG)
		return 0;
	if (w->inode != archive_entry_ino64(entry))
		w->empty_names = 0;
	w->inode = archive_entry_ino64(entry);
	if (!w->reader->content.size &&
	    ++w->empty_names < archive_entry_nlink(entry))
		return 0;
	return visit(w, NULL, err);
}

/*
 * libarchive takes a file that stops between two members as whole, and reads
 * nothing after a header of zeros. Either would hide the members that follow.
 */
static int check_tar_end(const struct kg_reader *r, struct kgost_error *err)
{
	const u64 end = archive_read_header_position(r->archive);

	if (r->input_len < end + TAR_BLOCK)
		return kg_damaged(err,
				  "the mark that ends a tar file is missing");
	if (r->input_data_len > end)
		return kg_damaged(err, "data follows the end of the tar file");
	return 0;
}

static int visit_entries(struct walk *w, bool is_tar, struct kgost_error *err)
{
	int ret = kg_reader_next(w->reader, err);

	for (size_t count = 0; !ret && w->reader->entry; count++) {
		if (count == KGOST_ARCHIVE_MAX_MEMBERS)
			return kg_fail(
				err, KGOST_LIMIT,
				"the archive has more than %d members, which is the limit",
				KGOST_ARCHIVE_MAX_MEMBERS);
		ret = is_tar ? visit_tar_entry(w, err) :
			       visit_cpio_entry(w, err);
		if (!ret)
			ret = kg_reader_next(w->reader, err);
	}
	if (!ret)
		ret = kg_reader_drain(w->reader, err);
	if (!ret && is_tar)
		ret = check_tar_end(w->reader, err);
	return ret;
}

static int walk(struct kgost_source *input, bool is_tar,
		struct kg_member_visitor *visitor, struct kgost_error *err)
{
	struct walk w = { .visitor = visitor };
	struct kg_decompressor *decompressor;
	struct kgost_source *plain;
	struct kg_peek peek;
	int ret = kg_decompress(&decompressor, input, &plain, err);

	if (!ret)
		ret = kg_peek_start(&peek, plain, err);
	if (!ret && !is_tar && kg_peek_has(&peek, 0, STRIPPED_CPIO_MAGIC))
		ret = kg_fail(
			err, KGOST_UNSUPPORTED,
			"the payload is in rpm's stripped cpio format, which is not supported; unpack the package, and give that tree");
	if (!ret)
		ret = kg_reader_open(&w.reader, &peek.source,
				     is_tar ? archive_read_support_format_tar :
					      archive_read_support_format_cpio,
				     NULL, err);
	if (!ret)
		ret = visit_entries(&w, is_tar, err);
	kg_reader_free(w.reader);
	kg_decompressor_free(decompressor);
	return ret;
}

int kg_walk_tar(struct kgost_source *input, struct kg_member_visitor *visitor,
		struct kgost_error *err)
{
	return walk(input, true, visitor, err);
}

int kg_walk_cpio(struct kgost_source *input, struct kg_member_visitor *visitor,
		 struct kgost_error *err)
{
	return walk(input, false, visitor, err);
}
