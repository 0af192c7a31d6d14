# shellcheck shell=dash disable=SC2154 # count_steals sets $anon and $file.
# guest: GUEST_RAM_MIB=384
# Rebalancing takes anonymous pages where the standard mode takes only files, and needs swap.
insmod appflow.ko
new_files 170 cache

# run MODE COMMAND...: sets $share to the percentage of stolen pages that were anonymous.
run() {
  drop_caches
  control "mode $1 $LONG_LEASE"
  shift
  hold anon 130
  pages read cache
  count_steals "$@"
  let_go
  share=$((100 * anon / (anon + file)))
}

for load in 'pages burst 110' 'reclaim_in_batches 100'; do
  # shellcheck disable=SC2086 # $load is a command with its arguments.
  run standard $load
  standard=$anon/$file
  expect "$load: standard's anonymous share" "$share" -lt 15
  # shellcheck disable=SC2086
  run rebalancing $load
  echo "$load, anon/file stolen: standard $standard, rebalancing $anon/$file"
  expect "$load: rebalancing's anonymous share" "$share" -gt 25
  expect "$load: rebalancing is not anon-only" "$share" -lt 95
done

swapoff /dev/zram0
passes=$(status anon_only_passes)
expect "anon-only passes, with swap" "$passes" -gt 0
run rebalancing pages burst 110
echo "without swap $anon/$file"
expect "anon-only passes, without swap" "$(status anon_only_passes)" -eq "$passes"
expect "OOM kills" "$(vmstat oom_kill)" -eq 0
