# shellcheck shell=bash
# Seeded faults beneath the real libftdi1. Each run gives the right picture or exit status 3 within
# 5 s, the next one needs no replug, and the checker watches the panel throughout.
# shellcheck source=tests/ftdi/emulator.sh
source "$ROOT/tests/ftdi/emulator.sh"

readonly KILLED=137

# A setting for the emulator that lasts through a whole test.
LASTING=calm

# The FIFO's synchronous mode spoils every reply, so the test runs in the asynchronous one.
spoil_the_fast_mode() {
    LASTING=useless-when-fast=1
}

# suffer ALLOWED SETTINGS PICTURE: shows the picture, or with `off` powers down. ALLOWED is a
# pattern for the exit status. The fault is over afterwards.
suffer() {
    local allowed=$1 settings=$2 picture=$3 status=0 command=(show "$TINY" "$3")
    [[ $picture != off ]] || command=(off)
    echo "$picture with $settings" >&2
    # shellcheck disable=SC2086 # One word for each setting.
    chip $LASTING $settings
    host "${command[@]}" >out 2>err || status=$?
    [[ $status =~ ^($allowed)$ ]] || fail "exit status $status, not $allowed: $(cat err)"
    chip calm quiet=0 baud-error=0 noisy-when-slow=1 fpga=ours
    chip_is '.claim_lasted_s < 5'
    ((status == 0)) || return 0
    [[ $LASTING == calm ]] || holds err asynchronous
    if [[ $picture == off ]]; then panel_is_dark; else panel_shows "$picture"; fi
}

recovers() {
    suffer 0 calm "$1"
}

finish() {
    recovers b.ppm
    recovers off
    visit_was_legal
}

damage() { # SEED
    echo "seed=$1 flip-out=1e-4 drop-out=1e-4 repeat-out=1e-4 flip-in=3e-4 drop-in=3e-4 repeat-in=3e-4"
}

damaged_bytes() {
    start_tiny "$1"
    suffer 0 "$(damage 1)" a.ppm
    suffer 0 "$(damage 2) pauses=2" b.ppm
    suffer 0 "$(damage 3)" off
    chip_is '.damaged_bytes >= 4'
    visit_was_legal
}

test_damaged_bytes_on_the_uart() {
    damaged_bytes icebreaker
}

test_damaged_bytes_on_the_fifo() {
    damaged_bytes olimex-hx8k
}

test_damaged_bytes_on_the_asynchronous_fifo() {
    spoil_the_fast_mode
    damaged_bytes olimex-hx8k
}

test_a_baud_error_of_two_percent_either_way() {
    start_tiny icebreaker
    suffer 0 baud-error=0.02 a.ppm
    suffer 0 baud-error=-0.02 b.ppm
    suffer 0 baud-error=0.02 off
    visit_was_legal
}

test_the_uart_falls_back_and_the_next_run_is_fast_again() {
    start_tiny icebreaker
    suffer 0 'noisy-when-slow=0 flip-out=0.01' a.ppm
    holds err '3 Mbaud'
    chip_is '.baud == 3000000'
    recovers off
    chip_is '.baud == 12000000'
    visit_was_legal
}

test_the_fifo_falls_back_and_the_next_run_is_fast_again() {
    start_tiny olimex-hx8k
    suffer 0 'noisy-when-slow=0 flip-out=0.01' a.ppm
    holds err 'asynchronous mode'
    chip_is '.bit_mode == 0'
    recovers off
    chip_is '.bit_mode == 64'
    visit_was_legal
}

test_the_fifo_falls_back_when_its_clock_wire_is_off() {
    start_tiny olimex-hx8k
    suffer 0 cut-clkout a.ppm
    holds err 'asynchronous mode'
    recovers off
    visit_was_legal
}

test_stalls_silence_and_unplugging() {
    start_tiny icebreaker
    suffer 0 'stall-for=5 stall-at=9' a.ppm
    suffer 3 'silence-at=10' b.ppm
    holds err 'stopped answering'
    suffer 3 'unplug-at=10' b.ppm
    holds err unplugged
    chip plugged=1
    suffer 3 'stall-for=60000 stall-at=10' b.ppm
    chip_is '.mishaps == 4'
    finish
}

test_a_host_killed_in_power_up_upload_and_power_down() {
    start_tiny icebreaker
    chip leaky=1
    suffer $KILLED kill-at=9 a.ppm
    suffer $KILLED kill-at=11 a.ppm
    recovers a.ppm
    suffer $KILLED kill-at=8.5 off
    finish
}

# kill_everywhere BOARD BEFORE PICTURE: kills the host half a millisecond later each time, until it
# gets through. The next run comes at once or after a while, and goes on or turns back.
kill_everywhere() {
    local before=$2 picture=$3 kills
    start_tiny "$1"
    chip leaky=1
    for ((kills = 0; ; kills++)); do
        recovers "$before"
        suffer "0|$KILLED" "kill-at=$((15 + 5 * kills))e-1" "$picture"
        (($(chip state | jq .mishaps) > kills)) || break
        chip "run=$((kills % 3 == 0 ? 2 : 0))"
        ((kills % 2)) || recovers "$picture"
    done
    ((kills > 8)) || fail "the host was killed only $kills times"
    finish
}

long_a_host_killed_all_through_power_up_on_the_uart() {
    kill_everywhere icebreaker off a.ppm
}

long_a_host_killed_all_through_an_upload_on_the_uart() {
    kill_everywhere icebreaker a.ppm b.ppm
}

long_a_host_killed_all_through_power_down_on_the_uart() {
    kill_everywhere icebreaker a.ppm off
}

long_a_host_killed_all_through_power_up_on_the_fifo() {
    kill_everywhere olimex-hx8k off a.ppm
}

long_a_host_killed_all_through_an_upload_on_the_fifo() {
    kill_everywhere olimex-hx8k a.ppm b.ppm
}

long_a_host_killed_all_through_power_down_on_the_fifo() {
    kill_everywhere olimex-hx8k a.ppm off
}

long_a_host_killed_all_through_power_up_on_the_asynchronous_fifo() {
    spoil_the_fast_mode
    kill_everywhere olimex-hx8k off a.ppm
}

long_a_host_killed_all_through_an_upload_on_the_asynchronous_fifo() {
    spoil_the_fast_mode
    kill_everywhere olimex-hx8k a.ppm b.ppm
}

long_a_host_killed_all_through_power_down_on_the_asynchronous_fifo() {
    spoil_the_fast_mode
    kill_everywhere olimex-hx8k a.ppm off
}

# random_faults BOARD FIRST_SEED LAST_SEED
random_faults() {
    local seed pictures=(a.ppm b.ppm off) ways=({flip,drop,repeat}-{in,out})
    start_tiny "$1"
    for ((seed = $2; seed <= $3; seed++)); do
        RANDOM=$seed
        local at=$((RANDOM % 14)).$((RANDOM % 10)) picture=${pictures[seed % 3]}
        local common="seed=$seed pauses=$((RANDOM % 2 * seed)) leaky=$((RANDOM % 2))"
        case $((RANDOM % 7)) in
        0 | 1) suffer 0 "$common ${ways[RANDOM % 6]}=$((1 + RANDOM % 9))e-4" "$picture" ;;
        2) suffer '0|3' "$common stall-for=$((10 ** (RANDOM % 5))) stall-at=$at" "$picture" ;;
        3) suffer '0|3' "$common unplug-at=$at" "$picture" && chip plugged=1 ;;
        4) suffer '0|3' "$common silence-at=$at" "$picture" ;;
        5) suffer "0|$KILLED" "$common $(damage "$seed") kill-at=$at" "$picture" ;;
        6) suffer 0 "$common $(damage "$seed") baud-error=$((RANDOM % 2 * 4 - 2))e-2" "$picture" ;;
        esac
        ((RANDOM % 2)) || recovers "${pictures[RANDOM % 3]}"
    done
    finish
}

long_random_faults_on_the_uart() {
    random_faults icebreaker 1 60
}

long_random_faults_on_the_fifo() {
    random_faults olimex-hx8k 101 140
}

long_random_faults_on_the_asynchronous_fifo() {
    spoil_the_fast_mode
    random_faults olimex-hx8k 201 240
}

long_a_hopeless_line_ends_in_time_and_leaves_the_panel_legal() {
    start_tiny icebreaker
    recovers a.ppm
    suffer 3 'flip-out=0.02' b.ppm
    holds err 'too unreliable'
    finish
}

# A panel with a controller takes many packets to set up, and can be left between any two.
# kill_in_set_up TARGET MILLISECONDS...
kill_in_set_up() {
    local target=$1 at options=(--io-voltage 3.0)
    shift
    exits 0 dotclk show "$target" pattern:bars --device sim --png expected.png
    start_emulator icebreaker "$target"
    for at in "$@"; do
        chip "kill-at=$at"
        exits $KILLED host show "$target" pattern:bars "${options[@]}"
    done
    # shellcheck disable=SC2046 # One word for each setting.
    chip $(damage 1)
    exits 0 host show "$target" pattern:bars "${options[@]}"
    chip run=40 quiet=0 kill-at=20
    exits $KILLED host off
    exits 0 host off
    chip run=1 stop=visit
    json_is '.verdict == "pass"' visit.json
    cmp expected.png visit.png
}

long_a_host_killed_while_it_sets_up_a_video_controller() {
    kill_in_set_up mi0350agt:rgb8 9 25
}

long_a_host_killed_while_it_sets_up_a_command_bus() {
    kill_in_set_up ct032tn02:16bit 9 150
}
