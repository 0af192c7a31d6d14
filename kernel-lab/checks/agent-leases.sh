# shellcheck shell=dash
# guest: GUEST_RAM_MIB=384
# The real agent's mode and protection end by themselves once it is killed.
# shellcheck source=kernel-lab/checks/support/agent.sh
. ./agent.sh
new_files 16 stream
describe_app 100 stream
insmod appflow.ko
start_agent 'launch { timeout_ms: 20000 }
  reclaim { lease_ms: 20000 file_floor_bytes: 10000000 headroom_bytes: 0 }' --act
logged '"back_end":"module"' || fail "the agent did not choose the module"
new_files 300 cache
pages read cache

tell launch big
eventually status_is mode file-only
eventually status_is protected_bytes $((16 * MIB))
let_go "$agent"
expect "mode just after SIGKILL" "$(status mode)" = file-only
expect "protected just after SIGKILL" "$(status protected_bytes)" -eq $((16 * MIB))

eventually status_is expired_leases 2
expect mode "$(status mode)" = standard
expect protected_bytes "$(status protected_bytes)" -eq 0
echo "file-only mode and 16 MiB of protection expired after SIGKILL"
