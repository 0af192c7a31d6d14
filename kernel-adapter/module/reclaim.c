// SPDX-License-Identifier: GPL-2.0
/*
 * What a mode or a protection means for one pass of reclaim, and when it
 * gives way. A mode gives way first, since swapping may be all that it takes
 * to keep the protected pages.
 *
 * A low priority alone shows no struggle. kswapd's falls whenever the lists
 * are short for its goal, and stays down until the node is balanced; anyone's
 * falls on meeting a long run of protected pages. Proactive reclaim may simply
 * fail, so its priority never counts.
 */
#include <linux/atomic.h>
#include <linux/hash.h>
#include <linux/jiffies.h>
#include <linux/mm.h>
#include <linux/moduleparam.h>
#include <linux/swap.h>
#include <linux/vmstat.h>

#include "appflow.h"
#include "events.h"

/* Leaves three passes for anonymous pages to age and be swapped. */
#define MODE_YIELD_PRIORITY	2
#define KSWAPD_LAST_PRIORITY	1
/* The allocator calls the OOM killer after 16 attempts without progress. */
#define FUTILE_ATTEMPTS		4
#define PROGRESS_PAGES		1024
/* Long enough that reclaimers do not each scan every list to find the same. */
#define STAND_DOWN_PERIOD	HZ
/* Less than this may all be sitting in the CPUs' slot caches. */
#define MIN_SWAP_PAGES		256

struct stand_down {
	unsigned long since;
	atomic_long_t count;
};

static unsigned long min_file_bytes = ULONG_MAX;
module_param(min_file_bytes, ulong, 0644);
MODULE_PARM_DESC(min_file_bytes, "Unprotected cache that file-only leaves (default: 1/64 of RAM)");

static struct stand_down mode_stand_down, protection_stand_down;
static atomic_long_t skipped_pages, file_passes, anon_passes;
static atomic_t rebalancing_turn;

static bool is_recent(const struct stand_down *stand_down)
{
	return jiffies - READ_ONCE(stand_down->since) < STAND_DOWN_PERIOD;
}

static void note(struct stand_down *stand_down)
{
	if (is_recent(stand_down))
		return;
	WRITE_ONCE(stand_down->since, jiffies);
	atomic_long_inc(&stand_down->count);
}

/* Past this point file-only would thrash the pages in use, with swap to spare. */
static bool file_pages_ran_out(void)
{
	unsigned long file = global_node_page_state(NR_ACTIVE_FILE) +
			     global_node_page_state(NR_INACTIVE_FILE);

	return file < appflow_protected_resident() + (READ_ONCE(min_file_bytes) >> PAGE_SHIFT);
}

/* The state in which allow_direct_reclaim() makes everyone wait for kswapd. */
static bool reserves_are_half_gone(struct pglist_data *pgdat)
{
	unsigned long reserve = 0, free = 0;
	int i;

	for (i = 0; i <= ZONE_NORMAL; i++) {
		struct zone *zone = &pgdat->node_zones[i];

		reserve += min_wmark_pages(zone);
		free += zone_page_state(zone, NR_FREE_PAGES);
	}
	return free <= reserve / 2;
}

static bool mode_must_yield(const struct appflow_pass *pass, enum appflow_mode mode)
{
	if (mode == APPFLOW_FILE_ONLY && file_pages_ran_out())
		return true;
	if (pass->reclaimer == APPFLOW_PROACTIVE || pass->priority > MODE_YIELD_PRIORITY)
		return false;
	/* kswapd's goal counts its whole run, so it may have been met long ago. */
	return !pass->goal_met || reserves_are_half_gone(pass->pgdat);
}

/* Three passes in four; hashed, or with four cgroups the same one would always be let off. */
static bool is_anon_turn(void)
{
	return hash_32(atomic_inc_return(&rebalancing_turn), 2);
}

enum appflow_scan appflow_choose_scan(const struct appflow_pass *pass)
{
	enum appflow_mode mode = appflow_mode_now();

	if (mode == APPFLOW_STANDARD)
		return APPFLOW_SCAN_AS_USUAL;
	if (mode_must_yield(pass, mode)) {
		note(&mode_stand_down);
		return APPFLOW_SCAN_AS_USUAL;
	}
	if (mode == APPFLOW_FILE_ONLY) {
		atomic_long_inc(&file_passes);
		return APPFLOW_SCAN_FILE;
	}
	if (!pass->may_swap || get_nr_swap_pages() < MIN_SWAP_PAGES || !is_anon_turn())
		return APPFLOW_SCAN_AS_USUAL;
	atomic_long_inc(&anon_passes);
	return APPFLOW_SCAN_ANON;
}

/*
 * One direct reclaim can reach its last pass just because every anonymous page
 * was recently used; the next finds them aged. Reclaimers race on the marks,
 * but all write nearly the same values.
 */
static bool direct_reclaim_is_stuck(void)
{
	static unsigned long stolen_mark, attempts_mark;
	unsigned long stolen = appflow_sum_events(PGSTEAL_KSWAPD, PGSTEAL_DIRECT);
	unsigned long attempts = appflow_sum_zone_events(ALLOCSTALL_NORMAL);

	if (stolen - READ_ONCE(stolen_mark) < PROGRESS_PAGES)
		return attempts - READ_ONCE(attempts_mark) >= FUTILE_ATTEMPTS;
	WRITE_ONCE(attempts_mark, attempts);
	WRITE_ONCE(stolen_mark, stolen);
	return false;
}

/* If so, progress elsewhere is no help to this reclaimer. */
static bool is_confined(const struct appflow_pass *pass)
{
	int i;

	for (i = pass->highest_zone + 1; i < MAX_NR_ZONES; i++) {
		if (managed_zone(&pass->pgdat->node_zones[i]))
			return true;
	}
	return nr_online_nodes > 1;
}

static bool protection_must_yield(const struct appflow_pass *pass)
{
	switch (pass->reclaimer) {
	case APPFLOW_DIRECT:
		return !pass->priority && !pass->goal_met &&
		       (is_confined(pass) || direct_reclaim_is_stuck());
	case APPFLOW_KSWAPD:
		return pass->priority <= KSWAPD_LAST_PRIORITY &&
		       reserves_are_half_gone(pass->pgdat);
	default:
		return false;
	}
}

/* If this is true, the caller must activate the folio instead of reclaiming it. */
bool appflow_spare_folio(const struct appflow_pass *pass, struct folio *folio)
{
	if (is_recent(&protection_stand_down) || !appflow_is_protected(folio))
		return false;
	if (protection_must_yield(pass)) {
		note(&protection_stand_down);
		return false;
	}
	atomic_long_add(folio_nr_pages(folio), &skipped_pages);
	return true;
}

void appflow_reclaim_show(struct seq_file *m)
{
	unsigned long modes = atomic_long_read(&mode_stand_down.count);
	unsigned long protections = atomic_long_read(&protection_stand_down.count);

	seq_printf(m, "skipped_pages %lu\n", atomic_long_read(&skipped_pages));
	seq_printf(m, "file_only_passes %lu\n", atomic_long_read(&file_passes));
	seq_printf(m, "anon_only_passes %lu\n", atomic_long_read(&anon_passes));
	seq_printf(m, "stand_downs %lu\n", modes + protections);
	seq_printf(m, "protection_stand_downs %lu\n", protections);
}

void __init appflow_reclaim_init(void)
{
	if (min_file_bytes == ULONG_MAX)
		min_file_bytes = (totalram_pages() / 64) << PAGE_SHIFT;
	mode_stand_down.since = jiffies - STAND_DOWN_PERIOD;
	protection_stand_down.since = jiffies - STAND_DOWN_PERIOD;
}
