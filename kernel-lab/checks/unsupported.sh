# shellcheck shell=dash
# guest: GUEST_RAM_MIB=384
# Modes are refused under MGLRU, where protection still works; on another build, both are refused.
mglru() { echo "$1" >/sys/kernel/mm/lru_gen/enabled; }

modes_are_accepted() {
  expect modes "$(status modes)" = 'standard file-only rebalancing'
  control "mode file-only $LONG_LEASE"
}

modes_are_refused() {
  expect "modes, $1" "$(status modes)" = standard
  expect "mode, $1" "$(status mode)" = standard
  expect "file-only, $1" "$(answer 'mode file-only 1000')" = EOPNOTSUPP
  expect "rebalancing, $1" "$(answer 'mode rebalancing 1000')" = EOPNOTSUPP
  control 'mode standard 1'
  echo "refused $1"
}

new_files 16 kept kept-control
insmod appflow.ko
modes_are_accepted
passes=$(status file_only_passes)
mglru y
press
expect "passes steered under MGLRU" "$(status file_only_passes)" -eq "$passes"
modes_are_refused "with MGLRU on after loading"

rmmod appflow
insmod appflow.ko
modes_are_refused "before loading"
protect 1 kept
pages read kept kept-control
press
echo "protected there $(pages resident kept) of 4096 (control $(pages resident kept-control))"
expect "protected under MGLRU" "$(pages resident kept)" -eq 4096
expect "its control" "$(pages resident kept-control)" -lt 200
mglru n
modes_are_accepted
rmmod appflow

# The same kernel, showing another build ID.
tr '\000-\377' '\001-\377\000' </sys/kernel/notes >/tmp/notes
mount --bind /tmp/notes /sys/kernel/notes
insmod appflow.ko
expect layout "$(status layout)" = unknown
modes_are_refused "on an unknown build"
expect "protection on an unknown build" "$(answer 'protect 1 1000\n3 0 1' 3<kept)" = EOPNOTSUPP
expect protected_sets "$(status protected_sets)" -eq 0
rmmod appflow
