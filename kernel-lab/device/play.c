/*
 * Plays a script of launches on real processes, and writes what happened as JSON.
 *
 * Usage: play [--alone|--page-out-all|--regions] SCRIPT RESULT | appflow agent --commands -
 *
 * With --alone, no launch waits for its time, and every app is killed after each pair of them.
 * --page-out-all adds Android's compaction of frozen apps. With --regions, apps group their stable
 * pages, and the agent is told where they are.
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
#include "compactor.h"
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

static int start_daemon(void (*run)(void))
{
	int pid = must(fork(), "fork");

	if (!pid) {
		close(STDOUT_FILENO);
		run();
	}
	return pid;
}

static void stop_daemon(int pid, const char *name)
{
	if (waitpid(pid, NULL, WNOHANG))
		errx(1, "the %s did not last the run", name);
	kill(pid, SIGKILL);
}

/* A slow launch must not shorten the pause after it, in which a policy does its work. */
static int64_t time_of(int launch, int64_t zero_us)
{
	if (!script.on_screen_ms)
		return zero_us + script.launches[launch].at_ms * 1000;
	return now_us() + (launch < script.warm_up_launches ? 0 : script.on_screen_ms * 1000);
}

int main(int argc, char **argv)
{
	const char *option = argc == 4 ? argv[1] : "";
	bool alone = !strcmp(option, "--alone"), compacts = !strcmp(option, "--page-out-all");
	struct outcome *outcomes;
	int64_t zero_us;
	FILE *result;
	int lmkd, compactor;

	script.grouped = !strcmp(option, "--regions");
	if (argc != 3 + (alone || compacts || script.grouped))
		errx(2, "usage: play [--alone|--page-out-all|--regions] SCRIPT RESULT");
	script_load(argv[argc - 2]);
	board = map_or_die(sizeof(*board), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	outcomes = calloc(script.launch_count, sizeof(*outcomes));
	result = fopen(argv[argc - 1], "w");
	if (!outcomes || !result)
		err(1, "%s", argv[argc - 1]);
	lmkd = start_daemon(lmkd_run);
	compactor = compacts ? start_daemon(compactor_run) : 0;
	must(mlockall(MCL_CURRENT), "mlockall");
	losses_init();

	fprintf(result, "{\"page_size_bytes\": %ld,\n", page_bytes());
	zero_us = now_us();
	for (int i = 0; i < script.launch_count; i++) {
		if (!alone)
			activities_idle_until(time_of(i, zero_us));
		else if (i % 2 == 0)
			activities_kill_all();
		if (i == script.warm_up_launches)
			print_totals(result, "before");
		outcomes[i] = activities_launch(i);
	}
	print_totals(result, "after");
	print_launches(result, outcomes);
	fprintf(result, "}\n");

	stop_daemon(lmkd, "killer");
	if (compacts)
		stop_daemon(compactor, "compactor");
	activities_kill_all();
	return fclose(result) != 0;
}
