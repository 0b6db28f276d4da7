// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/tree.h"

#include <stdio.h>
#include <string.h>

#include "userspace/cli/frame/print.h"

#define INDENT_STEP 2
#define WIDTH 80
#define KEY_SIZE 160
#define NUMBER_SIZE 32

static bool is_scalar(const json_t *value)
{
	return !json_is_object(value) && !json_is_array(value);
}

/* Null and empty values are not printed, and nor is "critical: no". */
static bool is_omitted(const char *key, const json_t *value)
{
	if (is_scalar(value))
		return json_is_null(value) ||
		       (json_is_false(value) && !strcmp(key, "critical"));
	return !json_object_size(value) && !json_array_size(value);
}

static const char *scalar_text(const json_t *value, char number[NUMBER_SIZE])
{
	if (json_is_string(value))
		return json_string_value(value);
	if (json_is_integer(value))
		snprintf(number, NUMBER_SIZE, "%" JSON_INTEGER_FORMAT,
			 json_integer_value(value));
	else if (json_is_real(value))
		snprintf(number, NUMBER_SIZE, "%g", json_real_value(value));
	else
		return json_is_true(value) ? "yes" : "no";
	return number;
}

/*
 * Prints a list that has one item, or short items that contain no comma. For any
 * other list it prints nothing, and returns false.
 */
static bool print_on_one_line(const char *label, const json_t *list)
{
	char line[WIDTH], number[NUMBER_SIZE];
	const json_t *item;
	size_t i, len = 0;

	json_array_foreach(list, i, item) {
		const char *text;

		if (!is_scalar(item))
			return false;
		text = scalar_text(item, number);
		if (json_array_size(list) == 1) {
			cli_line("%s: %s", label, text);
			return true;
		}
		len += snprintf(line + len, sizeof(line) - len, "%s%s",
				i ? ", " : "", text);
		if (len >= sizeof(line) || strchr(text, ','))
			return false;
	}
	cli_line("%s: %s", label, line);
	return true;
}

static void print_members(json_t *object, int indent, bool as_item);

static void print_items(json_t *list, int indent)
{
	char number[NUMBER_SIZE];
	json_t *item;
	size_t i;

	json_array_foreach(list, i, item) {
		if (json_is_object(item))
			print_members(item, indent + INDENT_STEP, true);
		else if (json_is_array(item))
			print_items(item, indent + INDENT_STEP);
		else
			cli_line("%*s- %s", indent, "",
				 scalar_text(item, number));
	}
}

/* If @as_item is set, a dash is printed before the first member. */
static void print_members(json_t *object, int indent, bool as_item)
{
	char label[KEY_SIZE], number[NUMBER_SIZE];
	const char *key;
	json_t *value;

	json_object_foreach(object, key, value) {
		if (is_omitted(key, value))
			continue;
		snprintf(label, sizeof(label), "%*s%s", indent,
			 as_item ? "- " : "", key);
		as_item = false;
		for (char *p = label; (p = strchr(p, '_'));)
			*p = ' ';
		if (is_scalar(value)) {
			cli_line("%s: %s", label, scalar_text(value, number));
		} else if (json_is_object(value)) {
			cli_line("%s:", label);
			print_members(value, indent + INDENT_STEP, false);
		} else if (!print_on_one_line(label, value)) {
			cli_line("%s:", label);
			print_items(value, indent + INDENT_STEP);
		}
	}
}

void cli_print_tree(json_t *object, int indent)
{
	print_members(object, indent, false);
}
