// SPDX-License-Identifier: GPL-2.0
/* Lets user space steer reclaim, for as long as it keeps asking. */
#include <linux/module.h>

#include "appflow.h"

static int __init appflow_init(void)
{
	int err;

	appflow_protect_init();
	appflow_reclaim_init();
	err = appflow_hooks_init();
	if (err)
		return err;
	err = appflow_proc_init();
	if (err)
		appflow_hooks_exit();
	return err;
}
module_init(appflow_init);

/* Each step silences a caller of what the next one takes down. */
static void __exit appflow_exit(void)
{
	appflow_proc_exit();
	appflow_hooks_exit();
	appflow_leases_exit();
}
module_exit(appflow_exit);

MODULE_DESCRIPTION("Leased reclaim modes and page cache protection");
MODULE_LICENSE("GPL");
