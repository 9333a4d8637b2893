# shellcheck shell=bash
# The popular panels, from a photograph to the glass.
# shellcheck source=tests/support/show.sh
source tests/support/show.sh

# shows_photo TARGET WIDTH HEIGHT BITS OPTION...: exactly, and with no row that warns.
shows_photo() {
    photo kodim23 "$2" "$3"
    shows "$1" photo.png --frames 1 --png glass.png "${@:5}"
    json_is '.picture.exact and all(.checks[]; .verdict | IN("pass", "not-seen"))'
    same_picture glass.png photo.png "$4"
}

# in_each_mode PANEL MODES WIDTH HEIGHT BITS OPTION...
in_each_mode() {
    local mode corner
    for mode in $2; do
        for corner in typ fast slow; do
            shows_photo "$1:$mode" "${@:3}" --corner $corner
        done
    done
}

BUS_MODES='spi4 spi3 8bit 16bit'

test_st7789_glass_of_135x240_is_found_sideways() {
    photo kodim23 240 135
    shows st7789 photo.png --set glass=135x240 --rotate 90 --frames 1 --png glass.png
    same_picture glass.png photo.png 16 transpose=clock
    json_is '[.commands[] | select(.code | IN(42, 43)) | .bytes] == [[0, 40, 1, 23], [0, 53, 0, 187]]'
}

test_a_serial_chip_answers_within_its_read_limits() {
    exits 0 dotclk panel st7789 identify status --device sim --json
    json_is '.device_code == [133, 133, 82]'
    json_is 'all(.checks[] | select(.name | test("read_")); .verdict == "pass")'
}

test_a_parallel_chip_is_read_within_both_sets_of_limits() {
    exits 0 dotclk panel ili9341:8bit identify --device sim --json
    json_is 'row("id_read_access").verdict == "pass" and row("read_access").verdict == "not-seen"'
    shows st7735:16bit pattern:card --set glass=80x160 --frames 1 --verify
    json_is 'row("read_back").verdict == "pass" and row("read_access").verdict == "pass"'
}

test_the_icebreaker_drives_a_module_with_disp() {
    shows jc4827b043n pattern:card --frames 1
    json_is '.picture.exact and row("disp_off_to_signal_off").verdict == "pass"'
}

test_the_st7701s_takes_a_narrow_bus_on_its_low_pads() {
    local set pad signal
    while read -r set pad signal; do
        exits 0 dotclk wiring st7701s --board olimex-hx8k --set "$set" --json
        json_is ".connections[] | select(.pin == \"$pad\").signal == \"$signal\""
    done <<'END'
data_bits=16 DB20 data[15]
data_bits=16 DB21 gnd
data_bits=18 DB21 data[17]
pads=packed DB17 data[17]
data_bits=24 DB23 data[23]
END
}

test_plan_names_what_a_board_lacks() {
    exits 1 dotclk plan st7701s
    holds err 'pins, and icebreaker has 24'
    exits 1 dotclk plan jc8048b070n --set data_bits=16
    holds err '27 MHz'
    exits 0 dotclk plan jc8048b070n --board olimex-hx8k
    holds out 'the frame store of olimex-hx8k holds 512 KiB'
}

long_st7789_in_each_mode_and_corner() {
    in_each_mode st7789 "$BUS_MODES" 240 320 16
}

long_ili9341_in_each_mode_and_corner() {
    in_each_mode ili9341 "$BUS_MODES" 240 320 16
}

long_st7796_in_each_mode_and_corner() {
    in_each_mode st7796 "$BUS_MODES" 320 480 16
}

long_gc9a01_in_each_mode_and_corner() {
    in_each_mode gc9a01 "$BUS_MODES" 240 240 16
}

long_st7735_in_each_mode_and_corner() {
    in_each_mode st7735 "$BUS_MODES" 128 160 16
}

long_st7701s_in_each_mode_and_corner() {
    in_each_mode st7701s 'sync-de sync' 480 480 18 --board olimex-hx8k
}

long_st7262_in_each_mode_and_corner() {
    in_each_mode st7262 'sync-de sync de' 800 480 16 --board olimex-hx8k
}

long_jc4827b043n_in_each_mode_and_corner() {
    in_each_mode jc4827b043n 'sync-de sync de' 480 272 24 --board olimex-hx8k --set data_bits=24
}

# At 24 bits the photograph does not fit the frame store.
long_jc8048b070n_in_each_mode_and_corner() {
    in_each_mode jc8048b070n 'sync-de sync de' 800 480 18 --board olimex-hx8k --set data_bits=18
}

long_each_size_of_glass_at_each_rotation() {
    local panel glass degrees
    for panel in st7789 st7796 st7735; do
        exits 0 dotclk panels $panel --json
        for glass in $(jq -r '.panels[0].modes[0].options.glass[1:][]' out); do
            for degrees in 0 90 180 270; do
                shows $panel:16bit pattern:card --set "glass=$glass" --rotate $degrees --frames 1
                json_is '.picture.exact and .warnings == []'
            done
        done
    done
}
