# shellcheck shell=bash
# What `show`, `send` and `panel` do only on a real device, over the emulated FTDI chips.
# shellcheck source=tests/ftdi/emulator.sh
source tests/ftdi/emulator.sh

# Each picture takes 4 ms on the UART, which is more than ten of the panel's frames.
test_a_pipe_that_is_ahead_drops_frames_but_not_its_last() {
    start_tiny icebreaker
    cat a.ppm a.ppm b.ppm a.ppm b.ppm a.ppm a.ppm a.ppm b.ppm >stream.ppm
    exits 0 host show "$TINY" - --json <stream.ppm
    json_is '.sequence | .pictures == 9 and .dropped == 0'
    # A here-string this small is a pipe that already holds all of it.
    exits 0 host show "$TINY" - --json <<<"$(cat stream.ppm)"
    json_is '.sequence | .dropped > 0 and .pictures + .dropped == 9'
    panel_shows b.ppm
    exits 0 host off
    visit_was_legal
}

test_ctrl_c_ends_a_loop_that_shows_its_progress() {
    start_tiny icebreaker
    local command="dotclk show $TINY a.ppm b.ppm --loop --delay 1ms"
    mkfifo keys
    local preload=LD_PRELOAD=$EMULATOR_FOLDER/libusb_standin.so
    script -qefc "exec env --default-signal $preload $command" screen <keys >/dev/null &
    local pid=$!
    exec 3>keys
    until grep -qs 'a second, 0 dropped' screen; do
        kill -0 "$pid" || fail "it ended by itself: $(cat screen)"
        sleep 0.1
    done
    printf '\003' >&3
    wait "$pid" || fail "it exited $?: $(cat screen)"
    holds screen "'dotclk off' powers it down"
    chip run=0.8 snapshot=seen.ppm
    cmp -s a.ppm seen.ppm || cmp -s b.ppm seen.ppm || fail "the panel shows neither picture"
    exits 0 host off
    holds out 'is off'
    visit_was_legal
}

long_commands_reach_a_panel_that_stays_on() {
    local panel=(ct032tn02:8bit --io-voltage 2.8V)
    start_emulator icebreaker ct032tn02:8bit
    exits 0 host panel "${panel[@]}" identify
    holds out 'device_code: 02 04 94 81 FF'
    exits 0 host send "${panel[@]}" C5 01
    exits 0 host panel "${panel[@]}" frame-rate sleep status
    holds out 'frame_rate: 100 Hz'
    holds out 'asleep'
    exits 0 host off
    holds out 'ct032tn02:8bit is off'
    chip run=0.1 stop=visit
    json_is '.missing == "no pixel is written"' visit.json
    json_is '[.checks[] | select(.verdict | IN("fail", "inconclusive")) | .name] == ["lit"]' visit.json
}

# Any status but 3 then shows that a refusal came before the board.
start_with_no_board() {
    start_emulator icebreaker
    chip plugged=0
}

test_bad_requests_are_refused_before_the_board() {
    start_with_no_board
    exits 2 host show mi0570pt-3 pattern:bars missing.png
    holds err missing.png
    exits 2 host show mi0570pt-3 -
    exits 2 host show mi0570pt-3 - --loop
    holds err '--loop'
    exits 2 host show mi0570pt-3 pattern:bars --verify
    holds err 'its own memory'
    exits 2 host show mi0570pt-3 pattern:bars --png out.png
    holds err 'needs --device sim'
    exits 2 host show mi0570pt-3 pattern:bars --junit nowhere/report.xml
    exits 2 host show mi0570pt-3 pattern:bars --delay 3MHz
    exits 2 host show mi0570pt-3 pattern:bars --brightness 101
    exits 1 host show mi0350agt:rgb24 pattern:bars
    holds err olimex-hx8k
    exits 3 host show mi0570pt-3 pattern:bars
}

test_real_board_is_refused_until_the_level_is_stated() {
    start_with_no_board
    exits 1 host show ct032tn02 pattern:bars --force
    holds err 'at most 3 V'
    holds err '--io-voltage'
    exits 1 host panel ct032tn02 identify --io-voltage 3.3V
    exits 2 host show ct032tn02 pattern:bars --io-voltage high
    exits 3 host show ct032tn02 pattern:bars --io-voltage 2.8V
}

test_one_time_memory_needs_force_on_a_real_board() {
    start_with_no_board
    exits 1 host send mi0350agt:rgb8 60 0001
    holds err 'cannot be undone'
    exits 1 host send ct032tn02 E1 00 --io-voltage 2.8V
    holds err 'cannot be undone'
    exits 3 host send mi0350agt:rgb8 60 0001 --force
    exits 1 host send st7789 FA 5A 69 EE 01
    holds err 'on this controller FAh programs one-time memory'
    exits 3 host send st7789 E0 D0 04
    exits 3 host send ili9341 E1 00 0E
    printf '%s\n' 'bus = spi' 'width = 8' 'height = 8' >silent.ini
    exits 1 host send ./silent.ini E1 00
    holds err 'the setting one_time'
    exits 3 host send ./silent.ini E1 00 --set one_time=none
}

# The datasheets give VIH as 0.7 or 0.8 of the supply, which is 2.8 V or 3.3 V.
test_a_level_under_the_inputs_threshold_is_refused() {
    start_with_no_board
    local target under least
    while read -r target under least; do
        exits 1 host show "$target" pattern:black --io-voltage "$under"
        holds err "at least $least V"
        exits 3 host show "$target" pattern:black --io-voltage "$least"
    done <<'END'
ct032tn02 1.95 1.96
ili9481 2.3 2.31
mi0570pt-3 2.3 2.31
mi0350agt:rgb8 2.63 2.64
END
    exits 1 dotclk show ct032tn02 pattern:black --device sim --io-voltage 1.8
}

test_the_threshold_follows_a_module_s_own_supply_unless_it_is_stated() {
    start_with_no_board
    printf '[panel]\nbased_on = ili9481\nsupply = 1.8 V\nio_max = 1.8 V\n' >module.ini
    exits 3 host show ./module.ini pattern:black --io-voltage 1.8
    exits 1 host show ./module.ini pattern:black --io-voltage 1.2
    holds err 'at least 1.26 V'
    exits 3 host show ./module.ini pattern:black --io-voltage 1.2 --set io_min=1.1V
    exits 3 host show ili9481 pattern:black --io-voltage 1.8 --set io_max=1.8V
    exits 3 host show ili9481 pattern:black --set supply=5V
}
