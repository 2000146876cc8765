#!/bin/sh
# Every recorded check matches on both bare CPUs. The sh_ probes were recorded with SHARE loaded.
# An argument names another folder of probes.
set -eu
score=$(dirname "$0")/../conformance/score
probes=${1:-$(dirname "$score")}
status=0
for host in unicorn x86emu; do
  # One check measures the room that is left after an environment, which had no TMP when it was recorded.
  set -- cli/dosplug run --host "$host" --dos msdos-4.00 --env TMP= --env TEMP=
  "$score" --dir "$probes" -v --only '[!s]*' -- "$@" || status=1
  "$score" --dir "$probes" -v --only 's[!h]*' -- "$@" || status=1
  "$score" --dir "$probes" -v --only 'sh*' -- "$@" --share || status=1
done
exit $status
