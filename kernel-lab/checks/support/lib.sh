# shellcheck shell=dash
# What the checks share, in the guest. The working directory is /system, an ext4 disk.

MIB=1048576
export LONG_LEASE=600000

fail() {
  echo "$*" >&2
  exit 1
}

# expect WHAT ACTUAL OPERATOR WANTED, with an operator of test(1)
expect() {
  test "$2" "$3" "$4" || fail "$1: got '$2', wanted $3 '$4'"
}

# eventually COMMAND...: the limit only stops a hang.
eventually() {
  local tries=600
  until "$@"; do
    [ $((tries -= 1)) -gt 0 ] || fail "never came true: $*"
    sleep 0.1
  done
}

status() { sed -n "s/^$1 //p" /proc/appflow/status; }
status_is() { [ "$(status "$1")" = "$2" ]; }
vmstat() { sed -n "s/^$1 //p" /proc/vmstat; }

# answer FORMAT [ARGUMENT...]: writes one command, and prints OK or the error's name.
answer() {
  # shellcheck disable=SC2059
  printf "$@" | pages send /proc/appflow/control
}

control() { expect "$*" "$(answer "$@")" = OK; }

# protect SET FILE [OFFSET_BYTES LENGTH_BYTES]
protect() {
  local length="${4:-$(stat -c %s "$2")}"
  control "protect $1 $LONG_LEASE\n3 ${3:-0} $length" 3<"$2"
}

# new_files MIB FILE...: sparse, so reading them fills the page cache without emulated I/O.
new_files() {
  local bytes=$(($1 * MIB))
  shift
  truncate -s "$bytes" "$@"
}

# Pushes out every file page that reclaim may take: first with files that are read twice, and so
# displace active pages, and then with anonymous memory.
press() {
  new_files 150 press1 press2 press3
  pages read press1 press1 press2 press2 press3 press3
  pages burst 350
}

# hold ARGUMENT...: runs `pages` in the background until it holds its memory, and sets $holder.
hold() {
  [ -p /tmp/ready ] || mkfifo /tmp/ready
  pages "$@" >/tmp/ready &
  holder=$!
  read -r _ </tmp/ready || fail "pages $* ended early"
}

let_go() {
  kill -9 "${1:-$holder}"
  wait "${1:-$holder}" 2>/dev/null || true
}

drop_caches() {
  sync
  echo 3 >/proc/sys/vm/drop_caches
}

# count_steals COMMAND...: sets $anon and $file to the pages reclaimed while it ran.
count_steals() {
  anon=$(vmstat pgsteal_anon) file=$(vmstat pgsteal_file)
  "$@"
  anon=$(($(vmstat pgsteal_anon) - anon)) file=$(($(vmstat pgsteal_file) - file))
}

reclaim_in_batches() {
  for _ in $(seq $(($1 / 4))); do echo 4M >/sys/fs/cgroup/memory.reclaim; done
}

# Asks for more than there is, so the write ends with EAGAIN.
reclaim_everything() {
  echo 1G 2>/dev/null >/sys/fs/cgroup/memory.reclaim || true
}
