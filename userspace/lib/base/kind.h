/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Identifying a file's kind from its first bytes. */
#ifndef KG_KIND_H
#define KG_KIND_H

#include <kgost/object.h>

enum kgost_kind kg_kind_of_ber(const uint8_t *head, size_t len);
/* Identifies the binary formats that are not ASN.1. */
enum kgost_kind kg_kind_of_binary(const uint8_t *head, size_t len);
/* Identifies XML and mail. @head is a string with no leading white space. */
enum kgost_kind kg_kind_of_text(const char *head);

#endif
