# shellcheck shell=dash
# In the guest: sets it up as a phone, starts the agent, and plays the arm named in /system/arm.
set -eu
arm=$(cat /system/arm)

# The 6 GB preset's watermarks at an eighth, and the swap settings of Android's init.rc.
echo 18432 >/proc/sys/vm/min_free_kbytes
echo 100 >/proc/sys/vm/swappiness
echo 0 >/proc/sys/vm/page-cluster
export DATA_DISK_STAT=/sys/block/vdd/stat

if [ -f /data/swap ]; then
  # The kernel lays swap out for flash only on a disk that says it is such.
  echo 0 >/sys/block/vdd/queue/rotational
  chmod 600 /data/swap
  mkswap /data/swap >/dev/null
  swapon /data/swap
fi
[ "$arm" != no-swap ] || swapoff "$(awk 'NR == 2 { print $1 }' /proc/swaps)"

case $arm in
page-out-all) play_option=--page-out-all ;;
guided-regions) play_option=--regions ;;
*) play_option= ;;
esac

case $arm in
calibration) set -- --policy stock ;;
no-swap | lru-swap | page-out-all) set -- --act --policy stock --config /system/config.textproto ;;
guided-*) set -- --act --policy guided-swap --config /system/config.textproto ;;
stock | prefetch-only) set -- --act --policy "$arm" --config /system/config.textproto ;;
no-module) set -- --act --back-end stock --config /system/config.textproto ;;
module)
  # Arms both probes now and for good: QEMU can crash if that happens during reclaim.
  insmod /system/appflow.ko disarm_delay_s=65535
  echo mode file-only 1 >/proc/appflow/control
  printf 'protect 0 1\n3 0 1\n' | dd bs=4096 status=none of=/proc/appflow/control 3</system/arm
  set -- --act --back-end module --config /system/config.textproto
  ;;
esac
for profile in /system/profiles/*; do set -- "$@" --profile "$profile"; done

# The same JVM runs in every arm. Its log goes to a disk, where it takes no RAM for good.
mkfifo /tmp/commands
trap 'cp /system/agent.jsonl /out' EXIT
LD_PRELOAD=/system/pin.so java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xms24m -Xmx24m \
  -XX:+AlwaysPreTouch -XX:-UsePerfData -jar /system/appflow.jar agent "$@" --root /data \
  --state-dir /tmp/state --format json --commands - </tmp/commands >/system/agent.jsonl &
agent=$!
exec 3>/tmp/commands
echo -1000 >/proc/$agent/oom_score_adj
until [ -s /system/agent.jsonl ]; do
  kill -0 $agent
  sleep 0.5
done
sync
echo 3 >/proc/sys/vm/drop_caches

if [ "$arm" = calibration ]; then
  /system/play --alone /system/calibration.script /out/played.json >&3
  /system/speeds /runtime/java/lib/modules >/out/kernel.textproto
  java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -jar /system/appflow.jar calibrate /data \
    --size 64MiB --runs 3 -o /out/storage.textproto >/out/storage.txt
else
  cat /data/system/* /data/system/* >/dev/null
  /system/play ${play_option:+"$play_option"} /system/run.script /out/played.json >&3
fi

cp /proc/meminfo /proc/vmstat /out
[ "$arm" != module ] || cp /proc/appflow/status /out/module-status
exec 3>&-
wait $agent
if ! grep -q '"engine_faults":0,"executor_faults":0,' /system/agent.jsonl; then
  echo "the agent had a fault, so this run is not its policy's" >&2
  exit 1
fi
if ! grep -q '"refusals":0' /system/agent.jsonl; then
  echo "the kernel refused swap advice, so this run is not its policy's" >&2
  exit 1
fi
