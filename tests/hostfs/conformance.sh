#!/bin/sh
# Every recorded check matches with C: as an overlay, as a FAT16 or FAT32 image, and as a drive that
# the host supplies, as it does on a directory.
set -eu
here=$(dirname "$(readlink -f "$0")")
status=0
for kind in overlay fat16 fat32 supplied; do
  "$here/../conformance/score" -v -- "$here/run-probe.sh" "$PWD/cli/dosplug" "$kind" || status=1
done
exit $status
