# shellcheck shell=dash
# What the stock-* checks share: the real agent, acting.

# describe_app ANON_MIB FILE: the profile of the app "big", which reads the whole file.
describe_app() {
  local bytes
  bytes=$(stat -c %s "$2")
  cat >/tmp/profile <<EOF
app { package_name: "big" }
files { path: "/system/$2" size_bytes: $bytes }
ranges { file_index: 0 offset_bytes: 0 length_bytes: $bytes }
anon_bytes: $(($1 * MIB))
# End.
EOF
}

# start_agent FILE_FLOOR_MIB HEADROOM_MIB: sets $agent. Its engine neither kills nor sees thrashing,
# and a launch lasts until `ready`, so that only the back end is on trial.
start_agent() {
  cat >/tmp/config <<EOF
preload { budget_bytes: 0 }
reclaim {
  file_floor_bytes: $(($1 * MIB)) headroom_bytes: $(($2 * MIB))
  low_free_bytes: 0 stall_percent: 100
}
kill { ahead_of_launch: false under_pressure: false }
launch { timeout_ms: $LONG_LEASE }
EOF
  [ -p /tmp/commands ] || mkfifo /tmp/commands
  : >/out/agent.jsonl
  java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xmx32m -XX:-UsePerfData -jar appflow.jar agent \
    --act --config /tmp/config --profile /tmp/profile --root /system \
    --state-dir /tmp/state --format json --commands - </tmp/commands >/out/agent.jsonl &
  agent=$!
  exec 9>/tmp/commands
  eventually agent_has_started
}

agent_has_started() {
  kill -0 "$agent" || fail "the agent ended early"
  [ -s /out/agent.jsonl ]
}

tell() { echo "$*" >&9; }

# A signal, because background processes share the pipe and would keep it open.
stop_agent() {
  kill -TERM "$agent"
  wait "$agent" || true
}

# counter NAME: from the summary of the agent that has just ended.
counter() { tail -n 1 /out/agent.jsonl | sed -n "s/.*\"$1\": *\([0-9]*\).*/\1/p"; }

swappiness() { cat /proc/sys/vm/swappiness; }
swappiness_is() { [ "$(swappiness)" -eq "$1" ]; }
locked_pages_are() { [ "$(vmstat nr_mlock)" -eq "$1" ]; }
