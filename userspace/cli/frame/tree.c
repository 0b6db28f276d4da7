// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/tree.h"

#include <stdio.h>
#include <string.h>

#include "userspace/cli/frame/print.h"

#define STEP 2
#define WIDTH 80
#define KEY_SIZE 160
#define NUMBER_SIZE 32

static bool is_scalar(const json_t *value)
{
	return !json_is_object(value) && !json_is_array(value);
}

/* What is absent or empty is left out, and so is a flag that is usually off. */
static bool says_nothing(const char *key, const json_t *value)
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

/* Joins a list that has one member, or several short ones without commas. */
static bool print_on_one_line(const char *lead, const json_t *list)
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
			cli_line("%s: %s", lead, text);
			return true;
		}
		len += snprintf(line + len, sizeof(line) - len, "%s%s",
				i ? ", " : "", text);
		if (len >= sizeof(line) || strchr(text, ','))
			return false;
	}
	cli_line("%s: %s", lead, line);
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
			print_members(item, indent + STEP, true);
		else if (json_is_array(item))
			print_items(item, indent + STEP);
		else
			cli_line("%*s- %s", indent, "",
				 scalar_text(item, number));
	}
}

/* With @as_item, a dash stands before the first member. */
static void print_members(json_t *object, int indent, bool as_item)
{
	char lead[KEY_SIZE], number[NUMBER_SIZE];
	const char *key;
	json_t *value;

	json_object_foreach(object, key, value) {
		if (says_nothing(key, value))
			continue;
		snprintf(lead, sizeof(lead), "%*s%s", indent,
			 as_item ? "- " : "", key);
		as_item = false;
		for (char *p = lead; (p = strchr(p, '_'));)
			*p = ' ';
		if (is_scalar(value)) {
			cli_line("%s: %s", lead, scalar_text(value, number));
		} else if (json_is_object(value)) {
			cli_line("%s:", lead);
			print_members(value, indent + STEP, false);
		} else if (!print_on_one_line(lead, value)) {
			cli_line("%s:", lead);
			print_items(value, indent + STEP);
		}
	}
}

void cli_print_tree(json_t *object, int indent)
{
	print_members(object, indent, false);
}
