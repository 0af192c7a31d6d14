// SPDX-License-Identifier: GPL-2.0
/* /proc/appflow/status and /proc/appflow/control. */
#include <linux/cpu.h>
#include <linux/mm.h>
#include <linux/proc_fs.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "appflow.h"
#include "events.h"

#define INTERFACE_VERSION	1
#define MAX_COMMAND_BYTES	4096

static struct proc_dir_entry *directory;

static unsigned long allocated_pages(void)
{
	unsigned long pages;

	cpus_read_lock();
	pages = appflow_sum_zone_events(PGALLOC_NORMAL);
	cpus_read_unlock();
	return pages;
}

static int status_show(struct seq_file *m, void *unused)
{
	seq_printf(m, "version %d\n", INTERFACE_VERSION);
	appflow_leases_show(m);
	seq_printf(m, "allocated_pages %lu\n", allocated_pages());
	appflow_reclaim_show(m);
	appflow_hooks_show(m);
	return 0;
}

static ssize_t control_write(struct file *file, const char __user *buffer,
			     size_t length, loff_t *position)
{
	struct appflow_command *command;
	char *text;
	int err;

	if (!length || length > MAX_COMMAND_BYTES)
		return -EINVAL;
	text = memdup_user_nul(buffer, length);
	if (IS_ERR(text))
		return PTR_ERR(text);
	command = appflow_parse(text, length);
	kfree(text);
	if (IS_ERR(command))
		return PTR_ERR(command);
	err = appflow_execute(command);
	kvfree(command);
	return err ?: (ssize_t)length;
}

static const struct proc_ops control_ops = {
	.proc_write = control_write,
	.proc_lseek = noop_llseek,
};

int __init appflow_proc_init(void)
{
	directory = proc_mkdir("appflow", NULL);
	if (!directory)
		return -ENOMEM;
	if (!proc_create_single("status", 0400, directory, status_show) ||
	    !proc_create("control", 0200, directory, &control_ops)) {
		proc_remove(directory);
		return -ENOMEM;
	}
	return 0;
}

/* Waits for the reads and writes that are under way. */
void appflow_proc_exit(void)
{
	proc_remove(directory);
}
