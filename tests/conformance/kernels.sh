#!/bin/sh
# Each personality differs from its recorded kernel in just the known checks, and says so.
set -eu
here=$(dirname "$0")
output=$(mktemp)
trap 'rm -f "$output"' EXIT
status=0

score() {
  probes=$1
  shift
  "$here/score" -v --kernel "$name" --only "$probes" -- cli/dosplug run --dos "$name" "$@" || [ $? = 1 ]
}

for folder in "$here"/kernels/*/; do
  name=$(basename "$folder")
  {
    score '[!s]*'
    score 's[!h]*'
    [ ! -e "$folder/sh_lock.expected" ] || score 'sh*' --share
  } >"$output"
  wrong=$(sed -n 's/^  \([^:]*\): expected .*/\1/p' "$output" | sort)
  known=$([ ! -e "$folder/known-differences" ] || cut -f1 "$folder/known-differences" | sort)
  total=$(awk '/checks match$/ { m += $1; n += $3 } END { print m " of " n " checks" }' "$output")
  echo "$name: $total match"
  if [ "$wrong" != "$known" ] || ! cli/dosplug personalities | grep -q "^$name .* $total"; then
    echo "$name: this is not what known-differences and \`dosplug personalities\` say"
    cat "$output"
    status=1
  fi
done
exit $status
