/*
 * Plays a script of launches on real processes, and writes what happened as JSON.
 *
 * Usage: play [--alone] SCRIPT RESULT | appflow agent --commands -
 *
 * With --alone, no launch waits for its time, and every app is killed after each pair of them.
 */
#include <err.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "activities.h"
#include "board.h"
#include "lmkd.h"
#include "losses.h"
#include "util.h"

struct board *board;

/* Lines of /proc/vmstat, summed over zones. */
static const struct {
	const char *key, *prefix;
} counters[] = {
	{ "direct_reclaims", "allocstall_" },
	{ "oom_kills", "oom_kill " },
	{ "stolen_anon_pages", "pgsteal_anon " },
	{ "stolen_file_pages", "pgsteal_file " },
	{ "refaulted_pages", "workingset_refault_file " },
	{ "swapped_out_pages", "pswpout " },
	{ "swapped_in_pages", "pswpin " },
};

static void print_totals(FILE *result, const char *key)
{
	const char *text = read_text("/proc/vmstat");
	long read_sectors = 0;

	fprintf(result, "\"%s\": {", key);
	for (size_t i = 0; i < sizeof(counters) / sizeof(*counters); i++)
		fprintf(result, "\"%s\": %ld, ", counters[i].key, sum_of(text, counters[i].prefix));
	/* Not pgpgin, which counts zram too. */
	sscanf(read_text(getenv("DATA_DISK_STAT") ?: "/dev/null"), "%*d %*d %ld", &read_sectors);
	fprintf(result, "\"read_bytes\": %ld, ", read_sectors * 512);
	fprintf(result, "\"kills\": %ld, ", activities_deaths());
	fprintf(result, "\"lmkd_kills\": %ld},\n", board->lmkd_kills);
}

static void print_launches(FILE *result, const struct outcome *outcomes)
{
	fprintf(result, "\"launches\": [\n");
	for (int i = script.warm_up_launches; i < script.launch_count; i++)
		fprintf(result,
			"{\"app\": \"%s\", \"cold\": %s, \"us\": %ld, \"running_apps\": %d, "
			"\"lost_pages\": %ld, \"lost_system_pages\": %ld}%s\n",
			script.apps[script.launches[i].app].name, outcomes[i].cold ? "true" : "false",
			outcomes[i].us, outcomes[i].running_apps, outcomes[i].lost.app_pages,
			outcomes[i].lost.system_pages, i + 1 < script.launch_count ? "," : "]");
}

static int start_lmkd(void)
{
	int pid = must(fork(), "fork");

	if (!pid) {
		close(STDOUT_FILENO);
		lmkd_run();
	}
	return pid;
}

int main(int argc, char **argv)
{
	bool alone = argc == 4 && !strcmp(argv[1], "--alone");
	struct outcome *outcomes;
	int64_t zero_us;
	FILE *result;
	int lmkd;

	if (argc != 3 + alone)
		errx(2, "usage: play [--alone] SCRIPT RESULT");
	script_load(argv[argc - 2]);
	board = map_or_die(sizeof(*board), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	outcomes = calloc(script.launch_count, sizeof(*outcomes));
	result = fopen(argv[argc - 1], "w");
	if (!outcomes || !result)
		err(1, "%s", argv[argc - 1]);
	lmkd = start_lmkd();
	must(mlockall(MCL_CURRENT), "mlockall");
	losses_init();

	fprintf(result, "{\"page_size_bytes\": %ld,\n", page_bytes());
	zero_us = now_us();
	for (int i = 0; i < script.launch_count; i++) {
		if (!alone)
			activities_idle_until(zero_us + script.launches[i].at_ms * 1000);
		else if (i % 2 == 0)
			activities_kill_all();
		if (i == script.warm_up_launches)
			print_totals(result, "before");
		outcomes[i] = activities_launch(i);
	}
	print_totals(result, "after");
	print_launches(result, outcomes);
	fprintf(result, "}\n");

	if (waitpid(lmkd, NULL, WNOHANG))
		errx(1, "the killer did not last the run");
	kill(lmkd, SIGKILL);
	activities_kill_all();
	return fclose(result) != 0;
}
