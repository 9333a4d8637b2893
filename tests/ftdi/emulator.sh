# shellcheck shell=bash
# Running the real dotclk and the real libftdi1 over the emulated chips.

EMULATOR_FOLDER=$ROOT/build/tests/ftdi
EMULATOR=$EMULATOR_FOLDER/emulator
TINY=$ROOT/tests/ftdi/tiny.ini

# start_emulator BOARD [TARGET [VCD]]: its socket is in the current folder.
start_emulator() {
    BOARD=$1
    export FTDI_EMULATOR=$PWD/usb.socket
    rm -f ready "$FTDI_EMULATOR"
    mkfifo ready
    "$EMULATOR" serve "$@" >ready &
    read -r _ <ready
}

# chip KEY=VALUE...: see settings.c.
chip() {
    "$EMULATOR" "$@"
}

chip_is() {
    chip state >state.json
    json_is "$1" state.json
}

emulated() {
    LD_PRELOAD=$EMULATOR_FOLDER/libusb_standin.so "$@"
}

# host COMMAND ARGUMENT...: dotclk, on the emulator's board.
host() {
    emulated dotclk "$@" --board "$BOARD"
}

# noise_picture FILE SEED [WIDTH HEIGHT]: 18 bits carry it unchanged. By default it fits tiny.ini.
noise_picture() {
    LC_ALL=C awk -v seed="$2" -v width="${3:-48}" -v height="${4:-36}" 'BEGIN {
        printf "P6\n%d %d\n255\n", width, height
        for (i = 0; i < width * height * 3; i++) {
            seed = (seed * 16807 + 1) % 2147483647
            level = 1 + int(seed / 1024) % 63
            printf "%c", level * 4 + int(level / 16)
        }
    }' >"$1"
}

# panel_shows PICTURE [MILLISECONDS]: the time must hold a whole frame's end.
panel_shows() {
    chip "run=${2:-0.8}" snapshot=seen.ppm
    cmp -s "$1" seen.ppm || fail "the panel does not show $1"
}

panel_is_dark() {
    chip run=0.8
    ! chip snapshot=seen.ppm 2>/dev/null || fail "the panel is lit"
}

# Stops the emulator. The checker has passed all that the panel saw, the power rows included.
visit_was_legal() {
    chip run=0.1 stop=visit
    json_is '.verdict == "pass"' visit.json
    local row
    for row in power_to_signal signal_to_backlight backlight_to_signal_off signal_off_to_power_off; do
        json_is "row(\"$row\").verdict == \"pass\"" visit.json
    done
}

start_tiny() {
    start_emulator "$1" "$TINY"
    noise_picture a.ppm 1
    noise_picture b.ppm 2
}
