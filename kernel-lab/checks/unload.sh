# shellcheck shell=dash
# guest: GUEST_RAM_MIB=256
# Unloading in the middle of reclaim loses no page and no reference, and the kernel says nothing.
mkdir /tmp/mount
mount -t tmpfs tmpfs /tmp/mount
echo text >/tmp/mount/file
new_files 256 stream

# One page in 32, so that nearly every batch has a folio set aside while it works on the rest.
seq 0 $((32 * 4096)) $((256 * MIB - 1)) | sed 's/.*/3 & 1/' >/tmp/stripes
for first in $(seq 1 256 2048); do
  { echo "protect 2 $LONG_LEASE" && tail -n +"$first" /tmp/stripes | head -n 256; } \
    >"/tmp/command$first"
done
printf 'protect 1 %s\n4 0 1\n' "$LONG_LEASE" >/tmp/command0

load_and_protect() {
  insmod appflow.ko
  for command in /tmp/command*; do
    dd if="$command" of=/proc/appflow/control bs=4096 status=none
  done 3<stream 4</tmp/mount/file
}

# A folio that was never put back is in the page cache, yet on no list.
count_unreclaimable() {
  reclaim_everything
  pages resident stream
}

insmod appflow.ko # The first load announces an unsigned module.
rmmod appflow
dmesg -c >/dev/null

until_stopped() {
  until [ -e /tmp/stop ]; do "$@"; done
}
until_stopped pages read stream &
load=$!
until_stopped pages read stream &
load="$load $!"
until_stopped pages burst 120 &
load="$load $!"

is_busy() {
  awk '/^skipped_pages/ { skipped = $2 } /_only_passes/ { passes += $2 }
    END { exit !(skipped && passes) }' /proc/appflow/status
}
skipped=0
for _ in $(seq 25); do
  for mode in file-only rebalancing; do
    load_and_protect
    echo "mode $mode $LONG_LEASE" >/proc/appflow/control
    eventually is_busy
    skipped=$((skipped + $(status skipped_pages)))
    rmmod appflow
  done
done
touch /tmp/stop
for process in $load; do wait "$process"; done

# Those calls return sooner than a probe can be removed. So also unload while the CPU controller
# has a reclaimer parked in shrink_folio_list, with folios set aside.
echo +cpu >/sys/fs/cgroup/cgroup.subtree_control
slow=/sys/fs/cgroup/slow
mkdir $slow
# Not by its /proc/PID/stack: Linux 6.1 warns on unwinding a runnable task through a return probe.
is_parked() {
  echo 1 >/proc/sys/vm/stat_refresh
  [ "$(vmstat nr_isolated_file)" -eq 0 ] || return 0
  echo 1000 1000000 >$slow/cpu.max # Refills its quota, so that it moves on.
  return 1
}
waited=no
for _ in $(seq 10); do
  load_and_protect
  pages read stream
  echo 1000 1000000 >$slow/cpu.max
  { echo 0 >$slow/cgroup.procs && reclaim_everything; } &
  reclaimer=$!
  eventually is_parked
  rmmod appflow &
  sleep 1.5
  ! grep -q '^appflow .* Unloading' /proc/modules || waited=yes
  echo max >$slow/cpu.max
  wait $!
  wait $reclaimer
  [ $waited = no ] || break
done
expect "rmmod waited for a parked reclaimer" $waited = yes

# An emulated clock on a busy host draws complaints of its own.
log=$(dmesg | sed '/\] hrtimer: /d; /\] clocksource: /d')
expect "the kernel log" "$log" = ''
is_settled() {
  echo 1 >/proc/sys/vm/stat_refresh
  [ "$(vmstat nr_isolated_anon) $(vmstat nr_isolated_file)" = '0 0' ]
}
eventually is_settled
umount /tmp/mount || fail "a reference to a protected file was leaked"
stranded=$(count_unreclaimable)
echo "50 cycles, $skipped skipped; rmmod waited for a reclaimer; log empty, $stranded stranded"
expect "pages that reclaim can no longer find" "$stranded" -eq 0

# The control: the same measure does see pages that reclaim cannot take.
insmod appflow.ko
protect 1 stream 0 4096
pages read stream
expect "the control" "$(count_unreclaimable)" -eq 1
