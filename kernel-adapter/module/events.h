/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Sums of /proc/vmstat's event counters. Unlike all_vm_events() these never
 * sleep; but a CPU that goes offline hands its counts to another, so they are
 * exact only under cpus_read_lock().
 */
#ifndef APPFLOW_EVENTS_H
#define APPFLOW_EVENTS_H

#include <linux/cpumask.h>
#include <linux/mm.h>
#include <linux/vmstat.h>

static inline unsigned long appflow_sum_events(int first, int last)
{
	unsigned long sum = 0;
	int cpu, item;

	for_each_online_cpu(cpu) {
		for (item = first; item <= last; item++)
			sum += READ_ONCE(per_cpu(vm_event_states, cpu).event[item]);
	}
	return sum;
}

/* Over all zones, given the event's name for ZONE_NORMAL. */
static inline unsigned long appflow_sum_zone_events(int normal)
{
	return appflow_sum_events(normal - ZONE_NORMAL, normal - ZONE_NORMAL + ZONE_MOVABLE);
}

#endif
