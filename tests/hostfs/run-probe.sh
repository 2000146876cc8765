#!/bin/sh
# Usage: run-probe.sh DOSPLUG overlay|fat16|fat32|supplied PROBE
# Runs a probe, which is alone in the current directory, with C: as that kind of drive. If the drive
# is not sound afterwards, the probe's output is emptied, so that none of its checks matches.
set -u
PATH=$PATH:/usr/sbin:/sbin
dosplug=$1 kind=$2 probe=$3

run() {
  case $probe in SH_*) set -- "$@" --share ;; esac
  "$dosplug" run --dos msdos-4.00 "$@" "C:\\$probe"
}

on_overlay() {
  cp -R . ../before && run --drive C=.,overlay=../top && diff -r . ../before >&2
}

on_image() {
  { mkfs.fat -C -F "$1" ../disk "$2" && mcopy -i ../disk "$probe" ::; } >&2 </dev/null &&
    run --drive C=../disk &&
    { fsck.fat -n ../disk && mkdir ../copy && mcopy -s -n -i ../disk ::/ ../copy; } >&2 </dev/null
}

on_supplied() {
  export DOSPLUG_LIBRARY="${dosplug%/cli/dosplug}/tests/hostfs/.libs/supplying.so"
  run --drive C=.
}

case $kind in
  overlay) on_overlay ;;
  fat16) on_image 16 20000 ;;
  fat32) on_image 32 40000 ;;
  *) on_supplied ;;
esac || {
  : >/dev/stdout
  exit 1
}
