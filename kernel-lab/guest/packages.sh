# shellcheck shell=bash
# What the guest needs from Debian.

require_debian() {
  local system
  # shellcheck source=/dev/null
  system=$(. /etc/os-release 2>/dev/null && echo "${ID:-} ${VERSION_ID:-}") || system=$(uname -s)
  [[ "$system $(uname -m)" == 'debian 12 x86_64' ]] ||
    fail "the lab needs Debian 12 on x86-64 (a container will do); this is $system on $(uname -m)"
}

apt_as_root() {
  local as_root=()
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "not root, and no sudo, to run: apt-get $*"
    as_root=(sudo)
  fi
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=180 "$@" \
    </dev/null >/dev/null
}

install_missing_tools() {
  local package missing=()
  for package in qemu-system-x86 nbdkit cpio e2fsprogs xz-utils kmod make gcc gcc-12 libc6-dev \
    pahole procps; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  command -v "${JAVA_HOME:+$JAVA_HOME/bin/}jlink" >/dev/null || missing+=(openjdk-17-jdk-headless)
  command -v mvn >/dev/null || missing+=(maven)
  ((${#missing[@]})) || return 0
  echo "guest: installing ${missing[*]}" >&2
  apt_as_root update
  apt_as_root install -y --no-install-recommends "${missing[@]}"
}

# Into the current directory. The kernel is only ever unpacked, never installed.
download_kernel_packages() {
  # The lists may be absent, or name a kernel that the mirror has dropped.
  try_download 2>/dev/null && return
  rm -f ./*.deb
  apt_as_root update
  try_download || fail "could not download Debian's kernel packages"
}

try_download() {
  local abi
  abi=$(LC_ALL=C apt-cache depends linux-image-amd64 |
    sed -n 's/.*Depends: linux-image-\(6\.1\..*\)-amd64$/\1/p')
  [[ -n $abi ]] && apt-get -qq -o APT::Sandbox::User="$(id -un)" download busybox-static \
    "linux-image-$abi-amd64" "linux-headers-$abi-"{amd64,common} linux-kbuild-6.1
}
