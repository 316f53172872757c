#!/usr/bin/env bash
# use_archive.sh STEP...: uses is31sim.tar.gz as a user would, with the inputs/ of make_inputs.py.
# Both are in the working folder. The package tests run the steps here, and scripts/check-archive
# in a bare root.
set -euo pipefail

home="$PWD/a folder, with: odd \$names"
examples=$home/share/doc/is31sim/examples
lit=(--chip 3733@0x50 --expect 'u1 SW1.CS1 on')
export XDG_CACHE_HOME=$PWD/cache PATH=$PWD/links:$PATH

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

passes() {
  local output
  output=$("$@" 2>&1) || fail "$*"$'\n'"$output"
  echo "ok: ${*//$PWD\//}"
}

# asks_for PACKAGE COMMAND...
asks_for() {
  local package=$1 output
  shift
  if output=$("$@" 2>&1) || [[ $output != *install*"$package"* ]]; then
    fail "this should have asked for $package: $*"$'\n'"$output"
  fi
  echo "ok: ${output##*$'\n'}"
}

# On a system that has our libraries too, this is what shows that they are not needed.
loads_only_the_bundle() {
  local loaded path
  loaded=$(LD_TRACE_LOADED_OBJECTS=1 "$1" | sed -nE 's/.* => (.*) \(0x.*/\1/p')
  [[ $loaded ]] || fail "$1 loads nothing"
  while read -r path; do
    [[ $path =~ /lib(c|m|stdc\+\+|gcc_s)\.so || $(realpath "$path") == "$home"/* ]] ||
      fail "$1 loads $path"
  done <<<"$loaded"
}

unpack() {
  mkdir "$home" links
  tar -xzf is31sim.tar.gz -C "$home" --strip-components=1
  ln -s "$home/bin/is31sim" links/is31sim
  cat "$home/README"
}

with_nothing() {
  loads_only_the_bundle links/is31sim
  loads_only_the_bundle "$home/lib/is31sim/is31sim-devicetree"
  passes is31sim demo
  passes is31sim run "$examples/scenarios/first-light.i2c" --html run.html --json run.json \
    --junit run.xml --vcd run.vcd --golden run.golden --update-golden
  passes test -s run.html -a -s run.json -a -s run.xml -a -s run.vcd -a -s run.golden
  passes is31sim replay inputs/light.sr --from-power-on "${lit[@]}"
  passes is31sim size --chip 3733@0x50
  # Even a bare Debian has Perl. 0x703 is I2C_SLAVE.
  # shellcheck disable=SC2016
  passes is31sim exec "${lit[@]}" -- perl -ane 'open my $bus, "+<", "/dev/i2c-1" or die;
    ioctl $bus, 0x703, 0x50; syswrite $bus, pack "C*", @F' inputs/writes.txt
}

sketch=(is31sim sketch "$examples/arduino/bar_graph" --board "$examples/arduino/board.toml" --for 1s)
keyboard=(is31sim qmk inputs/qmk/keyboards/maker/pad --strict)
firmware=(is31sim firmware inputs/light.elf --for 20ms "${lit[@]}")
script=(is31sim python "$examples/python/fade.py" --chip 3733@0x50)

without_simavr() { asks_for libsimavr2 "${firmware[@]}"; }
with_simavr() { passes "${firmware[@]}"; }

without_compiler() {
  asks_for g++ "${sketch[@]}"
  asks_for g++ "${keyboard[@]}"
}

with_compiler() {
  passes "${sketch[@]}"
  loads_only_the_bundle cache/is31sim/sketches/bar_graph-*/*.program
  passes "${keyboard[@]}"
}

with_cmake() {
  # CMake and make cannot take every name.
  local odd_name=$home home="$PWD/with spaces"
  mv "$odd_name" "$home"
  mkdir project
  cat >project/CMakeLists.txt <<'EOF'
cmake_minimum_required(VERSION 3.21)
project(firmware C)
find_package(is31sim 0.2 REQUIRED)
enable_testing()
foreach(name plain-c zephyr systemc)
  add_subdirectory(${EXAMPLES}/${name} ${name})
endforeach()
is31sim_add_program(own SOURCES own.c)
EOF
  echo 'int main(void) { return 0; }' >project/own.c
  PATH=$home/bin:$PATH passes cmake -S project -B out -DEXAMPLES="$home/share/doc/is31sim/examples" \
    -DCMAKE_DISABLE_FIND_PACKAGE_{fmt,tomlplusplus,PkgConfig,SystemCLanguage}=ON
  passes cmake --build out
  passes ctest --test-dir out --no-tests=error --output-on-failure
  loads_only_the_bundle out/own
  mv "$home" "$odd_name"
}

without_python() { asks_for python3 "${script[@]}"; }
with_python() { passes "${script[@]}"; }

without_avr_gcc() { asks_for gcc-avr "${sketch[@]}" --mcu atmega328p; }
with_avr_gcc() { passes "${sketch[@]}" --mcu atmega328p; }

for step; do
  "$step"
done
