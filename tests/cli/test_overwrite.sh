# shellcheck shell=bash
# No command writes over a file that it reads.

# refused FILE COMMAND...: it exits 2, and leaves FILE and the whole folder as they were.
refused() {
    local file=$1 before
    shift
    cp "$file" kept
    touch out err
    before=$(find . | sort)
    exits 2 "$@"
    holds err 'the same file'
    cmp "$file" kept || fail "$* changed $file"
    [[ $(find . | sort) == "$before" ]] || fail "$* left a file behind"
}

make_inputs() {
    cp "$ROOT/tests/ftdi/tiny.ini" tiny.ini
    dotclk patterns bars --size 16x8 -o bars.png
    exits 0 dotclk show ./tiny.ini bars.png --device sim --vcd wave.vcd
}

test_no_path_or_link_to_a_capture_is_written() {
    make_inputs
    mkdir folder
    ln -s wave.vcd soft
    ln wave.vcd hard
    ln -s .. folder/up
    local path
    for path in wave.vcd "$PWD/wave.vcd" folder/../wave.vcd folder/up/wave.vcd soft hard; do
        refused wave.vcd dotclk check ./tiny.ini wave.vcd --junit new.xml --html "$path"
        refused wave.vcd dotclk measure "$path" -o wave.vcd
    done
    refused wave.vcd bash -c 'dotclk check ./tiny.ini - --png wave.vcd <wave.vcd'
    refused wave.vcd bash -c 'dotclk measure /dev/stdin -o hard <wave.vcd'
    refused wave.vcd bash -c 'dotclk measure wave.vcd >>wave.vcd'
}

test_no_profile_or_picture_is_written() {
    make_inputs
    cp bars.png second.png
    refused tiny.ini dotclk check ./tiny.ini:default wave.vcd --junit tiny.ini
    refused tiny.ini dotclk plan tiny.ini --html ./tiny.ini
    refused tiny.ini dotclk export tiny.ini --as dt -o tiny.ini
    refused tiny.ini bash -c 'dotclk export - --as dt -o tiny.ini <tiny.ini'
    refused tiny.ini dotclk walk tiny.ini --device sim --vcd tiny.ini
    refused tiny.ini dotclk tune tiny.ini --device sim --vcd tiny.ini
    refused bars.png dotclk tune tiny.ini bars.png --device sim -o bars.png
    refused bars.png dotclk check tiny.ini wave.vcd --expect bars.png --png bars.png
    refused bars.png dotclk show tiny.ini pattern:bars --device sim --expect bars.png --png bars.png
    refused second.png dotclk show tiny.ini bars.png bars.png second.png --device sim --vcd second.png
    refused bars.png dotclk panel ili9481 sleep --device sim --picture bars.png --png bars.png
    refused bars.png dotclk send ili9481 29 --device sim --picture bars.png --html bars.png
}

test_no_channel_of_a_saleae_export_is_written() {
    mkdir export
    echo first >export/digital_0.bin
    echo second >export/digital_12.bin
    ln export/digital_12.bin hard
    refused hard dotclk measure export --html export/digital_12.bin
    refused hard dotclk check vesa export/ --junit hard
    refused hard dotclk measure export/digital_0.bin -o hard
    touch export/report.html
    exits 2 dotclk measure export --html export/report.html
    ! grep -q 'same file' err || fail "a report beside the channels is no input"
}

test_no_imported_file_or_include_is_written() {
    mkdir parts
    dotclk export generic-480x272 --as dt | sed '/dts-v1/d' >parts/timing.dtsi
    echo '#include "timing.dtsi"' >middle.dtsi
    printf '%s\n' '/dts-v1/;' '/include/ "middle.dtsi"' >board.dts
    exits 0 dotclk import board.dts -I parts
    local file
    for file in board.dts middle.dtsi parts/timing.dtsi; do
        refused $file dotclk import board.dts -I parts -o ./$file
    done
    refused board.dts bash -c 'dotclk import - -I parts -o board.dts <board.dts'
}

test_two_outputs_cannot_share_a_file() {
    make_inputs
    ln -s . here
    refused wave.vcd dotclk check tiny.ini wave.vcd --junit report --html here/report
    ln -s bars.png soft
    refused bars.png dotclk measure wave.vcd -o bars.png --png soft
    mkdir other
    exits 0 dotclk check tiny.ini wave.vcd --junit report --html other/report
    exits 0 dotclk check tiny.ini wave.vcd --junit /dev/null --html /dev/null
}

test_a_name_that_is_not_read_as_a_file_may_be_written() {
    touch mi0570pt-3 pattern:bars
    exits 0 dotclk show mi0570pt-3 pattern:bars --device sim --html mi0570pt-3 --png pattern:bars
}

test_tune_may_be_told_to_save_to_its_own_profile() {
    cp "$ROOT/tests/ftdi/tiny.ini" tiny.ini
    exits 2 dotclk tune tiny.ini --device sim -o tiny.ini
    holds err terminal
}

test_replacing_a_profile_is_said() {
    make_inputs
    dotclk export tiny.ini --as dt -o board.dts
    local command
    for command in 'import board.dts' 'measure wave.vcd'; do
        read -ra command <<<"$command"
        exits 0 dotclk "${command[@]}" -o "${command[0]}.ini"
        ! grep -q replaced err || fail "a new file replaces nothing"
        exits 0 dotclk "${command[@]}" -o "${command[0]}.ini" --json
        holds err "replaced the existing ${command[0]}.ini"
        json_is 'type == "object"'
    done
}
