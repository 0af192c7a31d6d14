#!/usr/bin/env bash
# The build files name only what exists, and leave no device source out.
# Usage: files.sh ROOT
set -euo pipefail
# shellcheck source=android-adapter/checks/blueprint.sh
source "$(dirname "$0")/blueprint.sh"
cd "$1"

aosp=android-adapter/aosp
hook=android-adapter/src/main/java/com/android/server/am/AppFlowHook.java

named_paths() {
  blueprint_paths all
  grep -oP 'external/appflow/\K\S+' $aosp/appflow.mk
}

named_modules() {
  grep -oP '^\+.*":?\Kappflow-[a-z-]+' $aosp/frameworks-base.patch
  grep -oP '^PRODUCT_PACKAGES \+= \K.*' $aosp/appflow.mk | tr ' ' '\n'
  grep -oP '":?\K(lib)?appflow[-_][a-z-]+(?=")' Android.bp
}

named_hooks() {
  grep -oP '^\+.*AppFlowHook\.\K\w+' $aosp/frameworks-base.patch
}

# The device modules are those that the root pom builds outside any profile.
device_sources() {
  local module
  sed '/<\/modules>/q' pom.xml | grep -oP '<module>\K[^<]+' | while read -r module; do
    find "$module/src/main" -type f
  done
  find android-adapter/jni -name '*.c'
  find $aosp/annotations -type f
}

problems() {
  local name
  named_paths | while read -r name; do
    [[ -n $(expand <<<"$name") ]] || echo "nothing matches $name"
  done
  named_modules | sort -u | while read -r name; do
    grep -q "^ *name: \"$name\"," Android.bp || echo "Android.bp has no module $name"
  done
  comm -3 <(named_hooks | sort) <(grep -oP '^  static \w+ \K\w+(?=\(ProcessRecord)' $hook | sort) |
    sed 's/^\t*/the patch and AppFlowHook disagree on /'
  comm -23 <(device_sources | sort) <(blueprint_paths all | expand | sort) |
    sed 's/^/Android.bp leaves out /'
}

found=$(problems)
if [[ -n $found ]]; then
  echo "$found" >&2
  exit 1
fi
echo "Android.bp covers all $(device_sources | wc -l) device sources"
