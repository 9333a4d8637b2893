# shellcheck shell=bash
# `show`, `send` and `panel` on command-bus panels.
# shellcheck source=tests/support/show.sh
source tests/support/show.sh

# photograph_is_exact TARGET BPP DEGREES BOARD
photograph_is_exact() {
    local turns=([0]=null [90]=transpose=clock [180]='hflip,vflip' [270]=transpose=cclock)
    if (($3 % 180)); then photo kodim08 480 320; else photo kodim08 320 480; fi
    shows "$1" photo.png --set "bpp=$2" --rotate "$3" --board "$4" --verify --png out.png
    json_is '.picture.exact and row("read_back").verdict == "pass"'
    same_picture out.png photo.png "$2" "${turns[$3]}"
}

# every_rotation TARGET BPP: on each board in turn, where the bus fits both.
every_rotation() {
    local small=icebreaker
    [[ $1 != *18bit ]] || small=olimex-hx8k
    photograph_is_exact "$1" "$2" 0 "$small"
    photograph_is_exact "$1" "$2" 90 olimex-hx8k
    photograph_is_exact "$1" "$2" 180 olimex-hx8k
    photograph_is_exact "$1" "$2" 270 "$small"
}

test_photograph_in_bands_on_the_icebreaker() {
    photo kodim08 480 320
    shows ct032tn02:16bit photo.png --rotate 90 --png out.png
    json_is '.picture.exact and .push.bytes > 131072'
    same_picture out.png photo.png 18 transpose=clock
}

long_18_bit_bus() { every_rotation ct032tn02:18bit 18; }
long_16_bit_bus() { every_rotation ct032tn02:16bit 18; }
long_16_bit_bus_at_16_bpp() { every_rotation ct032tn02:16bit 16; }
long_9_bit_bus() { every_rotation ct032tn02:9bit 18; }
long_8_bit_bus() { every_rotation ct032tn02:8bit 18; }
long_8_bit_bus_at_16_bpp() { every_rotation ct032tn02:8bit 16; }
long_3_wire_serial_bus() { photograph_is_exact ili9481:spi3 18 0 icebreaker; }
long_4_wire_serial_bus() { photograph_is_exact ili9481:spi4 18 90 icebreaker; }

# The flat first picture is one strobe a pixel; the photograph after it is timed from TE.
test_fast_fill_has_no_gaps_and_an_update_does_not_tear() {
    photo kodim23 320 480
    shows ct032tn02:18bit pattern:red photo.png --board olimex-hx8k --corner fast --te-sync \
        --vcd run.vcd
    json_is 'row("write_cycle").measured_min | . >= 100e-9 and . <= 110e-9'
    json_is '.picture.exact and row("tearing").verdict == "pass" and .warnings == []'
    json_is '.bus.torn_writes == 0'
    (($(longest_even_burst run.vcd 110000) >= 320 * 480)) || fail "the fill has gaps"
    check_agrees ct032tn02:18bit run.vcd
}

# longest_even_burst VCD PICOSECONDS: the most strobes in a row that are at most that far apart,
# before the backlight comes on.
longest_even_burst() {
    awk -v most="$2" '
        $1 == "$var" { code[$5] = $4 }
        /^#/ { now = substr($0, 2) + 0 }
        $0 == "1" code["backlight"] { exit }
        $0 == "1" code["wr_n"] {
            run = now - last <= most ? run + 1 : 1
            last = now
            if (run > best) best = run
        }
        END { print best }' "$1"
}

long_flat_fill_has_no_gaps_at_any_width() {
    for bus in 16bit:230400 9bit:307200 8bit:460800; do
        shows "ct032tn02:${bus%:*}" pattern:red --board olimex-hx8k --corner fast --vcd run.vcd
        (($(longest_even_burst run.vcd 110000) >= ${bus#*:})) || fail "$bus has gaps"
    done
}

test_a_later_frame_sends_only_its_window_and_reads_back() {
    quiet_ffmpeg -f lavfi -i color=blue:160x64,format=rgb24 -frames:v 1 first.png
    quiet_ffmpeg -i first.png -frames:v 1 -pix_fmt rgb24 \
        -lavfi 'color=yellow:30x7,format=rgb24[box];[0][box]overlay=101:50:format=rgb' second.png
    shows ct032tn02:9bit first.png second.png --set width=160 --set height=64 --verify \
        --png out.png
    same_picture out.png second.png 18
    json_is 'row("read_back").verdict == "pass" and .bus.last_write_pixels == 30 * 7'
}

# our_bytes: every command and parameter that the checker decoded, in hexadecimal.
our_bytes() {
    jq -r '.commands[] | .code, .bytes[]' out | xargs printf '%02x\n'
}

test_sigrok_reads_the_same_bytes_from_the_8080_bus() {
    exits 0 dotclk send ct032tn02:8bit 36 0Ah --device sim --vcd run.vcd --json
    for_sigrok run.vcd >wires.vcd
    # This decoder aborts once it has printed everything, and it gives an item only at the next
    # edge. Its first edge is the strobe's rise at power-up, and it misses the last.
    (sigrok -I vcd -i wires.vcd -A parallel=items \
        -P parallel:clk=wr_n:d0=d0:d1=d1:d2=d2:d3=d3:d4=d4:d5=d5:d6=d6:d7=d7 || true) 2>/dev/null |
        awk 'NR > 1 { print $2 }' >theirs
    (($(wc -l <theirs) > 30)) || fail "sigrok read only $(cat theirs)"
    our_bytes | head -n -1 | diff - theirs || fail "sigrok and the checker disagree"
}

test_sigrok_reads_the_same_bytes_from_the_serial_bus() {
    exits 0 dotclk send ili9481:spi3 36 0A --device sim --vcd run.vcd --json
    for_sigrok run.vcd >wires.vcd
    sigrok -I vcd -i wires.vcd -A spi=mosi-data \
        -P spi:clk=spi_clk:mosi=spi_data:cs=spi_cs_n:cpol=1:cpha=1:wordsize=9 |
        while read -r _ word; do echo $((16#$word)); done >theirs
    (($(wc -l <theirs) > 30)) || fail "sigrok read only $(cat theirs)"
    jq '.commands[] | .code, .bytes[] + 256' out | diff - theirs ||
        fail "sigrok and the checker disagree"
}

test_device_code_is_read_before_any_init() {
    exits 0 dotclk panel ct032tn02:16bit identify --device sim --json
    json_is '.device_code == [2, 4, 148, 129, 255] and row("device_code").verdict == "pass"'
    json_is '[.commands[].code] == [191]'
}

long_device_code_on_every_bus() {
    for target in ct032tn02:{18,9,8}bit ili9481:spi{3,4}; do
        exits 0 dotclk send "$target" BF --read 5 --board olimex-hx8k --device sim --json
        json_is '.reply == [2, 4, 148, 129, 255]'
    done
}

# Partial mode leaves the other rows dark, and idle mode keeps each channel's top bit.
long_partial_and_idle_modes_and_the_frame_rate() {
    quiet_ffmpeg -f lavfi -i color=0xC04090:320x480,format=rgb24 -frames:v 1 flat.png
    exits 0 dotclk panel ct032tn02:8bit partial=100-199 idle status frame-rate --set bpp=16 \
        --picture flat.png --device sim --json --png out.png
    json_is '.frame_rate | . > 71.9 and . < 72.1'
    json_is '.power_mode[0] % 128 == 116'
    pixels out.png | od -An -v -tu1 -w3 | uniq -c | awk '{ print $1 / 320, $2, $3, $4 }' >rows
    printf '100 0 0 0\n100 255 0 255\n280 0 0 0\n' | diff - rows || fail "the wrong rows are lit"
}

long_sleep_keeps_the_picture_and_standby_ends_in_a_power_up() {
    photo kodim03 320 480
    exits 0 dotclk panel ct032tn02 sleep wake status --picture photo.png --device sim --json \
        --png out.png
    json_is '.power_mode[0] % 128 == 28'
    same_picture out.png photo.png 18
    exits 0 dotclk panel ct032tn02 standby wake status --device sim --json
    json_is '.power_mode[0] % 32 >= 16 and any(.commands[]; .code == 177 and .bytes == [1])'
}

test_bad_commands_are_refused() {
    exits 2 dotclk send ct032tn02 100 --device sim
    holds err "'100'"
    exits 2 dotclk send ct032tn02 36 xyz --device sim
    exits 2 dotclk panel ct032tn02 dance --device sim
    holds err dance
    exits 2 dotclk panel ct032tn02 partial=0-480 --device sim
    holds err '0 to 479'
    exits 1 dotclk show ct032tn02:18bit pattern:bars --device sim
    holds err olimex-hx8k
}
