# shellcheck shell=bash
# `show` on parallel RGB panels, through the simulated boards.
# shellcheck source=tests/support/show.sh
source tests/support/show.sh

# A small panel, for what does not need a datasheet's.
readonly TINY=$ROOT/tests/ftdi/tiny.ini

# photograph_is_exact MODE CORNER
photograph_is_exact() {
    photo kodim08 320 240
    shows "mi0570pt-3:$1" photo.png --corner "$2" --png out.png "${@:3}"
    json_is '.picture.exact'
    same_picture out.png photo.png 18
    case $2 in
    typ)
        json_is 'row("h_total") | .measured_min == 408 and .measured_max == 408'
        json_is 'row("v_total") | .measured_min == 263 and .measured_max == 263'
        mean_is_within_a_percent dotclk 6.4e6
        ;;
    fast) json_is 'row("frame_rate").measured_min > 64' ;;
    slow) json_is 'row("frame_rate").measured_max < 32.5' ;;
    esac
}

# crosses_the_uart_in_time NAME: 12 Mbaud is 1.2 MB/s.
crosses_the_uart_in_time() {
    need_samples
    shows mi0570pt-3 "$SAMPLES/images/photos/$1.png" "${@:2}"
    json_is '.picture.exact and .push.seconds <= 0.115 and .push.bytes / .push.seconds >= 1.08e6'
}

test_photograph_in_sync_mode_and_check_agrees() {
    photograph_is_exact sync typ --vcd run.vcd
    json_is '[row("power_to_signal", "signal_to_backlight", "backlight_to_signal_off",
                  "signal_off_to_power_off").verdict] | all(. == "pass")'
    check_agrees mi0570pt-3:sync run.vcd --expect photo.png
    json_is '.picture.exact'
}

test_photograph_in_de_mode_at_the_fast_corner() {
    photograph_is_exact de fast
}

long_photograph_at_the_other_corners() {
    photograph_is_exact sync fast
    photograph_is_exact sync slow
    photograph_is_exact de typ
    photograph_is_exact de slow
}

test_busiest_photograph_crosses_the_uart_in_time() {
    crosses_the_uart_in_time kodim08
}

long_every_photograph_crosses_the_uart_in_time() {
    for name in kodim03 kodim08 kodim20 kodim23; do
        crosses_the_uart_in_time "$name"
        crosses_the_uart_in_time "$name" --scale fill
    done
}

test_noise_is_reduced_with_a_warning_on_the_icebreaker() {
    shows mi0570pt-3 pattern:noise
    json_is '.picture | .exact == false and .match == "reduced" and .psnr_db > 15'
    holds err 'is shown reduced'
}

test_noise_is_exact_and_quick_on_the_fifo_board() {
    shows mi0570pt-3 pattern:noise --board olimex-hx8k
    json_is '.picture.exact and .push.seconds < 1 / 65 and .push.bytes / .push.seconds >= 30e6'
}

test_a_broken_limit_is_refused_unless_forced() {
    exits 1 dotclk show mi0570pt-3 pattern:bars --device sim --set dotclk=12.1MHz --vcd run.vcd
    holds err frame_rate
    [[ ! -e run.vcd ]] || fail "a refused run wrote a waveform"
    exits 1 dotclk show mi0570pt-3 pattern:bars --device sim --set dotclk=12.1MHz --force --json
    json_is 'row("frame_rate") | .verdict == "fail" and .measured_min > 100'
}

write_wide_profile() {
    cat >wide.ini <<'EOF'
[panel]
name      = A user's 800x480
bus       = rgb
data_bits = 24
width     = 800
height    = 480

[limits]
dotclk     = 26.4 33.3 46.8 MHz
h_total    = 862  1056 1200 clk
h_active   = 800  800  800  clk
h_sync     = 1    20   40   clk
h_start    = 46   46   46   clk
v_total    = 510  525  650  line
v_active   = 480  480  480  line
v_sync     = 1    10   20   line
v_start    = 23   23   23   line
data_setup = 8    -    -    ns
data_hold  = 8    -    -    ns
EOF
}

test_users_800x480_profile_at_33_mhz() {
    write_wide_profile
    for pattern in bars border; do
        shows ./wide.ini "pattern:$pattern" --board olimex-hx8k --frames 1
        json_is '.picture | .exact and .width == 800 and .height == 480'
        mean_is_within_a_percent dotclk 33.3e6
    done
    need_samples
    shows ./wide.ini "$SAMPLES/images/photos/kodim23.png" --board olimex-hx8k --frames 1
    json_is '.picture.exact or (.picture.psnr_db > 30 and any(.warnings[]; test("reduced")))'
}

test_thirty_piped_frames_are_shown_whole_and_in_order() {
    quiet_ffmpeg -f lavfi -i 'testsrc2=size=320x240,noise=alls=60:allf=t' -frames:v 30 \
        -f image2pipe -c:v ppm - | shows mi0570pt-3 - --board olimex-hx8k
    json_is '.sequence | .distinct == 30 and .shown == 30 and .torn + .blank + .dropped == 0'
    json_is '.picture.exact and row("frames_in_order").verdict == "pass"'
    # One picture for each of the panel's frames, but for the first, which waits for the backlight.
    json_is '.sequence.seconds < 31 / 59'
}

test_pictures_that_do_not_fit_together_have_black_between() {
    photo kodim08 320 240
    mv photo.png first.png
    photo kodim23 320 240
    shows mi0570pt-3 first.png photo.png pattern:bars --png out.png
    json_is '.sequence | .shown == 3 and .reduced == 0 and .torn == 0 and .blank > 0'
}

long_moving_photographs_never_blank_and_the_last_is_exact() {
    photo kodim08 320 240
    quiet_ffmpeg -loop 1 -i photo.png -vf 'fade=in:0:4,scroll=h=0.02' -frames:v 7 \
        -f image2pipe -c:v ppm frames.ppm
    shows mi0570pt-3 - <frames.ppm
    json_is '.sequence | .pictures == 7 and .reduced > 0 and .torn == 0 and .shown == .distinct'
    json_is '.picture.exact'
}

test_delay_loop_and_frames() {
    shows "$TINY" pattern:bars pattern:border --delay 5ms --loop --frames 35
    json_is '.sequence | .pictures == 4 and .shown == 4 and .blank == 0'
    json_is '.sequence.seconds | . >= 0.0145 and . <= 0.017'
}

test_rotation_channel_order_and_dimming() {
    photo kodim03 36 48
    shows "$TINY" photo.png --rotate 90 --set channel_order=gbr --brightness 40% --frames 4 \
        --png out.png
    same_picture out.png photo.png 18 transpose=clock
}

test_another_expected_picture_fails() {
    exits 1 dotclk show "$TINY" pattern:bars --expect pattern:border --device sim --json
    json_is '.picture.match == "differs"'
}

test_interrupt_ends_a_stream_with_a_legal_power_down() {
    local pid status=0
    quiet_ffmpeg -f lavfi -i testsrc2=size=320x240 -frames:v 1 frame.ppm
    mkfifo frames
    dotclk show "$TINY" - --device sim --json <frames >out 2>err &
    pid=$!
    # The pipe holds less than a frame, so the second is written only once the first is showing.
    exec 3>frames
    cat frame.ppm frame.ppm >&3
    kill -INT "$pid"
    wait "$pid" || status=$?
    ((status == 0)) || fail "exited $status: $(cat err)"
    json_is '.verdict == "pass" and row("signal_off_to_power_off").verdict == "pass"'
}

test_off_on_a_fresh_board() {
    exits 0 dotclk off --device sim
    holds out 'already off'
}

test_a_16_bit_bus_is_5_6_5_in_any_channel_order() {
    shows "$ROOT/tests/ftdi/tiny.ini" pattern:noise --set data_bits=16 --set channel_order=grb \
        --png out.png
    json_is '.picture.exact'
    # Red is in the middle, so it alone has six bits.
    local levels
    levels=$(pixels out.png | od -An -v -tu1 -w3 |
        awk '{ for (i = 1; i <= 3; i++) n[i] += !seen[i, $i]++ } END { print n[1], n[2], n[3] }')
    [[ $levels == '64 32 32' ]] || fail "red, green and blue have $levels levels"
}
