// SPDX-License-Identifier: GPL-2.0
/* The grammar of /proc/appflow/control. */
#include <linux/ctype.h>
#include <linux/fs.h>
#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "appflow.h"

#define MAX_LEASE_MS	600000

/* Each parser takes its words off *line, which is NULL after the last. */
static bool parse_number(char **line, u64 min, u64 max, u64 *value)
{
	const char *word = strsep(line, " ");

	/* kstrtoull() alone would take a plus sign. */
	return word && isdigit(*word) && !kstrtoull(word, 10, value) &&
	       *value >= min && *value <= max;
}

static bool parse_u32(char **line, u32 min, u32 max, u32 *value)
{
	u64 wide;

	if (!parse_number(line, min, max, &wide))
		return false;
	*value = wide;
	return true;
}

static bool parse_mode(char **line, enum appflow_mode *mode)
{
	int index = match_string(appflow_mode_names, APPFLOW_NR_MODES, strsep(line, " "));

	*mode = index;
	return index >= 0;
}

static bool parse_first_line(char **line, struct appflow_command *command)
{
	const char *verb = strsep(line, " ");

	if (!*line)
		return false;
	if (!strcmp(verb, "mode")) {
		command->verb = APPFLOW_SET_MODE;
		return parse_mode(line, &command->mode) &&
		       parse_u32(line, 1, MAX_LEASE_MS, &command->lease_ms);
	}
	if (!strcmp(verb, "protect")) {
		command->verb = APPFLOW_PROTECT;
		return parse_u32(line, 0, U32_MAX, &command->set) &&
		       parse_u32(line, 1, MAX_LEASE_MS, &command->lease_ms);
	}
	if (strcmp(verb, "release"))
		return false;
	if (!strcmp(*line, "all")) {
		command->verb = APPFLOW_RELEASE_ALL;
		*line = NULL;
		return true;
	}
	command->verb = APPFLOW_RELEASE;
	return parse_u32(line, 0, U32_MAX, &command->set);
}

static bool parse_range(char **line, struct appflow_range *range)
{
	return parse_u32(line, 0, INT_MAX, &range->fd) &&
	       parse_number(line, 0, MAX_LFS_FILESIZE, &range->offset) &&
	       parse_number(line, 1, MAX_LFS_FILESIZE - range->offset, &range->length);
}

static bool parse_lines(char *text, struct appflow_command *command)
{
	struct appflow_range *range = command->ranges;
	char *line = strsep(&text, "\n");

	if (!parse_first_line(&line, command) || line)
		return false;
	while ((line = strsep(&text, "\n"))) {
		if (command->verb != APPFLOW_PROTECT || !parse_range(&line, range++) || line)
			return false;
	}
	return true;
}

/* Cuts up @text, which is not empty. Free the result with kvfree(). */
struct appflow_command *appflow_parse(char *text, size_t length)
{
	struct appflow_command *command;
	unsigned int nr_ranges = 0;
	const char *c;

	if (strlen(text) != length)
		return ERR_PTR(-EINVAL);
	if (text[length - 1] == '\n')
		text[length - 1] = '\0';
	for (c = text; *c; c++)
		nr_ranges += *c == '\n';

	command = kvzalloc(struct_size(command, ranges, nr_ranges), GFP_KERNEL);
	if (!command)
		return ERR_PTR(-ENOMEM);
	command->nr_ranges = nr_ranges;
	if (!parse_lines(text, command)) {
		kvfree(command);
		return ERR_PTR(-EINVAL);
	}
	return command;
}
