# shellcheck shell=dash
# guest: GUEST_RAM_MIB=384
# Without --act, the agent decides to kill, protect and preload, and does none of it.
# shellcheck source=kernel-lab/checks/support/agent.sh
. ./agent.sh
new_files 16 stream
describe_app 100 stream
insmod appflow.ko
start_cached
first=$cached
start_cached

state() {
  grep -E '^(mode|protected_bytes|expired_leases|armed_probes) ' /proc/appflow/status
  cat /proc/sys/vm/swappiness
  score "$first"
  score "$cached"
  pages resident stream
}

before=$(state)
start_agent 'platform { cached_activity_limit: 1 } kill { min_victim_bytes: 0 }
  reclaim { file_floor_bytes: 10000000 }' --app "first=$first" --app "second=$cached"
tell launch big
for action in kill kill_ranking set_reclaim_mode protect preload; do
  eventually logged "\"action\":\"$action\""
done
sleep 1
expect "the state while it runs" "$(state)" = "$before"
stop_agent
expect "the state afterwards" "$(state)" = "$before"
{ is_alive "$first" && is_alive "$cached"; } || fail "a process was killed"
[ ! -e /tmp/state ] || fail "the state folder was made"
echo "$(summary decisions) decisions, none carried out"
