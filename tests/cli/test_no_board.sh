# shellcheck shell=bash
# `plan --board none`: the timing as asked, against the panel's limits alone.

plans() {
    exits 0 dotclk plan "$@" --board none --json
}

# is ROW VALUE: exactly, in every cycle.
is() {
    json_is "row(\"$1\") | .measured_min == .measured_max and (.measured_min / $2 - 1 | fabs < 1e-9)"
}

# refuses REASON NEAREST TARGET KEY=VALUE: and the nearest legal value is accepted in its place.
refuses() {
    exits 1 dotclk plan "$3" --board none --set "$4"
    holds err "$1"
    holds err "the nearest legal value is $2"
    plans "$3" --set "${4%%=*}=$2"
}

video() {
    printf '%s\n' 'data_bits = 24' 'dotclk = 7 10 400 MHz' 'dotclk_duty = 45 50 55 %' \
        'h_active = 100' 'h_front = 10' 'h_sync = 5' 'h_back = 10' 'v_active = 70' \
        'v_front = 1 4 9000' 'v_sync = 2' 'v_back = 4' "$@" >p.ini
}

bus() {
    printf '%s\n' 'width = 8' 'height = 8' 'data_bits = 8' 'write_cycle = 21 - 900 ns' \
        'write_low = 14 - - ns' 'write_high = 5 - - ns' 'cs_setup = 10 - - ns' "$@" >p.ini
}

test_a_clock_that_only_a_board_rounds_is_legal() {
    video 'data_setup = 5 - - ns'
    exits 1 dotclk plan ./p.ini --set data_bits=18 --set dotclk=7MHz
    holds err "--board none"
    plans ./p.ini --set dotclk=7MHz
    is dotclk 7e6
    is dotclk_duty 0.5
    is data_setup '(0.5 / 7e6)'
    is frame_rate 700
    json_is '.source == "none"'
    exits 1 dotclk plan ./p.ini --set data_bits=18 --set dotclk=6MHz
    ! grep -F -- '--board none' err || fail "the board is not at fault"
}

test_no_limit_of_a_board_applies() {
    video 'reset = yes'
    plans ./p.ini --set dotclk=333.3MHz --set v_front=8000
    is dotclk 333.3e6
    is v_total 8076
    video 'vsync_lags = yes' 'vsync_phase = 2 - -'
    plans ./p.ini --set v_back=0
    is vsync_phase 2
}

test_a_broken_limit_fails_with_the_nearest_legal_value() {
    video 'data_hold = 25 - - ns'
    refuses 'below the minimum of 7 MHz' '7 MHz' ./p.ini dotclk=6.999MHz
    refuses 'data_hold would be 24.99 ns' '20 MHz' ./p.ini dotclk=20.01MHz
    refuses 'frame_rate would be' '6.974 MHz' mi0570pt-3 dotclk=7MHz
    exits 1 dotclk plan ./p.ini --board none --set 'dotclk_duty=55 - 60 %'
    holds err 'dotclk_duty would be 50 %'
    exits 1 dotclk plan ./p.ini --board none --set h_total=50
    holds err "h_total cannot be 50: the picture's size"
}

test_corners_reach_the_limits_exactly() {
    video 'data_hold = 25 - - ns'
    plans ./p.ini --corner fast
    is dotclk 20e6
    plans ./p.ini --corner slow
    is dotclk 7e6
    is v_front 9000
    bus 'bus = 8080'
    plans ./p.ini --corner fast
    is write_cycle 21e-9
    is write_low 14e-9
    plans ./p.ini --corner slow
    is write_cycle 900e-9
}

test_two_rates_fix_the_total_between_them() {
    video
    plans ./p.ini --set dotclk=10MHz --set frame_rate=400
    is h_total 125
    is v_total 200
}

test_a_strobe_is_as_asked_and_a_serial_clock_is_even() {
    bus 'bus = 8080' 'read_cycle = 100 - - ns' 'read_access = - - 70 ns'
    plans ./p.ini --set write_cycle=33.3ns
    is write_cycle 33.3e-9
    is write_low 16.65e-9
    is read_low 70e-9
    plans ./p.ini --set read_low=60ns
    json_is '.warnings | any(test("read before it is valid"))'
    refuses 'below the minimum of 21 ns' '21 ns' ./p.ini write_cycle=20ns
    exits 1 dotclk plan ./p.ini --board none --set write_cycle=30ns --set write_low=40ns
    holds err 'write_cycle cannot be 30 ns: it is the sum of write_low and write_high'
    bus 'bus = spi'
    refuses 'write_low would be 12 ns' '28 ns' ./p.ini write_cycle=24ns
}

test_every_panel_plans_at_every_corner() {
    local target corner
    for target in $(dotclk panels --json | jq -r '.panels[] | "\(.id):\(.modes[:12][].name)"'); do
        for corner in typ fast slow; do
            plans "$target" --corner "$corner"
        done
    done
    plans mi0350agt --junit plan.xml --html plan.html
    holds plan.xml dotclk
    holds plan.html dotclk
}

test_export_gives_the_same_timing() {
    video
    exits 0 dotclk export ./p.ini --as modeline --set dotclk=10MHz --set frame_rate=400
    holds out '" 10  100 110 115 125  70 194 196 200'
}

test_other_commands_need_a_board() {
    local command
    for command in 'wiring mi0570pt-3' 'walk mi0570pt-3 --device sim' 'doctor --device sim' \
        'show mi0570pt-3 pattern:card --device sim'; do
        # shellcheck disable=SC2086 # The words of a command.
        exits 2 dotclk $command --board none
        holds err "--board none is only for 'dotclk plan'"
    done
}
