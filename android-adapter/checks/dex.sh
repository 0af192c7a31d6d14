#!/usr/bin/env bash
# Takes Soong's steps from Android.bp to dex: javac, jarjar, then D8 and R8. Needs the lite build.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=android-adapter/checks/blueprint.sh
source android-adapter/checks/blueprint.sh

checks="android-adapter/checks"
keep_rules="android-adapter/aosp/keep-rules.flags"
out=$PWD/android-adapter/target/dex
max_dex_bytes=1250000
rm -rf "$out"
mkdir -p "$out"

fail() {
  echo "$1" >&2
  exit 1
}

mvn -B -q -f $checks/tools.xml org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath \
  -Dmdep.outputFile="$out/tools"
tools=$(<"$out/tools")

# Prints the lite build's jar of this artifact.
library() {
  tr : '\n' <android-adapter/target/lite/classpath | grep "/$1/[^/]*/[^/]*\.jar$" ||
    fail "the lite build has no $1"
}
android=$(library android-all)
jdk=$(dirname "$(dirname "$(readlink -f "$(command -v javac)")")")

# Usage: compile MODULE CLASSPATH [MORE_SOURCES...]
compile() {
  local sources
  mapfile -t sources < <(blueprint_paths "$1" | expand | grep '\.java$')
  javac -J-XX:TieredStopAtLevel=1 --release 17 -proc:none -g -XDstringConcat=inline -nowarn -d "$out/$1" -cp "$2" \
    "${sources[@]}" "${@:3}"
}

# Usage: rename IN OUT
rename() {
  java -cp "$tools" com.eed3si9n.jarjar.Main process android-adapter/aosp/jarjar-rules.txt "$1" "$2"
}

# appflow-core, with its static libraries.
mkdir "$out/appflow-core"
for name in guava failureaccess protobuf-javalite; do
  archive=$(library $name)
  (cd "$out/appflow-core" && jar xf "$archive" com)
done
compile appflow-annotations "$out/appflow-annotations"
compile appflow-core "$out/appflow-core:$out/appflow-annotations:$(library error_prone_annotations)" \
  policy-api/target/lite/generated-sources/protobuf/**/*.java
jar cf "$out/unrenamed.jar" -C "$out/appflow-core" .
rename "$out/unrenamed.jar" "$out/core.jar"
if jar tf "$out/core.jar" | grep '\.class$' | grep -v '^dev/appflow/'; then
  fail "jarjar left these classes outside dev.appflow"
fi

# In services.core these see Android and the renamed library, and nothing else.
compile appflow-services-sources "$out/core.jar:$android"
jar cf "$out/service.jar" -C "$out/appflow-services-sources" .

# Usage: dexer D8|R8 ARGUMENTS... Soong has records stay records.
dexer() {
  java -XX:TieredStopAtLevel=1 -Dcom.android.tools.r8.emitRecordAnnotationsInDex -cp "$tools" \
    "com.android.tools.r8.$1" --lib "$jdk" --lib "$android" "${@:2}" "$out/core.jar" "$out/service.jar"
}
platform=(--min-api 34 --android-platform-build)

# Usage: r8 OUTPUT RULES [ARGUMENTS...]. As for services.jar, a missing class is an error.
r8() {
  dexer R8 --no-data-resources --pg-conf $checks/services.flags --pg-conf "$2" \
    --output "$out/$1" "${@:3}"
}
dex_bytes() { cat "$out/$1"/*.dex | wc -c; }

mkdir "$out"/{d8,r8}
dexer D8 --release "${platform[@]}" --output "$out/d8"
r8 r8 $keep_rules "${platform[@]}"
echo "Measured: dex of $(dex_bytes d8) bytes from D8, $(dex_bytes r8) from R8 (shrunk, not obfuscated)"
(($(dex_bytes r8) < max_dex_bytes)) || fail "that is not under $max_dex_bytes"

# The same run, to class files, with a scenario as one more root.
javac --release 17 -proc:none -nowarn -d "$out/scenario" -cp "$out/core.jar" $checks/ShrunkScenario.java
jar cf "$out/scenario.jar" -C "$out/scenario" .
echo '-keep class ShrunkScenario { public static void main(java.lang.String[]); }' >"$out/main.flags"

# Usage: run_scenario NAME RULES
run_scenario() {
  r8 "$1.jar" "$2" --classfile --pg-conf "$out/main.flags" "$out/scenario.jar" || exit
  java -cp "$out/$1.jar" ShrunkScenario
}
run_scenario shrunk $keep_rules

natives() { javap -p -cp "$out/$1" dev.appflow.android.jni.Jni | grep -oP ' native \K.*' | sort; }
declared=$(natives core.jar)
[[ $declared == "$(natives shrunk.jar)" ]] || fail "R8 changed the native methods"

# Without the rule for protobuf the scenario must fail, or it shows nothing.
sed '/GeneratedMessageLite/,/}/d' $keep_rules >"$out/without-protobuf.flags"
if run_scenario broken "$out/without-protobuf.flags" 2>"$out/broken.log" ||
  ! grep -q 'Field .* not found' "$out/broken.log"; then
  fail "the scenario does not show a lost field; see $out/broken.log"
fi
echo "The keep rules hold $(wc -l <<<"$declared") native methods, and the scenario fails without them"
