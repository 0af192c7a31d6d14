# shellcheck shell=dash
# guest: GUEST_RAM_MIB=384
# Guided swap takes cold pages and leaves hot ones, whether a runtime names them or they are learned.
# shellcheck source=kernel-lab/checks/support/agent.sh
. ./agent.sh

# Sets of pages, as FIRST END STEP. Page-outs go up from the first, so none is spared by its place.
ALL='0 4096 1'
HOT='0 1024 1' UNNAMED='1024 2048 1' COLD='2048 4096 1'
BLOCK='0 512 1' SCATTERED='512 4096 4' LATER='513 4096 4' UNUSED='514 4096 4'
# Pages that wait in a CPU's batch for the LRU cannot be paged out, and the last few are not chased.
SLACK=64

# start_app NAME SCORE
start_app() {
  mkfifo "/tmp/$1.in" "/tmp/$1.out"
  heap 4096 <>"/tmp/$1.in" 1<>"/tmp/$1.out" &
  echo $! >"/tmp/$1.pid"
  set_score "$1" "$2"
}
pid() { cat "/tmp/$1.pid"; }
set_score() { echo "$2" >"/proc/$(pid "$1")/oom_score_adj"; }

# ask APP VERB SET
ask() {
  local answer
  echo "$2 $3" >"/tmp/$1.in"
  read -r answer <"/tmp/$1.out"
  echo "$answer"
}
have_left() { [ "$(ask "$1" in-ram "$2")" -le $SLACK ]; }
are_in_ram() { [ "$(ask "$1" in-ram "$2")" -eq "$3" ]; }
advised() { [ "$(grep -c "\"advice\":\"$1\"" /out/agent.jsonl)" -ge "$2" ]; }

# The executor has one thread, so once a new refresh is over, so is all earlier advice.
lose_hot_pages_and_await_refresh() {
  kill -STOP "$agent"
  ask runtime touch "$HOT" >/dev/null
  ask runtime page-out "$HOT" >/dev/null
  have_left runtime "$HOT" || fail "the hot pages could not be swapped"
  kill -CONT "$agent"
  eventually are_in_ram runtime "$HOT" 1024
}

begin_launch() {
  tell launch plain
  set_score plain 0
}

# finish_launch NUMBER SET...: touches the sets before the first frame, and everything after it.
finish_launch() {
  local number="$1" set
  shift
  for set; do ask plain touch "$set" >/dev/null; done
  tell ready plain
  eventually advised learn "$number"
  lose_hot_pages_and_await_refresh
  ask plain touch "$ALL" >/dev/null
  lose_hot_pages_and_await_refresh
  expect "pages of the app on screen, a round later" "$(ask plain mapped "$ALL")" -eq 4096

  tell launch front
  tell ready front
  set_score plain 900
  eventually have_left plain "$UNUSED"
}

start_app runtime 0
start_app plain 0
start_app front 0
new_files 1 stream
describe_app 1 stream
# With no room ever enough, all cold memory goes, whatever the chance of a return. The engine
# sees no pressure, under which it would not refresh.
start_agent "swap {
    start_after_ms: 100 stop_after_ms: 100 refresh_interval_ms: 1000 room_bytes: $((4096 * MIB))
  }
  reclaim { headroom_bytes: 0 file_floor_bytes: 0 low_free_bytes: 0 stall_percent: 100 }
  launch { timeout_ms: $LONG_LEASE }" --act --policy guided-swap
tell process runtime "$(pid runtime)"
tell process front "$(pid front)"
tell regions "$(pid runtime)" "hot=$(ask runtime range "$HOT")" "cold=$(ask runtime range "$COLD")"
tell regions "$(pid front)" "cold=$(ask front range "$ALL")"
expect "pages before any advice" "$(ask plain mapped "$ALL")" -eq 4096
set_score plain 900
tell process plain "$(pid plain)"
# Commands are obeyed in order, so by then the agent has the regions.
eventually have_left plain "$ALL"
set_score runtime 900

# A refresh does not map what it fetches, so it cannot hide a page-out from `mapped`.
eventually have_left runtime "$COLD"
eventually have_left runtime "$UNNAMED"
expect "hot pages that stayed" "$(ask runtime mapped "$HOT")" -eq 1024
lose_hot_pages_and_await_refresh
have_left runtime "$COLD" || fail "a refresh brought cold pages back"
echo "regions: $(ask runtime in-ram "$COLD") of 2048 cold left in RAM, 1024 hot stayed and refreshed"

begin_launch
finish_launch 1 "$BLOCK" "$SCATTERED"
kept=$(($(ask plain mapped "$BLOCK") + $(ask plain mapped "$SCATTERED")))
echo "learned: $kept of 1408 launch pages stayed, $(ask plain in-ram "$UNUSED") of 896 unused"
expect "launch pages that stayed" $kept -ge $((1408 - SLACK))

# Pages that only the second launch touches go on trial.
lose_hot_pages_and_await_refresh
begin_launch
finish_launch 2 "$BLOCK" "$SCATTERED" "$LATER"
eventually have_left plain "$LATER"
begin_launch
most_are_in_ram() { [ "$(ask plain in-ram "$LATER")" -ge $((896 - SLACK)) ]; }
eventually most_are_in_ram
have_left plain "$UNUSED" || fail "the intent fetched pages that no launch had touched"
echo "$(ask plain in-ram "$LATER") of 896 on trial prefetched"

expect "pages of the foreground process" "$(ask front mapped "$ALL")" -eq 4096
for app in runtime plain front; do
  expect "damaged pages of $app" "$(ask $app damaged "$ALL")" -eq 0
done
stop_agent
for count in bad_commands engine_faults executor_faults refusals; do
  expect $count "$(summary $count)" -eq 0
done
