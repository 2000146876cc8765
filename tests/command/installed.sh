#!/bin/sh
# Installs into a scratch directory, which is not where the build expects to be. From there it runs
# the command, and builds and runs a stand-alone host as a stranger would.
set -eu
source=$(cd "$(dirname "$0")/../.." && pwd)
demo=$PWD/examples/DEMO.COM
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The host is built with the library's compiler and flags, which matters under a sanitizer.
setting() { sed -n "s/^$1 = *//p" Makefile; }
compile="$(setting CC) $(setting CFLAGS) $(setting LDFLAGS)"
MAKEFLAGS='' make install DESTDIR="$scratch/root" >"$scratch/install.log"
command=$(find "$scratch/root" -type f -path '*/bin/dosplug')
library=$(find "$scratch/root" -name libdosplug.so.0)

runs_demo() {
  rm -f ./note*
  "$@" DEMO.COM >output </dev/null
  grep 'a child program types it: This is note 3' output
}

mkdir "$scratch/work"
cd "$scratch/work"
cp "$demo" "$source/examples/host.c" .
find "$scratch/root" -name dosplug.1 | grep .
test "$(nm -D --defined-only "$library" | awk '$2 == "T" { print $3 }')" = dosplug_entry

ln -s "$command" dosplug
runs_demo ./dosplug run
runs_demo "$command" run --host x86emu
LD_DEBUG=files "$command" run DEMO.COM 2>&1 </dev/null | grep "calling init: $library"

PKG_CONFIG_PATH=$(dirname "$(find "$scratch/root" -name dosplug.pc)")
test -f "$scratch/root$(PKG_CONFIG_PATH=$PKG_CONFIG_PATH pkg-config --variable=shell dosplug)"
"$command" run COMMAND /C VER | grep dosplug
flags=$(PKG_CONFIG_PATH=$PKG_CONFIG_PATH PKG_CONFIG_SYSROOT_DIR=$scratch/root pkg-config --cflags --libs dosplug)
# shellcheck disable=SC2086 # lists of words
$compile -std=c99 -Wall -Wextra -Werror host.c -o host $flags -lx86emu
runs_demo env LD_LIBRARY_PATH="$(dirname "$library")" ./host
