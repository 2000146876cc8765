#!/bin/sh
# Every batch file of cases.txt prints what it printed under MS-DOS 6.22's own shell.
set -eu
exec "$(dirname "$0")/score" -v -- cli/dosplug run --dos msdos-6.22 --drive C=. --drive D=../D \
  --env PATH= --env TMP= --env TEMP= --env TMP= --env TEMP= 'Z:\COMMAND.COM' /E:1024 /C
