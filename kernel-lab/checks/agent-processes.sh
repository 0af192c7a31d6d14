# shellcheck shell=dash
# guest: GUEST_RAM_MIB=384
# The agent kills a given process, never the next owner of a given pid, and hears of stalls and OOM.
# shellcheck source=kernel-lab/checks/support/agent.sh
. ./agent.sh
new_files 16 stream
describe_app 100 stream
start_cached
reused=$cached
start_agent 'platform { cached_activity_limit: 2 } kill { min_victim_bytes: 0 }' \
  --act --app "oldest=$reused"
score_is() { [ "$(score "$1")" = "$2" ]; }
eventually score_is "$reused" 999

# Ranking a process must leave an owner who is not root able to bring it forward again.
su nobody -c 'echo 900 >/proc/self/oom_score_adj; exec sleep 600' 9>&- &
owned=$!
eventually score_is $owned 900
tell process owned $owned
eventually score_is $owned 998
su nobody -c "echo 0 >/proc/$owned/oom_score_adj" || fail "the agent raised the score's floor"

# While it is stopped, the agent cannot see that the pid was ever free.
kill -STOP "$agent"
let_go "$reused"
echo $((reused - 1)) >/proc/sys/kernel/ns_last_pid
start_cached
expect "the new process's pid" "$cached" -eq "$reused"
kill -CONT "$agent"

tell process kthreadd 2
given=
for app in a b c; do
  start_cached
  given="$given $cached"
  tell process "$app" "$cached"
done
one_has_ended() {
  for pid in $given; do ! has_ended "$pid" || return 0; done
  return 1
}
eventually one_has_ended

# A small cgroup stalls its process, and without swap has the kernel kill it.
echo +memory >/sys/fs/cgroup/cgroup.subtree_control
small=/sys/fs/cgroup/small
mkdir $small
echo 8M >$small/memory.max
in_small="echo \$\$ >$small/cgroup.procs"
sh -c "$in_small; exec pages burst 100"
echo 0 >$small/memory.swap.max
mkfifo /tmp/go
sh -c "$in_small; echo 900 >/proc/self/oom_score_adj; read -r _ </tmp/go; exec pages burst 100" &
greedy=$!
eventually score_is $greedy 900
tell process greedy $greedy
is_ranked() { grep kill_ranking /out/agent.jsonl | tail -n 1 | grep -q greedy; }
is_forgotten() { ! is_ranked; }
eventually is_ranked
echo >/tmp/go
wait $greedy 2>/dev/null || true
eventually is_forgotten

is_alive "$reused" || fail "the pid's next owner was killed"
expect "the score of the pid's next owner" "$(score "$reused")" -eq 900
stop_agent
for pid in $given; do
  has_ended "$pid" || expect "a score after SIGTERM" "$(score "$pid")" -eq 900
done
expect kills "$(summary kills)" -ge 1
expect "deaths by the OOM killer" "$(summary low_memory_deaths)" -eq 1
expect "other deaths" "$(summary other_deaths)" -eq 1
expect "kernel threads refused" "$(summary bad_commands)" -eq 1
expect "PSI wake-ups" "$(summary psi_wakeups)" -ge 1
echo "$(summary kills) given killed, the reused pid spared; $(summary psi_wakeups) PSI wake-ups"
