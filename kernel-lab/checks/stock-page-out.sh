# shellcheck shell=dash disable=SC2154 # hold sets $holder.
# guest: GUEST_RAM_MIB=256
# Without the module, rebalancing reaches its free target by swapping out a given, cached app.
# shellcheck source=kernel-lab/checks/support/agent.sh
. ./agent.sh
new_files 1 stream
new_files 80 cache
swapped_pages() { awk '/^VmSwap/ { print $2 / 4 }' "/proc/$1/status"; }
target_is_reached() { [ "$(vmstat nr_free_pages)" -ge 8192 ]; }

hold anon 64
given=$holder
hold anon 16
stranger=$holder
echo 950 | tee "/proc/$given/oom_score_adj" >"/proc/$stranger/oom_score_adj"

# With a floor above what is cached, file pages have run out, so pressure means rebalancing.
describe_app 1000 stream
start_back_end 80 32
pages read cache
tell process idle "$given"
eventually logged kill_ranking
eventually target_is_reached
tell launch big
eventually swappiness_is 200

given_before=$(swapped_pages "$given") stranger_before=$(swapped_pages "$stranger")
hold anon 20
eventually target_is_reached
taken=$(($(swapped_pages "$given") - given_before))
spared=$(($(swapped_pages "$stranger") - stranger_before))
echo "for 5120 allocated, $taken of 16384 swapped (control $spared of 4096)"
expect "swapped of the given app" "$taken" -gt 2560
expect "no more than the target needs" "$taken" -lt 12288
expect "swapped of an app that was not given" "$spared" -lt 200
stop_agent
