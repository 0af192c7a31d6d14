# shellcheck shell=bash
# Reads Android.bp, as far as the checks need it. Source this in the directory that holds it.

shopt -s globstar nullglob

# Prints the paths and globs of the module of this name, or of "all".
blueprint_paths() {
  awk -v wanted="$1" '
    /^ *\/\// { next }
    /^ *name:/ { split($0, quoted, "\""); module = quoted[2] }
    /^}/ { module = "" }
    wanted == "all" || module == wanted' Android.bp |
    grep -oE '"(LICENSE|[^"]*/[^"]*)"' | tr -d '"'
}

# Prints what the paths and globs on standard input match.
expand() {
  local pattern path
  while read -r pattern; do
    for path in $pattern; do
      [[ ! -e $path ]] || echo "$path"
    done
  done
}
