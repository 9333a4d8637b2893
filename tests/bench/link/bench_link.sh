#!/usr/bin/env bash
# Bytes and simulated time for each picture on each link, through the real libftdi1 and the emulated
# chips, beside the same picture as packed 18-bit pixels at the link's line rate.
# Usage: bench_link.sh PICTURE...
set -euo pipefail
ROOT=$(realpath "$(dirname "$0")/../../..")
# shellcheck source=tests/support/shell.sh
source "$ROOT/tests/support/shell.sh"
# shellcheck source=tests/ftdi/emulator.sh
source "$ROOT/tests/ftdi/emulator.sh"

readonly RAW_BYTES=$((320 * 240 * 18 / 8))

pictures=()
for picture in "$@"; do
    [[ $picture == pattern:* ]] || picture=$(realpath "$picture")
    pictures+=("$picture")
done
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

# measure BOARD LINE_BYTES_PER_SECOND [SETTING...]
measure() {
    start_emulator "$1"
    chip "${@:3}"
    printf '\n%s, 320x240: raw pixels take %d bytes and %s ms at the line rate\n' "$1${3:+ ${*:3}}" \
        $RAW_BYTES "$(awk "BEGIN { printf \"%.2f\", 1000 * $RAW_BYTES / $2 }")"
    printf '%-16s %8s %8s %8s %10s %12s  %s\n' picture bytes ms MB/s 'line busy' 'time vs raw' exact
    for picture in "${pictures[@]}"; do
        exits 0 host show mi0570pt-3 "$picture" --json
        jq -r '[.push.bytes, .push.seconds, .picture.exact] | @tsv' out |
            awk -v name="${picture##*/}" -v rate="$2" -v raw=$RAW_BYTES '{
                printf "%-16s %8d %8.2f %8.2f %9.0f%% %12.2f  %s\n", name, $1, 1000 * $2,
                    $1 / $2 / 1e6, 100 * $1 / $2 / rate, $2 * rate / raw, $3
            }'
    done
    chip stop=visit
}

measure icebreaker 1200000
measure olimex-hx8k 40000000
measure olimex-hx8k 5555555 useless-when-fast=1
