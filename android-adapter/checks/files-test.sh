#!/usr/bin/env bash
# files.sh must notice each kind of damage, done to a copy of the sources.
set -euo pipefail
cd "$(dirname "$0")/../.."
check=$PWD/android-adapter/checks/files.sh
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT

# Usage: notices COMPLAINT COMMAND...
notices() {
  local complaint=$1 output
  shift
  rm -rf "$copy/root"
  mkdir "$copy/root"
  cp -r --parents Android.bp LICENSE pom.xml ./*/src/main android-adapter/{aosp,jni} "$copy/root"
  (cd "$copy/root" && "$@")
  if output=$("$check" "$copy/root" 2>&1) || [[ $output != *"$complaint"* ]]; then
    echo "after '$*', files.sh did not fail with '$complaint': $output" >&2
    exit 1
  fi
}

stray=android-adapter/src/main/java/Stray.java
notices "leaves out $stray" touch $stray
notices 'leaves out knapsack/' sed -i '/"knapsack/d' Android.bp
notices 'nothing matches android-adapter/jni/*.c' find android-adapter/jni -type f -delete
notices 'nothing matches android-adapter/aosp/sepolicy' rm -r android-adapter/aosp/sepolicy
notices 'no module appflow-core' sed -i 's/"appflow-core"/"appflow-other"/' Android.bp
notices 'disagree on skipsCompaction' sed -i /skipsCompaction/d android-adapter/aosp/frameworks-base.patch
echo "files.sh notices damage"
