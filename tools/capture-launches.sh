#!/usr/bin/env bash
# Cold-starts an Android app under Perfetto, and pulls the traces and the inode map.
set -euo pipefail

usage() {
  cat <<'END'
Usage: capture-launches.sh [-n LAUNCHES] [-u USER] [-w SECONDS] PACKAGE DIRECTORY

  -n  How many cold launches to trace. Default: 5.
  -u  The Android user. Default: 0.
  -w  How long to go on tracing after the first frame, from 0 to 99. Default: 2.

Needs adb and an unlocked device with Android 12 or later; ANDROID_SERIAL chooses among several.
Run 'adb root' first if the build allows it. Each launch force-stops the app and drops the
device's page cache.

Example:
  tools/capture-launches.sh -n 10 com.example.game game
END
}

say() { printf 'capture-launches: %s\n' "$1" >&2; }
fail() { say "$1" && exit "${2:-1}"; }
refuse() { fail "$1; see --help" 2; }

# adb joins its arguments for the device's shell to split again, so each is quoted for that shell.
quoted() {
  local word quote="'\\''"
  for word; do printf "'%s' " "${word//\'/$quote}"; done
}
on_device_sh() { adb shell "$1" | tr -d '\r'; }
on_device() { on_device_sh "$(quoted "$@")" </dev/null; }

# Polls a test, written for the device's shell, for up to 30 seconds.
await() {
  on_device_sh "i=0; until $1; do [ \$((i += 1)) -lt 150 ] || exit 1; sleep 0.2; done" </dev/null
}

launches=5 user=0 linger_seconds=2
[[ ${1:-} != --help ]] || set -- -h
while getopts :n:u:w:h option; do
  case $option in
  n) launches=$OPTARG ;;
  u) user=$OPTARG ;;
  w) linger_seconds=$OPTARG ;;
  h) usage && exit ;;
  *) refuse "-$OPTARG is not an option, or lacks its value" ;;
  esac
done
shift $((OPTIND - 1))
(($# == 2)) || refuse "give a package and a directory, after any options"
package=$1 directory=$2
[[ $package =~ ^[A-Za-z][A-Za-z0-9_]*(\.[A-Za-z0-9_]+)+$ ]] || refuse "$(printf %q "$package") is not a package name"
[[ $launches =~ ^[1-9][0-9]{0,2}$ ]] || refuse "-n takes a number from 1 to 999"
[[ $user =~ ^(0|[1-9][0-9]{0,4})$ ]] || refuse "-u takes a user's number"
[[ $linger_seconds =~ ^[0-9]{1,2}$ ]] || refuse "-w takes whole seconds, from 0 to 99"
[[ -n $directory ]] || refuse "the directory's name is empty"
[[ $directory != -* ]] || directory=./$directory
# Inode numbers hold for one boot and one install, so captures are never mixed or overwritten.
[[ ! -e $directory || -z $(ls -A "$directory") ]] || fail "$directory is not empty; name a new directory" 2

config=$(dirname "${BASH_SOURCE[0]}")/launch.perfetto.textproto
[[ -f $config ]] || fail "$config is missing; keep it beside this script"
command -v adb >/dev/null || fail "adb not found; install Android's platform tools"
sdk=$(on_device getprop ro.build.version.sdk) || fail "no device answers; see 'adb devices'"
[[ $sdk =~ ^[0-9]+$ && $sdk -ge 31 ]] || fail "the device has API level $sdk; Android 12 (31) or later is needed"
[[ $(on_device id -u) == 0 ]] ||
  say "adb is not root, so the app's private files will be missing from the inode map"

activity=$(on_device cmd package resolve-activity --brief --user "$user" \
  -a android.intent.action.MAIN -c android.intent.category.LAUNCHER "$package" | tail -n 1) || true
[[ $activity == "$package"/* ]] || fail "user $user has no launchable $package; see 'adb shell pm list packages'" 2

remote_trace=/data/misc/perfetto-traces/appflow-$$.pftrace
tracer_pid=
clean_up() {
  [[ -z $tracer_pid ]] || on_device kill "$tracer_pid" || true
  on_device rm -f "$remote_trace" || true
}
trap clean_up EXIT
trap 'exit 130' INT TERM

drop_caches() {
  on_device sync
  # init drops the caches when this property is set, and then resets it.
  on_device setprop perf.drop_caches 3
  # shellcheck disable=SC2016 # The device's shell expands it.
  await '[ "$(getprop perf.drop_caches)" = 0 ]' || fail "the device did not drop its page cache"
}

start_tracer() {
  local detach=--background-wait output
  [[ $(on_device_sh 'perfetto --help 2>&1' </dev/null) == *"$detach"* ]] || detach=--background
  output=$(on_device_sh "$(quoted perfetto "$detach" --txt -c - -o "$remote_trace")" <"$config") ||
    fail "perfetto did not start"
  tracer_pid=$(grep -Ex '[1-9][0-9]*' <<<"$output" | tail -n 1) || fail "perfetto did not start: $output"
  [[ $detach != --background ]] || on_device sleep 3
}

stop_tracer() {
  local pid=$tracer_pid
  tracer_pid=
  on_device kill "$pid" || fail "perfetto ended before the launch did"
  await "[ ! -d /proc/$pid ]" || fail "perfetto did not finish its trace"
}

trace_launch() {
  local output
  on_device am force-stop --user "$user" "$package"
  drop_caches
  start_tracer
  output=$(on_device am start -W --user "$user" -a android.intent.action.MAIN \
    -c android.intent.category.LAUNCHER -n "$activity") || true
  [[ $output == *"Status: ok"* ]] || fail "$package did not start: $output"
  [[ $output == *"LaunchState: COLD"* ]] || say "that launch was not reported as cold; is the screen unlocked?"
  on_device sleep "$linger_seconds"
  stop_tracer
  adb pull "$remote_trace" "$1" </dev/null >/dev/null || fail "could not pull the trace"
  on_device rm -f "$remote_trace"
}

# Of personal data, only this app's file names are listed.
list_inodes() {
  local apk roots=(/system /system_ext /product /vendor /odm /apex /data/app /data/dalvik-cache
    /data/misc/apexdata/com.android.art /data/resource-cache /data/fonts
    /data/{user,user_de}/"$user/$package"
    {/data/media,/storage/emulated}/"$user"/Android/{data,obb}/"$package")
  # Without root /data/app cannot be listed, but the app's own directory can.
  apk=$(on_device pm path --user "$user" "$package" | sed -n '1s/^package://p')
  [[ -z $apk ]] || roots+=("${apk%/*}")
  # Some roots are absent or closed on any device, so find's status says nothing.
  on_device_sh "find -H $(quoted "${roots[@]}") -type f -print0 2>/dev/null |
    xargs -0 stat -c '%d %i %s %n' 2>/dev/null; true" </dev/null
}

mkdir -p "$directory"
for ((launch = 1; launch <= launches; launch++)); do
  say "launch $launch of $launches"
  trace_launch "$directory/$(printf 'launch-%03d.pftrace' "$launch")"
done
say "listing inodes"
list_inodes >"$directory/inodes.txt"
[[ -s $directory/inodes.txt ]] || fail "the device listed no files"

page_bytes=$(on_device getconf PAGE_SIZE)
say "done; build the profile with:"
printf './appflow record --from %q/launch-*.pftrace --inodes %q --app %s --user %s --page-size %q -o %q\n' \
  "$directory" "$directory/inodes.txt" "$package" "$user" "$page_bytes" "$package.profile"
