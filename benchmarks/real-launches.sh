#!/usr/bin/env bash
# Records, plans and times the starts of real programs on this machine's storage.
#
# Usage: benchmarks/real-launches.sh [maven] [gcc] [chromium]     Default: all three.
#   RUNS             the starts of each kind; 21 by default
#   BUDGET           for the before-launch phase; 100MB by default
#   MAVEN_JAVA_HOME  another JDK for Maven. Pages that the workbench's own has mapped stay cached.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
appflow=$root/appflow

mkdir -p "$root/target"
scratch=$(mktemp -d "$root/target/launches.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

measure() {
  local name=$1
  shift
  echo "== $name"
  "$@" >/dev/null 2>&1 # Whatever only a first run sets up is no part of a launch.
  "$appflow" record --app "$name" --runs 3 -o "$name.profile" -- "$@" 2>record.log | sed -n 2p ||
    { cat record.log >&2 && exit 1; }
  "$appflow" plan "$name.profile" --device ./device --budget "${BUDGET:-100MB}" -o "$name.plan" >/dev/null
  "$appflow" launch "$name.plan" --compare --runs "${RUNS:-21}" -- "$@"
}

"$appflow" calibrate -o device
(($#)) || set -- maven gcc chromium
for program; do
  case $program in
  maven) measure maven env ${MAVEN_JAVA_HOME:+"JAVA_HOME=$MAVEN_JAVA_HOME"} mvn --version ;;
  gcc)
    printf '#include <stdio.h>\nint main(void) { puts("Hello"); }\n' >hello.c
    measure gcc gcc -O2 hello.c -o hello
    ;;
  chromium)
    echo '<h1>Hello</h1><script>document.title = 6 * 7</script>' >page.html
    flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-sync
      --disable-background-networking --disable-component-update
      '--host-resolver-rules=MAP * ~NOTFOUND' "--user-data-dir=$scratch/chromium")
    ((EUID != 0)) || flags+=(--no-sandbox) # It refuses to start as root otherwise.
    measure chromium chromium "${flags[@]}" --dump-dom "file://$scratch/page.html"
    ;;
  *)
    echo "$program: give maven, gcc or chromium" >&2
    exit 2
    ;;
  esac
done
