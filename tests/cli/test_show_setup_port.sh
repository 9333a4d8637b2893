# shellcheck shell=bash
# The rows of a video panel's set-up port, from the plan to the pins.

write_profile() {
    cat >port.ini <<'END'
data_bits = 16
dotclk = 5 MHz
h_active = 24
h_front = 6
h_sync = 4
h_back = 10
v_active = 16
v_front = 3
v_sync = 2
v_back = 3
spi_word_bits = 9
write_cycle = 20 - 30 us
write_low = 14 - - us
write_high = 2 - - us
cs_setup = 30 - - us
cs_hold = 25 - - us
cs_wait = 50 - - us
soft_reset_wait = 4 - - frame
sleep_out_wait = 2 - - ms
sleep_in_wait = 1 - - ms
sleep_out_to_sleep_in = 9 - - ms
[init]
command = 01
command = 11
command = 3A 55
[sleep]
command = 10
command = 28
END
}

# The last two commands are sent from what the board remembers, with no profile.
test_show_obeys_the_ports_rows_in_every_spi_mode() {
    write_profile
    for mode in 0 1 2 3; do
        exits 0 dotclk show ./port.ini pattern:bars --board olimex-hx8k --device sim --frames 1 \
            --set spi_mode=$mode --json
        json_is '[.commands[].code] == [1, 17, 58, 341, 16, 40]'
        json_is '[.checks[] | select(.name | test("^(write|cs|soft|sleep)_")) | .verdict] |
            length == 10 and all(. == "pass")'
    done
}

test_a_pace_that_the_board_cannot_keep_is_refused_with_its_row() {
    write_profile
    exits 1 dotclk plan ./port.ini --board olimex-hx8k --set 'write_cycle=1 - - s' --json
    json_is 'row("write_cycle").verdict == "fail" and row("cs_wait").verdict == "pass"'
    exits 1 dotclk show ./port.ini pattern:bars --board olimex-hx8k --device sim \
        --set 'write_high=- - 500 ns'
    holds err "write_high would be"
}
