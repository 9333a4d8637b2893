# shellcheck shell=bash
# `show` and `send` on the MI0350AGT: serial RGB, YUV, BT.656 and its SPI port.
# shellcheck source=tests/support/show.sh
source tests/support/show.sh

readonly YUV_MODES=(yuv-a-640 yuv-a-720 yuv-b-640 yuv-b-720 bt656-640 bt656-720)

# rgb_mode_is_exact MODE CORNER BOARD
rgb_mode_is_exact() {
    photo kodim20 320 240
    shows "mi0350agt:$1" photo.png --corner "$2" --board "$3" --png out.png --frames 1
    same_picture out.png photo.png 24
    if [[ $2 == fast ]]; then
        json_is 'row("line_rate").measured_max | . > 21500 and . <= 22350'
    elif [[ $1 == rgb24* ]]; then
        mean_is_within_a_percent dotclk 6.5e6
    else
        mean_is_within_a_percent dotclk 19.5e6
    fi
}

# yuv_mode_is_close MODE STANDARD BOARD PHOTOGRAPH
yuv_mode_is_close() {
    local least_db=35 hz=27e6
    [[ $3 == olimex-hx8k ]] || least_db=32
    [[ $1 == *-720 ]] || hz=24.5454e6
    photo "$4" 320 240
    shows "mi0350agt:$1" photo.png --set "standard=$2" --board "$3" --png out.png --frames 1
    mean_is_within_a_percent dotclk "$hz"
    psnr_is_at_least "$least_db" out.png photo.png
}

test_serial_rgb_is_exact_at_the_fast_corner() {
    rgb_mode_is_exact rgb8-de fast icebreaker
}

test_yuv_with_syncs_on_the_icebreaker() {
    yuv_mode_is_close yuv-a-720 pal icebreaker kodim08
}

long_parallel_rgb_modes() {
    for mode in rgb24 rgb24-de; do
        rgb_mode_is_exact "$mode" typ olimex-hx8k
        rgb_mode_is_exact "$mode" fast olimex-hx8k
    done
}

long_serial_rgb_modes() {
    for mode in rgb8 rgb8-de; do
        for board in icebreaker olimex-hx8k; do
            rgb_mode_is_exact "$mode" typ "$board"
            rgb_mode_is_exact "$mode" fast "$board"
        done
    done
}

# every_yuv_mode STANDARD BOARD
every_yuv_mode() {
    for mode in "${YUV_MODES[@]}"; do
        yuv_mode_is_close "$mode" "$1" "$2" kodim08
    done
}

long_ntsc_on_the_icebreaker() { every_yuv_mode ntsc icebreaker; }
long_ntsc_on_the_fifo_board() { every_yuv_mode ntsc olimex-hx8k; }
long_pal_on_the_icebreaker() { every_yuv_mode pal icebreaker; }
long_pal_on_the_fifo_board() { every_yuv_mode pal olimex-hx8k; }
long_pal_280_on_the_icebreaker() { every_yuv_mode pal-280 icebreaker; }
long_pal_280_on_the_fifo_board() { every_yuv_mode pal-280 olimex-hx8k; }

# Bars above a photograph, so that one run serves both comparisons. The odd field's picture starts
# on line 23, which is the fourth active line.
test_bt656_carries_the_standard_bars_and_ffmpeg_shows_it() {
    photo kodim23 320 232
    local colours=(white yellow cyan lime magenta red blue black)
    local filter=format=rgb24,pad=320:240:0:8
    for i in "${!colours[@]}"; do
        filter+="[p$i];color=${colours[i]}:40x8,format=rgb24[c$i];"
        filter+="[p$i][c$i]overlay=$((40 * i)):0:format=rgb"
    done
    quiet_ffmpeg -i photo.png -lavfi "$filter" -frames:v 1 -pix_fmt rgb24 card.png
    shows mi0350agt:bt656-640 card.png --vcd run.vcd --frames 3
    active_bytes run.vcd 1280 243 | tail -n +$((3 * 1280 + 1)) >bytes

    head -n 1280 bytes | paste -d ' ' - - - - | uniq -c | awk '{ print $1, $3, $2, $4, $5 }' >bars
    diff bars - <<'EOF' || fail "the bars are not BT.601's"
40 235 128 128 235
40 210 16 146 210
40 170 166 16 170
40 145 54 34 145
40 106 202 222 106
40 81 90 240 81
40 41 240 110 41
40 16 128 128 16
EOF
    LC_ALL=C awk '{ printf "%c", $1 }' bytes >field.uyvy
    quiet_ffmpeg -f rawvideo -pix_fmt uyvy422 -s 640x240 -i field.uyvy \
        -vf scale=320:240:flags=neighbor+accurate_rnd+full_chroma_int -pix_fmt rgb24 field.png
    psnr_is_at_least 35 field.png card.png
}

test_sigrok_reads_the_datasheets_register_write() {
    exits 0 dotclk send mi0350agt:rgb8 R28h 1264h --device sim --vcd run.vcd --json
    # The video pins would only slow the decoder down.
    awk '$1 == "$var" && $5 ~ /^spi_/ { keep[$4] = 1 }
         /^#/ { time = $0; next }
         /^\$/ { print; next }
         substr($0, 2) in keep { if (time) print time; time = ""; print }
         END { print "#" }' run.vcd | for_sigrok /dev/stdin >spi.vcd
    sigrok -I vcd -i spi.vcd -A spi=mosi-data \
        -P spi:clk=spi_clk:mosi=spi_data:cs=spi_cs_n:cpol=1:cpha=1:wordsize=24 >words
    [[ $(tail -n 2 words | awk '{ printf "%s ", $2 }') == '700028 721264 ' ]] ||
        fail "sigrok read $(cat words)"
}

test_send_refuses_what_the_port_cannot_carry() {
    exits 2 dotclk send mi0570pt-3 01 --device sim
    holds err 'no port'
    exits 2 dotclk send mi0350agt:rgb8 28 --device sim
    exits 2 dotclk send mi0350agt:rgb8 28 12640 --device sim
    holds err 12640
    exits 2 dotclk send mi0350agt:rgb8 28 1264 --read 2 --device sim
    exits 2 dotclk panel mi0350agt:rgb8 identify --device sim
    holds err 'a command bus'
}

long_rgb_modes_with_the_pal_line_counts() {
    for case in rgb24:pal:olimex-hx8k rgb24-de:pal-280:olimex-hx8k rgb8:pal-280:icebreaker \
        rgb8-de:pal:icebreaker; do
        IFS=: read -r mode standard board <<<"$case"
        shows "mi0350agt:$mode" pattern:card --set "standard=$standard" --board "$board" --frames 1
        json_is '.picture.exact and (row("v_total") | .measured_min == 313 and .measured_max == 313)'
    done
}
