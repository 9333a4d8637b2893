# shellcheck shell=bash
# `wiring`, against connector pins from the datasheets and header pins from the boards' layouts.

# The FPGA pin behind each header pin, as JSON for `headers_match`.
write_headers() {
    local name first step pins number
    while read -r name first step pins; do
        number=$first
        for pin in $pins; do
            echo "{\"$name.$number\": \"$pin\"}"
            number=$((number + step))
        done
    done <<'END' | jq -s add >headers.json
PMOD1A 1 1 4 2 47 45 GND 3V3 3 48 46 44 GND 3V3
PMOD1B 1 1 43 38 34 31 GND 3V3 42 36 32 28 GND 3V3
PMOD2  1 1 27 25 21 19 GND 3V3 26 23 20 18 GND 3V3
GPIO1  1 2 5V 3V3 E4 B2 F5 B1 C1 C2 F4 D2 G5 D1 G4 E3 H5 E2 G3
GPIO1  2 2 GND GND clk GND J2 H1 G1 J5 H2 J4 G2 H4 F1 H6 F2 H3 F3
EXT3   1 2 5V 3V3 3V3 M15 J11 L16 K13 K14 J15 K15 K16 J14 J12 J13 J16 H13 H11 H16 H14 G16
EXT3   2 2 GND GND clk GND E14 F11 D15 F12 F14 G12 D16 G13 E16 G14 F15 G11 F16 G10 G15 H12
EXT4   1 2 5V 3V3 3V3 C16 F13 B16 E13 D14 M11 T13 N12 M12 R16 J1 K1 K3 L4 L1 K4 M1
EXT4   2 2 GND GND clk GND N4 R1 M5 P2 M4 P1 N3 L5 M3 M6 N2 L7 M2 K5 L3 L6
END
}

headers_match() {
    json_is "$(cat headers.json) as \$behind
        | ([.connections[], .link[] | select(.header_pin)]
           | length > 6 and all(\$behind[.header_pin] == (.fpga_pin // \"GND\"))
             and (map(.header_pin) | length == (unique | length)))
          and (.grounds | length > 0 and all(\$behind[.] == \"GND\"))"
}

# pins_are: each line of standard input is a connector pin, its label, and its header pin or kind.
pins_are() {
    jq -r '.connections[] | select(.pin) | "\(.pin) \(.label) \(.header_pin // .tie // .kind)"' out >pins
    local pin
    while read -r pin; do
        grep -qxF "$pin" pins || fail "no '$pin' in $(cat pins)"
    done < <(tr ',' '\n')
}

wiring() {
    exits 0 dotclk wiring "$@" --json
}

test_every_mode_lands_on_real_header_pins() {
    write_headers
    local target board
    for target in mi0570pt-3:{sync,de} mi0350agt:{rgb8,yuv-a-640,bt656-720} ct032tn02:{16,9,8}bit \
        ili9481:spi{3,4} generic-480x272; do
        for board in icebreaker olimex-hx8k; do
            wiring "$target" --board "$board"
            headers_match
        done
    done
    for target in mi0350agt:rgb24 ct032tn02:18bit; do
        wiring "$target" --board olimex-hx8k
        headers_match
        exits 1 dotclk wiring "$target"
        holds err 'olimex-hx8k has enough'
    done
}

test_the_mi0570_on_the_icebreaker_is_strapped() {
    wiring mi0570pt-3
    pins_are <<'END'
1 GND ground,2 DOTCLK PMOD1B.9,3 Hsync PMOD2.9,4 Vsync PMOD2.10,5 GND ground
6 R0 PMOD2.1,7 R1 PMOD2.2,8 R2 PMOD2.3,9 R3 PMOD2.4,10 R4 PMOD2.7,11 R5 PMOD2.8,12 GND ground
13 G0 PMOD1B.1,14 G1 PMOD1B.2,15 G2 PMOD1B.3,16 G3 PMOD1B.4,17 G4 PMOD1B.7,18 G5 PMOD1B.8
19 GND ground,20 B0 PMOD1A.1,21 B1 PMOD1A.2,22 B2 PMOD1A.3,23 B3 PMOD1A.4,24 B4 PMOD1A.7
25 B5 PMOD1A.8,26 GND ground,27 ENABLE PMOD1B.10,28 VCC supply,29 VCC supply,30 R/L low
31 U/D high,32 NC unused,33 GND ground,CN2.1 AN1 led,CN2.6 CA3 led
END
    json_is '[.connections[] | select(.kind == "enable") | .header_pin] == ["PMOD1A.9", "PMOD1A.10"]'
    json_is '.link == [] and (.warnings | any(test("PMOD2 tab")) and any(test("leak")))'
    json_is '.warnings | any(test("level shifter")) | not'
    wiring mi0570pt-3 --set h_scan=right-to-left --set v_scan=bottom-to-top
    pins_are <<<'30 R/L high,31 U/D low'

    exits 0 dotclk wiring mi0570pt-3
    grep -qE '^27 +ENABLE +de +PMOD1B.10 +held high$' out || fail "$(cat out)"
    grep -qE '^31 +U/D +sel\[1\] +- +tie high, to the switched supply$' out || fail "$(cat out)"
    ! grep -E '.{81}' out || fail "those lines are too long"
}

test_the_olimex_drives_the_straps_and_needs_an_ft232h() {
    wiring mi0570pt-3 --board olimex-hx8k
    pins_are <<<'2 DOTCLK EXT3.7,6 R0 EXT3.31,11 R5 EXT3.36,20 B0 EXT3.15,30 R/L EXT4.7,31 U/D EXT4.9'
    json_is '.link | map("\(.pin) \(.signal) \(.fpga_pin // .remark)") == [
        "ADBUS0 D0 E4", "ADBUS1 D1 B2", "ADBUS2 D2 F5", "ADBUS3 D3 B1", "ADBUS4 D4 C1",
        "ADBUS5 D5 C2", "ADBUS6 D6 F4", "ADBUS7 D7 D2", "ACBUS0 RXF# G5", "ACBUS1 TXE# D1",
        "ACBUS2 RD# G4", "ACBUS3 WR# E3", "ACBUS4 SIWU# tie high, to 3.3 V", "ACBUS5 CLKOUT G1",
        "ACBUS6 OE# H5", "GND GND ground", "GND GND ground", "GND GND ground"]'
    json_is '[.link[] | select(.pin == "GND") | .header_pin] == ["GPIO1.2", "GPIO1.4", "GPIO1.8"]'
    json_is '(.notes | any(test("longer than 10 cm"))) and (.warnings | any(test("own 5 V supply")))'
    json_is '(.warnings | any(test("Pin 1 .* 5 V"))) and (.notes | any(test("1.27 mm")))'
}

test_the_supply_switch_limits_the_inrush_and_is_for_3_3_volts_only() {
    local text
    wiring mi0570pt-3
    for text in 'slew-limited load switch' 'gate network' 'about 1 ms' '3.3 V only' 'never turns off'; do
        holds out "$text"
        holds "$ROOT/docs/bring-up.md" "$text"
    done
}

test_the_mi0350_moves_its_byte_to_the_red_pins() {
    wiring mi0350agt --board olimex-hx8k
    pins_are <<'END'
1 LED- led,3 LED+ led,8 /RESET EXT3.12,9 SPENA EXT3.37,10 SPCLK EXT3.38,11 SPDAT EXT3.39
12 B0 EXT3.13,19 B7 EXT3.20,20 G0 EXT3.21,27 G7 EXT3.28,28 R0 EXT3.29,35 R7 EXT3.36
36 HSYNC EXT3.9,37 VSYNC EXT3.10,38 DCLK EXT3.7,41 VCC supply,48 SEL2 EXT4.11,49 SEL1 EXT4.9
50 SEL0 EXT4.7,52 DE EXT3.11,53 DGND ground,54 AVSS ground
END
    wiring mi0350agt:rgb8
    pins_are <<<'12 B0 ground,27 G7 ground,28 R0 PMOD2.1,30 R2 PMOD1A.1,35 R7 PMOD1A.8,8 /RESET PMOD2.7'
}

test_the_ct032_needs_a_level_shifter_and_its_own_supply() {
    wiring ct032tn02
    pins_are <<'END'
2 FLM PMOD2.8,3 NRES PMOD2.7,4 NRD PMOD1B.10,5 NCS PMOD2.10,6 RS PMOD2.9,7 NWR PMOD1B.9
9 D0 PMOD2.1,24 D15 PMOD1B.8,25 D16 ground,26 D17 ground,27 IOVCC supply,29 VCI supply
31 IF1 high,32 IF0 low,39 LED+ led,45 GND ground
END
    json_is '.warnings | any(test("at most 3 V.*level shifter")) and any(test("supply is 2.8 V"))'
    wiring ct032tn02 --set io_max=1.8V
    json_is '.warnings | any(test("at most 1.8 V.*within that limit"))'
}

test_a_profile_with_no_connector_goes_by_signal() {
    wiring generic-480x272 --set channel_order=bgr
    json_is '.connections | length == 24 and all(.pin == null)'
    json_is '.connections[] | select(.signal == "data[17]") | .label == "B5" and .header_pin == "PMOD2.8"'
    wiring generic-480x272 --set data_bits=16
    json_is '[.connections[].label | values] | join("") == "B0B1B2B3B4G0G1G2G3G4G5R0R1R2R3R4"'
    json_is '.warnings | any(test("no io_max"))'
}
