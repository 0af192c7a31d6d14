# shellcheck shell=dash
# In the guest: runs one check, and fails it too if the kernel complained meanwhile.
export PATH="$PATH:/system"
cd /system || exit
sh -euc '. /system/lib.sh; . /system/check.sh' >/out/figures 2>/out/log
status=$?

dmesg >/out/dmesg
[ ! -e /proc/appflow/status ] || cat /proc/appflow/status >/out/status
# A WARN or an oops taints the kernel. An unsigned, out-of-tree module sets bits 12 and 13.
if [ $(($(cat /proc/sys/kernel/tainted) & ~(3 << 12))) -ne 0 ]; then
  { tail -n 28 /out/dmesg && echo "the kernel is tainted"; } >>/out/log
  exit 1
fi
# These do not.
! grep -E 'BUG:|allocation failure|rcu.*stall|blocked for more than' /out/dmesg >>/out/log || exit 1
exit "$status"
