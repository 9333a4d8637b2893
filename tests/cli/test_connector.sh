# shellcheck shell=bash
# A profile's [connector], as `wiring` reads it and fits it to the bus.

# connector LINE...: writes p.ini, with 18 bits. The first LINE is line 5 of the file.
connector() {
    printf '%s\n' 'based_on = generic-480x272' 'data_bits = 18' 'name = p' '[connector]' "$@" >p.ini
}

wire() {
    exits 0 dotclk wiring ./p.ini --board olimex-hx8k --json "$@"
    jq -r '[.connections[] | select(.pin) | "\(.pin) \(.label) \(.signal)"] | join(",")' out >pins
}

# reads LINE PINS
reads() {
    connector "$1"
    wire
    [[ $(cat pins) == "$2" ]] || fail "'$1' gives $(cat pins)"
}

pins_include() {
    local pin
    for pin; do
        [[ ,$(cat pins), == *",$pin,"* ]] || fail "no '$pin' in $(cat pins)"
    done
}

# says LIST PATTERN: one of the notes, or of the warnings, matches.
says() {
    json_is ".$1 | any(test(\"$2\"))"
}

never_says() {
    ! grep -E "$1" out || fail "it says '$1'"
}

# refused CAUSE [OPTION...]: by `wiring`, while the timing stays usable.
refused() {
    exits 0 dotclk plan ./p.ini --board olimex-hx8k "${@:2}"
    exits 2 dotclk wiring ./p.ini --board olimex-hx8k "${@:2}"
    holds err "$1"
}

# unreadable LINE CAUSE
unreadable() {
    connector "$1"
    exits 2 dotclk plan ./p.ini
    holds err "p.ini:5: '$1': "
    holds err "$2"
}

test_ranges_are_read_as_datasheets_print_them() {
    local line
    for line in '7-9 = B5-B3 data[5]' '9-7 = B3 data[3]' '7~9 = B5~B3 data[5]' '7..9 = B5..B3' \
        '7 ~ 9 = B5 ~ B3' '7 - 9 = B5 - B3 data[5]' '7 -9 = B[5:3]' '7～9 = B5…B3' '7,8,9 = B5-3' \
        '7--9 = B5 -B3' '7-8, 9 = B5,B4,B3 data[5]' \
        '9~7 = B<3:5> data[3:5]' '7-9 = B5:B3 data[5]-data[3]'; do
        reads "$line" '7 B5 data[5],8 B4 data[4],9 B3 data[3]'
    done
    reads '1-3 = DB11..DB09 data[2]' '1 DB11 data[2],2 DB10 data[1],3 DB09 data[0]'
    reads '1,2 = LEDA led+' '1 LEDA led+,2 LEDA led+'
    reads '9/4 = VDD33 vcc' '4 VDD33 vcc,9 VDD33 vcc'
    reads '1-2 = LED2-~LED1- led-' '1 LED2- led-,2 LED1- led-'
    reads 'CN2.1-CN2.2 = AN1 led+' 'CN2.1 AN1 led+,CN2.2 AN2 led+'
    reads 'J1-3 = VDD3-3 vcc' 'J1-3 VDD3-3 vcc'
}

test_a_senseless_line_that_has_a_signal_stops_only_the_wiring() {
    local line cause
    while IFS='|' read -r line cause; do
        connector '40 = GND gnd' "$line"
        refused "p.ini:6: '$line': $cause"
    done <<'END'
12-17 = B5-B1 data[5]|B5-B1 is a range of 5, for 6 pins
12 = B5~B0 data[5]|B5~B0 is a range of 6, for 1 pin
1-2 = R0-2 gnd|R0-2 is a range of 3, for 2 pins
1-3 = XL,XR nc|XL,XR is a list of 2, for 3 pins
1-6 = B5-G0 data[5]|the two ends of B5-G0 have different names
1-6 = B5-B0 data[0]|data[0] goes to the first label, B5, and counts down with the labels, so B4
1~8 = R0 data[20]|data[20] goes to the first label, R0, and counts up
1-2-3 = GND gnd|'1-2-3' is not a pin, or a range
1~200 = NC nc|a connector has at most 96 pins
101~196 = NC nc|a connector has at most 96 pins
, = NC nc|no pin is named
END
    exits 2 dotclk walk ./p.ini --device sim
}

test_other_senseless_lines_stop_the_profile() {
    unreadable '12~19 = B7~B1' 'B7~B1 is a range of 7, for 8 pins'
    unreadable '1-8 = D0 data[7:1]' 'data[7:1] is a range of 7, for 8 pins'
    unreadable '1-8 = DB17..DB10' 'DB17 needs a signal'
    unreadable '12-19 = B7' 'B10 needs a signal'
    unreadable '1 = LED A led+' 'each with no space in it'
    unreadable '1 = ' 'takes a label and a signal'
    unreadable '1-200 = NC nc' 'at most 96 pins'
    unreadable '1 = SIXTEEN_LETTERS_ nc' 'label takes at most 15 bytes'
    unreadable 'CONNECTOR2.10 = NC nc' 'number takes at most 11 bytes'
}

test_bare_colours_serve_every_width() {
    connector '1-8 = DR0-DR7' '9-16 = G_7~G_0' '17-24 = DB[7:0]'
    wire --set data_bits=24
    pins_include '1 DR0 data[16]' '8 DR7 data[23]' '9 G_7 data[15]' '24 DB0 data[0]'
    never_says 'mapped|not match'
    wire
    pins_include '2 DR1 gnd' '3 DR2 data[12]' '14 G_2 data[6]' '15 G_1 gnd' '17 DB7 data[5]'
    json_is '.connections[1].kind == "ground" and .connections[7].header_pin == "EXT3.36"'
    wire --set data_bits=16
    pins_include '3 DR2 gnd' '4 DR3 data[11]' '14 G_2 data[5]' '21 DB3 data[0]' '22 DB2 gnd'
    says notes 'left over are grounded'
    wire --set data_bits=16 --set channel_order=gbr
    pins_include '9 G_7 data[15]' '14 G_2 gnd' '17 DB7 data[10]' '22 DB2 data[5]' '8 DR7 data[4]'
    exits 0 dotclk walk ./p.ini DR7 --device sim
    holds out 'data[17]   probe PMOD2.8 and connector pin 8 (DR7)'
}

test_signals_for_another_width_are_remapped() {
    connector '1-2 = R0 gnd' '3-8 = R2 data[12]' '9-10 = G0 nc' '11-16 = G2 data[6]' \
        '17-18 = B0 vcc' '19-24 = B2 data[0]'
    wire
    never_says 'mapped|not match|its label'
    wire --set data_bits=16
    pins_include '3 R2 gnd' '8 R7 data[15]' '11 G2 data[5]' '17 B0 vcc' '20 B3 data[0]'
    says notes 'remapped by colour and bit for data_bits = 16'
    wire --set data_bits=24
    pins_include '1 R0 data[16]' '8 R7 data[23]' '9 G0 nc' '16 G7 data[15]' '17 B0 data[0]'
    says warnings 'no pin for data.8-9.'
    wire --set data_bits=24 --set channel_order=bgr
    pins_include '8 R7 data[7]' '24 B7 data[23]'
    wire --set channel_order=bgr
    pins_include '8 R7 data[17]'
    says warnings 'Pin 3 .R2. gets data.12. as the connector says'
}

test_a_narrower_connector_takes_the_top_bits() {
    connector '1-5 = R0-R4' '6-11 = G0-G5' '12-16 = B0-B4'
    wire --set data_bits=24
    pins_include '1 R0 data[19]' '5 R4 data[23]' '6 G0 data[10]' '16 B4 data[7]'
    says notes 'fewer bits a colour.*data.0-2., data.8-9., data.16-18. have no pin'
    json_is '[.connections[].label | values] | length == 16'
}

test_labels_that_leave_doubt_are_refused() {
    connector '1-24 = D0 data[0]'
    refused 'p.ini:5: pin 1 (D0) is data[0], and its label is no colour'
    holds err 'data_bits = 18'
    connector '1-18 = DB0 data[0]'
    wire
    refused 'pin 1 (DB0) is data[0]' --set data_bits=24
    connector '1-6 = R0 data[12]' '7-8 = R6 gnd'
    refused "p.ini:6: pin 8 (R7) is its colour's top bit, but is given gnd" --set data_bits=16
    connector '1-8 = R0-R7' '9-16 = R0-R7'
    refused 'p.ini:6: pin 9 (R0) is the same bit as pin 1'
    connector '1-8 = R0-R7' '8-15 = G0-G7'
    refused "p.ini:5: pin 7 (R6) is its colour's top bit, but another goes up to G7"
    connector '1-8 = DB0-DB7'
    refused 'DB is a data bus and not blue'
}

test_a_command_bus_that_does_not_match_is_warned_of() {
    printf '%s\n' 'bus = 8080' 'width = 8' 'height = 8' '[connector]' '1-16 = DB15-DB0 data[15]' >p.ini
    wire --set data_bits=16
    never_says 'not match'
    wire --set data_bits=8
    says warnings 'does not match data_bits = 8: nothing drives data.8-15.'
    wire --set data_bits=18
    says warnings 'does not match data_bits = 18: it has no pin for data.16-17.'
    wire --set bus=spi
    says warnings 'data.0-15., which a serial bus does not drive'
    echo '17 = R0' >>p.ini
    refused 'p.ini:6: pin 17 (R0) needs a signal' --set data_bits=16
}

test_outside_supplies_have_their_voltage_and_their_order() {
    connector '1 = VGH supply 16 V' '2 = VGL -7V' '3 = VA avdd +10,4 V' '4,5 = VCOM 3800 mV' '6 = VN avee'
    wire
    json_is '[.connections[] | select(.kind == "outside-supply") | .remark | split(" from")[0]] ==
        ["16 V", "-7 V", "10.4 V", "3.8 V", "3.8 V", "outside supply: see the datasheet"]'
    json_is '[.connections[].volts // empty] == [16, -7, 10.4, 3.8, 3.8]'
    says warnings 'does not switch.*logic supply first.*VGL before VGH.*VCOM last.*in reverse'
    says warnings "VGH .pin 1.*Never put one on a board's pin"
    says warnings 'no voltage for VN .pin 6.[.]'
    unreadable '2 = VGL supply 7 V' '7 V has the wrong sign'
    unreadable '2 = V1 vgh -16 V' '-16 V has the wrong sign'
    unreadable '1 = VGH supply 16' "'16' is not a supply's voltage"
    unreadable '1 = VGH 160 V' 'within 100 V'
    unreadable '1 = VDD 3.3 V' 'the logic supply is vcc'
    unreadable '1 = VGH vcc 16 V' 'only an outside supply takes a voltage'
}

test_a_pin_labelled_like_a_supply_is_never_just_left_open() {
    connector '1 = VGH nc' '2 = VCOM_IN nc' '3 = VGL gnd'
    wire
    never_says 'leave open'
    json_is '.connections[0].remark | test("gate-on supply")'
    says warnings 'nc to VGH .pin 1., VCOM_IN .pin 2.*modules make it themselves'
    says warnings 'Check the voltage of VGL .pin 3.'
}

test_a_touch_screen_goes_to_its_converter() {
    connector '1 = XR x+' '2 = YD Y-'
    wire
    json_is '[.connections[] | select(.kind == "touch").remark] ==
        ["to X+ of the XPT2046 module", "to Y- of the XPT2046 module"]'
}

test_the_template_serves_every_width() {
    cp "$ROOT/docs/template.ini" p.ini
    wire
    pins_include '6 R1 gnd' '7 R2 data[12]' '28 B7 data[5]' '31 DISP vcc'
    wire --set data_bits=24
    pins_include '5 R0 data[16]'
    wire --set data_bits=16
    pins_include '7 R2 gnd' '12 R7 data[15]'
}
