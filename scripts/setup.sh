# shellcheck shell=bash
# Sourced by the other scripts: installs what is missing, and builds.
# It prints on standard error only, since standard output may carry a report.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# shellcheck disable=SC2034  # the scripts that source this file use them
{
  build_packages=(g++ cmake ninja-build pkg-config binutils libsystemc-dev libfmt-dev libcli11-dev
    nlohmann-json3-dev libtomlplusplus-dev libzip-dev libyaml-cpp-dev)
  avr_packages=(libsimavr-dev gcc-avr avr-libc arduino-core-avr)
  test_packages=("${build_packages[@]}" "${avr_packages[@]}"
    libgtest-dev libgmock-dev librapidcheck-dev git file dpkg-dev
    sigrok-cli gtkwave xvfb xauth i2c-tools python3 python3-smbus2 python3-selenium chromium chromium-driver
    gcc-arm-none-eabi)
  lint_packages=("${test_packages[@]}" clang-format clang-tidy shellcheck mypy)
}

say() { printf '%s\n' "$*" >&2; }

# require_packages PACKAGE...: installs the Debian packages that are missing.
require_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    say "This is not a Debian system, so nothing is installed for you. It needs the equivalents of:"
    say "  $*"
    return
  fi
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "Packages are missing, and there is no sudo. As root, run:"
      say "  apt-get install ${missing[*]}"
      exit 2
    fi
    as_root=(sudo)
  fi
  say "Installing${as_root:+ with sudo}: ${missing[*]}"
  # One unreachable source need not stop the install.
  "${as_root[@]}" apt-get update -qq >&2 </dev/null || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# configure PRESET [CMAKE-ARGUMENT...]: prints only if it fails.
configure() {
  local log
  if ! log=$(cmake -S "$root" --preset "$@" 2>&1); then
    say "$log"
    exit 2
  fi
}

# build FOLDER [TARGET...]: silent if there is nothing to do.
build() {
  local folder=$root/$1
  shift
  ninja -C "$folder" -j "$(nproc)" "$@" </dev/null 2>&1 |
    { grep --line-buffered -vE '^ninja: (Entering|no work)|Re-checking globbed' || true; } >&2
}
