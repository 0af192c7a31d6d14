// SPDX-License-Identifier: GPL-2.0
/* The reclaim mode and its lease. */
#include <linux/jiffies.h>

#include "appflow.h"

const char *const appflow_mode_names[APPFLOW_NR_MODES] = {
	[APPFLOW_STANDARD] = "standard",
	[APPFLOW_FILE_ONLY] = "file-only",
	[APPFLOW_REBALANCING] = "rebalancing",
};

/* Reclaim may see these a write apart, which at worst steers one pass. */
static enum appflow_mode leased_mode;
static unsigned long lease_deadline;

static bool is_available(enum appflow_mode mode)
{
	return mode == APPFLOW_STANDARD || appflow_hook_works(APPFLOW_HOOK_SCAN);
}

enum appflow_mode appflow_mode_now(void)
{
	if (time_after_eq(jiffies, READ_ONCE(lease_deadline)))
		return APPFLOW_STANDARD;
	return READ_ONCE(leased_mode);
}

int appflow_mode_set(enum appflow_mode mode, unsigned long deadline)
{
	if (mode != APPFLOW_STANDARD) {
		int err = appflow_hook_use(APPFLOW_HOOK_SCAN);

		if (err)
			return err;
	}
	WRITE_ONCE(lease_deadline, deadline);
	WRITE_ONCE(leased_mode, mode);
	return 0;
}

/* Returns how many leases ran out. Brings *next forward to any that is left. */
unsigned int appflow_mode_expire(unsigned long now, unsigned long *next)
{
	bool expired = leased_mode != APPFLOW_STANDARD && time_after_eq(now, lease_deadline);

	if (expired || !is_available(leased_mode))
		WRITE_ONCE(leased_mode, APPFLOW_STANDARD);
	if (leased_mode == APPFLOW_STANDARD)
		appflow_hook_rest(APPFLOW_HOOK_SCAN);
	else if (time_before(lease_deadline, *next))
		*next = lease_deadline;
	return expired;
}

void appflow_mode_show(struct seq_file *m)
{
	long left = leased_mode == APPFLOW_STANDARD ? 0 : lease_deadline - jiffies;
	enum appflow_mode mode;

	seq_puts(m, "modes");
	for (mode = 0; mode < APPFLOW_NR_MODES; mode++) {
		if (is_available(mode))
			seq_printf(m, " %s", appflow_mode_names[mode]);
	}
	seq_printf(m, "\nmode %s\n", appflow_mode_names[leased_mode]);
	seq_printf(m, "mode_lease_ms %u\n", jiffies_to_msecs(max(left, 0L)));
}
