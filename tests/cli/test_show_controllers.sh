# shellcheck shell=bash
# Profiles as people type them for common controllers, from the plan to the simulated pins.
# shellcheck source=tests/support/show.sh
source tests/support/show.sh
# shellcheck source=tests/ftdi/emulator.sh
source tests/ftdi/emulator.sh

# bus_profile LINE...: a small serial panel with no waits of its own, and these lines after it.
bus_profile() {
    printf '%s\n' 'bus = spi' 'bpp = 16' 'width = 15' 'height = 24' 'write_cycle = 66 - - ns' "$@" >p.ini
}

video_profile() {
    printf '%s\n' 'data_bits = 16' 'dotclk = 4 MHz' 'h_active = 24' 'h_front = 6' 'h_sync = 4' \
        'h_back = 10' 'v_active = 16' 'v_front = 3' 'v_sync = 2' 'v_back = 3' "$@" >p.ini
}

LIGHTS=('[init]' 'command = 11' 'command = 29')

# sent CODE: the jq path of the last such command.
sent() {
    echo "([.commands[] | select(.code == $((16#$1)))] | last)"
}

# The memory is 3 columns wider than the glass on one side and 6 on the other; 2 and 14 rows.
test_the_window_follows_the_glass_through_each_rotation() {
    bus_profile 'memory_width = 24' 'memory_height = 40' 'x_offset = 3' 'y_offset = 2' "${LIGHTS[@]}"
    local degrees columns pages
    while read -r degrees columns pages; do
        shows ./p.ini pattern:card --rotate "$degrees" --frames 1 --verify
        json_is "$(sent 2A).bytes[0:2] == [0, $columns] and $(sent 2B).bytes[0:2] == [0, $pages]"
        json_is 'row("picture").verdict == "pass" and row("read_back").verdict == "pass"'
    done <<<$'0 3 2\n90 2 6\n180 6 14\n270 14 3'
}

test_glass_that_is_mounted_sideways_or_turned_by_flips_is_found_too() {
    for modes in '68 C8 A8 08' '0A 28 09 2B'; do
        bus_profile 'memory_width = 30' 'memory_height = 40' 'x_offset = 1' 'y_offset = 4' \
            "address_modes = $modes" "${LIGHTS[@]}"
        for degrees in 0 90; do
            shows ./p.ini pattern:card --rotate $degrees --frames 1
            json_is 'row("picture").verdict == "pass"'
        done
    done
}

test_with_no_rows_the_waits_round_sleep_out_are_safe() {
    bus_profile 'reset = yes' "${LIGHTS[@]}"
    shows ./p.ini pattern:bars --frames 1
    json_is "$(sent 11).wait_s >= 0.120 and $(sent 29).wait_s >= 0.005"
    bus_profile 'reset = yes' '[init]' 'command = 01' 'command = B2 0C' 'command = 11' 'command = 29'
    shows ./p.ini pattern:bars --frames 1
    json_is "$(sent 01).wait_s >= 0.005 and $(sent B2).wait_s >= 0.005"
    json_is "$(sent 11).time_s - $(sent 01).time_s >= 0.120"
}

test_the_safe_waits_give_way_to_a_maximum_of_the_profiles() {
    bus_profile 'reset = yes' 'signal_to_backlight = 1 - 100 ms' "${LIGHTS[@]}"
    shows ./p.ini pattern:bars --frames 1
    holds err 'no reset_to_sleep_out, and the max of signal_to_backlight leaves it 25 ms'
    video_profile 'disp = yes' 'backlight_to_signal_off = 1 - 50 ms' 'power_to_disp = 1 - 10 ms'
    shows ./p.ini pattern:bars --frames 1
}

test_partial_rows_count_from_the_glass() {
    for modes in '00 60 C0 A0' '01 61 C1 A1'; do
        bus_profile 'memory_width = 15' 'memory_height = 60' 'y_offset = 3' "address_modes = $modes" \
            "${LIGHTS[@]}"
        dotclk panel ./p.ini partial=0-3 --picture pattern:white --device sim --png part.png >out
        [[ $(pixels part.png | tr -d '\0' | wc -c) == $((4 * 15 * 3)) ]] || fail "$modes: not four rows"
    done
}

test_a_chip_with_two_layouts_of_18_bits_is_read_as_it_was_written() {
    printf '%s\n' 'based_on = ct032tn02' 'width = 8' 'height = 6' '[init]' 'command = 11' \
        'command = B3 00 00 00 01' >p.ini
    shows ./p.ini pattern:noise --set bpp=16 --frames 1 --verify
}

test_with_no_reset_pin_the_select_rises_before_the_clock() {
    bus_profile "${LIGHTS[@]}"
    shows ./p.ini pattern:bars --frames 1 --vcd visit.vcd
    json_is 'row("strobes").verdict == "pass"'
    awk '$1 == "$var" { code[$5] = "1" $4 } /^#/ { time = $0 }
         $0 == code["spi_cs_n"] && !selected { selected = time }
         $0 == code["spi_clk"] { exit !(selected && selected != time) }' visit.vcd ||
        fail "the clock rose no later than the select"
}

test_colour_order_and_inversion_are_settings() {
    bus_profile '[init]' 'command = 11' '[display_on]' 'command = 20' 'command = 29'
    shows ./p.ini pattern:bars --frames 1 --set channel_order=bgr --set inversion=on --vcd visit.vcd \
        --png shown.png
    json_is "row(\"picture\").verdict == \"pass\" and $(sent 21).time_s > $(sent 20).time_s"
    # Glass that needs neither shows the same words as a negative, with red and blue swapped.
    exits 0 dotclk check ./p.ini visit.vcd --png other.png
    cmp <(pixels other.png) <(pixels shown.png negate,colorchannelmixer=0:0:1:0:0:1:0:0:1:0:0)
}

test_plan_warns_of_a_table_that_is_overruled_or_leaves_the_panel_dark() {
    bus_profile '[init]' 'command = 36 E8' 'command = 3A 66' 'command = 2B 00 14 00 2B'
    exits 0 dotclk plan ./p.ini
    holds err 'no table sends sleep out (11h)'
    holds err 'no table sends display on (29h)'
    holds err "'address_modes = E8 48 28 88', with width and height"
    holds err '(3Ah) to 66, but dotclk sends 55'
    holds err 'y_offset = 20'
    bus_profile 'inversion = off' "${LIGHTS[@]}" 'command = 21'
    exits 0 dotclk plan ./p.ini
    holds err "sends 21h, but inversion is off"
    bus_profile 'address_modes = 48 28 88 E8' "${LIGHTS[@]}" 'command = 36 48' 'command = 3A 05'
    exits 0 dotclk plan ./p.ini
    [[ ! -s err ]] || fail "$(cat err)"
}

test_a_video_panel_gets_the_format_of_its_bus_unless_its_table_has_one() {
    video_profile 'spi_word_bits = 9' "${LIGHTS[@]}"
    for pair in 16:80 18:96 24:112; do
        shows ./p.ini pattern:bars --board olimex-hx8k --frames 1 --set "data_bits=${pair%:*}"
        json_is "$(sent 3A) | .name == \"pixel format\" and .bytes == [${pair#*:}]"
        json_is 'row("pixel_format").verdict == "pass" and row("lit").verdict == "pass"'
    done
    echo 'command = 3A 60' >>p.ini
    shows ./p.ini pattern:bars --board olimex-hx8k --frames 1
    json_is '[.commands[] | select(.code == 58) | .bytes] == [[96]]'
    holds err '60, is used, but a bus of 16 bits has 50'
}

test_send_takes_a_command_on_such_a_port_and_still_takes_raw_words() {
    video_profile 'spi_word_bits = 9' "${LIGHTS[@]}"
    local send=(dotclk send ./p.ini --board olimex-hx8k --device sim --json)
    exits 0 "${send[@]}" C7 04
    json_is '.commands[-1] | .code == 199 and .bytes == [4]'
    exits 0 "${send[@]}" C7 104
    json_is '.commands[-1] | .code == 199 and .bytes == [4]'
    exits 0 "${send[@]}" 28 10
    json_is '[.commands[-2:][].name] == ["display off", "sleep in"]'
}

test_disp_and_reset_keep_their_rows_on_both_boards() {
    video_profile 'reset = yes' 'reset_to_disp = 10 - - ms' 'disp_to_backlight = 8 - - frames' \
        'backlight_to_disp_off = 5 - - ms' 'disp_off_to_signal_off = 5 - - frames' \
        'disp_off_to_power_off = 20 - - ms' '[connector]' '31 = DISP disp'
    for board in icebreaker olimex-hx8k; do
        shows ./p.ini pattern:card --board $board --frames 1 --vcd visit.vcd
        json_is '[.checks[] | select(.name | test("disp|^lit$|^picture$")) | .verdict] |
            length == 7 and all(. == "pass")'
        check_agrees ./p.ini visit.vcd
    done
}

test_a_disp_with_no_pin_left_is_tied_only_if_no_row_times_it() {
    video_profile 'disp = yes'
    exits 0 dotclk wiring ./p.ini --set data_bits=18 --json
    json_is '.connections[] | select(.signal == "disp") | .kind == "strap" and .tie == "high"'
    shows ./p.ini pattern:bars --frames 1 --set data_bits=18
    exits 1 dotclk plan ./p.ini --set data_bits=18 --set 'disp_off_to_signal_off=5 - - frames'
    holds err 'needs 25 pins, and icebreaker has 24'
}

# `off` has no profile, so the board's notes must hold DISP's waits.
test_a_later_process_lowers_disp_in_time() {
    video_profile 'disp = yes' 'backlight_to_disp_off = 3 - - ms' 'disp_off_to_signal_off = 7 - - ms'
    start_emulator icebreaker ./p.ini
    exits 0 host show ./p.ini pattern:bars
    exits 0 host off
    chip run=0.1 stop=visit
    json_is 'row("backlight_to_disp_off").verdict == "pass"' visit.json
    json_is 'row("disp_off_to_signal_off").verdict == "pass"' visit.json
}
