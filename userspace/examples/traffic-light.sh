#!/bin/sh
# SPDX-License-Identifier: MIT
# Steps a traffic light on the first three pixels of an RGB strip.
#
#     traffic-light.sh [DEVICE]
set -eu

strip=${1:-/dev/ledstrip0}
# As root, a redirection would create a plain file in the place of a missing strip.
[ -c "$strip" ] || { echo "$strip: no such strip" >&2; exit 1; }

dark='\0\0\0' red='\0377\0\0' amber='\0377\0100\0' green='\0\0377\0'

# Closing the file sends the pixels that were written.
show() {
    printf '%b%b%b' "$@" >"$strip"
    sleep 0.3
}

show "$red" "$dark" "$dark"
show "$red" "$amber" "$dark"
show "$dark" "$dark" "$green"
