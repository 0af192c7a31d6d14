#!/usr/bin/env bash
# Captures, over adb and without root, all that appflow reads of a device, into one file.
set -euo pipefail

usage() {
  cat <<'END'
Usage: capture-device.sh [-s SERIAL] [-l PACKAGE]... [-c] FILE

Writes the device's memory and process dumps, app usage and logs to FILE, gzipped.
It changes nothing on the device unless -l is given.

  -s  The device, as 'adb devices' names it. Default: ANDROID_SERIAL, or the only one.
  -l  First launch this app, and time it with 'am start -W'. The screen must be unlocked.
  -c  Force-stop each such app first, so that its launch is cold.

The file shows which apps were used and when, and logs can hold anything. Share it with care.

Example:
  tools/capture-device.sh device.txt.gz
  ./appflow rank device.txt.gz
END
}

say() { printf 'capture-device: %s\n' "$1" >&2; }
fail() { say "$1" && exit "${2:-1}"; }
refuse() { fail "$1; see --help" 2; }

# Package names have no blanks, and bash 3.2 takes an empty array for an unset one.
serial=${ANDROID_SERIAL:-} packages='' cold=''
[[ ${1:-} != --help ]] || set -- -h
while getopts :s:l:ch option; do
  case $option in
  s) serial=$OPTARG ;;
  l)
    [[ $OPTARG =~ ^[A-Za-z][A-Za-z0-9_]*(\.[A-Za-z0-9_]+)+$ ]] || refuse "$(printf %q "$OPTARG") is not a package name"
    packages="$packages $OPTARG"
    ;;
  c) cold='-S ' ;;
  h) usage && exit ;;
  *) refuse "-$OPTARG is not an option, or lacks its value" ;;
  esac
done
shift $((OPTIND - 1))
[[ $# == 1 && -n $1 ]] || refuse "give the file to write, after any options"
[[ -z $cold || -n $packages ]] || refuse "-c needs an app, given with -l"
file=$1
[[ $file != -* ]] || file=./$file
shown=$(printf %q "$file")
[[ ! -e $file && ! -L $file ]] || fail "$shown exists; name a new file" 2
directory=$(dirname "$file")
[[ -d $directory && -w $directory && $file != */ ]] || fail "cannot write $shown; name a file in a writable directory" 2
command -v adb >/dev/null || fail "adb not found; install Android's platform tools"

choose_device() {
  local devices state
  devices=$(adb devices </dev/null | tr -d '\r' | awk -F'\t' 'NF > 1') || fail "'adb devices' failed"
  [[ -n $devices ]] || fail "no device is attached; connect one, and turn on USB debugging"
  if [[ -z $serial ]]; then
    [[ $devices != *$'\n'* ]] ||
      fail "several devices are attached ($(cut -f1 <<<"$devices" | paste -sd' ' -)); choose one with -s" 2
    serial=${devices%%$'\t'*}
  fi
  state=$(serial=$serial awk -F'\t' '$1 == ENVIRON["serial"] { print $2 }' <<<"$devices")
  case $state in
  device) ;;
  '') fail "no device $(printf %q "$serial") is attached; see 'adb devices'" 2 ;;
  unauthorized) fail "$serial has not allowed this computer; accept the prompt on its screen" ;;
  *) fail "$serial is not ready ($state); see 'adb devices'" ;;
  esac
}

on_device() { adb -s "$serial" shell "$1" </dev/null; }
ask() { on_device "$1" | tr -d '\r'; }
is_attached() { [[ $(adb -s "$serial" get-state 2>/dev/null </dev/null) == device* ]]; }

# Before Android 7 adb gives no exit status, and dumpsys exits with 0 whatever happens.
refusal='Permission [Dd]eni|No such file|Operation not supported|find service|Bad activity command|Unknown command'
captured=0 missed=0

miss() {
  is_attached || fail "$serial went away; nothing is written"
  say "left out $1: $(printf %s "${2:-no output}" | LC_ALL=C tr -cd '[:print:]' | cut -c1-200)"
  missed=$((missed + 1))
}

# Takes a title, and a command for the device's shell.
section() {
  local status=0 first_line
  say "$2"
  on_device "$2" >"$work/section" 2>&1 || status=$?
  first_line=$(head -n 1 "$work/section" | LC_ALL=C tr -d '\000\r')
  if [[ $status != 0 || ! -s $work/section || $first_line =~ $refusal ]]; then
    miss "$1" "$first_line"
    return
  fi
  if LC_ALL=C grep -q '^\*\*\* SERVICE .* DUMP TIMEOUT' "$work/section"; then
    say "$1 timed out, and is kept as far as it got"
  fi
  { printf -- '------ %s (%s) ------\n' "$1" "$2" && cat "$work/section" && echo; } >>"$work/text"
  captured=$((captured + 1))
}

launch() {
  local intent='-a android.intent.action.MAIN -c android.intent.category.LAUNCHER' activity quote="'\\''"
  activity=$(ask "cmd package resolve-activity --brief $intent $1" | tail -n 1) || true
  if [[ $activity != "$1"/* ]]; then
    miss "the launch of $1" "no launchable activity was found (this needs Android 7)"
    return
  fi
  # The app chose this name, and the device's shell must take it as one word.
  activity=${activity//\'/$quote}
  section LAUNCH "am start -W $cold$intent -n '$activity'"
  # An app goes on loading after its first frame, which would slow the next.
  on_device 'sleep 3' || true
}

choose_device
sdk=$(ask 'getprop ro.build.version.sdk') || true
[[ $sdk =~ ^[0-9]+$ ]] || fail "$serial does not answer as an Android device; see 'adb shell getprop'"
# Logs have no year and no zone, so the reader needs the device's own clock.
now=$(ask "date '+%Y-%m-%d %H:%M:%S'") || true
[[ $now =~ ^[0-9]{4}(-[0-9]{2}){2}.[0-9:]{8}$ ]] || fail "$serial did not tell its time; see 'adb shell date'"

# Beside the file, so that the last step is a rename.
work=$(mktemp -d "$directory/.capture-device.XXXXXX")
trap 'rm -rf "$work"' EXIT
trap 'exit 130' HUP INT TERM
printf '== dumpstate: %s\n' "$now" >"$work/text"

for package in $packages; do launch "$package"; done

dumpsys=dumpsys
((sdk < 24)) || dumpsys='dumpsys -t 120' # The default of 10 seconds is too little for meminfo.
section 'MEMORY INFO' 'cat /proc/meminfo'
section 'VIRTUAL MEMORY STATS' 'cat /proc/vmstat'
section ZONEINFO 'cat /proc/zoneinfo'
section 'MEMORY PRESSURE' 'cat /proc/pressure/memory'
# shellcheck disable=SC2016 # The device's shell expands it.
section 'SYSTEM SERVER STATUS' 'cat /proc/$(pidof system_server)/status'
section PROCESSES "$dumpsys activity processes"
# With --local no app is asked for its own figures, which would wake it and run its collector.
section MEMINFO "$dumpsys meminfo -a --local"
section 'EXIT INFO' "$dumpsys activity exit-info"
section 'LMK KILLS' "$dumpsys activity lmk"
section USAGESTATS "$dumpsys usagestats"
section LOGCAT 'logcat -b all -d -v threadtime'
is_attached || fail "$serial went away; nothing is written"
((captured > 0)) || fail "the device refused everything; nothing is written"

(umask 077 && gzip -c <"$work/text" >"$work/text.gz")
mv -n "$work/text.gz" "$file" || true
[[ ! -e $work/text.gz ]] || fail "could not create $shown; has it appeared meanwhile?"
say "wrote $shown: $captured parts, $missed left out. It holds personal app usage and logs; share it with care"
printf './appflow inspect %q\n' "$file"
