// A process with anonymous memory, which it uses and reports on as its standard input asks.
#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGE = 4096, WORDS = PAGE / sizeof(uint64_t) };

static const char USAGE[] =
    "usage: heap PAGES. Each line is VERB FIRST END STEP, in pages, and is answered by a line:\n"
    "  range     the addresses, as in /proc/PID/maps\n"
    "  touch     writes to the pages; how many there were\n"
    "  page-out  MADV_PAGEOUT; the same\n"
    "  mapped    how many are present, by pagemap. One that was only prefetched is not\n"
    "  in-ram    how many are in memory, by mincore. One that was only prefetched is\n"
    "  damaged   how many differ from what was written";

static uint64_t (*heap)[WORDS];
static int pagemap;

static uint64_t content(size_t page, size_t word) { return (page + 1) * (word % 16 + 1); }

static int touch(size_t page) {
  *(volatile uint64_t *)heap[page] = *(volatile uint64_t *)heap[page];
  return 1;
}

static int page_out(size_t page) {
  if (madvise(heap[page], PAGE, MADV_PAGEOUT)) err(1, "madvise");
  return 1;
}

static int is_mapped(size_t page) {
  uint64_t entry;
  off_t at = (uintptr_t)heap[page] / PAGE * sizeof entry;
  if (pread(pagemap, &entry, sizeof entry, at) != sizeof entry) err(1, "pagemap");
  return entry >> 63;
}

static int is_in_ram(size_t page) {
  unsigned char state;
  if (mincore(heap[page], PAGE, &state)) err(1, "mincore");
  return state & 1;
}

static int is_damaged(size_t page) {
  for (size_t word = 0; word < WORDS; word++)
    if (heap[page][word] != content(page, word)) return 1;
  return 0;
}

static size_t sum(const char *verb, size_t first, size_t end, size_t step) {
  int (*action)(size_t) = !strcmp(verb, "touch")      ? touch
                          : !strcmp(verb, "page-out") ? page_out
                          : !strcmp(verb, "mapped")   ? is_mapped
                          : !strcmp(verb, "in-ram")   ? is_in_ram
                          : !strcmp(verb, "damaged")  ? is_damaged
                                                      : NULL;
  if (!action) errx(2, "%s", USAGE);
  size_t total = 0;
  for (size_t page = first; page < end; page += step) total += action(page);
  return total;
}

int main(int argc, char **argv) {
  if (argc != 2) errx(2, "%s", USAGE);
  size_t pages = atol(argv[1]), first, end, step;
  heap = mmap(NULL, pages * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (heap == MAP_FAILED) err(1, "mmap");
  if ((pagemap = open("/proc/self/pagemap", O_RDONLY)) < 0) err(1, "pagemap");
  for (size_t page = 0; page < pages; page++)
    for (size_t word = 0; word < WORDS; word++) heap[page][word] = content(page, word);

  char verb[16];
  while (scanf("%15s %zu %zu %zu", verb, &first, &end, &step) == 4) {
    if (first > end || end > pages || !step) errx(2, "%s", USAGE);
    if (!strcmp(verb, "range")) printf("%lx-%lx\n", (uintptr_t)heap[first], (uintptr_t)heap[end]);
    else printf("%zu\n", sum(verb, first, end, step));
    fflush(stdout);
  }
  return 0;
}
