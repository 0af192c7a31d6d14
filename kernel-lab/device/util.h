/* Small helpers. Nothing in the guest can recover from an error, so each one ends the process. */
#ifndef LAB_UTIL_H
#define LAB_UTIL_H

#include <stddef.h>
#include <stdint.h>

#define MIB (1L << 20)

/* Returns the result of a call, unless it is negative. */
long must(long result, const char *what);

void *map_or_die(size_t bytes, int protection, int flags, int fd, long offset);
long page_bytes(void);
int64_t now_us(void);
void sleep_until(int64_t time_us);

/* Returns the file's text, which the next call overwrites. */
const char *read_text(const char *path);

void write_number(const char *path, long value);

/* Sums the number that follows the first word of each line that starts, indent aside, like this. */
long sum_of(const char *text, const char *prefix);

/* Writes to each page, so that zram can compress it about three to one. */
void fill_pages(char *start, size_t bytes);

#endif
