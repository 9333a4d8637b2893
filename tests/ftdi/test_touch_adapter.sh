# shellcheck shell=bash
# `touch` through the real libftdi1, and which chip it takes for the adapter.
# shellcheck source=tests/ftdi/emulator.sh
source "$ROOT/tests/ftdi/emulator.sh"

try_touch() {
    host touch "$TINY" --set touch=4-wire --set touch_linearity=1.5% "$@"
}

nothing_was_claimed() {
    chip_is '.requests == 0 and .requests_to_others == 0'
}

adapter_was_used_alone_and_let_go() {
    chip_is '.conversions > 0 and .stray_mpsse == 0 and .touch_pins_driven == 0'
}

reads_the_screen_beside() {
    start_tiny "$1"
    chip other=0x6014 touch=
    exits 0 try_touch
    holds err 'fine stylus'
    holds out "within the datasheet's 1.5 %"
    holds out "'dotclk off' powers it down"
    adapter_was_used_alone_and_let_go
    chip touch=bow=5%
    exits 1 try_touch --json
    json_is 'row("touch_linearity").verdict == "fail" and (.touch.marks | length == 9)'
    exits 0 host show "$TINY" a.ppm
    panel_shows a.ppm
    exits 0 host doctor
    holds out 'touch adapter'
    exits 0 host off
    visit_was_legal
}

test_touch_works_beside_the_icebreaker() {
    reads_the_screen_beside icebreaker
}

test_touch_works_beside_the_olimex_whose_link_is_an_ft232h_too() {
    reads_the_screen_beside olimex-hx8k
}

test_touch_finds_the_keyed_channel_of_a_second_ft2232h() {
    start_tiny icebreaker
    chip other=0x6010 touch= touch-channel=1
    exits 0 try_touch --device i:0x0403:0x6010
    adapter_was_used_alone_and_let_go
    exits 0 host off
    visit_was_legal
}

# ADBUS7 and ADBUS6 are CRESET and CDONE: the FPGA runs, is blank, or is held in reset.
test_touch_never_takes_a_programmer_for_the_adapter() {
    start_tiny olimex-hx8k
    chip other=0x6014
    local pins
    for pins in 0xFF 0xBF 0x3F; do
        chip pins=$pins
        exits 3 try_touch --device d:001/001
        holds err 'd:001/002 (FT232H, Single RS232-HS) lacks the resistor'
        exits 2 try_touch --device d:001/001 --touch-device d:001/002
        holds err 'may be a programmer'
    done
    nothing_was_claimed
    chip other=0x6014 touch=
    exits 0 try_touch --device d:001/001
    adapter_was_used_alone_and_let_go
}

test_touch_never_starts_the_mpsse_of_the_board_s_chip() {
    local board
    for board in icebreaker olimex-hx8k; do
        start_tiny $board
        [[ $board == icebreaker ]] || chip pins=0x7F # A FIFO's data may look like the key.
        exits 3 try_touch
        holds err 'no touch adapter'
        exits 2 try_touch --touch-device d:001/001 --force
        holds err "a board's own chip"
        nothing_was_claimed
        chip stop=visit
    done
}

test_the_touch_adapter_is_never_taken_for_a_board() {
    start_tiny olimex-hx8k
    chip other=0x6014 touch=
    exits 3 host off --device d:001/002
    holds err 'is the touch adapter'
    chip plugged=0
    exits 3 host off
    holds err 'no olimex-hx8k is plugged in'
    nothing_was_claimed
}

test_touch_refuses_two_adapters_until_one_is_named() {
    start_tiny icebreaker
    chip other=0x6014 touch=no-module other=0x6014 touch=
    exits 3 try_touch
    holds err '--touch-device d:001/002'
    holds err '--touch-device d:001/003'
    exits 2 try_touch --touch-device i:0x0403:0x6014
    holds err '2 devices could be'
    nothing_was_claimed
    exits 0 try_touch --touch-device d:001/003
}

test_touch_explains_an_adapter_that_it_cannot_use() {
    start_tiny icebreaker
    chip other=0x6001
    exits 2 try_touch --touch-device d:001/002 --force
    holds err 'is not an FT232H'
    exits 2 try_touch --touch-device sim
    chip other=0x6014 touch=no-key last-permitted=0
    exits 3 try_touch
    holds err 'no permission'
    chip last-permitted=1
    exits 2 try_touch --touch-device d:001/003
    nothing_was_claimed
    exits 0 try_touch --touch-device d:001/003 --force
}

test_touch_leaves_the_panel_off_if_the_module_is_absent() {
    start_tiny icebreaker
    chip other=0x6014 touch=no-module
    exits 3 try_touch
    holds err 'DOUT is always high'
    chip_is '.touch_pins_driven == 0'
    panel_is_dark
}

test_touch_opens_no_device_for_a_panel_without_a_screen() {
    start_tiny icebreaker
    exits 2 host touch ct032tn02
    chip_is '.opens == 0'
}

# Leaves a process, $WAITER, that waits for a press which never comes.
start_waiting() {
    start_tiny icebreaker
    chip other=0x6014 touch=unpressed
    LD_PRELOAD=$EMULATOR_FOLDER/libusb_standin.so \
        dotclk touch "$TINY" --set touch=4-wire --timeout 3600s 2>waiter.log &
    WAITER=$!
    until (($(chip state | jq .conversions) > 100)); do
        kill -0 $WAITER
        sleep 0.05
    done
}

test_an_interrupted_touch_lets_go_of_the_adapter() {
    start_waiting
    kill -TERM $WAITER
    exits 4 wait $WAITER
    holds waiter.log 'mark 1 of 9: stopped'
    adapter_was_used_alone_and_let_go
    exits 0 host off
    visit_was_legal
}

test_touch_follows_one_that_was_killed() {
    start_waiting
    kill -KILL $WAITER
    exits 137 wait $WAITER
    chip touch=
    exits 0 try_touch
    exits 0 host off
    visit_was_legal
}

test_touch_says_that_its_adapter_was_unplugged() {
    start_waiting
    chip last-plugged=0
    exits 3 wait $WAITER
    holds waiter.log 'touch adapter'
}
