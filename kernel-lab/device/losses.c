#include "losses.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "board.h"
#include "util.h"

/* Far more than a launch can read in the guest's RAM. */
#define MAX_PAGES (1L << 20)
#define SYSTEM_FILES "/data/system/"

static char **files;
static const struct reads *watched;

/* One byte for each page of each read, in order. */
static unsigned char *was_cached, *is_cached;

static void *unshared(void *start, size_t bytes)
{
	must(madvise(start, bytes, MADV_DONTFORK), "madvise");
	return start;
}

static void *table(size_t bytes)
{
	return unshared(map_or_die(bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0),
			bytes);
}

static long pages_of(const struct file_read *read)
{
	return (read->bytes + page_bytes() - 1) / page_bytes();
}

void losses_init(void)
{
	files = table(script.file_count * sizeof(*files));
	was_cached = table(MAX_PAGES);
	is_cached = table(MAX_PAGES);
	for (int i = 0; i < script.file_count; i++) {
		int fd = must(open(script.paths[i], O_RDONLY), script.paths[i]);
		struct stat status;

		must(fstat(fd, &status), "fstat");
		files[i] = unshared(map_or_die(status.st_size, PROT_READ, MAP_SHARED, fd, 0),
				    status.st_size);
		close(fd);
	}
}

void losses_begin(const struct reads *reads)
{
	long pages = 0;

	for (int i = 0; i < reads->count; i++)
		pages += pages_of(&reads->items[i]);
	if (pages > MAX_PAGES)
		abort();
	memset(was_cached, 0, pages);
	watched = reads;
}

void losses_look(struct losses *losses)
{
	long first = 0;

	for (int i = 0; i < watched->count; first += pages_of(&watched->items[i++])) {
		const struct file_read *read = &watched->items[i];
		bool shared = !strncmp(script.paths[read->file], SYSTEM_FILES, strlen(SYSTEM_FILES));
		long *lost = shared ? &losses->system_pages : &losses->app_pages;

		if (i <= board->reads_done)
			continue;
		must(mincore(files[read->file] + read->offset, read->bytes, is_cached), "mincore");
		/* If the app got there meanwhile, a page that has gone may have been used. */
		for (long page = 0; page < pages_of(read) && i > board->reads_done; page++) {
			*lost += was_cached[first + page] && !(is_cached[page] & 1);
			was_cached[first + page] = is_cached[page] & 1;
		}
	}
}
