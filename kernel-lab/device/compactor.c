/*
 * The page-out-all arm: as Android's CachedAppOptimizer does on freezing an app, it pages out all
 * private anonymous memory of one that has been cached for a while, unless swap is nearly full.
 */
#include "compactor.h"

#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/pidfd.h>
#include <sys/uio.h>
#include <unistd.h>

#include "board.h"
#include "util.h"

#define POLL_US 50000

/* Android too gives up between batches if the app is used again. */
#define BATCH_BYTES (2 * MIB)

static bool swap_is_low(void)
{
	const char *text = read_text("/proc/meminfo");

	return sum_of(text, "SwapFree:") * 100 <
	       sum_of(text, "SwapTotal:") * script.compact_min_swap_free_percent;
}

static void page_out(int app, int pidfd, unsigned long start, unsigned long end)
{
	for (; start < end && board->apps[app].score == CACHED_SCORE; start += BATCH_BYTES) {
		struct iovec batch = { (void *)start, MIN(BATCH_BYTES, end - start) };

		if (process_madvise(pidfd, &batch, 1, MADV_PAGEOUT, 0) < 0 && errno != ESRCH)
			err(1, "process_madvise");
	}
}

static void compact(int app)
{
	int pid = board->apps[app].pid, pidfd = pidfd_open(pid, 0);
	char path[32], line[512];
	FILE *maps;

	snprintf(path, sizeof(path), "/proc/%d/maps", pid);
	/* Either fails if the app has just been killed. */
	maps = pidfd < 0 ? NULL : fopen(path, "r");
	while (maps && fgets(line, sizeof(line), maps)) {
		unsigned long start, end, inode;
		char mode[5];

		if (sscanf(line, "%lx-%lx %4s %*s %*s %lu", &start, &end, mode, &inode) == 4 &&
		    !strcmp(mode, "rw-p") && !inode)
			page_out(app, pidfd, start, end);
	}
	if (maps)
		fclose(maps);
	close(pidfd);
}

_Noreturn void compactor_run(void)
{
	int64_t handled_us[MAX_APPS] = { 0 };

	/* It stands for a thread of system_server, whose code is always in use. */
	must(mlockall(MCL_CURRENT | MCL_FUTURE), "mlockall");
	for (;; usleep(POLL_US)) {
		for (int app = 0; app < script.app_count; app++) {
			int64_t since_us = board->apps[app].scored_us;

			if (!board->apps[app].pid || board->apps[app].score != CACHED_SCORE ||
			    since_us == handled_us[app] ||
			    now_us() < since_us + script.freeze_after_ms * 1000)
				continue;
			handled_us[app] = since_us;
			if (!swap_is_low())
				compact(app);
		}
	}
}
