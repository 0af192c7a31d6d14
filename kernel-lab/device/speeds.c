/*
 * Measures what the device model needs to know of this kernel, and writes it as a device file.
 *
 * Usage: speeds FILE, where FILE has at least 32 MiB. Run it on an idle guest, beside the agent.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "util.h"

#define BYTES (32 * MIB)
#define ROUNDS 7

/* Flash is read back a page at a time, which takes about as many milliseconds. */
#define FLASH_BYTES (2 * MIB)

/* The most that a device file may give; pages on flash take no RAM. */
#define FLASH_COMPRESSION 100

enum { SWAP_OUT, SWAP_IN, EXIT, FILE_DROP, COMPRESSION, FIGURES };

static double figures[FIGURES][ROUNDS];

static double mib_per_second(long bytes, int64_t start_us)
{
	return 1e6 * bytes / MIB / (now_us() - start_us);
}

/* Reclaims as kswapd does, scanning included, and returns how fast this counter rose. */
static double reclaim(long bytes, int swappiness, const char *counter)
{
	long pages = sum_of(read_text("/proc/vmstat"), counter);
	int fd = must(open("/sys/fs/cgroup/memory.reclaim", O_WRONLY), "memory.reclaim");
	int64_t start_us;

	write_number("/proc/sys/vm/swappiness", swappiness);
	start_us = now_us();
	/* While pages wait to be written to flash, it can fall short. The counter says by how much. */
	if (dprintf(fd, "%ld", bytes) < 0 && errno != EAGAIN)
		err(1, "memory.reclaim");
	close(fd);
	pages = sum_of(read_text("/proc/vmstat"), counter) - pages;
	return mib_per_second(pages * page_bytes(), start_us);
}

static void measure_zram(int round)
{
	char *heap = map_or_die(BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	long stored_bytes, used_bytes;
	int64_t start_us;

	write_number("/proc/sys/vm/drop_caches", 1);
	fill_pages(heap, BYTES);
	figures[SWAP_OUT][round] = reclaim(BYTES * 3 / 4, 200, "pswpout ");
	must(madvise(heap, BYTES, MADV_PAGEOUT), "madvise");
	if (sscanf(read_text("/sys/block/zram0/mm_stat"), "%ld %*d %ld", &stored_bytes, &used_bytes) != 2)
		errx(1, "zram's mm_stat has no sizes");
	figures[COMPRESSION][round] = (double)stored_bytes / used_bytes;

	start_us = now_us();
	for (long at = 0; at < BYTES; at += page_bytes())
		((volatile char *)heap)[at]++;
	figures[SWAP_IN][round] = mib_per_second(BYTES, start_us);

	start_us = now_us();
	munmap(heap, BYTES);
	figures[EXIT][round] = mib_per_second(BYTES, start_us);
}

static void measure_flash(int round)
{
	char *heap = map_or_die(BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	int64_t start_us;
	long pages;

	write_number("/proc/sys/vm/drop_caches", 1);
	fill_pages(heap, BYTES);
	figures[SWAP_OUT][round] = reclaim(BYTES * 3 / 4, 200, "pswpout ");
	figures[COMPRESSION][round] = FLASH_COMPRESSION;

	/* Those that were filled first have left the swap cache too. */
	pages = sum_of(read_text("/proc/vmstat"), "pswpin ");
	start_us = now_us();
	for (long at = 0; at < FLASH_BYTES; at += page_bytes())
		((volatile char *)heap)[at]++;
	pages = sum_of(read_text("/proc/vmstat"), "pswpin ") - pages;
	figures[SWAP_IN][round] = mib_per_second(pages * page_bytes(), start_us);

	start_us = now_us();
	munmap(heap, BYTES);
	figures[EXIT][round] = mib_per_second(BYTES, start_us);
}

static void measure_files(int round, const char *path)
{
	static char buffer[64 * 1024];
	int fd = must(open(path, O_RDONLY), path);

	for (long at = 0; at < BYTES; at += sizeof(buffer))
		if (read(fd, buffer, sizeof(buffer)) != sizeof(buffer))
			errx(1, "%s is too short", path);
	close(fd);
	figures[FILE_DROP][round] = reclaim(BYTES * 3 / 4, 0, "pgsteal_file ");
}

static int ascending(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(int figure)
{
	qsort(figures[figure], ROUNDS, sizeof(double), ascending);
	return figures[figure][ROUNDS / 2];
}

static double meminfo_mib(const char *key)
{
	return sum_of(read_text("/proc/meminfo"), key) / 1024.0;
}

static double zones_mib(const char *key)
{
	return (double)sum_of(read_text("/proc/zoneinfo"), key) * page_bytes() / MIB;
}

int main(int argc, char **argv)
{
	long swappiness = atol(read_text("/proc/sys/vm/swappiness"));
	bool flash = !strstr(read_text("/proc/swaps"), "zram");

	if (argc != 2)
		errx(2, "usage: speeds FILE");
	printf("ram_mib: %.0f\n", meminfo_mib("MemTotal:"));
	printf("system_mib: %.0f\n", meminfo_mib("MemTotal:") - meminfo_mib("MemFree:") -
	       meminfo_mib("Active(file):") - meminfo_mib("Inactive(file):"));
	printf("page_size_bytes: %ld\n", page_bytes());
	for (int round = 0; round < ROUNDS; round++) {
		(flash ? measure_flash : measure_zram)(round);
		measure_files(round, argv[1]);
	}
	write_number("/proc/sys/vm/swappiness", swappiness);
	printf("kernel {\n");
	printf("  min_watermark_mib: %.1f\n", zones_mib("min "));
	printf("  low_watermark_mib: %.1f\n", zones_mib("low "));
	printf("  high_watermark_mib: %.1f\n", zones_mib("high "));
	printf("  file_drop_mib_per_second: %.0f\n", median(FILE_DROP));
	printf("  exit_mib_per_second: %.0f\n", median(EXIT));
	printf("}\nswap {\n");
	printf("  capacity_mib: %.0f\n", meminfo_mib("SwapTotal:"));
	printf("  compression_ratio: %.2f\n", median(COMPRESSION));
	printf("  out_mib_per_second: %.0f\n", median(SWAP_OUT));
	printf("  in_mib_per_second: %.1f\n", median(SWAP_IN));
	if (flash)
		printf("  flash_write_mib_per_second: %.0f\n", median(SWAP_OUT));
	printf("  flash_percent: %d\n}\n", flash ? 100 : 0);
	return 0;
}
