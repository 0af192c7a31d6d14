# shellcheck shell=dash disable=SC2154 # count_steals sets $anon.
# guest: GUEST_RAM_MIB=384
# Reclaim for a cgroup's limit and MADV_PAGEOUT are left alone; the root's memory.reclaim is not.
insmod appflow.ko
new_files 16 kept kept-control
new_files 64 charged
protect 1 kept
protect 2 charged
control "mode file-only $LONG_LEASE"

mkdir /sys/fs/cgroup/small
echo 32M >/sys/fs/cgroup/small/memory.max
in_small_cgroup() { sh -ec "echo 0 >/sys/fs/cgroup/small/cgroup.procs; $1"; }
count_steals in_small_cgroup 'pages read charged; pages burst 64'
echo "at a cgroup's limit: $anon swapped, $(vmstat oom_kill) OOM kills"
expect "swapped at the limit" "$anon" -gt 4096
expect skipped_pages "$(status skipped_pages)" -eq 0
echo 0 >/sys/fs/cgroup/small/memory.swap.max
in_small_cgroup 'pages burst 64' || true
expect "OOM kills, only once the cgroup may not swap" "$(vmstat oom_kill)" -eq 1

pages read kept kept-control
reclaim_everything
echo "after memory.reclaim $(pages resident kept) of 4096 (control $(pages resident kept-control))"
expect "after memory.reclaim" "$(pages resident kept)" -eq 4096
expect "its control" "$(pages resident kept-control)" -lt 200

pages page-out kept
echo "after MADV_PAGEOUT $(pages resident kept)"
expect "after MADV_PAGEOUT" "$(pages resident kept)" -lt 200
expect protection_stand_downs "$(status protection_stand_downs)" -eq 0
