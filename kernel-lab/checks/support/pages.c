// What the checks need to do with memory and a shell cannot.
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGE = 4096, MIB = 1 << 20 };

static const char USAGE[] =
    "usage: pages resident FILE [FIRST_PAGE COUNT]  print how many pages are in memory\n"
    "       pages read FILE...                      read through the page cache\n"
    "       pages page-out FILE                     map, touch and MADV_PAGEOUT\n"
    "       pages map|lock FILE                     map and touch, or mlock; print a line; wait\n"
    "       pages anon MIB                          allocate and touch; print a line; wait\n"
    "       pages burst MIB                         allocate and touch\n"
    "       pages send FILE                         write standard input at once; print the errno";

struct region {
  char *start;
  size_t pages;
};

static int open_to_read(const char *path) {
  int fd = open(path, O_RDONLY);
  if (fd < 0) err(1, "%s", path);
  return fd;
}

static struct region map_file(const char *path) {
  int fd = open_to_read(path);
  size_t bytes = lseek(fd, 0, SEEK_END);
  char *start = mmap(NULL, bytes, PROT_READ, MAP_SHARED, fd, 0);
  if (start == MAP_FAILED) err(1, "mmap %s", path);
  return (struct region){start, (bytes + PAGE - 1) / PAGE};
}

static struct region touched(struct region region) {
  for (size_t i = 0; i < region.pages; i++) (void)*(volatile char *)(region.start + i * PAGE);
  return region;
}

// Each page differs from the rest, or zram would store none of them.
static void allocate(size_t mib) {
  char *start = mmap(NULL, mib * MIB, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED) err(1, "mmap");
  for (size_t at = 0; at < mib * MIB; at += PAGE) *(volatile size_t *)(start + at) = at + 1;
}

static void print_resident(struct region region, size_t first, size_t count) {
  if (first > region.pages || count > region.pages - first) errx(1, "past the end of the file");
  unsigned char *present = malloc(count);
  if (!present || mincore(region.start + first * PAGE, count * PAGE, present)) err(1, "mincore");
  size_t resident = 0;
  for (size_t i = 0; i < count; i++) resident += present[i] & 1;
  printf("%zu\n", resident);
}

static void read_file(const char *path) {
  static char buffer[128 * 1024];
  int fd = open_to_read(path);
  ssize_t bytes;
  while ((bytes = read(fd, buffer, sizeof buffer)) > 0) continue;
  if (bytes < 0) err(1, "%s", path);
  close(fd);
}

static void send_input(const char *path) {
  static char text[64 * 1024];
  size_t length = fread(text, 1, sizeof text, stdin);
  int fd = open(path, O_WRONLY);
  ssize_t written = fd < 0 ? -1 : write(fd, text, length);
  puts(written < 0 ? strerrorname_np(errno) : (size_t)written == length ? "OK" : "SHORT");
}

static void hold(void) {
  puts("ready");
  fclose(stdout);
  for (;;) pause();
}

int main(int argc, char **argv) {
  if (argc < 3) errx(2, "%s", USAGE);
  const char *verb = argv[1], *operand = argv[2];
  if (!strcmp(verb, "resident")) {
    struct region file = map_file(operand);
    if (argc == 5) print_resident(file, atol(argv[3]), atol(argv[4]));
    else print_resident(file, 0, file.pages);
  } else if (!strcmp(verb, "read")) {
    for (int i = 2; i < argc; i++) read_file(argv[i]);
  } else if (!strcmp(verb, "page-out")) {
    struct region file = touched(map_file(operand));
    if (madvise(file.start, file.pages * PAGE, MADV_PAGEOUT)) err(1, "madvise");
  } else if (!strcmp(verb, "map")) {
    touched(map_file(operand));
    hold();
  } else if (!strcmp(verb, "lock")) {
    struct region file = map_file(operand);
    if (mlock(file.start, file.pages * PAGE)) err(1, "mlock");
    hold();
  } else if (!strcmp(verb, "anon")) {
    allocate(atol(operand));
    hold();
  } else if (!strcmp(verb, "burst")) {
    allocate(atol(operand));
  } else if (!strcmp(verb, "send")) {
    send_input(operand);
  } else {
    errx(2, "%s", USAGE);
  }
  return 0;
}
