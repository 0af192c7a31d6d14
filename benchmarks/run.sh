#!/usr/bin/env bash
# Builds the benchmarks and runs one of them.
#
# Usage: benchmarks/run.sh speed [PART...]     the aims for a sample, lru and replay, in about 4 minutes
#        benchmarks/run.sh jmh [JMH options]   times, such as: jmh Ranking
#        benchmarks/run.sh hook [JMH options]  the OomAdjuster hook beside AOSP's own assignment
#        benchmarks/run.sh solver              the knapsack solver beside OR-Tools, in about 6 minutes
#        benchmarks/run.sh state-size          the forecast's state for 500 apps
#        benchmarks/run.sh log                 sizes and times of checkpoints and the event log
#        benchmarks/run.sh logcat [LOG...]     inspect and timeline on 500 MB, beside reading the lines
#        benchmarks/run.sh heap                heap on dumps of up to five million objects
#        benchmarks/run.sh held-out TRACE      the forecast with each user left out of its settings
#        benchmarks/run.sh short TRACE         the forecast on short histories and changed habits
set -euo pipefail
root=$(dirname "$0")/..
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

# It runs on the tests' stand-in for system_server. ANDROID=15 or 16 takes that version's classes.
if [[ ${1:-} == hook ]]; then
  build=$root/android-adapter/target
  [[ ${ANDROID:-14} == 14 ]] || build+=/android-$ANDROID
  (cd "$root" && mvn -B -q ${ANDROID:+"-Dandroid=$ANDROID"} -pl android-adapter -am test-compile \
    dependency:build-classpath -Dmdep.outputFile=target/classpath) </dev/null >&2
  exec "$java" -XX:+EnableDynamicAgentLoading "-Dandroid.all.version=${ANDROID:-14}" \
    -cp "$build/test-classes:$build/classes:$(<"$root/android-adapter/target/classpath")" \
    org.openjdk.jmh.Main HookBenchmark "${@:2}"
fi

options=()
case ${1:-} in
speed)
  main=dev.appflow.benchmarks.SpeedReport
  options=(-XX:+UseParallelGC) # The collector that ./appflow chooses.
  ;;
jmh) main=org.openjdk.jmh.Main ;;
solver) main=dev.appflow.benchmarks.solver.SolverReport ;;
state-size) main=dev.appflow.benchmarks.StateSize ;;
log) main=dev.appflow.benchmarks.LogCost ;;
logcat) main=dev.appflow.benchmarks.LogcatSpeed ;;
heap) main=dev.appflow.benchmarks.HeapSpeed ;;
held-out) main=dev.appflow.benchmarks.HeldOut ;;
short) main=dev.appflow.benchmarks.ShortHistories ;;
*)
  sed -n 's/^# \{0,1\}//; 4,13p' "$0" >&2
  exit 2
  ;;
esac
(cd "$root" && mvn -B -q -Dlauncher -pl benchmarks -am package) </dev/null >&2
exec "$java" ${options[@]+"${options[@]}"} -cp "$root/benchmarks/target/launcher/appflow-new.jar" "$main" "${@:2}"
