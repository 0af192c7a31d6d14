// SPDX-License-Identifier: GPL-2.0
/*
 * Runs commands one at a time, and clears up after leases that end. Reclaim
 * reads the deadlines itself, so a late worker prolongs nothing.
 */
#include <linux/jiffies.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "appflow.h"

#define RECOUNT_INTERVAL	(HZ / 10)

static void expiry_fn(struct work_struct *work);
static void recount_fn(struct work_struct *work);

static DEFINE_MUTEX(lock);
static DECLARE_DELAYED_WORK(expiry_work, expiry_fn);
static DECLARE_WORK(recount_work, recount_fn);
static unsigned long expired_leases;
static unsigned long last_recount = INITIAL_JIFFIES;

/* Leaves a timer for the next deadline, or none if there is no lease. */
static void expire(void)
{
	unsigned long now = jiffies, never = now + MAX_JIFFY_OFFSET, next = never;

	lockdep_assert_held(&lock);
	expired_leases += appflow_mode_expire(now, &next);
	expired_leases += appflow_protect_expire(now, &next);
	if (next == never)
		cancel_delayed_work(&expiry_work);
	else
		mod_delayed_work(system_unbound_wq, &expiry_work, next - now);
}

static void expiry_fn(struct work_struct *work)
{
	mutex_lock(&lock);
	expire();
	mutex_unlock(&lock);
}

static void recount_fn(struct work_struct *work)
{
	mutex_lock(&lock);
	appflow_protect_count_resident();
	mutex_unlock(&lock);
}

void appflow_request_recount(void)
{
	if (jiffies - READ_ONCE(last_recount) < RECOUNT_INTERVAL)
		return;
	WRITE_ONCE(last_recount, jiffies);
	queue_work(system_unbound_wq, &recount_work);
}

int appflow_execute(const struct appflow_command *command)
{
	unsigned long deadline;
	int err = 0;

	if (mutex_lock_killable(&lock))
		return -EINTR;
	/* Before, so that a renewal cannot revive a lease that has ended. */
	expire();
	deadline = jiffies + msecs_to_jiffies(command->lease_ms);
	switch (command->verb) {
	case APPFLOW_SET_MODE:
		err = appflow_mode_set(command->mode, deadline);
		break;
	case APPFLOW_PROTECT:
		err = appflow_protect(command->set, command->ranges, command->nr_ranges, deadline);
		break;
	case APPFLOW_RELEASE:
		appflow_release(command->set);
		break;
	case APPFLOW_RELEASE_ALL:
		appflow_release_all();
		break;
	}
	expire();
	mutex_unlock(&lock);
	return err;
}

void appflow_leases_show(struct seq_file *m)
{
	mutex_lock(&lock);
	expire();
	appflow_mode_show(m);
	appflow_protect_show(m);
	seq_printf(m, "expired_leases %lu\n", expired_leases);
	mutex_unlock(&lock);
}

void appflow_leases_exit(void)
{
	cancel_delayed_work_sync(&expiry_work);
	cancel_work_sync(&recount_work);
	appflow_release_all();
}
