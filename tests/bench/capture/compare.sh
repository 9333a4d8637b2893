#!/usr/bin/env bash
# Times a whole `dotclk check` of a 200 MB VCD, with and without telling names, against vcd2fst's
# reading of it, and of the same as FST against fst2vcd. Compares the check's peak memory with that
# on 2 GB from a pipe. Fails if a target is missed.
set -euo pipefail
cd "$(dirname "$0")/../../.."
export LC_ALL=C

readonly PANEL=mi0570pt-3:sync
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
missed=0

# The processor time, with that of child processes, of the best of RUNS runs, since other work may
# share the machine.
best_seconds() {
    local runs=$1 TIMEFORMAT='%3U %3S'
    shift
    while ((runs--)); do
        { time "$@" >"$folder/output"; } 2>&1 || { cat "$folder/output" >&2 && return 1; }
    done | awk 'NR == 1 || $1 + $2 < best { best = $1 + $2 } END { print best }'
}

peak_kb() {
    /usr/bin/time -f %M -o "$folder/peak" build/dotclk check "$PANEL" "$1" >/dev/null
    cat "$folder/peak"
}

# Copies a VCD, and calls its variables D0, D1 and so on, as an analyser would.
without_names() {
    local line words count=0
    while IFS= read -r line; do
        read -ra words <<<"$line"
        if [[ ${words[0]-} == "\$var" ]]; then
            words[4]=D$((count++))
        fi
        echo "${words[*]}"
        [[ ${words[0]-} != "\$enddefinitions" ]] || break
    done
    cat
}

# race NAME FILE RIVAL RIVAL_SECONDS TARGET_RATIO
race() {
    local ours
    ours=$(best_seconds 9 build/dotclk check "$PANEL" "$2")
    awk -v name="$1" -v bytes="$(stat -c %s "$2")" -v ours="$ours" -v rival="$3" -v theirs="$4" \
        -v target="$5" -v peak="$(peak_kb "$2")" 'BEGIN {
            printf "%-22s %3.0f MB  check %.3f s, %5.1f MB  %s %.3f s  %4.1f times as fast (target %d)\n",
                name, bytes / 1e6, ours, peak / 1e3, rival, theirs, theirs / ours, target
            exit theirs / ours < target
        }' || missed=1
}

# compare_memory NAME FILE FORM FILTER
compare_memory() {
    local small large
    small=$(peak_kb "$2")
    large=$(build/bench/make_wave "$3" noise 300 | "$4" | peak_kb -)
    echo "Peak memory, $1: $small kB on 200 MB, $large kB on 2 GB from a pipe" \
        "(target: the same, and under 32 MB)"
    ((small < 32000 && large < 32000 && large < small + 1024)) || missed=1
}

# compare FORM FRAMES TARGET_RATIO
compare() {
    local named=$folder/named.vcd unnamed=$folder/unnamed.vcd fst=$folder/wave.fst theirs
    build/bench/make_wave "$1" noise "$2" >"$named"
    without_names <"$named" >"$unnamed"
    theirs=$(best_seconds 2 vcd2fst "$named" "$fst")
    race "VCD, $1" "$named" vcd2fst "$theirs" "$3"
    race "VCD, $1, no names" "$unnamed" vcd2fst "$theirs" "$3"
    # With nowhere to write, fst2vcd is at its fastest.
    theirs=$(best_seconds 5 fst2vcd --output=/dev/null "$fst")
    race "FST, $1" "$fst" fst2vcd "$theirs" 2
}

echo "Checking a capture of noise, in processor time"
compare wires 30 12
compare vector 31 6
compare_memory "with names" "$folder/named.vcd" vector cat
compare_memory "no names" "$folder/unnamed.vcd" vector without_names
exit "$missed"
