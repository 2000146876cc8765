#!/bin/sh
# Four processes each add 1 to a shared record 2,000 times under 5Ch locks, and it ends at 8,000.
# Two of them have SHARE.
set -eu
dosplug=$PWD/cli/dosplug
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
nasm -f bin -o "$scratch/ADD.COM" "$(dirname "$0")/add.asm"
cd "$scratch"
head -c 2 /dev/zero >record

set --
for share in --share --share '' ''; do
  "$dosplug" run ${share:+"$share"} --timeout 120 ADD </dev/null &
  set -- "$@" $!
done
for process; do wait "$process"; done
total=$(od -An -tu2 --endian=little record)
echo "the record holds $total"
[ "$total" -eq 8000 ]
