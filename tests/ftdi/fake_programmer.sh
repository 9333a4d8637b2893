#!/bin/bash
# Stands in for iceprog or openFPGALoader 0.10, whichever it is called as, and fails as they do. The
# file `flash.bin` is the flash, `calls` gets each command line, and $FLASH_FAULT is one of:
#   protected   the flash ignores writes
#   unreadable  it takes them, but a dump fails
#   miswired    its data line reads high, so that it seems busy for ever
#   foreign     all goes well, but the FPGA that starts is not dotclk's
set -euo pipefail
PATH=/usr/bin:/bin
unset LD_PRELOAD # or its sleep would take simulated time
readonly fault=${FLASH_FAULT:-} file=${*: -1}
echo "${0##*/} $*" >>calls
echo $PPID >parent

write() {
    [[ $fault != protected ]] || return 0
    cp -- "$file" flash.bin
    [[ $fault == foreign ]] || "$EMULATOR" fpga=ours
}

iceprog() {
    [[ $fault != miswired ]] || exec sleep 600
    write
    cmp -s -- "$file" flash.bin || exit 3
}

# Only a flash that gives no ID ends in anything but exit status 0: an exception that nothing catches.
loader() {
    [[ $fault != miswired ]] || kill -ABRT $$
    if [[ " $* " == *" --write-flash "* ]]; then
        write
    elif [[ $fault != unreadable && $* =~ --dump-flash.*--file-size=([0-9]+) ]]; then
        head -c "${BASH_REMATCH[1]}" flash.bin >"$file"
    fi
}

ulimit -c 0
if [[ ${0##*/} == iceprog ]]; then iceprog; else loader "$@"; fi
