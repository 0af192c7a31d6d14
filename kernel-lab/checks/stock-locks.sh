# shellcheck shell=dash
# guest: GUEST_RAM_MIB=256
# Without the module, a launch's files are locked while it lasts, and no longer.
# shellcheck source=kernel-lab/checks/support/agent.sh
. ./agent.sh
new_files 16 stream control
new_files 80 press1 press2
press_with_files() { pages read press1 press1 press2 press2; }

describe_app 1 stream
start_back_end 0 16
pages read control
expect "the control, before" "$(pages resident control)" -eq 4096
tell launch big
eventually locked_pages_are 4096
press_with_files
kept=$(pages resident stream) lost=$(pages resident control)
expect "the stream" "$kept" -eq 4096
expect "its control" "$lost" -lt 200

tell ready big
eventually locked_pages_are 0
press_with_files
echo "resident $kept of 4096 (control $lost), $(pages resident stream) after the first frame"
expect "the stream, once released" "$(pages resident stream)" -lt 200
stop_agent
