# shellcheck shell=dash
# guest: GUEST_RAM_MIB=384
# Protected pages outlast pressure that evicts their unprotected twins, and go once released.
insmod appflow.ko
new_files 16 unmapped mapped partial unmapped-control mapped-control
mkdir /tmp/huge
mount -t tmpfs -o huge=always tmpfs /tmp/huge
head -c $((8 * MIB)) /dev/zero | tee /tmp/huge/control >/tmp/huge/large
expect "large folios" "$(vmstat thp_file_alloc)" -eq 8

protect 1 unmapped
protect 1 mapped
# Pages 1000 to 2999: neither end is on a page's boundary, or a chunk's.
protect 2 partial $((1000 * 4096 + 1)) $((1999 * 4096))
# One page, in the middle of the second folio.
protect 3 /tmp/huge/large $((3 * MIB)) 1
pages read unmapped partial unmapped-control
hold map mapped
hold map mapped-control
expect "a control, before" "$(pages resident unmapped-control)" -eq 4096
press

for name in unmapped mapped; do
  kept=$(pages resident $name) lost=$(pages resident $name-control)
  echo "$name $kept of 4096 (control $lost)"
  expect $name "$kept" -eq 4096
  expect "$name control" "$lost" -lt 200
done
inside=$(pages resident partial 1000 2000)
outside=$(($(pages resident partial) - inside))
echo "range $inside of 2000 (outside $outside)"
expect "inside the range" "$inside" -eq 2000
expect "outside the range" "$outside" -lt 100
expect "the large folio" "$(pages resident /tmp/huge/large 512 512)" -eq 512
expect "its control" "$(pages resident /tmp/huge/control 512 512)" -lt 512
echo "skipped $(status skipped_pages)"
expect skipped_pages "$(status skipped_pages)" -ge 10192
expect missed_probes "$(status missed_probes)" -eq 0

control 'release 1'
press
expect "after release" "$(pages resident unmapped)" -lt 200
expect "another set" "$(pages resident partial 1000 2000)" -eq 2000
