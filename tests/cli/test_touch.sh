# shellcheck shell=bash
# `touch` on the simulated board.

# on_tiny SETTINGS [OPTION...]: a small panel is quick, and the screen's flaws scale with it.
on_tiny() {
    dotclk touch "$ROOT/tests/ftdi/tiny.ini" --set touch=4-wire --device sim \
        --touch-device "sim:$1" "${@:2}"
}

# calibrates WIDTH HEIGHT: all three forms take each raw reading to within 1 % of its mark.
calibrates() {
    # shellcheck disable=SC2016 # The variables are jq's.
    json_is "[$1, $2]"' as $size | .touch
        | (.libinput / " " | map(tonumber)) as $l | (.pointercal / " " | map(tonumber)) as $p
        | .matrix as $m | $p[6:] == [65536] + $size and (.marks | length == 9) and all(
            .marks[] as $k | (0, 1) as $a | (3 * $a) as $i
            | ($m[$a][0] * $k.raw_x + $m[$a][1] * $k.raw_y + $m[$a][2],
               (($l[$i] * $k.raw_x + $l[$i + 1] * $k.raw_y) / 4096 + $l[$i + 2]) * $size[$a] - 0.5,
               ($p[$i] * $k.raw_x + $p[$i + 1] * $k.raw_y + $p[$i + 2]) / $p[6] - 0.5)
            | (. - [$k.x, $k.y][$a]) / $size[$a]; fabs < 0.01)'
}

test_the_mi0570_is_read_and_has_no_linearity_limit() {
    exits 0 dotclk touch mi0570pt-3 --device sim --json --png marks.png
    calibrates 320 240
    json_is '.verdict == "pass" and .picture.exact and row("touch_controller").verdict == "pass"'
    json_is 'row("frames_in_order").verdict == "pass" and row("touch_linearity") == null'
    json_is '.touch | .linearity > 0 and .linearity_limit == null and .marks[0].contact_ohms == null'
    [[ -s marks.png ]]
}

test_the_mi0350_keeps_to_its_linearity_on_the_olimex() {
    exits 0 dotclk touch mi0350agt --board olimex-hx8k --device sim --json
    calibrates 320 240
    json_is 'row("touch_linearity") | .verdict == "pass" and .max == 0.015 and .measured_max > 0'
}

test_a_panel_without_a_touch_screen_exits_2() {
    exits 2 dotclk touch ct032tn02 --device sim
    holds err 'has no touch screen'
    exits 2 dotclk touch ct032tn02:18bit --device sim
    holds err 'has no touch screen'
}

test_touch_says_that_a_board_lacks_the_panel_s_pins() {
    exits 1 dotclk touch mi0350agt:rgb24 --device sim
    holds err 'olimex-hx8k has enough'
}

test_touch_calibrates_a_screen_that_is_wired_any_way_round() {
    local wiring
    for wiring in mirror-x mirror-y swap swap,mirror-x,mirror-y; do
        exits 0 on_tiny $wiring --json
        calibrates 48 36
    done
    json_is '.touch.marks | .[2].raw_y - .[0].raw_y > 2000 and .[0].raw_x - .[6].raw_x > 2000'
}

# The simulated stylus joins the plates with 450 ohms.
test_touch_gives_the_contact_in_ohms_if_the_plate_is_known() {
    exits 0 on_tiny '' --set touch_x_ohms=300 --json
    json_is '.touch.marks | all(.contact_ohms - 450 | fabs < 20)'
    exits 0 on_tiny '' --set touch_x_ohms=300
    holds out ' ohm '
    holds out 'the datasheet states no limit'
    holds out 'ENV{LIBINPUT_CALIBRATION_MATRIX}="'
}

test_a_bowed_screen_or_a_poor_aim_fails_linearity() {
    exits 1 on_tiny bow=5% --set touch_linearity=1.5%
    holds out "OVER the datasheet's 1.5 %"
    exits 1 on_tiny aim=4% --set touch_linearity=1.5%
    holds out 'stylus'
    exits 0 on_tiny bow=5%
}

test_touch_names_each_fault_of_the_wires_and_the_hand() {
    local status fault words
    while read -r status fault words; do
        exits "$status" on_tiny "$fault" --timeout 2s
        holds err "$words"
    done <<'END'
3 no-module DOUT is always high
3 dout-low DOUT is always low
4 unpressed mark 1 of 9: no press was read in 2 s: nothing touched
4 stuck pressed all the time
4 no-penirq PENIRQ stays high
4 noise=30% too unsteady
1 open-x Check the wires to X+ and X-
2 bow=5 it takes bow=N%
2 swap=1 has no 'swap=1'
END
    exits 2 dotclk touch mi0570pt-3 --device sim --touch-device d:001/002
    holds err 'both be sim'
}

long_touch_works_on_a_command_bus_panel() {
    exits 0 dotclk touch ct032tn02 --set touch=4-wire --device sim --json
    calibrates "$(jq .picture.width out)" "$(jq .picture.height out)"
}

test_wiring_lists_the_touch_screen_s_wires() {
    exits 0 dotclk wiring mi0570pt-3 --json
    json_is '[.touch[:5][] | "\(.adapter_pin) \(.module_pin)"]
        == ["ADBUS0 DCLK", "ADBUS1 DIN", "ADBUS2 DOUT", "ADBUS3 CS", "ADBUS5 PENIRQ"]'
    local plates='[.connections[] | select(.signal | test("^[xy][+-]$")) | "\(.pin) \(.label)"]'
    json_is "$plates"' == ["CN3.1 XR", "CN3.2 YU", "CN3.3 XL", "CN3.4 YD"]'
    exits 0 dotclk wiring mi0350agt --board olimex-hx8k --json
    json_is "$plates"' == ["5 YU", "6 XR", "43 YD", "44 XL"]'
    exits 0 dotclk wiring mi0350agt --board olimex-hx8k
    holds out 'ADBUS5           PENIRQ'
    exits 0 dotclk wiring ct032tn02 --json
    json_is '.touch == []'
}

long_touch_works_in_an_interlaced_yuv_mode() {
    exits 0 dotclk touch mi0350agt:bt656-720 --device sim --json
    calibrates 320 240
}
