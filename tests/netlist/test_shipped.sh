# shellcheck shell=bash
# One mode of each panel on what is shipped; `make test-netlist` builds it and runs these.
# shellcheck source=tests/ftdi/emulator.sh
source "$ROOT/tests/ftdi/emulator.sh"

shows_exactly() {
    exits 0 "$ROOT/build/netlist/dotclk" show "$@" --device sim --frames 1 --json
    json_is '.verdict == "pass" and .picture.exact'
}

long_the_routed_olimex_drives_an_8080_panel() {
    shows_exactly ct032tn02:18bit pattern:card --board olimex-hx8k --corner fast
}

long_the_routed_olimex_drives_24_bit_video() {
    shows_exactly mi0350agt:rgb24 pattern:noise --board olimex-hx8k
}

long_the_routed_olimex_drives_18_bit_video() {
    shows_exactly mi0570pt-3:de pattern:noise --board olimex-hx8k
}

long_the_routed_olimex_falls_back_to_the_asynchronous_fifo_and_returns() {
    EMULATOR=$ROOT/build/netlist/emulator
    start_tiny olimex-hx8k
    chip useless-when-fast=1 pauses=1
    exits 0 host show "$TINY" a.ppm
    holds err asynchronous
    panel_shows a.ppm
    chip useless-when-fast=0
    exits 0 host off
    chip_is '.bit_mode == 64'
    visit_was_legal
}

long_the_icebreaker_netlist_drives_an_8080_panel() {
    shows_exactly ct032tn02:16bit pattern:card --corner fast
}

long_the_icebreaker_netlist_drives_serial_rgb() {
    shows_exactly mi0350agt:rgb8 pattern:card
}

long_the_icebreaker_netlist_drives_18_bit_video() {
    shows_exactly mi0570pt-3:sync pattern:demo
}

long_the_icebreaker_netlist_drives_reset_and_disp_beside_16_bits() {
    shows_exactly "$TINY" pattern:noise --set data_bits=16 --set reset=yes --set disp=yes \
        --set 'reset_to_disp=1 - - ms' --set 'disp_off_to_signal_off=1 - - ms'
    json_is 'row("reset_to_disp").verdict == "pass" and row("disp_off_to_signal_off").verdict == "pass"'
}

# route_delays FROM TO: in picoseconds and in order, between the cell ports that match the patterns.
route_delays() {
    awk -v from="$1" -v to="$2" '$1 == "(INTERCONNECT" && $2 ~ from && $3 ~ to {
        print substr($4, 2) + 0 }' "$ROOT/build/olimex-hx8k.sdf" | sort -n
}

# nextpnr does not time pins, and docs/trust.md rests on these routes. The shortest route between two
# cells takes 588 ps. Ten inputs have four routes each. From I/O cell to register they may take 10 ns:
# the clock's period and delay, less the chip's 9 ns and the cell's 0.6 ns.
long_the_routes_of_the_fifo_pins_keep_to_their_budgets() {
    local pin_to_switch switch_to_buffer hops slowest
    pin_to_switch=$(route_delays '^fifo_clock.io/D_IN_0' '^fifo_clock.choice')
    switch_to_buffer=$(route_delays '^fifo_clock.choice' '^fifo_clock.buffer')
    ((${pin_to_switch:?} <= 588 && ${switch_to_buffer:?} <= 588)) || fail "the clock takes a detour"
    mapfile -t hops < <(route_delays . '^(fifo|flag)_pads.*delay_LC/I')
    ((${#hops[@]} == 40 && hops[0] >= 588)) || fail "an input is too quick: ${hops[*]}"
    slowest=$(awk '/Max delay <async> +-> posedge fifo_clk/ { ps = 1000 * $(NF - 1) }
        END { print int(ps) }' "$ROOT/build/olimex-hx8k.nextpnr.log")
    ((slowest > 0 && slowest <= 10000)) || fail "an input takes $slowest ps"
}
