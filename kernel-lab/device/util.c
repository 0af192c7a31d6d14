#include "util.h"

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

long must(long result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);
	return result;
}

void *map_or_die(size_t bytes, int protection, int flags, int fd, long offset)
{
	void *start = mmap(NULL, bytes, protection, flags, fd, offset);

	if (start == MAP_FAILED)
		err(1, "mmap");
	return start;
}

long page_bytes(void)
{
	return getpagesize();
}

int64_t now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

void sleep_until(int64_t time_us)
{
	struct timespec until = { time_us / 1000000, time_us % 1000000 * 1000 };

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
		;
}

const char *read_text(const char *path)
{
	static char text[32 * 1024];
	int fd = must(open(path, O_RDONLY), path);
	size_t length = 0;
	long got;

	while ((got = must(read(fd, text + length, sizeof(text) - 1 - length), path)) > 0)
		length += got;
	close(fd);
	text[length] = '\0';
	return text;
}

void write_number(const char *path, long value)
{
	int fd = must(open(path, O_WRONLY), path);

	must(dprintf(fd, "%ld", value), path);
	close(fd);
}

long sum_of(const char *text, const char *prefix)
{
	size_t length = strlen(prefix);
	long sum = 0;

	for (const char *line = text; *line; line += strcspn(line, "\n")) {
		line += strspn(line, " \n");
		if (!strncmp(line, prefix, length))
			sum += strtol(line + strcspn(line, " \t"), NULL, 10);
	}
	return sum;
}

void fill_pages(char *start, size_t bytes)
{
	static char noise[64 * 1024 / 3];
	static int seeded;
	long page = page_bytes();

	if (!seeded++)
		for (size_t i = 0; i < sizeof(noise); i++)
			noise[i] = random();
	for (size_t at = 0; at < bytes; at += page)
		memcpy(start + at, noise, page * 31 / 100);
}
