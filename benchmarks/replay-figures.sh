#!/usr/bin/env bash
# Prints the tables of docs/results.md. Every figure is simulated, and the same on any machine.
#
# Usage: benchmarks/replay-figures.sh TRACE
set -euo pipefail
trace=${1:?usage: $0 TRACE}
appflow=$(dirname "$0")/../appflow
change=$(mktemp)
trap 'rm -f "$change"' EXIT

table() {
  printf '\n| %s | Mean launch | Large cold launch | Cold launches | Kills | Direct reclaims | Bytes read |\n' "$1"
  echo '|---|--:|--:|--:|--:|--:|--:|'
}

# One row: appflow against stock, under these flags.
row() {
  local label=$1
  shift
  "$appflow" replay --policy stock,appflow "$@" 2>/dev/null |
    awk -F '  +' -v label="$label" '/^appflow vs stock/ { $1 = label; print "| " $0 " |" }' OFS=' | '
}

# One row, with this text as the file that the flag takes.
changed() {
  echo "$2" >"$change"
  row "\`$2\`" "$trace" "$1" "$change"
}

"$appflow" replay "$trace" --policy \
  stock,prefetch-only,reclaim-only,naive-combination,appflow-preload,appflow-reclaim,appflow-kill,appflow-net-freed,appflow

for device in 4gb 6gb 8gb; do
  printf '\n%s\n' "$device"
  "$appflow" replay "$trace" --device "$device" --bound --policy stock,appflow-net-freed,appflow
done

table Flags
for flags in '--seed 2' '--seed 3' '--seed 4' '--seed 5' '--device 4gb' '--device 8gb'; do
  read -r -a words <<<"$flags"
  row "\`$flags\`" "$trace" "${words[@]}"
done

table 'Device file'
changed --device 'kernel { async_readahead: true }'
changed --device 'kernel { readahead_bytes: 524288 }'
changed --device 'kernel { anon_reclaim_percent: 30 }'
changed --device 'kernel { anon_reclaim_percent: 10 }'
changed --device 'kernel { stall_weight_percent: 25 }'
changed --device 'kernel { requested_reclaim_stalls: true }'
changed --device 'lmkd { kill_on_low_memory: false }'
changed --device 'lmkd { use_minfree_levels: true }'
changed --device 'framework { cached_activity_limit: 512 }'

table Config
changed --config 'kill { ahead_of_launch: false }'
changed --config 'kill { ahead_of_launch: false under_pressure: false at_process_limit: false }'
changed --config 'preload { budget_bytes: 0 }'

table Scenario
for scenario in daily low medium high multitasking llm; do
  row "\`$scenario\`" --scenario "$scenario"
done
row "\`ignition\`, on 4gb" --scenario ignition --device 4gb
