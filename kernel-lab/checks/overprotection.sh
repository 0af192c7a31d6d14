# shellcheck shell=dash
# guest: GUEST_RAM_MIB=384 GUEST_SWAP_MIB=0
# Asking to protect more than RAM kills nothing: the cap refuses it, or else protection stands down.
insmod appflow.ko
new_files 500 huge
expect "with the default cap" "$(answer 'protect 1 1000\n3 0 %s' $((500 * MIB)) 3<huge)" = ENOSPC
expect protected_bytes "$(status protected_bytes)" -eq 0
echo "500 MiB refused by the cap of $(($(status max_protected_bytes) / MIB))"

echo $((1024 * MIB)) >/sys/module/appflow/parameters/max_protected_bytes
protect 1 huge
control "mode file-only $LONG_LEASE"
for mglru in n y; do
  echo $mglru >/sys/kernel/mm/lru_gen/enabled
  drop_caches
  sleep 1.1 # A stand-down lasts a second.
  before=$(status protection_stand_downs)
  pages read huge
  pages burst 250
  stand_downs=$(($(status protection_stand_downs) - before))
  echo "cap raised, MGLRU $mglru: $stand_downs stand-downs, $(vmstat oom_kill) OOM kills"
  expect "stand-downs" "$stand_downs" -gt 0
  expect "OOM kills" "$(vmstat oom_kill)" -eq 0
done
echo n >/sys/kernel/mm/lru_gen/enabled

# The control: far fewer pages, held by something that does not stand down.
control 'release all'
new_files 150 locked
hold lock locked
pages burst 250 || true
echo "control with mlock: $(vmstat oom_kill)"
expect "OOM kills with mlock" "$(vmstat oom_kill)" -gt 0
