#include "script.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

struct script script;

static FILE *input;

#define SCAN(fields, ...)                                                          \
	do {                                                                       \
		if (fscanf(input, __VA_ARGS__) != (fields))                        \
			errx(1, "the script is damaged at byte %ld", ftell(input)); \
	} while (0)

static void *array(int count, size_t size)
{
	void *items = calloc(count + 1, size);

	if (!items)
		err(1, "calloc");
	return items;
}

static void load_reads(struct reads *reads)
{
	SCAN(1, " reads %d", &reads->count);
	reads->items = array(reads->count, sizeof(*reads->items));
	for (int i = 0; i < reads->count; i++) {
		struct file_read *read = &reads->items[i];
		char how;

		SCAN(4, " %c %d %ld %ld", &how, &read->file, &read->offset, &read->bytes);
		read->mapped = how == 'm';
	}
}

void script_load(const char *path)
{
	input = fopen(path, "r");
	if (!input)
		err(1, "%s", path);
	SCAN(6, " behaviour %ld %ld %ld %ld %ld %ld", &script.hot_compute_us,
	     &script.hot_anon_percent, &script.in_use_anon_percent,
	     &script.in_use_bytes_per_second, &script.hot_repeat_percent, &script.growth_ms);
	SCAN(4, " framework %ld %ld %ld %ld", &script.previous_app_ms, &script.freeze_after_ms,
	     &script.compact_min_swap_free_percent, &script.on_screen_ms);

	SCAN(1, " files %d", &script.file_count);
	script.paths = array(script.file_count, sizeof(*script.paths));
	for (int i = 0; i < script.file_count; i++)
		SCAN(1, " %ms", &script.paths[i]);

	SCAN(1, " apps %d", &script.app_count);
	if (script.app_count > MAX_APPS)
		errx(1, "the script has over %d apps", MAX_APPS);
	for (struct app_spec *app = script.apps; app < script.apps + script.app_count; app++)
		SCAN(4, " %ms %ld %ld %ld", &app->name, &app->anon_bytes, &app->growth_bytes,
		     &app->compute_us);

	SCAN(2, " launches %d %d", &script.launch_count, &script.warm_up_launches);
	script.launches = array(script.launch_count, sizeof(*script.launches));
	for (int i = 0; i < script.launch_count; i++) {
		struct launch *launch = &script.launches[i];

		SCAN(2, " launch %d %ld", &launch->app, &launch->at_ms);
		load_reads(&launch->cold);
		load_reads(&launch->hot);
		load_reads(&launch->in_use);
	}
	fclose(input);
}
