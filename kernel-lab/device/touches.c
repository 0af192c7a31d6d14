#include "touches.h"

#include <stdint.h>
#include <sys/mman.h>

#include "util.h"

/* The heap's pages: first those of the launch, and then the rest. */
static uint32_t *order;
static long cursor;
static int app;

/* SplitMix64's finalizer. Choices depend on nothing else, so every arm makes the same. */
static uint64_t mix(uint64_t seed, uint64_t index)
{
	uint64_t x = (seed << 32 | index) + 0x9e3779b97f4a7c15;

	x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
	x = (x ^ x >> 27) * 0x94d049bb133111eb;
	return x ^ x >> 31;
}

static void shuffle(uint32_t *pages, long count, int seed)
{
	for (long i = 1; i < count; i++) {
		long other = mix(seed, i) % (i + 1);
		uint32_t page = pages[i];

		pages[i] = pages[other];
		pages[other] = page;
	}
}

void touches_init(const struct app_spec *spec)
{
	long pages = (spec->anon_bytes + spec->growth_bytes) / page_bytes() + 1;

	app = spec - script.apps;
	if (script.hot_repeat_percent)
		order = map_or_die(pages * sizeof(*order), PROT_READ | PROT_WRITE,
				   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

long touches_stable_pages(long heap_pages)
{
	return heap_pages * script.hot_anon_percent * script.hot_repeat_percent / 10000;
}

void touches_begin(int launch, long heap_pages)
{
	long grouped_pages = touches_stable_pages(heap_pages), share = touches_stable_pages(10000);
	long stable = 0, rest = heap_pages;

	if (!order)
		return;
	for (long page = 0; page < heap_pages; page++) {
		bool is_stable = script.grouped ? page < grouped_pages :
						  (long)(mix(app, page) % 10000) < share;

		order[is_stable ? stable++ : --rest] = page;
	}
	shuffle(order + stable, heap_pages - stable, MAX_APPS + launch);
	/* A launch that went by address would follow a prefetch, which does, too neatly. */
	shuffle(order, heap_pages * script.hot_anon_percent / 100, MAX_APPS + launch);
	cursor = 0;
}

long touches_next(long heap_pages)
{
	long at = cursor;

	/* Without stable pages it goes round the heap, so that no part is always cold. */
	cursor = (cursor + 1) % heap_pages;
	return order ? order[at] : at;
}
