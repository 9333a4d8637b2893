# shellcheck shell=bash
# shellcheck source=tests/ftdi/emulator.sh
source "$ROOT/tests/ftdi/emulator.sh"

# diagnoses STEP TEXT
diagnoses() {
    exits 3 emulated dotclk doctor --json
    json_is ".verdict == \"fail\" and (.checks | last | .name == \"$1\" and .verdict == \"fail\")"
    holds out "$2"
}

test_doctor_passes_the_simulated_board() {
    exits 0 dotclk doctor --device sim --json
    json_is '.verdict == "pass" and row("link").verdict == "pass" and .devices == []'
}

test_doctor_leaves_a_running_panel_alone() {
    start_tiny icebreaker
    exits 0 host show "$TINY" a.ppm
    exits 0 host doctor
    holds out 'found d:001/001'
    holds out 'the panel is on and lit'
    holds out 'with no fault'
    panel_shows a.ppm
    exits 0 host off
    visit_was_legal
}

test_doctor_explains_each_fault_of_the_icebreaker() {
    start_emulator icebreaker
    chip plugged=0
    diagnoses device 'no icebreaker is plugged in'
    chip plugged=1 permitted=0
    diagnoses port 60-dotclk.rules
    json_is '.devices[0].permitted == false'
    chip permitted=1 eeprom=0x0100
    diagnoses port 'channel B to UART'
    chip eeprom=0 fpga=blank
    diagnoses bitstream 'does not answer'
    chip_is '.claim_lasted_s < 5 and .latency_ms == 16'
    local fpga
    for fpga in echo chatter; do
        chip fpga=$fpga
        diagnoses bitstream 'another bitstream'
        chip_is '.claim_lasted_s < 5'
    done
    chip fpga=ours flip-out=5e-5
    diagnoses link 'shorter cable'
    chip other=0x6010
    diagnoses device 'none is touched'
    chip stop=visit
}

test_doctor_knows_the_olimex_by_its_chip() {
    start_emulator olimex-hx8k
    chip eeprom=0xFFFF
    diagnoses port '245 FIFO'
    chip eeprom=1 fpga=blank
    diagnoses bitstream 'not wired to the FT232H'
    ! grep checksum out || fail "a sound EEPROM is blamed"
    chip_is '.claim_lasted_s < 5'
    chip stop=visit
}

long_doctor_passes_the_olimex() {
    start_emulator olimex-hx8k
    chip pauses=1
    exits 0 emulated dotclk doctor
    chip stop=visit
}
