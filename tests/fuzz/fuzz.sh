#!/usr/bin/env bash
# Runs one fuzz target, from fresh seeds and the corpus that earlier runs left in build/fuzz/.
# Usage: tests/fuzz/fuzz.sh NAME SECONDS
# Each seed_NAME writes its seeds in the current folder, and may set `max_bytes`.
set -euo pipefail
ROOT=$(cd "$(dirname "$0")/../.." && pwd)
# shellcheck source=tests/support/shell.sh
source "$ROOT/tests/support/shell.sh"
shopt -s nullglob

max_bytes=128
words=()

# seed_texts TEXT...: one seed of each, with printf's escapes.
seed_texts() {
    local text count=0
    for text in "$@"; do
        count=$((count + 1))
        printf '%b' "$text" >"text-$count"
    done
}

seed_files() {
    (($# == 0)) || cp --no-preserve=mode -- "$@" .
}

seed_profile() {
    max_bytes=2048
    local file
    for file in "$ROOT"/host/panels/*.ini "$ROOT"/docs/template.ini "$ROOT"/tests/ftdi/tiny.ini; do
        sed -E 's/(^| );.*//; s/ +/ /g; /^ ?$/d' "$file" >"$(basename "$file")"
    done
    iconv -t UTF-16 tiny.ini >utf-16.ini
    seed_texts 'based_on=mi0350agt\n[when mode=rgb*]\ndotclk=1 6,5 9 MHz\n[request]\nh_total=420\n' \
        'based_on=ct032tn02\n[sleep]\ncommand=10 01\nwait=2 frames\n[connector]\n1-3=D0 data[0]\n'
    words=(host/profile)
}

seed_set() {
    seed_texts '\01dotclk=7MHz\nh_total=420' '\02h_total.max=600\nlatch_edge=rising' \
        '\03dotclk=6 6.4 13 MHz\nframe_rate=60' '\04standard=pal\nvsync_phase=3' \
        '\0bpp=16\nwrite_cycle=200ns\nread_low=1 - - us'
    words=(host/profile)
}

seed_quantity() {
    max_bytes=64
    seed_texts 6.4MHz '6,4 MHz' '10 µs' 50% 408 '1e3 Tclk' '2 frames' 1,056 '3.3 V'
    words=(host/base/quantity.c)
}

seed_import() {
    max_bytes=3072
    local format file
    for format in dt modeline drm rpi verilog; do
        dotclk export mi0570pt-3:de --as "$format" >"export.$format" 2>/dev/null
    done
    dtc -q -O dtb -o export.dtb export.dt
    seed_texts 'mode "a"\ngeometry 8 8 8 8 16\ntimings 39722 48 16 33 10 96 2\nhsync high\nendmode\n' \
        '#define A(x) (x*2)\n#if A(1)>1\n/{panel-timing{hactive=<A(4)>;vactive=<(1<<3)>;};};\n#endif\n'
    for file in "$SAMPLES"/timings/{dt,edid,fbmodes,rpi,modelines}/*; do
        # A long file's start would be all licence and pin settings.
        grep -a -m 1 -B 6 -A 50 -E '(display|panel)-timing' "$file" >"$(basename "$file")" ||
            seed_files "$file"
    done
    words=(host/exchange/read host/exchange/dt)
}

seed_vcd() {
    max_bytes=1024
    # shellcheck disable=SC2016 # VCD's keywords.
    seed_texts '#0 $dumpvars 0! xab bz # $end\n#5\n1!\nb101 #\n#7.5 0! 1ab r1.5 % $comment c $end #9\n' \
        '$var wire 1 a de $end $var reg 6 b r [0:5] $end $enddefinitions $end #0 1a b1 b #3 0a\n'
    seed_files "$SAMPLES"/captures/vcd/*.vcd
    words=(sim/capture/formats sim/capture/routing)
}

seed_saleae_csv() {
    max_bytes=512
    seed_texts ',hsync,"D0"\n0,0,1,0\n0.000001,1,1,0\n2e-6,0,0,1\n' '-0,5;1\r\n1,5;0\r\n' \
        '.000000040+00:00,1\n2026-01-30T14:06:09.000000080+00:00,0\n' \
        'nanoseconds,logic,logic\n41,0,1\n123,1,1\n' '0,1\n1,1\n' 'Time,de,Trigger\n0,0,0\n41,1,0\n'
    words=(sim/capture/formats/csv_{header,comments,time}.c)
}

seed_saleae_binary() {
    max_bytes=320
    # Each channel starts low, lasts from 0 to 2 s, and has one edge, at 1 s.
    local four='\0\0\0\0' one='\0\0\0\0\0\0\xf0\x3f' two='\0\0\0\0\0\0\0\x40' single='\x01\0\0\0\0\0\0\0'
    local edges=$four$four$two$single$one
    local version_0=$four$four$four$edges
    local version_1='\x01\0\0\0'$four$single$four$two$edges
    seed_texts "$version_0$version_0" "$version_1$version_1"
}

seed_sigrok() {
    max_bytes=256
    seed_texts 'probe2=hsync\nprobe3 = D0\ntotal probes=8\n' 'unitsize=5\nprobe33=DE\nsamplerate=9.5 kHz\n'
    words=(sim/capture/formats/sigrok.c sim/capture/formats/session.c)
}

seed_dsview() {
    max_bytes=256
    seed_texts 'probe2 = hsync\n trigger0 = R\n' 'probe1 = DE\nprobe7 = D0\ntotal blocks = 1\ndevice mode = 0\n'
    words=(sim/capture/formats/dsview.c sim/capture/formats/session.c)
}

seed_map() {
    seed_texts 'dotclk=t.pclk\nhsync=~D0' 'data=w[23:0]' 'data=D1,D0,p' 'de=u.v[2]\ndata[0]=p[1]'
    words=(sim/capture/routing)
}

seed_pattern() {
    max_bytes=48
    # shellcheck disable=SC2046 # A seed for each name.
    seed_texts grid:3 solid:12ab34 bit:7 noise:5 response:20 ramp:red \
        $(dotclk patterns | sed -n 's/^\([a-z0-9]*\)[[ ].*/\1/p')
}

seed_picture() {
    max_bytes=2048
    local format
    for format in png jpg gif bmp ppm pgm pbm; do
        ffmpeg -nostdin -loglevel error -f lavfi -i testsrc=8x8:d=0.08 -update 1 "test.$format"
    done
    seed_files "$SAMPLES"/images/pngsuite/{basi,tb,exif}*.png "$SAMPLES"/images/bmp/pal1*.bmp
}

# These two need no seeds: their input has no keywords.
seed_reply() { max_bytes=600; }
seed_notes() { max_bytes=600; }

# Each word in the strings of the sources that `words` names, as libFuzzer's dictionary.
list_words() {
    printf '%s\n' '"\x0a"'
    ((${#words[@]} == 0)) || (cd "$ROOT" && grep -rhoE '"[][$#/<>,._[:alnum:]-]{2,32}"' "${words[@]}")
}

name=$1 seconds=$2
folder=$ROOT/build/fuzz/runs/$name
rm -rf "$folder/seeds"
mkdir -p "$folder/seeds" "$folder/corpus"
cd "$folder/seeds"
"seed_$name"
cd ..
list_words | sort -u >dictionary

TIMEFORMAT='%0U %0S'
if ! { time "$ROOT/build/fuzz/fuzz_$name" -max_total_time="$seconds" -max_len="$max_bytes" \
    -timeout=25 -dict=dictionary -print_final_stats=1 corpus seeds >log 2>&1; } 2>cpu; then
    grep -v '^#[0-9]' log | tail -n 60 >&2
    fail "fuzz_$name failed; the input and the log are in $folder"
fi
read -r user system <cpu
echo "fuzz_$name: $(sed -n 's/^stat::number_of_executed_units: *//p' log) runs in" \
    "$((user + system)) s of CPU, nothing found"
