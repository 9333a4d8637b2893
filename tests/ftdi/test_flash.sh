# shellcheck shell=bash
# `dotclk flash`, with the programmers of fake_programmer.sh.
# shellcheck source=tests/ftdi/emulator.sh
source "$ROOT/tests/ftdi/emulator.sh"

readonly LOADER='openFPGALoader --board=ice40_generic'

fake_bitstream() {
    mkdir -p "$(dirname "$1")"
    { printf '\xff\x00\x00\xff\x7e\xaa\x99\x7e' && head -c 104082 /dev/zero; } >"$1"
}

# install_programmers NAME...: the flash then holds another design, which differs from byte 5000.
install_programmers() {
    local name
    mkdir -p tools
    for name in "$@"; do
        ln -s "$ROOT/tests/ftdi/fake_programmer.sh" "tools/$name"
    done
    fake_bitstream flash.bin
    printf x | dd of=flash.bin bs=1 seek=5000 conv=notrunc status=none
}

# start_bench BOARD PROGRAMMER...
start_bench() {
    start_emulator "$1"
    fake_bitstream bin/icebreaker.bin
    fake_bitstream bin/olimex-hx8k.bin
    install_programmers "${@:2}"
}

# An installed copy, which finds only the fake programmers.
flash() {
    [[ -e bin/dotclk ]] || install -D "$ROOT/build/dotclk" bin/dotclk
    mkdir -p scratch
    EMULATOR=$EMULATOR TMPDIR=$PWD/scratch PATH=$PWD/tools emulated bin/dotclk flash "$@"
}

first_call_was() {
    diff <(head -n 1 calls) - <<<"$1"
    rm calls
}

nothing_was_flashed() {
    [[ ! -e calls ]] || fail "it ran $(cat calls)"
}

# write_fails FAULT TEXT ARGUMENT...
write_fails() {
    FLASH_FAULT=$1 exits 3 flash "${@:3}"
    holds err "$2"
    holds err 'flash once more'
    ! grep -i 'is written' out err || fail "it claims success"
    [[ -z $(ls scratch) ]] || fail "it left $(ls scratch)"
}

test_flash_loads_a_blank_board_and_asks_it_afterwards() {
    start_emulator icebreaker
    chip fpga=blank
    fake_bitstream share/dotclk/icebreaker.bin
    install_programmers iceprog openFPGALoader
    exits 0 flash
    first_call_was "iceprog -d d:001/001 $PWD/bin/../share/dotclk/icebreaker.bin"
    holds out 'the board answers'

    chip fpga=blank
    fake_bitstream bin/icebreaker.bin
    FLASH_FAULT=foreign exits 3 flash
    first_call_was "iceprog -d d:001/001 $PWD/bin/icebreaker.bin"
    holds err 'written, but then: the board does not answer'
}

# The board's old bitstream answers all the while, so only reading back shows the failure.
test_flash_believes_only_what_was_read_back() {
    start_bench icebreaker iceprog openFPGALoader
    write_fails protected 'iceprog failed with exit status 3'
    write_fails protected 'differs from the bitstream at byte 5000' --programmer openFPGALoader
    write_fails protected 'differs from the bitstream' --programmer openFPGALoader --force
    write_fails unreadable 'only 0 of the 104090 bytes' --programmer openFPGALoader
    exits 0 flash --programmer openFPGALoader
    holds out 'The bitstream is written'
    [[ -z $(ls scratch) ]]
}

test_flash_gives_up_on_a_miswired_header() {
    start_bench olimex-hx8k iceprog openFPGALoader
    chip other=0x6011 fpga=blank
    local adapter=(--board olimex-hx8k --device d:001/002)
    write_fails miswired 'iceprog did not finish in 0.3 s' "${adapter[@]}" --timeout 300ms
    holds err 'wires to PGM1'
    write_fails miswired 'ended by signal 6' "${adapter[@]}" --programmer openFPGALoader
    exits 2 flash "${adapter[@]}" --timeout 3MHz
}

test_a_programmer_does_not_outlive_a_flash_that_is_terminated() {
    start_bench icebreaker iceprog
    FLASH_FAULT=miswired flash --force 2>err &
    until [[ -s parent ]]; do sleep 0.05; done
    kill "$(<parent)"
    ! wait $! || fail "it exits 0"
    holds err 'iceprog was stopped on request'
}

long_flash_gives_up_after_a_minute_by_itself() {
    start_bench icebreaker iceprog
    write_fails miswired 'did not finish in 60 s'
}

test_flash_passes_a_file_name_untouched_and_a_dry_run_claims_nothing() {
    start_bench icebreaker openFPGALoader
    local name="-it's; a \$file.bin" ids='--vid=0x0403 --pid=0x6010 --write-flash --verify'
    fake_bitstream "./$name"
    exits 0 flash --dry-run "--bitstream=$name"
    holds out "--verify './-it'\\''s; a \$file.bin'"
    nothing_was_flashed
    chip_is '.requests == 0 and .opens > 0'
    exits 0 flash --help
    holds out 'opens chips to read their names'
    exits 0 flash "--bitstream=$name"
    first_call_was "$LOADER --busdev-num=1:1 $ids ./$name"
    chip plugged=0
    exits 0 flash --dry-run
    holds out "$LOADER $ids"
    exits 0 flash --dry-run --device s:0x0403:0x6010:ABSENT
    holds out "$LOADER --busdev-num=BUS:ADDRESS $ids"
    exits 0 flash --dry-run --board olimex-hx8k --device d:003/010
    holds out "$LOADER --busdev-num=3:10 --write-flash"
    exits 3 flash
}

test_flash_refuses_before_it_touches_anything() {
    start_emulator icebreaker
    exits 2 flash
    holds err 'no icebreaker.bin'
    echo text >text.bin
    exits 2 flash --bitstream text.bin
    holds err 'not an iCE40 bitstream'
    fake_bitstream bin/icebreaker.bin
    head -c 5000 bin/icebreaker.bin >short.bin
    exits 2 flash --bitstream short.bin
    holds err 'cut short'
    exits 2 flash
    holds err 'neither iceprog nor openFPGALoader'
    install_programmers iceprog
    local name
    for name in sim ttyUSB0 d:1 d:1/1/ i:0x0403 i:0x0403:0x6010: i:0x0403:0x6010:x s:0x0403:0x6010:; do
        exits 2 flash --device $name
    done
    nothing_was_flashed
    chip_is '.requests == 0'
}

test_flash_takes_only_a_string_that_fits_one_chip() {
    start_bench icebreaker iceprog openFPGALoader
    chip serial=IB42
    local program
    for program in iceprog openFPGALoader; do
        exits 3 flash --force --programmer $program --device s:0x0403:0x6010:ANOTHER
        holds err 'no such device'
    done
    chip other=0x6010
    exits 3 flash
    holds err 'name one'
    for program in iceprog openFPGALoader; do
        exits 2 flash --force --programmer $program --device i:0x0403:0x6010
        holds err '--device d:001/001  (FT2232H, Dual RS232-HS, serial IB42)'
        holds err '--device d:001/002'
    done
    nothing_was_flashed

    exits 0 flash --device s:0x0403:0x6010:IB42 --programmer openFPGALoader
    [[ $(grep -c -- "$LOADER --busdev-num=1:1 " calls) == 2 ]] || fail "$(cat calls)"
    rm calls
    exits 0 flash --device i:0x0403:0x6010:1
    first_call_was "iceprog -d d:001/001 $PWD/bin/icebreaker.bin"
    chip_is '.requests_to_others == 0'
}

test_flash_does_not_cut_off_a_running_panel() {
    start_tiny icebreaker
    fake_bitstream bin/icebreaker.bin
    install_programmers iceprog
    exits 0 host show "$TINY" pattern:bars
    exits 3 flash
    holds err "run 'dotclk off' first"
    nothing_was_flashed
    exits 0 flash --force
    [[ -e calls ]]
}

test_flash_reaches_the_olimex_only_through_a_named_adapter() {
    start_bench olimex-hx8k iceprog
    chip other=0x6010 fpga=blank
    exits 2 flash --board olimex-hx8k
    holds err PGM1
    exits 2 flash --board olimex-hx8k --device d:001/001
    holds err "the board's link"
    exits 0 flash --board olimex-hx8k --device i:0x0403:0x6010
    first_call_was "iceprog -d d:001/002 $PWD/bin/olimex-hx8k.bin"
    holds out 'the board answers'
}

test_flash_asks_the_olimex_though_its_adapter_is_an_ft232h_too() {
    start_tiny olimex-hx8k
    fake_bitstream bin/olimex-hx8k.bin
    install_programmers iceprog
    exits 0 host show "$TINY" pattern:bars
    chip other=0x6014
    exits 3 flash --board olimex-hx8k --device d:001/002
    holds err "run 'dotclk off' first"
    chip other=0x6014 'title=dotclk FIFO'
    exits 3 flash --board olimex-hx8k --device d:001/002
    holds err "run 'dotclk off' first"
    nothing_was_flashed
}

test_flash_does_not_take_an_icebreaker_for_the_olimex_s_adapter() {
    start_bench icebreaker iceprog
    exits 2 flash --board olimex-hx8k --device i:0x0403:0x6010
    holds err 'd:001/001 is an iCEBreaker'
    chip fpga=blank 'title=iCEBreaker V1.0e'
    exits 2 flash --board olimex-hx8k --device i:0x0403:0x6010
    holds err 'd:001/001 is an iCEBreaker'
    nothing_was_flashed
}

test_flash_does_not_take_the_olimex_s_adapter_for_an_icebreaker() {
    start_bench olimex-hx8k iceprog
    chip 'title=dotclk FIFO' other=0x6010
    exits 2 flash
    holds err '--board olimex-hx8k --device d:001/002'
    exits 2 flash --board icebreaker
    nothing_was_flashed
    chip_is '.requests == 0'
    FLASH_FAULT=foreign exits 3 flash --device d:001/002
    first_call_was "iceprog -d d:001/002 $PWD/bin/icebreaker.bin"
}

test_flash_does_not_take_a_serial_cable_for_an_adapter() {
    start_bench olimex-hx8k iceprog
    chip other=0x6001
    exits 2 flash --board olimex-hx8k --device d:001/002
    holds err 'cannot be a programmer'
    nothing_was_flashed
    chip_is '.requests_to_others == 0'
}

test_flash_does_not_take_the_touch_adapter_for_a_programmer() {
    start_bench olimex-hx8k iceprog
    chip other=0x6014 touch=
    exits 2 flash --board olimex-hx8k --device d:001/002
    holds err 'touch adapter) cannot be a programmer'
    nothing_was_flashed
    chip_is '.requests_to_others == 0'
}
