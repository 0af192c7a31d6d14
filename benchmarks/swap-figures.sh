#!/usr/bin/env bash
# Prints replay's tables for docs/results.md. Every figure is simulated, and the same on any machine.
#
# Usage: benchmarks/swap-figures.sh [HISTORY]    Without one, it plays the generated workload.
set -euo pipefail
history=("$@")
appflow=$(dirname "$0")/../appflow
files=$(mktemp -d)
trap 'rm -rf "$files"' EXIT

table() {
  printf '\n| %s | Hot median | Hot 90th percentile | Mean launch | Apps kept | Kills | Flash writes per launch |\n' "$1"
  echo '|---|--:|--:|--:|--:|--:|--:|'
}

# A row for each policy under these flags, with this text after its name.
rows() {
  local label=$1 policies=$2
  shift 2
  if ! "$appflow" replay "${history[@]}" --policy "$policies" "$@" >"$files/out" 2>"$files/err"; then
    cat "$files/err" >&2
    exit 1
  fi
  # The launch table comes first, and the swap table has the same rows.
  awk -F '  +' -v label="$label" -v policies=",$policies," '
    !index(policies, "," $1 ",") { next }
    !($1 in mean) { mean[$1] = $2; kills[$1] = $5; next }
    { print "| `" $1 "`" label, $2, $3, mean[$1], $4, kills[$1], $6 " |" }' OFS=' | ' "$files/out"
}

echo 'base: "4gb" swap { capacity_mib: 2048 flash_percent: 100 in_mib_per_second: 19.4 }' >"$files/flash"
echo 'framework { runtime_gives_regions: true }' >"$files/regions"
echo 'framework { pagemap_readable: false }' >"$files/blind"
echo 'behaviour { hot_repeat_percent: 0 }' >"$files/random"
arms=no-swap,lru-swap,page-out-all,guided-swap,appflow,appflow-guided-swap

table 6gb
rows '' "$arms" --device 6gb
table 4gb
rows '' "$arms" --device 4gb
table '4gb, flash swap'
rows '' "$arms" --device "$files/flash"

table 'What is known, on 6gb'
rows ', with regions from the runtime' guided-swap --device "$files/regions"
rows ', with nothing learnable' guided-swap --device "$files/blind"
rows ', with hot_repeat_percent 0' guided-swap --apps "$files/random"
