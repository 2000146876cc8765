#!/bin/sh
# Every check of the probes in more/ matches.
here=$(dirname "$0")
exec "$here/../command/conformance.sh" "$here/more"
