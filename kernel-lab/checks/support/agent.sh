# shellcheck shell=dash
# What the checks of the real agent share, in the guest.

# describe_app ANON_MIB FILE: the profile of the app "big", which reads the whole file.
describe_app() {
  local bytes
  bytes=$(stat -c %s "$2")
  cat >/tmp/profile <<EOF
app { package_name: "big" }
launch_count: 3
anon_bytes: $(($1 * MIB))
files { path: "/system/$2" size_bytes: $bytes }
ranges { length_bytes: $bytes read_count: 3 }
EOF
}

# start_agent CONFIG [FLAG...]: sets $agent, and waits for its first line.
start_agent() {
  echo "$1" >/tmp/config
  shift
  [ -p /tmp/commands ] || mkfifo /tmp/commands
  : >/out/agent.jsonl
  java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xmx32m -XX:-UsePerfData -jar appflow.jar agent \
    "$@" --config /tmp/config --profile /tmp/profile --root /system --state-dir /tmp/state \
    --format json --commands - </tmp/commands >/out/agent.jsonl &
  agent=$!
  exec 9>/tmp/commands
  eventually agent_has_started
}

# start_back_end FILE_FLOOR_MIB HEADROOM_MIB: an agent whose engine neither kills nor sees
# thrashing, and whose launches last until `ready`, so that only the back end is on trial.
start_back_end() {
  start_agent "preload { budget_bytes: 0 }
    reclaim {
      file_floor_bytes: $(($1 * MIB)) headroom_bytes: $(($2 * MIB))
      low_free_bytes: 0 stall_percent: 100
    }
    kill { ahead_of_launch: false under_pressure: false }
    launch { timeout_ms: $LONG_LEASE }" --act
}

agent_has_started() {
  kill -0 "$agent" || fail "the agent ended early"
  logged '"type":"start"'
}

# A signal, because background processes share the pipe and would keep it open.
stop_agent() {
  kill -TERM "$agent"
  wait "$agent"
}

tell() { echo "$*" >&9; }
logged() { grep -q "$1" /out/agent.jsonl; }
summary() { sed -n "s/.*\"type\":\"summary\".*\"$1\":\([0-9.]*\).*/\1/p" /out/agent.jsonl; }

# Starts a process that Android would call cached, and sets $cached.
start_cached() {
  sleep 600 9>&- &
  cached=$!
  echo 900 >"/proc/$cached/oom_score_adj"
}

score() { cat "/proc/$1/oom_score_adj"; }
is_alive() { grep -qs '^State:.[RSD]' "/proc/$1/status"; }
has_ended() { ! is_alive "$1"; }
swappiness() { cat /proc/sys/vm/swappiness; }
swappiness_is() { [ "$(swappiness)" -eq "$1" ]; }
locked_pages_are() { [ "$(vmstat nr_mlock)" -eq "$1" ]; }
