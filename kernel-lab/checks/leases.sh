# shellcheck shell=dash
# guest: GUEST_RAM_MIB=384
# Leases last while their writer renews them, and end by themselves once it is killed.
insmod appflow.ko disarm_delay_s=1
expect "probes armed before any command" "$(status armed_probes)" -eq 0
new_files 16 leased
mkdir /tmp/mount
mount -t tmpfs tmpfs /tmp/mount
echo text >/tmp/mount/file

control 'protect 7 15000\n3 0 %s\n4 0 5' $((16 * MIB)) 3<leased 4</tmp/mount/file
while true; do
  echo 'protect 7 15000' >/proc/appflow/control
  echo 'mode file-only 15000' >/proc/appflow/control
  sleep 0.2
done &
writer=$!
pages read leased
sleep 15
press
renewed=$(pages resident leased)
expect "resident while renewed" "$renewed" -eq 4096
expect "mode while renewed" "$(status mode)" = file-only
expect "probes armed while renewed" "$(status armed_probes)" -eq 2
expect "expired while renewed" "$(status expired_leases)" -eq 0
! umount /tmp/mount 2>/dev/null || fail "a protected file did not hold its mount"

let_go $writer
# Reading the status would clear up too. This shows that the module does it unasked.
eventually umount /tmp/mount 2>/dev/null
eventually status_is expired_leases 2
expect mode "$(status mode)" = standard
expect mode_lease_ms "$(status mode_lease_ms)" -eq 0
expect protected_bytes "$(status protected_bytes)" -eq 0
press
echo "resident $renewed while renewed, $(pages resident leased) after SIGKILL; 2 leases expired"
expect "resident after expiry" "$(pages resident leased)" -lt 200

eventually status_is armed_probes 0
protect 7 leased
expect "probes armed again" "$(status armed_probes)" -eq 1
