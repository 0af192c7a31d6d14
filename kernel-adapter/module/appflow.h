/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Commands flow down: proc.c, command.c, leases.c, then mode.c and protect.c.
 * Questions flow up: probes.c asks reclaim.c, which asks mode.c and protect.c.
 *
 * Whatever changes state runs under the lock in leases.c. Whatever reclaim
 * calls is marked "atomic": it takes no lock, never sleeps, never allocates,
 * and runs inside an RCU read-side section.
 */
#ifndef APPFLOW_H
#define APPFLOW_H

#undef pr_fmt
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/list.h>
#include <linux/mm_types.h>
#include <linux/mmzone.h>
#include <linux/seq_file.h>
#include <linux/types.h>

enum appflow_mode {
	APPFLOW_STANDARD,
	APPFLOW_FILE_ONLY,
	APPFLOW_REBALANCING,
	APPFLOW_NR_MODES
};

struct appflow_range {
	unsigned int fd;
	u64 offset;
	u64 length;
};

struct appflow_command {
	enum {
		APPFLOW_SET_MODE,
		APPFLOW_PROTECT,
		APPFLOW_RELEASE,
		APPFLOW_RELEASE_ALL,
	} verb;
	enum appflow_mode mode;
	u32 set;
	unsigned int lease_ms;
	unsigned int nr_ranges;
	struct appflow_range ranges[];
};

/* One pass of machine-wide reclaim over a node, at one priority. */
struct appflow_pass {
	struct pglist_data *pgdat;
	enum {
		APPFLOW_KSWAPD,
		APPFLOW_DIRECT,
		APPFLOW_PROACTIVE,
	} reclaimer;
	int priority;		/* scans 1/2^priority of each list */
	int highest_zone;
	bool goal_met;
	bool may_swap;
};

enum appflow_scan {
	APPFLOW_SCAN_AS_USUAL,
	APPFLOW_SCAN_FILE,
	APPFLOW_SCAN_ANON,
};

enum appflow_hook {
	APPFLOW_HOOK_SCAN,	/* calls appflow_choose_scan() */
	APPFLOW_HOOK_FOLIOS,	/* calls appflow_spare_folio() */
	APPFLOW_NR_HOOKS
};

/* proc.c */
int appflow_proc_init(void);
void appflow_proc_exit(void);

/* command.c */
struct appflow_command *appflow_parse(char *text, size_t length);

/* leases.c */
int appflow_execute(const struct appflow_command *command);
void appflow_leases_show(struct seq_file *m);
void appflow_leases_exit(void);

/* mode.c */
extern const char *const appflow_mode_names[APPFLOW_NR_MODES];
int appflow_mode_set(enum appflow_mode mode, unsigned long deadline);
unsigned int appflow_mode_expire(unsigned long now, unsigned long *next);
void appflow_mode_show(struct seq_file *m);
enum appflow_mode appflow_mode_now(void);			/* atomic */

/* protect.c */
void appflow_protect_init(void);
int appflow_protect(u32 id, const struct appflow_range *ranges,
		    unsigned int nr_ranges, unsigned long deadline);
void appflow_release(u32 id);
void appflow_release_all(void);
unsigned int appflow_protect_expire(unsigned long now, unsigned long *next);
void appflow_protect_count_resident(void);
void appflow_protect_show(struct seq_file *m);
bool appflow_is_protected(struct folio *folio);			/* atomic */
unsigned long appflow_protected_resident(void);			/* atomic */

/* leases.c, for reclaim: has appflow_protected_resident() refreshed soon. */
void appflow_request_recount(void);				/* atomic */

/* reclaim.c */
void appflow_reclaim_init(void);
void appflow_reclaim_show(struct seq_file *m);
enum appflow_scan appflow_choose_scan(const struct appflow_pass *pass); /* atomic */
bool appflow_spare_folio(const struct appflow_pass *pass,	/* atomic */
			 struct folio *folio);

/* probes.c: the attachment to the kernel, and all that a port replaces. */
int appflow_hooks_init(void);
void appflow_hooks_exit(void);
bool appflow_hook_works(enum appflow_hook hook);
int appflow_hook_use(enum appflow_hook hook);
void appflow_hook_rest(enum appflow_hook hook);
void appflow_hooks_show(struct seq_file *m);

#endif
