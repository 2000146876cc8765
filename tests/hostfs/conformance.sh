#!/bin/sh
# Every recorded check matches with C: as an overlay and as a FAT16 image, as it does on a directory.
set -eu
here=$(dirname "$(readlink -f "$0")")
status=0
for kind in overlay image; do
  "$here/../conformance/score" -v -- "$here/run-probe.sh" "$PWD/cli/dosplug" "$kind" || status=1
done
exit $status
