# shellcheck shell=bash
# What a user does once for a new board: the FT232H's EEPROM, with the real ftdi_eeprom over the
# emulated chips, and the udev rules.
# shellcheck source=tests/ftdi/emulator.sh
source "$ROOT/tests/ftdi/emulator.sh"

readonly SETTINGS=$ROOT/host/link/ft232h-fifo.conf

# Runs the command that `doctor` prints, and plugs the chip in again.
follow_the_doctor() {
    exits 3 emulated "${1:-dotclk}" doctor --device d:001/001
    holds out 'exits 0 even after'
    holds out 'must have an EEPROM'
    local command
    command=$(grep '^  ftdi_eeprom --device d:001/001 ' out)
    exits 0 emulated bash -c "$command"
    chip plugged=0 plugged=1
}

test_the_printed_command_sets_a_blank_eeprom_and_no_other_chip_s() {
    start_emulator olimex-hx8k
    chip eeprom=0xFFFF other=0x6014
    exits 3 host off --device i:0x0403:0x6014:1
    holds err 'ftdi_eeprom --device d:001/001 --flash-eeprom'
    chip_is '.bytes_written == 0 and .bit_mode == 0 and .kernel_driver == 1'
    install -D "$ROOT/build/dotclk" "my tools/bin/dotclk"
    install -D "$SETTINGS" "my tools/share/dotclk/ft232h-fifo.conf"
    follow_the_doctor "my tools/bin/dotclk"
    exits 0 host off --device i:0x0403:0x6014:1
    chip_is '.requests_to_others == 0'
    chip stop=visit
}

test_the_eeprom_file_leaves_a_serial_cable_alone() {
    start_emulator olimex-hx8k
    chip plugged=0 other=0x6001
    exits 255 emulated ftdi_eeprom --flash-eeprom "$SETTINGS"
    chip_is '.requests_to_others == 0'
}

test_doctor_finds_a_module_with_no_eeprom_after_a_write_that_seemed_to_work() {
    start_emulator olimex-hx8k
    chip eeprom=0xFFFF writable-words=0
    follow_the_doctor
    exits 3 host doctor
    holds out 'blank or not fitted'
}

# The product string lies in the upper half.
test_a_blank_eeprom_is_written_whole() {
    start_emulator olimex-hx8k
    chip eeprom=0xFFFF
    follow_the_doctor
    exits 3 emulated dotclk off --board icebreaker
    holds err '(FT232H, dotclk FIFO)'
}

test_doctor_finds_a_write_that_broke_off_and_its_command_mends_that() {
    start_emulator olimex-hx8k
    chip eeprom=0xFFFF writable-words=20
    exits 0 emulated ftdi_eeprom --flash-eeprom "$SETTINGS"
    chip reset writable-words=128 fpga=blank # No byte can reach the core, so it is not simulated.
    exits 3 host doctor
    holds out 'checksum is wrong'
    follow_the_doctor
    chip fpga=ours
    exits 0 host off
}

test_the_udev_rules_give_access_with_and_without_the_group() {
    local product rules
    for product in 6010 6014; do
        rules=$(grep "^SUBSYSTEM.*\"0403\".*\"$product\"" "$ROOT/host/link/60-dotclk.rules")
        grep -q 'MODE="0664", GROUP="plugdev"' <<<"$rules" || fail "no group for $product"
        grep -v GROUP <<<"$rules" | grep -q 'TAG+="uaccess"' || fail "$product needs the group"
    done
}
