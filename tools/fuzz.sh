#!/usr/bin/env bash
# Runs Jazzer on the *Fuzzer classes that mvn verify compiled. See docs/fuzzing.md.
set -euo pipefail
cd "$(dirname "$0")/.."

usage() {
  echo "usage: tools/fuzz.sh quick [TARGET...] | SECONDS [TARGET...] | list" >&2
  exit 2
}

fail() {
  echo "fuzz.sh: $1" >&2
  exit 2
}

out=target/fuzz
quick_runs=1000
generated='dev.appflow.proto.**:dev.appflow.workbench.proto.**'

# Jazzer's sanitizers look for injection and steer inputs towards commands and hosts. None is wanted.
sanitizers=(
  BigDecimal ClojureLangHooks Deserialization ExpressionLanguageInjection FilePathTraversal
  LdapInjection NamingContextLookup OsCommandInjection ReflectiveCall RegexInjection
  RegexRoadblocks ScriptEngineInjection ServerSideRequestForgery SqlInjection TemplateInjection
  UnsafeSanitizer XPathInjection XmlParserSsrfGuidance
)
disabled_hooks=$(printf 'com.code_intelligence.jazzer.sanitizers.%s:' "${sanitizers[@]}")

sources() {
  find ./*/src/test/java -name "$1.java" | sort
}

# Fuzzes the target in one source file. Prints a line, and the finding if there is one.
fuzz() {
  local module=${1%%/src/*} class=${1#*/src/test/java/} name
  class=${class%.java}
  name=${class##*/}
  local cases=$module/src/test/resources/fuzz/$name work=$out/$name
  local corpus=$work/corpus jvm=() options=("-max_total_time=$mode" -len_control=20)
  if [[ $mode == quick ]]; then
    corpus=$work/quick
    rm -rf "$corpus"
    jvm=(-XX:TieredStopAtLevel=1)
    # Instrumenting takes longer than all these runs, which are too few to learn from it.
    options=(--hooks=false -keep_seed=1 -seed=1 "-runs=$quick_runs" -reload=0)
  fi
  [[ ! -f $cases.dict ]] || options+=("-dict=$cases.dict")
  rm -rf "$work/tmp"
  mkdir -p "$corpus" "$work/tmp"

  local classpath
  classpath="$out/jazzer/*:$module/target/test-classes:$module/target/classes"
  classpath+=:$(<"$module/target/test-classpath")
  if "${JAVA_HOME:+$JAVA_HOME/bin/}java" -ea -Xmx256m -XX:+UseSerialGC ${jvm[@]+"${jvm[@]}"} \
    -XX:-OmitStackTraceInFastThrow "-Djava.io.tmpdir=$work/tmp" -cp "$classpath" \
    com.code_intelligence.jazzer.Jazzer "--target_class=${class//\//.}" \
    '--instrumentation_includes=dev.appflow.**' '--custom_hook_includes=dev.appflow.**' \
    "--instrumentation_excludes=$generated" "--custom_hook_excludes=$generated" \
    "--disabled_hooks=${disabled_hooks%:}" "--reproducer_path=$work/tmp" \
    "-artifact_prefix=$work/" -timeout=20 -max_len=16384 "${options[@]}" "$corpus" "$cases" \
    >"$work/log" 2>&1; then
    echo "$name: $(grep -a '^Done ' "$work/log")"
  else
    echo "$name: FAILED; the whole log is $work/log"
    grep -a -m 1 -A 15 -E '^== Java Exception|ERROR' "$work/log" || tail -n 15 "$work/log"
    grep -a 'Test unit written' "$work/log" || true
    return 1
  fi
}

mode=${1:-}
case $mode in
list) sources '*Fuzzer' | sed 's|.*/||; s|\.java$||' && exit ;;
quick) ;;
'' | 0* | *[!0-9]*) usage ;;
esac
shift

targets=()
(($#)) || set -- '*Fuzzer'
for name; do
  found=$(sources "${name%Fuzzer}Fuzzer")
  [[ -n $found ]] || fail "no target is called $name; see tools/fuzz.sh list"
  while read -r source; do
    [[ -f ${source%%/src/*}/target/test-classpath ]] || fail "run mvn verify first"
    targets+=("$source")
  done <<<"$found"
done

if [[ ! -f $out/jazzer/jazzer.jar || pom.xml -nt $out/jazzer ]]; then
  rm -rf "$out/jazzer"
  mvn -B -q -N -Pjazzer dependency:copy
fi

# Each worker takes the next target that no other has claimed.
rm -rf "$out/claimed"
mkdir "$out/claimed"
work() {
  local source status=0
  for source in "${targets[@]}"; do
    if mkdir "$out/claimed/${source##*/}" 2>/dev/null; then
      fuzz "$source" || status=1
    fi
  done
  return "$status"
}

workers=()
for ((i = 0; i < ${FUZZ_JOBS:-2}; i++)); do
  work &
  workers+=($!)
done
status=0
for worker in "${workers[@]}"; do
  wait "$worker" || status=1
done
exit "$status"
