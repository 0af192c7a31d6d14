/* The workload, as GuestScript.java writes it. */
#ifndef LAB_SCRIPT_H
#define LAB_SCRIPT_H

#include <stdbool.h>

#define MAX_APPS 64

struct file_read {
	int file;
	bool mapped;
	long offset, bytes;
};

struct reads {
	int count;
	struct file_read *items;
};

struct app_spec {
	char *name;
	long anon_bytes, growth_bytes, compute_us;
};

struct launch {
	int app;
	long at_ms;
	/* What it reads if it starts cold; if it resumes; and then while it is on screen. */
	struct reads cold, hot, in_use;
};

struct script {
	long hot_compute_us, hot_anon_percent, in_use_anon_percent, in_use_bytes_per_second;
	long hot_repeat_percent, growth_ms;
	long previous_app_ms, freeze_after_ms, compact_min_swap_free_percent;
	/* From a first frame to the next measured launch. With 0, each launch has its own time. */
	long on_screen_ms;
	/* Not from the file: apps keep their stable pages together, and the agent is told where. */
	bool grouped;
	int warm_up_launches;
	int file_count, app_count, launch_count;
	char **paths;
	struct app_spec apps[MAX_APPS];
	struct launch *launches;
};

extern struct script script;

void script_load(const char *path);

#endif
