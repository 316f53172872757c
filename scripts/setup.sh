# shellcheck shell=bash
# Sourced by the other scripts: installs what is missing, and builds.
# It prints on standard error only, since standard output may carry a report.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# shellcheck disable=SC2034  # the scripts that source this file use them
{
  build_packages=(g++ cmake ninja-build pkg-config binutils libsystemc-dev libfmt-dev libcli11-dev
    nlohmann-json3-dev libtomlplusplus-dev libzip-dev libyaml-cpp-dev)
  avr_packages=(libsimavr-dev gcc-avr avr-libc arduino-core-avr)
  deb_packages=(file dpkg-dev)
  test_packages=("${build_packages[@]}" libgtest-dev libgmock-dev librapidcheck-dev python3 make)
  # The tests that need one of these skip without it.
  optional_packages=("${avr_packages[@]}" "${deb_packages[@]}" gcc-arm-none-eabi
    sigrok-cli gtkwave xvfb xauth i2c-tools python3-smbus2 curl
    chromium chromium-driver firefox-esr)
  lint_packages=("${test_packages[@]}" libsimavr-dev git clang-format clang-tidy shellcheck mypy)
}

say() { printf '%s\n' "$*" >&2; }

fail() {
  say "$@"
  exit 2
}

is_debian() { command -v dpkg-query >/dev/null && command -v apt-get >/dev/null; }

# missing_packages PACKAGE...: prints those that are not installed, one a line.
missing_packages() {
  local installed package
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || echo "$package"
  done
}

apt_get() {
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq "$@" >&2 </dev/null
}

install_packages() {
  if ((EUID != 0)) && ! command -v sudo >/dev/null; then
    say "Packages are missing, and there is no sudo. As root, run:"
    say "  apt-get install $*"
    return 1
  fi
  say "Installing$( ((EUID == 0)) || echo ' with sudo'): $*"
  # One unreachable source need not stop the install.
  [[ ${lists_are_fresh:-} ]] || apt_get update || true
  lists_are_fresh=yes
  apt_get install -y --no-install-recommends "$@"
}

# require_packages PACKAGE...: installs the Debian packages that are missing, or ends the script.
require_packages() {
  if ! is_debian; then
    say "This is not a Debian system, so nothing is installed for you. It needs the equivalents of:"
    say "  $*"
    return
  fi
  local missing
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} == 0)) || install_packages "${missing[@]}" || exit 2
}

# try_packages PACKAGE...: the same, but goes on without those that cannot be installed.
try_packages() {
  if ! is_debian; then
    say "Some tests also need the equivalents of: $*"
    return
  fi
  local missing package
  mapfile -t missing < <(missing_packages "$@")
  if ((${#missing[@]} == 0)) || install_packages "${missing[@]}"; then
    return
  fi
  # apt installs nothing if one name is unknown to it.
  if [[ ${lists_are_fresh:-} ]]; then
    for package in "${missing[@]}"; do
      install_packages "$package" || true
    done
  fi
  say "Going on without: $(missing_packages "$@" | xargs)"
}

# configure PRESET [CMAKE-ARGUMENT...]: prints only if it fails.
configure() {
  local log
  log=$(cmake -S "$root" --preset "$@" 2>&1) || fail "$log"
}

# build FOLDER [TARGET...]: silent if there is nothing to do.
build() {
  local folder=$root/$1
  shift
  ninja -C "$folder" -j "$(nproc)" "$@" </dev/null 2>&1 |
    { grep --line-buffered -vE '^ninja: (Entering|no work)|Re-checking globbed' || true; } >&2
}
