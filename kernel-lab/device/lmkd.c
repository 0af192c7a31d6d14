/*
 * The killer of every arm: the PSI strategy of Android 15's lmkd, with its defaults. The highest
 * oom_score_adj dies first, and among equals the least recently used.
 */
#include "lmkd.h"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/pidfd.h>
#include <unistd.h>

#include "board.h"
#include "util.h"

#define WINDOW_US 1000000
#define PARTIAL_STALL "some 70000 1000000"
#define COMPLETE_STALL "full 700000 1000000"
#define THRASHING_LIMIT_PERCENT 100
#define SWAP_FREE_LOW_PERCENT 10
#define KILL_TIMEOUT_MS 100
#define SLOW_POLL_MS 100
#define FAST_POLL_MS 10
#define PERCEPTIBLE_SCORE 200
#define NOBODY 1001

struct memory {
	long free_pages, file_pages, direct_scans, kswapd_scans, refaults;
	bool swap_is_low;
};

static long min_pages, low_pages;

/* Refaults since the window began, and what earlier windows left. */
static struct {
	int64_t start_us;
	long file_pages, refaults, carried_percent;
} window;

static void read_watermarks(void)
{
	const char *text = read_text("/proc/zoneinfo");
	long protected_pages = 0;

	/* Each zone's list ends in its largest figure. */
	for (const char *at = text; (at = strstr(at, "protection:"));) {
		at = strchr(at, ')');
		protected_pages += strtol(memrchr(text, ' ', at - text), NULL, 10);
	}
	min_pages = protected_pages + sum_of(text, "min ");
	low_pages = protected_pages + sum_of(text, "low ");
}

static struct memory read_memory(void)
{
	const char *text = read_text("/proc/vmstat");
	struct memory now = {
		.free_pages = sum_of(text, "nr_free_pages "),
		.file_pages = sum_of(text, "nr_active_file ") + sum_of(text, "nr_inactive_file "),
		.direct_scans = sum_of(text, "pgscan_direct "),
		.kswapd_scans = sum_of(text, "pgscan_kswapd "),
		.refaults = sum_of(text, "workingset_refault_file "),
	};

	text = read_text("/proc/meminfo");
	now.swap_is_low = sum_of(text, "SwapFree:") * 100 <
			  sum_of(text, "SwapTotal:") * SWAP_FREE_LOW_PERCENT;
	return now;
}

static void start_window(const struct memory *now, long carried_percent)
{
	window.start_us = now_us();
	window.file_pages = now->file_pages;
	window.refaults = now->refaults;
	window.carried_percent = carried_percent;
}

static long thrashing_percent(const struct memory *now)
{
	long percent = (now->refaults - window.refaults) * 100 / (window.file_pages + 1);
	long windows = (now_us() - window.start_us) / WINDOW_US;

	if (!windows)
		return percent + window.carried_percent;
	if (windows > 1 || percent < THRASHING_LIMIT_PERCENT)
		percent >>= MIN(windows, 63);
	start_window(now, percent);
	return percent;
}

/* Returns the lowest score that may die in this state. */
static int min_score(const struct memory *now, bool direct, bool just_killed, bool stalled)
{
	bool low = now->free_pages < low_pages;
	bool thrashing = thrashing_percent(now) > THRASHING_LIMIT_PERCENT;

	if ((just_killed && now->free_pages < min_pages) || stalled ||
	    (now->swap_is_low && (low || thrashing)) || (thrashing && (low || direct)))
		return PERCEPTIBLE_SCORE + 1;
	return low ? PREVIOUS_SCORE + 1 : NOBODY;
}

static int score_of(int app)
{
	char path[48], text[16] = "";
	int fd;

	if (board->apps[app].score < CACHED_SCORE)
		return board->apps[app].score;
	snprintf(path, sizeof(path), "/proc/%d/oom_score_adj", board->apps[app].pid);
	fd = open(path, O_RDONLY);
	if (read(fd, text, sizeof(text) - 1) < 0)
		text[0] = '\0';
	close(fd);
	return atoi(text);
}

/* One that someone else has killed is on its way out already, and is no victim. */
static bool is_dying(int pid)
{
	char path[32], text[512] = "";
	unsigned long flags = 0, pending = 0;
	int fd;

	snprintf(path, sizeof(path), "/proc/%d/stat", pid);
	fd = open(path, O_RDONLY);
	if (read(fd, text, sizeof(text) - 1) > 0)
		sscanf(strrchr(text, ')'),
		       ") %*s %*s %*s %*s %*s %*s %lu %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s"
		       " %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %lu", &flags, &pending);
	close(fd);
	return !text[0] || flags & 0x4 /* PF_EXITING */ || pending & 1UL << (SIGKILL - 1);
}

static bool kill_one(int lowest_score)
{
	struct pollfd death = { .events = POLLIN };
	int victim = -1, victim_score = lowest_score - 1;
	bool killed;

	for (int app = 0; app < script.app_count && lowest_score != NOBODY; app++) {
		int score = board->apps[app].pid ? score_of(app) : -1;
		bool older = victim >= 0 &&
			     board->apps[app].last_launch < board->apps[victim].last_launch;

		if ((score > victim_score || (score == victim_score && older)) &&
		    !is_dying(board->apps[app].pid)) {
			victim = app;
			victim_score = score;
		}
	}
	if (victim < 0)
		return false;
	death.fd = pidfd_open(board->apps[victim].pid, 0);
	killed = !pidfd_send_signal(death.fd, SIGKILL, NULL, 0);
	if (killed) {
		board->lmkd_kills++;
		poll(&death, 1, KILL_TIMEOUT_MS);
	}
	close(death.fd);
	return killed;
}

static struct pollfd trigger(const char *threshold)
{
	int fd = must(open("/proc/pressure/memory", O_RDWR), "/proc/pressure/memory");

	must(write(fd, threshold, strlen(threshold) + 1), threshold);
	return (struct pollfd){ .fd = fd, .events = POLLPRI };
}

_Noreturn void lmkd_run(void)
{
	struct pollfd triggers[] = { trigger(PARTIAL_STALL), trigger(COMPLETE_STALL) };
	struct sched_param real_time = { .sched_priority = 1 };
	struct memory last = read_memory();
	int64_t poll_until_us = 0;
	bool just_killed = false;

	must(mlockall(MCL_CURRENT | MCL_FUTURE), "mlockall");
	must(sched_setscheduler(0, SCHED_FIFO, &real_time), "sched_setscheduler");
	read_watermarks();
	start_window(&last, 0);
	for (;;) {
		int period_ms = just_killed || last.swap_is_low ? FAST_POLL_MS : SLOW_POLL_MS;
		bool woken = poll(triggers, 2, now_us() < poll_until_us ? period_ms : -1) > 0;
		struct memory now = read_memory();
		bool direct = now.direct_scans != last.direct_scans;
		bool busy = direct || now.kswapd_scans != last.kswapd_scans ||
			    now.refaults != last.refaults;

		if (just_killed)
			start_window(&now, 0);
		just_killed = busy && kill_one(min_score(&now, direct, just_killed, triggers[1].revents));
		if (woken || just_killed || direct)
			poll_until_us = now_us() + WINDOW_US;
		last = now;
	}
}
