// SPDX-License-Identifier: GPL-2.0
/*
 * The protected pages. Files are cut into aligned chunks of one word's worth
 * of pages. A set owns a bitmap for each chunk that it touches, so reclaim
 * finds a folio with one hash lookup however many ranges a file has, and
 * ranges that overlap within a set are counted once.
 */
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/hashtable.h>
#include <linux/jiffies.h>
#include <linux/mm.h>
#include <linux/moduleparam.h>
#include <linux/path.h>
#include <linux/shmem_fs.h>
#include <linux/slab.h>

#include "appflow.h"

#define CHUNK_PAGES	BITS_PER_LONG
#define MAX_SETS	256
#define MAX_CHUNKS	65536

struct set {
	struct list_head link;
	struct list_head chunks;
	unsigned long deadline;
	u32 id;
	struct rcu_head rcu;
};

struct chunk {
	struct hlist_node hash;
	struct address_space *mapping;	/* reclaim compares it, and never follows it */
	pgoff_t first;
	unsigned long pages;
	struct set *set;
	unsigned long staged;		/* to be added if the whole command succeeds */
	struct list_head link;
	/* Not the file, which would keep the writer's locks and write access. */
	struct path path;
	struct rcu_head rcu;
};

static unsigned long max_protected_bytes = ULONG_MAX;
module_param(max_protected_bytes, ulong, 0644);
MODULE_PARM_DESC(max_protected_bytes, "Cap on all sets together (default: a quarter of RAM)");

static DEFINE_HASHTABLE(chunks, 12);
static LIST_HEAD(sets);
static unsigned int nr_sets, nr_chunks;
static unsigned long nr_pages;		/* with the staged ones */
static unsigned long nr_resident;

static unsigned long chunk_key(const struct address_space *mapping, pgoff_t first)
{
	return (unsigned long)mapping ^ hash_long(first, 32);
}

/* The bits for pages @from to @to, inclusive, in the chunk that starts at @first. */
static unsigned long chunk_mask(pgoff_t first, pgoff_t from, pgoff_t to)
{
	unsigned int low = max(from, first) - first;
	unsigned int high = min_t(pgoff_t, to - first, CHUNK_PAGES - 1);

	return GENMASK(high, low);
}

/* A large folio is protected if any of its pages is. */
bool appflow_is_protected(struct folio *folio)
{
	/* The folio is not locked, so truncation may clear this at any time. */
	struct address_space *mapping = READ_ONCE(folio->mapping);
	struct chunk *chunk;
	pgoff_t first, last;

	if (!mapping || ((unsigned long)mapping & PAGE_MAPPING_FLAGS))
		return false;
	last = folio->index + folio_nr_pages(folio) - 1;
	for (first = round_down(folio->index, CHUNK_PAGES); first <= last; first += CHUNK_PAGES) {
		hash_for_each_possible_rcu(chunks, chunk, hash, chunk_key(mapping, first)) {
			if (chunk->mapping == mapping && chunk->first == first &&
			    (READ_ONCE(chunk->pages) & chunk_mask(first, folio->index, last)) &&
			    time_before(jiffies, READ_ONCE(chunk->set->deadline)))
				return true;
		}
	}
	return false;
}

static struct chunk *get_chunk(struct set *set, const struct path *path,
			       struct address_space *mapping, pgoff_t first)
{
	struct chunk *chunk;

	hash_for_each_possible(chunks, chunk, hash, chunk_key(mapping, first)) {
		if (chunk->set == set && chunk->mapping == mapping && chunk->first == first)
			return chunk;
	}
	if (nr_chunks == MAX_CHUNKS)
		return ERR_PTR(-ENOSPC);
	chunk = kzalloc(sizeof(*chunk), GFP_KERNEL);
	if (!chunk)
		return ERR_PTR(-ENOMEM);
	chunk->mapping = mapping;
	chunk->first = first;
	chunk->set = set;
	chunk->path = *path;
	path_get(&chunk->path);
	list_add(&chunk->link, &set->chunks);
	hash_add_rcu(chunks, &chunk->hash, chunk_key(mapping, first));
	nr_chunks++;
	return chunk;
}

static void free_chunk(struct chunk *chunk)
{
	hash_del_rcu(&chunk->hash);
	list_del(&chunk->link);
	nr_pages -= hweight_long(chunk->pages);
	nr_chunks--;
	path_put(&chunk->path);
	kfree_rcu(chunk, rcu);
}

static struct set *find_set(u32 id)
{
	struct set *set;

	list_for_each_entry(set, &sets, link) {
		if (set->id == id)
			return set;
	}
	return NULL;
}

static struct set *new_set(u32 id)
{
	struct set *set;

	if (nr_sets == MAX_SETS)
		return ERR_PTR(-ENOSPC);
	set = kzalloc(sizeof(*set), GFP_KERNEL);
	if (!set)
		return ERR_PTR(-ENOMEM);
	set->id = id;
	INIT_LIST_HEAD(&set->chunks);
	list_add(&set->link, &sets);
	nr_sets++;
	return set;
}

static void free_set(struct set *set)
{
	struct chunk *chunk, *next;

	list_for_each_entry_safe(chunk, next, &set->chunks, link) {
		free_chunk(chunk);
		cond_resched();
	}
	list_del(&set->link);
	nr_sets--;
	kfree_rcu(set, rcu);
}

static int stage_pages(struct set *set, const struct path *path,
		       struct address_space *mapping, pgoff_t from, pgoff_t to)
{
	pgoff_t first;

	for (first = round_down(from, CHUNK_PAGES); first <= to; first += CHUNK_PAGES) {
		struct chunk *chunk = get_chunk(set, path, mapping, first);
		unsigned long added;

		if (IS_ERR(chunk))
			return PTR_ERR(chunk);
		added = chunk_mask(first, from, to) & ~(chunk->pages | chunk->staged);
		chunk->staged |= added;
		nr_pages += hweight_long(added);
		if (added && nr_pages > READ_ONCE(max_protected_bytes) >> PAGE_SHIFT)
			return -ENOSPC;
		cond_resched();
	}
	return 0;
}

/* NULL unless @file is a regular file, open for reading, with a page cache. */
static struct address_space *page_cache_of(struct file *file)
{
	struct address_space *mapping;

	if (!(file->f_mode & FMODE_READ) || !S_ISREG(file_inode(file)->i_mode))
		return NULL;
	/* On overlayfs, the pages belong to the file underneath. */
	mapping = d_real_inode(file->f_path.dentry)->i_mapping;
	return mapping->a_ops->read_folio || shmem_mapping(mapping) ? mapping : NULL;
}

static int stage_range(struct set *set, const struct appflow_range *range)
{
	struct file *file = fget(range->fd);
	struct address_space *mapping;
	int err = -EBADF;

	if (!file)
		return err;
	mapping = page_cache_of(file);
	if (mapping)
		err = stage_pages(set, &file->f_path, mapping, range->offset >> PAGE_SHIFT,
				  (range->offset + range->length - 1) >> PAGE_SHIFT);
	fput(file);
	return err;
}

static void commit_staged(struct set *set)
{
	struct chunk *chunk;

	list_for_each_entry(chunk, &set->chunks, link) {
		WRITE_ONCE(chunk->pages, chunk->pages | chunk->staged);
		chunk->staged = 0;
	}
}

static void discard_staged(struct set *set)
{
	struct chunk *chunk, *next;

	list_for_each_entry_safe(chunk, next, &set->chunks, link) {
		nr_pages -= hweight_long(chunk->staged);
		chunk->staged = 0;
		if (!chunk->pages)
			free_chunk(chunk);
		cond_resched();
	}
}

int appflow_protect(u32 id, const struct appflow_range *ranges,
		    unsigned int nr_ranges, unsigned long deadline)
{
	struct set *existing = find_set(id);
	struct set *set;
	unsigned int i;
	int err = 0;

	/* A renewal that comes too late must not seem to have worked. */
	if (!existing && !nr_ranges)
		return -ENOENT;
	set = existing ?: new_set(id);
	if (IS_ERR(set))
		return PTR_ERR(set);
	for (i = 0; i < nr_ranges && !err; i++)
		err = stage_range(set, &ranges[i]);
	if (!err)
		err = appflow_hook_use(APPFLOW_HOOK_FOLIOS);
	if (err) {
		discard_staged(set);
		if (!existing)
			free_set(set);
		return err;
	}
	WRITE_ONCE(set->deadline, deadline);
	commit_staged(set);
	return 0;
}

void appflow_release(u32 id)
{
	struct set *set = find_set(id);

	if (set)
		free_set(set);
}

void appflow_release_all(void)
{
	while (!list_empty(&sets))
		free_set(list_first_entry(&sets, struct set, link));
}

/* Returns how many leases ran out. Brings *next forward to any that is left. */
unsigned int appflow_protect_expire(unsigned long now, unsigned long *next)
{
	unsigned int expired = 0;
	struct set *set, *following;

	list_for_each_entry_safe(set, following, &sets, link) {
		if (time_after_eq(now, set->deadline)) {
			free_set(set);
			expired++;
		} else if (time_before(set->deadline, *next)) {
			*next = set->deadline;
		}
	}
	if (!nr_sets)
		appflow_hook_rest(APPFLOW_HOOK_FOLIOS);
	return expired;
}

/* An estimate, from one page of each chunk, of the protected pages on the file LRU. */
void appflow_protect_count_resident(void)
{
	unsigned long resident = 0;
	struct chunk *chunk;
	struct set *set;

	list_for_each_entry(set, &sets, link) {
		list_for_each_entry(chunk, &set->chunks, link) {
			void *entry = xa_load(&chunk->mapping->i_pages,
					      chunk->first + __ffs(chunk->pages));

			if (entry && !xa_is_value(entry) && !shmem_mapping(chunk->mapping))
				resident += hweight_long(chunk->pages);
			cond_resched();
		}
	}
	WRITE_ONCE(nr_resident, resident);
}

unsigned long appflow_protected_resident(void)
{
	unsigned long protected = READ_ONCE(nr_pages);

	if (protected)
		appflow_request_recount();
	return min(protected, READ_ONCE(nr_resident));
}

void appflow_protect_show(struct seq_file *m)
{
	seq_printf(m, "protected_bytes %llu\n", (u64)nr_pages << PAGE_SHIFT);
	seq_printf(m, "max_protected_bytes %lu\n", READ_ONCE(max_protected_bytes));
	seq_printf(m, "protected_sets %u\n", nr_sets);
}

void __init appflow_protect_init(void)
{
	if (max_protected_bytes == ULONG_MAX)
		max_protected_bytes = (totalram_pages() / 4) << PAGE_SHIFT;
}
