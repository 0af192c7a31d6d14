# shellcheck shell=dash disable=SC2154 # count_steals sets $anon.
# guest: GUEST_RAM_MIB=256
# Without the module, file-only kills nothing, with the agent alive or dead; swappiness comes back.
# shellcheck source=kernel-lab/checks/support/agent.sh
. ./agent.sh
echo 77 >/proc/sys/vm/swappiness
new_files 1 stream
new_files 100 cache
describe_app 1000 stream

enter_file_only() {
  pages read cache
  tell launch big
  eventually swappiness_is 1
}

start_back_end 0 16
enter_file_only
let_go "$agent"
expect "swappiness after SIGKILL" "$(swappiness)" -eq 1
count_steals pages burst 240
echo "240 MiB in 256, agent dead: $anon swapped"
expect "swapped with the agent dead" "$anon" -gt 2000
expect "OOM kills with the agent dead" "$(vmstat oom_kill)" -eq 0

start_back_end 0 16
expect "swappiness at the next start" "$(swappiness)" -eq 77
enter_file_only
hold anon 200
let_go
expect "OOM kills" "$(vmstat oom_kill)" -eq 0
eventually swappiness_is 1
stop_agent
echo "alive: valve opened $(summary valve_openings), $(vmstat oom_kill) OOM kills"
expect "valve openings" "$(summary valve_openings)" -gt 0
expect "swappiness after SIGTERM" "$(swappiness)" -eq 77
echo "swappiness back after SIGKILL and SIGTERM"
