# shellcheck shell=dash
# guest: GUEST_RAM_MIB=256
# When the module is unloaded during a launch, the stock back end takes over its mode and protection.
# shellcheck source=kernel-lab/checks/support/agent.sh
. ./agent.sh
insmod appflow.ko
new_files 16 stream leftover
new_files 160 cache
protect 99 leftover
original=$(swappiness)

# More than is free, and less than the cache can give: file-only, with room to protect the stream.
describe_app 60 stream
start_back_end 0 0
expect "an earlier run's protection" "$(status protected_bytes)" -eq 0
pages read cache
tell launch big
eventually status_is mode file-only
eventually status_is protected_bytes $((16 * MIB))
expect "swappiness with the module" "$(swappiness)" -eq "$original"
expect "locked with the module" "$(vmstat nr_mlock)" -eq 0

rmmod appflow
eventually swappiness_is 1
eventually locked_pages_are 4096
stop_agent
expect "swappiness at the end" "$(swappiness)" -eq "$original"
echo "after rmmod, swappiness 1 and 4096 locked"
