# shellcheck shell=bash
# A library, to be sourced: a disk that takes its time over each request, as flash does.
#
# QEMU's own throttle limits a rate, and earns credit while the disk is idle. An app that computes
# between reads would never wait for one, which leaves nothing for a preloader to hide.

# with_flash IMAGE COMMAND...: runs the command with GUEST_DATA_SOCKET serving the image. Writes last
# only that long. Requests are served one at a time, at 1 ms to read each 124 KiB or part of it, and
# 2 ms to write it. With the emulator's own cost, that is close to the 6 GB preset's storage at an
# eighth of its speed.
with_flash() (
  local image=$1 folder server
  folder=$(mktemp -d /tmp/appflow-flash.XXXXXX) || return
  nbdkit --exit-with-parent --unix "$folder/socket" --pidfile "$folder/ready" \
    --filter=noparallel --filter=blocksize --filter=delay --filter=cow file file="$image" \
    serialize=all-requests maxdata=124K rdelay=1ms wdelay=2ms &
  server=$!
  # shellcheck disable=SC2064 # The variables are out of scope by the time that the trap runs.
  trap "kill $server 2>/dev/null; rm -rf -- $folder" EXIT
  until [[ -s $folder/ready ]]; do
    kill -0 "$server" || return
    sleep 0.1
  done
  GUEST_DATA_SOCKET=$folder/socket "${@:2}"
)
