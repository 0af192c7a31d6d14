// SPDX-License-Identifier: GPL-2.0
/*
 * The attachment to a kernel without vendor hooks: two return probes, each of
 * which changes an argument on entry and undoes that on return. If a probe is
 * missed neither handler runs, and that call reclaims as if we were not here.
 */
#include <linux/delay.h>
#include <linux/kernel_read_file.h>
#include <linux/kprobes.h>
#include <linux/memcontrol.h>
#include <linux/moduleparam.h>
#include <linux/mutex.h>
#include <linux/ptrace.h>
#include <linux/sched/task.h>
#include <linux/swap.h>
#include <linux/vmalloc.h>
#include <linux/workqueue.h>

#include "appflow.h"
#include "layout.h"

/* Reclaimers sleep inside the probed calls, so they can far outnumber CPUs. */
#define MAX_RECLAIMERS	512

/* Arming patches kernel text: too slow to repeat for each of a run of launches. */
static unsigned short disarm_delay_s = 30;
module_param(disarm_delay_s, ushort, 0644);
MODULE_PARM_DESC(disarm_delay_s, "How long a probe stays armed after its last use");

struct hook {
	struct kretprobe probe;
	struct delayed_work disarm;
	bool wanted;
};

struct scan_call {
	struct scan_control *sc;
	bool may_swap;
	bool file_is_tiny;
};

struct folios_call {
	struct list_head *list;
	struct list_head spared;
};

static DEFINE_MUTEX(arming_lock);
static bool layout_known;
static bool closing;
/* Calls that have been changed and have not yet returned. */
static atomic_t owed_returns;

static bool uses_mglru(const struct lruvec *lruvec)
{
#ifdef CONFIG_LRU_GEN
	return READ_ONCE(lruvec->lrugen.enabled);
#else
	return false;
#endif
}

/* Neither lru_gen_enabled()'s key nor root_mem_cgroup is exported. */
static bool mglru_is_on(void)
{
	struct lruvec *root = &NODE_DATA(first_memory_node)->__lruvec;

#ifdef CONFIG_MEMCG
	if (!mem_cgroup_disabled()) {
		rcu_read_lock();
		root = &mem_cgroup_from_task(&init_task)->nodeinfo[first_memory_node]->lruvec;
		rcu_read_unlock();
	}
#endif
	return uses_mglru(root);
}

static bool is_machine_wide(const struct scan_control *sc)
{
#ifdef CONFIG_MEMCG
	/* A cgroup at its limit may have nothing else to give. */
	if (sc->target_mem_cgroup && sc->target_mem_cgroup->css.parent)
		return false;
#endif
	/* MADV_PAGEOUT, DAMON and CMA set no goal: they want those very pages. */
	return sc->nr_to_reclaim && !sc->hibernation_mode;
}

/* False for a pass that is to be left alone. */
static bool describe_pass(const struct scan_control *sc, struct pglist_data *pgdat,
			  struct appflow_pass *pass)
{
	if (READ_ONCE(closing) || !is_machine_wide(sc))
		return false;
	if (sc->proactive)
		pass->reclaimer = APPFLOW_PROACTIVE;
	else
		pass->reclaimer = current_is_kswapd() ? APPFLOW_KSWAPD : APPFLOW_DIRECT;
	pass->pgdat = pgdat;
	pass->priority = sc->priority;
	pass->highest_zone = sc->reclaim_idx;
	pass->goal_met = sc->nr_reclaimed >= sc->nr_to_reclaim;
	pass->may_swap = sc->may_swap && (sc->gfp_mask & __GFP_IO);
	return true;
}

/* An entry handler returns this if it changed nothing, to be spared the return. */
#define SKIP_RETURN	1

static int enter_shrink_lruvec(struct kretprobe_instance *instance, struct pt_regs *regs)
{
	struct lruvec *lruvec = (void *)regs_get_kernel_argument(regs, 0);
	struct scan_control *sc = (void *)regs_get_kernel_argument(regs, 1);
	struct scan_call *call = (void *)instance->data;
	struct appflow_pass pass;
	enum appflow_scan scan;

	if (uses_mglru(lruvec) || !describe_pass(sc, lruvec_pgdat(lruvec), &pass))
		return SKIP_RETURN;
	scan = appflow_choose_scan(&pass);
	if (scan == APPFLOW_SCAN_AS_USUAL)
		return SKIP_RETURN;

	call->sc = sc;
	call->may_swap = sc->may_swap;
	call->file_is_tiny = sc->file_is_tiny;
	if (scan == APPFLOW_SCAN_FILE)
		sc->may_swap = false;
	else
		sc->file_is_tiny = true;
	atomic_inc(&owed_returns);
	return 0;
}

static int leave_shrink_lruvec(struct kretprobe_instance *instance, struct pt_regs *regs)
{
	struct scan_call *call = (void *)instance->data;

	call->sc->may_swap = call->may_swap;
	call->sc->file_is_tiny = call->file_is_tiny;
	atomic_dec(&owed_returns);
	return 0;
}

/*
 * The caller has isolated these folios and holds a reference to each. It puts
 * back whatever is on the list afterwards and settles NR_ISOLATED_* by what it
 * took, so neither that nor the return value needs correcting.
 */
static int enter_shrink_folio_list(struct kretprobe_instance *instance, struct pt_regs *regs)
{
	struct list_head *list = (void *)regs_get_kernel_argument(regs, 0);
	struct pglist_data *pgdat = (void *)regs_get_kernel_argument(regs, 1);
	struct scan_control *sc = (void *)regs_get_kernel_argument(regs, 2);
	struct folios_call *call = (void *)instance->data;
	struct folio *folio, *next;
	struct appflow_pass pass;
	unsigned long pages = 0;

	if (!describe_pass(sc, pgdat, &pass))
		return SKIP_RETURN;
	INIT_LIST_HEAD(&call->spared);
	rcu_read_lock();
	list_for_each_entry_safe(folio, next, list, lru) {
		/* An mlocked folio is bound for the unevictable list, and must not be active. */
		if (folio_test_mlocked(folio) || !appflow_spare_folio(&pass, folio))
			continue;
		folio_set_active(folio);
		list_move_tail(&folio->lru, &call->spared);
		pages += folio_nr_pages(folio);
	}
	rcu_read_unlock();
	if (!pages)
		return SKIP_RETURN;

	/* As for any activation. Left uncounted, they would lower kswapd's priority. */
	sc->nr_scanned += pages;
	count_vm_events(PGACTIVATE, pages);
	call->list = list;
	atomic_inc(&owed_returns);
	return 0;
}

static int leave_shrink_folio_list(struct kretprobe_instance *instance, struct pt_regs *regs)
{
	struct folios_call *call = (void *)instance->data;

	list_splice(&call->spared, call->list);
	atomic_dec(&owed_returns);
	return 0;
}

static struct hook hooks[APPFLOW_NR_HOOKS] = {
	[APPFLOW_HOOK_SCAN].probe = {
		.kp.symbol_name = "shrink_lruvec",
		.entry_handler = enter_shrink_lruvec,
		.handler = leave_shrink_lruvec,
		.data_size = sizeof(struct scan_call),
	},
	[APPFLOW_HOOK_FOLIOS].probe = {
		.kp.symbol_name = "shrink_folio_list",
		.entry_handler = enter_shrink_folio_list,
		.handler = leave_shrink_folio_list,
		.data_size = sizeof(struct folios_call),
	},
};

static struct kretprobe *probes[APPFLOW_NR_HOOKS];

bool appflow_hook_works(enum appflow_hook id)
{
	return layout_known && (id != APPFLOW_HOOK_SCAN || !mglru_is_on());
}

int appflow_hook_use(enum appflow_hook id)
{
	struct hook *hook = &hooks[id];
	int err = 0;

	if (!appflow_hook_works(id))
		return -EOPNOTSUPP;
	mutex_lock(&arming_lock);
	if (!hook->wanted) {
		cancel_delayed_work(&hook->disarm);
		err = enable_kretprobe(&hook->probe);
		hook->wanted = !err;
	}
	mutex_unlock(&arming_lock);
	return err;
}

void appflow_hook_rest(enum appflow_hook id)
{
	struct hook *hook = &hooks[id];

	mutex_lock(&arming_lock);
	if (hook->wanted && !closing)
		queue_delayed_work(system_unbound_wq, &hook->disarm,
				   READ_ONCE(disarm_delay_s) * HZ);
	hook->wanted = false;
	mutex_unlock(&arming_lock);
}

/* A disabled probe, unlike an unregistered one, still gets the returns that it is owed. */
static void disarm_fn(struct work_struct *work)
{
	struct hook *hook = container_of(work, struct hook, disarm.work);

	mutex_lock(&arming_lock);
	if (!hook->wanted)
		disable_kretprobe(&hook->probe);
	mutex_unlock(&arming_lock);
}

void appflow_hooks_show(struct seq_file *m)
{
	unsigned long missed = 0;
	int id, armed = 0;

	for (id = 0; layout_known && id < APPFLOW_NR_HOOKS; id++) {
		armed += !kprobe_disabled(&probes[id]->kp);
		missed += probes[id]->nmissed + probes[id]->kp.nmissed;
	}
	seq_printf(m, "layout %s\n", layout_known ? "known" : "unknown");
	seq_printf(m, "armed_probes %d\n", armed);
	seq_printf(m, "missed_probes %lu\n", missed);
}

/* Two builds can share a release and symbol versions, yet differ in a private struct. */
static bool __init runs_on_layout_build(void)
{
	const size_t id_size = sizeof(layout_build_id);
	void *notes = NULL;
	bool found = false;
	ssize_t size, at;

	size = kernel_read_file_from_path("/sys/kernel/notes", 0, &notes, SZ_64K, NULL,
					  READING_UNKNOWN);
	if (size < 0) {
		pr_warn("cannot read /sys/kernel/notes: error %zd\n", size);
		return false;
	}
	for (at = 0; !found && at + id_size <= size; at++)
		found = !memcmp(notes + at, layout_build_id, id_size);
	vfree(notes);
	return found;
}

int __init appflow_hooks_init(void)
{
	int id, err;

	layout_known = runs_on_layout_build();
	if (!layout_known) {
		pr_warn("the build ID that this was built for is not found: leaving reclaim alone\n");
		return 0;
	}
	for (id = 0; id < APPFLOW_NR_HOOKS; id++) {
		INIT_DELAYED_WORK(&hooks[id].disarm, disarm_fn);
		probes[id] = &hooks[id].probe;
		probes[id]->kp.flags = KPROBE_FLAG_DISABLED;
		probes[id]->maxactive = MAX_RECLAIMERS;
	}
	err = register_kretprobes(probes, APPFLOW_NR_HOOKS);
	if (err)
		pr_err("cannot probe reclaim: error %d\n", err);
	return err;
}

/*
 * Unregistering drops the return handlers of calls under way, which would leak
 * the spared folios and leave a scan_control changed. So first stop making
 * changes, and wait for the last to be undone.
 */
void appflow_hooks_exit(void)
{
	int id;

	if (!layout_known)
		return;
	mutex_lock(&arming_lock);
	WRITE_ONCE(closing, true);
	mutex_unlock(&arming_lock);
	for (id = 0; id < APPFLOW_NR_HOOKS; id++)
		cancel_delayed_work_sync(&hooks[id].disarm);

	/* Handlers run with preemption off: after this, all have seen closing. */
	synchronize_rcu();
	while (atomic_read(&owed_returns))
		msleep(20);
	unregister_kretprobes(probes, APPFLOW_NR_HOOKS);
}
