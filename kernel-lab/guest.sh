# shellcheck shell=bash
# A library, to be sourced: runs a script in a QEMU guest with Debian's stock kernel.
#
#   guest_prepare                 builds, or finds in the cache, all that a boot needs
#   guest_disk DIR IMAGE          makes an ext4 image of DIR
#   guest_run SYSTEM_DIR OUT_DIR  boots, runs SYSTEM_DIR/main.sh and returns its status
#   guest_stop_on_signal          has INT and TERM end this script's guests, if it waits with `wait`
#
# guest_run's settings:
#   GUEST_RAM_MIB (700), GUEST_SWAP_MIB (512; 0 for none), GUEST_TIMEOUT_S (300)
#   GUEST_DATA_SOCKET      an NBD server's; its disk is mounted at /data (see flash.sh)
#   GUEST_THREADS (multi)  "single" runs both CPUs on one thread. That is slower, but with two
#                          QEMU 7.2 can run stale code that the kernel has just patched, so arming
#                          a probe during reclaim may crash the guest.

GUEST_LAB=$(CDPATH='' cd -- "$(dirname "${BASH_SOURCE[0]}")" && pwd)
GUEST_CACHE=$(realpath -m -- "${APPFLOW_LAB_CACHE:-$GUEST_LAB/target/guest}")

# guest_run's status when the guest gave none.
GUEST_FAILED=125

guest_prepare() {
  "$GUEST_LAB/guest/prepare" "$GUEST_CACHE"
}

guest_disk() {
  local dir=$1 image=$2 kib files
  [[ -d $dir ]] || _guest_fail "$dir is not a directory" || return
  kib=$(du -sk --apparent-size -- "$dir/" | cut -f1)
  files=$(find "$dir/" -printf . | wc -c)
  rm -f -- "$image.partial"
  # The image is sparse, so room to spare costs nothing.
  PATH=$PATH:/usr/sbin mke2fs -q -t ext4 -b 4096 -O ^has_journal -E lazy_itable_init=0 -m 0 \
    -N $((files + 4096)) -d "$dir" "$image.partial" \
    $((kib * 11 / 10 + files * 5 + 256 * 1024))k >/dev/null &&
    mv -- "$image.partial" "$image"
}

guest_run() (
  local system=$1 out=$2 setting work
  [[ -f $system/main.sh ]] || _guest_fail "$system has no main.sh" || return
  [[ -d $GUEST_CACHE/initramfs ]] || _guest_fail "call guest_prepare first" || return
  for setting in GUEST_{RAM_MIB,SWAP_MIB,TIMEOUT_S}; do
    [[ ${!setting:-0} =~ ^(0|[1-9][0-9]*)$ ]] ||
      _guest_fail "$setting is not a whole number: ${!setting}" || return
  done

  mkdir -p -- "$out" && work=$(mktemp -d) || return "$GUEST_FAILED"
  # shellcheck disable=SC2064 # $work is out of scope by the time that the trap runs.
  trap "rm -rf -- ${work@Q}" EXIT
  guest_disk "$system" "$work/system.img" && _guest_add_module "$work/system.img" &&
    truncate -s 1G "$work/results.tar" || return "$GUEST_FAILED"

  local qemu_status=0 problem=
  _guest_boot "$work" >"$out/console.log" 2>&1 || qemu_status=$?
  tar -xf "$work/results.tar" -C "$work" --no-same-owner --touch 2>/dev/null || true
  [[ ! -d $work/out ]] || cp -R -- "$work/out/." "$out" || return "$GUEST_FAILED"

  if grep -aq 'Kernel panic' "$out/console.log"; then
    problem="the kernel panicked"
  elif ((qemu_status == 124 || qemu_status == 137)); then
    problem="timed out after ${GUEST_TIMEOUT_S:-300} s, or QEMU was killed"
  elif ((qemu_status != 0)); then
    problem="QEMU failed with status $qemu_status"
  elif [[ ! -s $work/status ]]; then
    problem="it stopped without main.sh's status"
  else
    return "$(<"$work/status")"
  fi
  tail -n 40 "$out/console.log" >&2
  _guest_fail "$problem; the whole console is in $out/console.log"
)

guest_stop_on_signal() {
  trap '_guest_stop $$; exit 130' INT TERM
}

# Ends all that descends from this process.
_guest_stop() {
  local child children
  children=$(pgrep -P "$1") || return 0
  for child in $children; do
    _guest_stop "$child"
    kill "$child" 2>/dev/null || true
  done
}

_guest_fail() {
  echo "guest: $1" >&2
  return "$GUEST_FAILED"
}

_guest_add_module() {
  PATH=$PATH:/usr/sbin debugfs -w -R 'write /dev/stdin appflow.ko' "$1" \
    <"$GUEST_CACHE/module/appflow.ko" 2>&1 | grep 'Allocated inode' >/dev/null ||
    _guest_fail "could not add appflow.ko to /system; is one there already?"
}

# guest/init relies on the order of the drives. In QEMU's options a comma is written twice.
_guest_boot() {
  local work=${1//,/,,} disk=format=raw,if=virtio
  local drives=(
    -drive "file=${GUEST_CACHE//,/,,}/runtime/runtime.img,$disk,readonly=on"
    -drive "file=$work/system.img,$disk,cache=unsafe"
    -drive "file=$work/results.tar,$disk,cache=unsafe"
  )
  if [[ -n ${GUEST_DATA_SOCKET:-} ]]; then
    drives+=(-drive "file=nbd+unix:///?socket=${GUEST_DATA_SOCKET//,/,,},$disk")
  fi
  # Mitigations and self-tests only slow the emulator. --foreground lets Ctrl-C reach QEMU.
  local kernel_options=(
    console=ttyS0 quiet panic=-1 oops=panic mitigations=off cryptomgr.notests no_timer_check
    transparent_hugepage=never "swap_mib=${GUEST_SWAP_MIB:-512}"
  )
  timeout --foreground --kill-after 5 "${GUEST_TIMEOUT_S:-300}" \
    qemu-system-x86_64 -accel "tcg,thread=${GUEST_THREADS:-multi}" \
    -nodefaults -nic none -display none -serial stdio -no-reboot \
    -smp 2 -m "${GUEST_RAM_MIB:-700}" "${drives[@]}" -kernel "$GUEST_CACHE/kernel/vmlinux" \
    -initrd "$GUEST_CACHE/initramfs/initramfs.cpio" -append "${kernel_options[*]}" </dev/null
}
