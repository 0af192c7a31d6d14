# shellcheck shell=dash disable=SC2154 # count_steals sets $anon and $file.
# guest: GUEST_RAM_MIB=384
# File-only swaps nothing where the standard mode does, until file pages run out.
insmod appflow.ko
new_files 200 cache

thrash() {
  pages read cache cache cache
  pages burst 40
}

# run MODE COMMAND...
run() {
  drop_caches
  control "mode $1 $LONG_LEASE"
  shift
  hold anon 170
  pages read cache
  count_steals "$@"
  let_go
}

run standard thrash
echo "anon/file stolen: standard $anon/$file"
expect "standard, anon" "$anon" -gt 1000
run file-only thrash
echo "file-only $anon/$file"
expect "file-only, anon" "$anon" -eq 0
expect "file-only, file" "$file" -gt 50000

run file-only pages burst 250
echo "once files run out $anon/$file"
expect "anon, once files run out" "$anon" -gt 10000
expect stand_downs "$(status stand_downs)" -gt 0
expect "OOM kills" "$(vmstat oom_kill)" -eq 0

# With no floor, only the priority of a pass can tell that reclaim is in trouble.
floor=/sys/module/appflow/parameters/min_file_bytes
usual=$(cat $floor) before=$(status stand_downs)
echo 0 >$floor
sleep 1.1 # A stand-down lasts a second.
run file-only pages burst 250
echo "$usual" >$floor
echo "with no floor $anon/$file"
expect "anon, with no floor" "$anon" -gt 10000
expect "stand_downs, with no floor" "$(status stand_downs)" -gt "$before"
expect "OOM kills, with no floor" "$(vmstat oom_kill)" -eq 0

# Files in use, and a swappiness at which memory.reclaim would rather swap.
echo 200 >/proc/sys/vm/swappiness
new_files 100 cache
reclaim_beside_active_cache() {
  pages read cache cache
  count_steals reclaim_in_batches 60
  swapped=$anon
}
run standard reclaim_beside_active_cache
standard=$swapped
run file-only reclaim_beside_active_cache
echo "memory.reclaim, anon: standard $standard, file-only $swapped"
expect "memory.reclaim, standard" "$standard" -gt 1000
expect "memory.reclaim, file-only" "$swapped" -eq 0
