#!/usr/bin/env bash
# Tries the lists of `appflow classes` on the JVM, whose class-data-sharing archive stands in for
# Zygote: logs what the JDK's tools load, plans, archives each list, and times the tools' starts.
#
# Usage: benchmarks/class-preloading.sh [FLAG...]     Flags go to `appflow classes`, as --weight does.
#   RUNS     the starts of each program with each archive; 5 by default
#   BUDGET   by default, the size of the JDK's own class list
#   APPFLOW  the command that plans; ./appflow by default
set -euo pipefail
export LC_ALL=C.UTF-8
root=$(cd "$(dirname "$0")/.." && pwd)
appflow=${APPFLOW:-$root/appflow}
jdk=${JAVA_HOME:-$(dirname "$(dirname "$(readlink -f "$(command -v javac)")")")}
programs=(jar jarsigner javac javadoc javap jdeps jlink jmod jshell keytool serialver)
archives=(none jdk aosp planned with-apps)
runs=${RUNS:-5}

[[ $runs =~ ^[1-9][0-9]*$ ]] || { echo "RUNS is '$runs'; give a number above 0" >&2 && exit 2; }
command -v jq >/dev/null || { echo "jq not found; install it" >&2 && exit 2; }
mkdir -p "$root/target"
scratch=$(mktemp -d "$root/target/classes.XXXXXX")
trap 'rm -rf "$scratch"' EXIT

quietly() {
  "$@" >"$scratch/output" 2>&1 </dev/null || { cat "$scratch/output" >&2 && return 1; }
}

# Gives a program a small real job. Arguments: the program, then options for its JVM.
start() {
  local program=$1 job
  shift
  case $program in
  jar) job=(--create --file out.jar Hello.class) ;;
  jarsigner) job=(-verify hello.jar) ;;
  javac) job=(-d out Hello.java) ;;
  javadoc) job=(-quiet -d out Hello.java) ;;
  javap) job=(-c Hello.class) ;;
  jdeps) job=(hello.jar) ;;
  jlink) job=(--list-plugins) ;;
  jmod) job=(describe hello.jmod) ;;
  jshell) job=("-J-Djava.util.prefs.userRoot=$scratch" --execution local hello.jsh) ;;
  keytool) job=(-list -keystore hello.p12 -storepass example) ;;
  serialver) job=(java.util.ArrayList) ;;
  esac
  (cd "$scratch" && quietly "$jdk/bin/$program" "${@/#/-J}" "${job[@]}")
}

# Prints the microseconds that a start takes. With -Xshare:on, an unusable archive is an error.
time_start() {
  local program=$1 archive=$2 options before
  case $archive in
  none) options=(-Xshare:off) ;;
  jdk) options=(-Xshare:on) ;;
  *) options=(-Xshare:on "-XX:SharedArchiveFile=$archive.jsa") ;;
  esac
  before=${EPOCHREALTIME/./}
  start "$program" "${options[@]}" || return
  echo $((${EPOCHREALTIME/./} - before))
}

(
  cd "$scratch"
  echo 'public class Hello { public static void main(String[] a) { System.out.println(42); } }' >Hello.java
  printf '6 * 7\n/exit\n' >hello.jsh
  echo 'module hello {}' >module-info.java
  quietly "$jdk/bin/javac" Hello.java
  quietly "$jdk/bin/javac" -d module module-info.java
  quietly "$jdk/bin/jar" --create --file hello.jar Hello.class
  quietly "$jdk/bin/jmod" create --class-path module hello.jmod
  quietly "$jdk/bin/keytool" -genkeypair -keyalg EC -dname CN=example -keystore hello.p12 -storepass example
)

echo "Logging the classes that ${#programs[@]} programs load" >&2
for program in "${programs[@]}"; do
  # Without an archive, the debug level gives each class's size.
  start "$program" -Xshare:off "-Xlog:class+load=debug:file=$program.log::filecount=0"
done

classes() { "$appflow" classes "$scratch"/*.log "$@"; }
budget=${BUDGET:-$(classes --existing "$jdk/lib/classlist" --budget 1GB --format json | jq .existing.bytes)}
classes --budget "$budget" "$@" --format json >"$scratch/plan.json"
classes --budget "$budget" "$@" --syntax cds -o "$scratch/planned.list" \
  --aosp-output "$scratch/aosp.list" --app-output "$scratch/apps.list"
cat "$scratch/planned.list" "$scratch/apps.list" >"$scratch/with-apps.list"

printf '\n%-10s %14s\n' Archive 'File size'
printf '%-10s %11d kB\n' jdk $(($(wc -c <"$jdk/lib/server/classes.jsa") / 1000))
for archive in aosp planned with-apps; do
  quietly "$jdk/bin/java" -Xshare:dump "-XX:SharedClassListFile=$scratch/$archive.list" \
    "-XX:SharedArchiveFile=$scratch/$archive.jsa"
  printf '%-10s %11d kB\n' "$archive" $(($(wc -c <"$scratch/$archive.jsa") / 1000))
done

for ((run = 0; run < runs; run++)); do
  echo "Timing, round $((run + 1)) of $runs" >&2
  for program in "${programs[@]}"; do
    for turn in "${!archives[@]}"; do
      archive=${archives[(run + turn) % ${#archives[@]}]} # Each goes first in its turn.
      micros=$(time_start "$program" "$archive")
      echo "{\"program\": \"$program\", \"archive\": \"$archive\", \"ms\": ${micros}e-3}"
    done
  done
done >"$scratch/times.json"

printf '\nMeasured: the median of %s starts, and its ratio to that with no archive.\n' "$runs"
jq --raw-output --slurp --slurpfile plan "$scratch/plan.json" --args '
  def median: sort | (.[(length - 1) / 2 | floor] + .[length / 2 | floor]) / 2;
  . as $times
  | [$plan[0].apps[] | .app as $app | . + {ms: [$ARGS.positional[] as $archive
      | [$times[] | select(.program == $app and .archive == $archive).ms] | median]}]
  | . + [{app: "mean", ms: (map([.ms[] * .launch_ratio]) | transpose | map(add))}]
  | .[] | [.app, .ms[0], .ms[1:][] / .ms[0]] | @tsv' "${archives[@]}" <"$scratch/times.json" |
  awk -v archives="${archives[*]}" '
    BEGIN { split(archives, a); printf "%-10s %9s %9s %9s %9s %9s\n", "Program", a[1], a[2], a[3], a[4], a[5] }
    { printf "%-10s %6.0f ms %9.3f %9.3f %9.3f %9.3f\n", $1, $2, $3, $4, $5, $6 }'
