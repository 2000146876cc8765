#!/bin/sh
# Four processes each add 1 to a shared record 2,000 times under 5Ch locks, and it ends at 8,000.
set -eu
dosplug=$PWD/cli/dosplug
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
nasm -f bin -o "$scratch/ADD.COM" "$(dirname "$0")/add.asm"
cd "$scratch"
head -c 2 /dev/zero >record

set --
for _ in 1 2 3 4; do
  "$dosplug" run --share --timeout 120 ADD </dev/null &
  set -- "$@" $!
done
for process; do wait "$process"; done
total=$(od -An -tu2 --endian=little record)
echo "the record holds $total"
[ "$total" -eq 8000 ]
