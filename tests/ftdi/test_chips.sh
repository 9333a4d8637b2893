# shellcheck shell=bash
# The link through the real libftdi1, when nothing goes wrong on the wire.
# shellcheck source=tests/ftdi/emulator.sh
source "$ROOT/tests/ftdi/emulator.sh"

# Each command is a new process, on a chip that another program has left in a mess.
visit_in_three_processes() {
    start_tiny "$1"
    chip used leaky=1 stale=700 pauses=1
    exits 0 host show "$TINY" a.ppm
    panel_shows a.ppm
    chip_is ".latency_ms == 200 and .kernel_driver == 1 and .claimed == 0 and $2"
    exits 0 host show "$TINY" b.ppm
    panel_shows b.ppm
    local before
    before=$(chip state | jq .bytes_written)
    exits 0 host show "$TINY" b.ppm
    chip_is ".bytes_written - $before < 1000"
    panel_shows b.ppm
    exits 0 host off
    panel_is_dark
    visit_was_legal
}

test_ft2232h_shows_changes_and_powers_down() {
    visit_in_three_processes icebreaker '.baud == 12000000 and .bit_mode == 0'
}

test_ft232h_shows_changes_and_powers_down() {
    visit_in_three_processes olimex-hx8k '.bit_mode == 64'
}

test_no_device_is_touched_unless_named_or_alone() {
    start_tiny icebreaker
    chip serial=IB42 other=0x6010 other=0x6014
    exits 3 host show "$TINY" a.ppm
    holds err '--device d:001/001  (FT2232H, Dual RS232-HS, serial IB42)'
    holds err '--device d:001/002'
    chip_is '.requests == 0'
    local name
    for name in d:001/001 i:0x0403:0x6010:1 s:0x0403:0x6010:IB42; do
        exits 0 host off --device $name
    done
    chip_is '.requests > 0 and .requests_to_others == 0'
}

test_a_device_is_found_by_its_serial_number_or_beside_other_chips() {
    start_emulator icebreaker
    chip serial=IB42 other=0x6014 other=0x6001
    exits 0 host off
    exits 0 host off --device s:0x0403:0x6010:IB42
    chip permitted=0
    exits 3 host off --device s:0x0403:0x6010:IB42
    holds err 'no permission'
    chip_is '.requests_to_others == 0'
}

test_an_absent_wrong_or_misspelt_device_is_explained() {
    start_emulator olimex-hx8k
    exits 3 emulated dotclk off
    holds err 'no icebreaker is plugged in'
    holds err '--board olimex-hx8k --device d:001/001'
    exits 3 host off --device d:001/009
    holds err 'no such device'
    exits 2 host off --device /dev/ttyUSB0
    holds err 'is not a device'
    chip other=0x6010
    exits 3 host off --device d:001/002
    holds err 'not the FT232H'
    chip_is '.bytes_written == 0'
    chip stop=visit
}

# Leaves a process, $STREAMER, that has the board and waits for pictures on descriptor 3.
start_streaming() {
    start_tiny icebreaker
    mkfifo stream
    host show "$TINY" - <stream >streamer.log 2>&1 &
    STREAMER=$!
    exec 3>stream
    cat a.ppm a.ppm >&3
    until (($(chip state | jq .bytes_written) > 5000)); do
        kill -0 $STREAMER
        sleep 0.05
    done
}

end_streaming() {
    cat b.ppm >&3 || true
    exec 3>&-
    wait "$STREAMER"
}

test_the_emulator_complains_of_a_chip_in_the_wrong_mode() {
    start_streaming
    chip used
    exits 3 end_streaming
    exits 1 chip stop=visit
    holds err 'wrong mode'
}

test_two_processes_cannot_share_a_board() {
    start_streaming
    exits 3 host off
    holds err busy
    exits 3 host doctor
    holds out busy
    end_streaming
    panel_shows b.ppm
}

# full_size BOARD PICTURE FILTER
full_size() {
    start_emulator "$1" mi0570pt-3
    exits 0 host show mi0570pt-3 "$2" --json
    json_is "$3"
    panel_shows "$2" 35
    exits 0 host off
    visit_was_legal
}

long_a_photograph_crosses_the_uart_in_115_ms() {
    need_samples
    exits 0 dotclk show mi0570pt-3 "$SAMPLES/images/photos/kodim08.png" --device sim --png photo.png
    ffmpeg -v error -i photo.png photo.ppm
    full_size icebreaker photo.ppm '.push | .seconds <= 0.115 and .bytes / .seconds >= 0.9 * 1.2e6'
}

long_noise_crosses_the_fifo_at_30_megabytes_a_second() {
    noise_picture noise.ppm 1 320 240
    full_size olimex-hx8k noise.ppm '.push | .seconds < 1 / 65 and .bytes / .seconds >= 30e6'
}

# The time includes the faults that lead to the fall-back, and only the picture's own bytes count.
test_noise_crosses_a_fifo_whose_fast_mode_is_bad_at_2_megabytes_a_second() {
    noise_picture noise.ppm 1 320 240
    start_emulator olimex-hx8k mi0570pt-3
    chip noisy-when-slow=0 flip-out=3e-4 flip-in=3e-4
    exits 0 host show mi0570pt-3 noise.ppm --json
    json_is '(.warnings | any(test("asynchronous"))) and 320 * 240 * 3 / .push.seconds >= 2e6'
    panel_shows noise.ppm 35
    chip stop=visit
}
