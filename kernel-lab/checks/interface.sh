# shellcheck shell=dash
# guest: GUEST_RAM_MIB=384
# Good writes do what they say. Bad ones get their errno and change nothing.
insmod appflow.ko max_protected_bytes=$((8 * MIB))
expect "the first line" "$(head -n 1 /proc/appflow/status)" = 'version 1'
new_files 16 file
exec 3<file 4>write-only 5</system 6</dev/null 7</proc/appflow/status

before=$(status allocated_pages)
pages burst 100
allocated=$(($(status allocated_pages) - before))
echo "counted $allocated for a burst of 25600"
expect allocated_pages "$allocated" -ge 25600
expect allocated_pages "$allocated" -le 28000

accepted() {
  local pages=$1
  shift
  control "$@"
  expect "protected_bytes after $1" "$(status protected_bytes)" -eq $((pages * 4096))
}
accepted 2 'protect 1 600000\n3 4095 2\n'
accepted 3 'protect 1 600000\n3 0 8192\n3 4096 8192'
accepted 3 'protect 1 600000'
accepted 4 'protect 4294967295 600000\n3 0 1'
accepted 4 'release 9'
accepted 3 'release 4294967295\n'
accepted 4 'protect 2 600000\n3 9223372036854775806 1'
accepted 4 'protect 2 %04086d' 600000
accepted 0 'release all'
accepted 2048 'protect 1 600000\n3 0 8388608'
accepted 0 'release 1'
accepted 1 'protect 1 300000\n3 0 4096'
control 'mode rebalancing 600000'

state() { grep -v '^allocated_pages\|^mode_lease_ms' /proc/appflow/status; }
unchanged=$(state)
refusals=0
refused() {
  local errno=$1
  shift
  expect "$1" "$(answer "$@")" = "$errno"
  expect "the state after $1" "$(state)" = "$unchanged"
  refusals=$((refusals + 1))
}
for text in '' '\n' ' ' nonsense mode 'mode ' 'mode standard' 'mode fast 1' 'MODE standard 1' \
  'mode standard 0' 'mode standard 600001' 'mode standard -1' 'mode standard +1' \
  'mode standard 0x10' 'mode standard 1 ' 'mode  standard 1' ' mode standard 1' \
  'mode standard 1 1' 'mode\tstandard 1' 'mode standard 1\r\n' 'mode standard 1\n\n' \
  'mode standard 1\0' 'mode standard 4294967297' 'mode standard 1\n3 0 1' \
  'mode standard 1\nrelease all' release 'release all 1' 'release al' 'release 4294967297' \
  'release 1\n3 0 1' 'protect 1' 'protect 1 0' 'protect 4294967296 1' 'protect 1 1 3 0 1' \
  'protect 1 1\n3 0' 'protect 1 1\n3 0 0' 'protect 1 1\n3 0 1 1' 'protect 1 1\n-1 0 1' \
  'protect 1 1\n4294967299 0 1' 'protect 1 1\n\n3 0 1' 'protect 1 1\n3 9223372036854775807 1' \
  'protect 1 1\n3 1 18446744073709551615' 'protect 1 1\n3 0 18446744073709551617' \
  'protect 1 1\n3 8192 4096\nx'; do
  refused EINVAL "$text"
done
refused EINVAL 'protect 2 %04087d' 600000
refused ENOENT 'protect 2 600000'
# Their lease of 1 ms would end set 1, were it taken. Set 2 does not exist.
for set in 1 2; do
  for fd in 4 5 6 7 99; do refused EBADF "protect $set 1\n3 4096 4096\n$fd 0 1"; done
  refused ENOSPC "protect $set 1\n3 4096 4096\n3 8192 8388608"
  refused ENOSPC "protect $set 1\n3 0 9223372036854775807"
done

as_nobody() { su nobody -c "$1" 2>&1 || true; }
expect "a write by nobody" \
  "$(as_nobody 'echo release all | /system/pages send /proc/appflow/control')" = EACCES
expect "the same, to a file that is open to all" \
  "$(as_nobody 'echo release all | /system/pages send /dev/null')" = OK
as_nobody 'cat /proc/appflow/status' | grep -q 'Permission denied' || fail "nobody read the status"
expect "the state after nobody's write" "$(state)" = "$unchanged"

for set in $(seq 2 256); do control "protect $set 600000\n3 0 1"; done
unchanged=$(state)
refused ENOSPC 'protect 257 600000\n3 0 1'
control 'release all'
echo $((1 << 50)) >/sys/module/appflow/parameters/max_protected_bytes
accepted $((65536 * 64)) 'protect 1 600000\n3 0 %s' $((65536 * 64 * 4096))
unchanged=$(state)
refused ENOSPC 'protect 1 600000\n3 %s 1' $((65536 * 64 * 4096))
echo "$refusals bad writes and non-root refused, state unchanged"
