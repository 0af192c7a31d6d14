/* An app: one thread that reads, computes and allocates in turn, and grows as long as it lives. */
#include "app.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "board.h"
#include "touches.h"
#include "util.h"

#define READ_BYTES (64 * 1024)
#define STEP_BYTES MIB
#define FIRST_USE_MS 1000
#define GROWTH_STEP_MS 2000

static const struct app_spec *spec;
static char *heap;
static long heap_bytes;
static char **mappings;

static long whole_pages(long bytes)
{
	return bytes / page_bytes() * page_bytes();
}

static void grow_to(long bytes)
{
	bytes = whole_pages(bytes);
	if (bytes > heap_bytes) {
		fill_pages(heap + heap_bytes, bytes - heap_bytes);
		heap_bytes = bytes;
		board->apps[spec - script.apps].heap_end = (uintptr_t)heap + bytes;
	}
}

static void touch_heap(long bytes)
{
	for (; bytes > 0; bytes -= page_bytes())
		((volatile char *)heap)[touches_next(heap_bytes / page_bytes()) * page_bytes()]++;
}

static int64_t cpu_us(void)
{
	struct timespec used;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
	return used.tv_sec * 1000000LL + used.tv_nsec / 1000;
}

/* Spends CPU time, not wall time: whoever takes the core from it delays the launch. */
static void compute(long us)
{
	static long owed_us;
	int64_t start_us, spent_us;

	owed_us += us;
	if (owed_us < 1000)
		return;
	start_us = cpu_us();
	do {
		for (volatile int i = 0; i < 5000; i++)
			;
		spent_us = cpu_us() - start_us;
	} while (spent_us < owed_us);
	owed_us -= spent_us;
}

/* A file stays mapped for the life of the process, as code does. */
static const volatile char *mapping_of(int file)
{
	if (!mappings[file]) {
		int fd = must(open(script.paths[file], O_RDONLY), script.paths[file]);
		struct stat status;

		must(fstat(fd, &status), "fstat");
		mappings[file] = map_or_die(status.st_size, PROT_READ, MAP_PRIVATE, fd, 0);
		close(fd);
	}
	return mappings[file];
}

static void read_range(const struct file_read *range)
{
	static char buffer[READ_BYTES];
	static int open_file = -1, fd = -1;
	long end = range->offset + range->bytes;

	if (range->mapped) {
		const volatile char *start = mapping_of(range->file);

		for (long at = range->offset; at < end; at += page_bytes())
			(void)start[at];
		return;
	}
	/* One descriptor for all of a file's ranges, because readahead's state is kept in it. */
	if (range->file != open_file) {
		close(fd);
		open_file = range->file;
		fd = must(open(script.paths[open_file], O_RDONLY), script.paths[open_file]);
	}
	for (long at = range->offset; at < end; at += READ_BYTES)
		must(pread(fd, buffer, MIN(READ_BYTES, end - at), at), script.paths[open_file]);
}

/* Spreads the computing, and the allocating or touching, evenly between the reads. */
static void start(const struct reads *reads, long compute_us, long bytes, bool cold)
{
	long steps = reads->count + 1;

	for (long i = 0; i < steps; i++) {
		long due_bytes = whole_pages(bytes * (i + 1) / steps);

		if (cold)
			grow_to(due_bytes);
		else
			touch_heap(due_bytes - whole_pages(bytes * i / steps));
		compute(compute_us / steps);
		if (i < reads->count) {
			read_range(&reads->items[i]);
			board->reads_done = i + 1;
		}
	}
}

static void use(int launch, long touch_bytes)
{
	const struct reads *reads = &script.launches[launch].in_use;

	for (; touch_bytes > 0 && board->launch == launch; touch_bytes -= STEP_BYTES) {
		int64_t until_us = now_us() + STEP_BYTES * 1000000 / script.in_use_bytes_per_second;

		touch_heap(STEP_BYTES);
		sleep_until(until_us);
	}
	for (int i = 0; i < reads->count && board->launch == launch; i++)
		read_range(&reads->items[i]);
}

static bool resumed_within(int socket, int timeout_ms)
{
	struct pollfd wanted = { .fd = socket, .events = POLLIN };
	char byte;

	if (!must(poll(&wanted, 1, timeout_ms), "poll"))
		return false;
	if (!must(read(socket, &byte, 1), "read"))
		_exit(0);
	return true;
}

_Noreturn void app_run(int launch, int socket)
{
	const int private = MAP_PRIVATE | MAP_ANONYMOUS;
	int64_t born_us = now_us();
	long in_use_bytes = 0;
	int first_use_ms = script.on_screen_ms ? script.on_screen_ms / 2 : FIRST_USE_MS;

	spec = &script.apps[script.launches[launch].app];
	heap = map_or_die(spec->anon_bytes + spec->growth_bytes, PROT_READ | PROT_WRITE, private, -1, 0);
	mappings = map_or_die(script.file_count * sizeof(char *), PROT_READ | PROT_WRITE, private, -1, 0);
	board->apps[spec - script.apps].heap_start = (uintptr_t)heap;
	touches_init(spec);
	start(&script.launches[launch].cold, spec->compute_us, spec->anon_bytes, true);
	for (;;) {
		int64_t shown_us = now_us();
		long hot_bytes;

		must(write(socket, &shown_us, sizeof(shown_us)), "write");
		if (!resumed_within(socket, first_use_ms)) {
			use(launch, in_use_bytes);
			do {
				long age_ms = MIN((now_us() - born_us) / 1000, script.growth_ms);

				grow_to(spec->anon_bytes + spec->growth_bytes * age_ms / script.growth_ms);
			} while (!resumed_within(socket, GROWTH_STEP_MS));
		}
		launch = board->launch;
		hot_bytes = heap_bytes * script.hot_anon_percent / 100;
		in_use_bytes = (heap_bytes - hot_bytes) * script.in_use_anon_percent / 100;
		touches_begin(launch, heap_bytes / page_bytes());
		start(&script.launches[launch].hot, script.hot_compute_us, hot_bytes, false);
	}
}
