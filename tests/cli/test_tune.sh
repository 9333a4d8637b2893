# shellcheck shell=bash
# The tuner's screen, in a real terminal.
# shellcheck source=tests/ftdi/emulator.sh
source tests/ftdi/emulator.sh

terminal() {
    LC_ALL=C.UTF-8 tmux -u -S "$PWD/tmux.socket" -f /dev/null "$@"
}

# open_tuner COLUMNS LINES COMMAND...: the files `status`, `before` and `after` get its exit status
# and the terminal's modes.
open_tuner() {
    printf '%s\n' 'trap : INT' 'stty -g >before' "env --default-signal TERM=tmux-256color ${*:3}" \
        'code=$?' 'stty -g >after' "echo \$code >status" 'echo ENDED' 'read -r' >session.sh
    trap 'terminal kill-server' EXIT
    terminal new-session -d -x "$1" -y "$2" -c "$PWD" 'bash session.sh'
}

# sees PATTERN [OPTION]: waits until a line of the screen matches.
sees() {
    local deadline=$((SECONDS + 120))
    until terminal capture-pane -p "${@:2}" >screen && LC_ALL=C.UTF-8 grep -qE -- "$1" screen; do
        ((SECONDS < deadline)) || fail "no '$1' on the screen: $(cat screen)"
        sleep 0.1
    done
}

press() {
    terminal send-keys "$@"
}

settles() {
    sees '(icebreaker|hx8k) +(in limits|OUT OF LIMITS)'
}

ends_with() {
    sees ENDED
    [[ $(<status) == "$1" ]] || fail "it exited $(<status): $(cat screen)"
    cmp before after || fail "the terminal's modes were not restored"
    [[ $(terminal display -p '#{alternate_on} #{cursor_flag}') == '0 1' ]] ||
        fail "the screen or the cursor was not restored"
}

test_limits_are_asked_about_and_the_profile_is_saved() {
    echo mine >tuned.ini
    open_tuner 80 24 dotclk tune "$TINY" --device sim --set h_total.max=62 --vcd visit.vcd
    sees 'h_total +60 clk +60 to 62 +0'
    press Down Right
    sees 'h_total +61 clk +60 to 62 +1'
    press Right Right Right
    sees 'h_total would be 63 clk, above the maximum of 62 clk'
    press n
    sees '>h_front +6\*'
    holds screen 'in limits'
    press Right y
    sees 'h_total +63 clk +60 to 62 +-1'
    holds screen 'OUT OF LIMITS'
    press Left s Enter
    sees 'tuned.ini exists'
    press n C-u no/such.ini Enter
    sees 'cannot write no/such.ini'
    press s C-u better.inx BSpace i Enter
    sees 'Saved better.ini.$'
    settles
    press Left q
    ends_with 0
    holds screen 'Not saved: --set dotclk=6.75MHz --set h_front=5 --set h_sync=2 --set h_back=6'
    [[ $(<tuned.ini) == mine ]] || fail "tuned.ini was replaced"
    exits 0 dotclk show ./better.ini pattern:bars --device sim --json
    json_is 'row("h_total") | .measured_min == 62 and .measured_max == 62'
    dotclk check ./better.ini visit.vcd --json >out || true
    json_is 'row("signal_off_to_power_off").verdict == "pass"'
}

# In the 256-colour palette, 196 is red and 21 is blue.
test_the_preview_shows_what_the_panel_would() {
    open_tuner 132 40 dotclk tune "$TINY" pattern:red --device sim
    sees '48;5;196m.*▀{40}' -e
    press Up Up Up Left
    sees 'channel_order +bgr\*'
    sees '48;5;21m.*▀{40}' -e
    press Down NPage NPage
    sees 'shows no picture'
    press r
    terminal resize-window -x 60 -y 10
    sees 'Enlarge the terminal'
    terminal resize-window -x 80 -y 24
    sees 'Tab picture'
    press Tab
    sees '48;5;196m.*▀{50}' -e
    press C-c
    ends_with 0
}

# Without DE, a longer back porch shifts the picture.
test_ctrl_c_leaves_a_real_panel_within_its_limits() {
    sed 's/^de .*/de = high/' "$TINY" >sync.ini
    start_emulator icebreaker ./sync.ini
    noise_picture a.ppm 1
    open_tuner 80 24 "LD_PRELOAD=$EMULATOR_FOLDER/libusb_standin.so" dotclk tune ./sync.ini a.ppm
    settles
    press Down Down Down Right y
    sees 'OUT OF LIMITS'
    settles
    chip run=0.8 snapshot=shifted.ppm
    ! cmp -s a.ppm shifted.ppm || fail "the step did not reach the panel"
    press C-c
    ends_with 0
    holds screen 'back at the last timing within its limits'
    panel_shows a.ppm
}

test_closing_the_terminal_turns_a_forced_panel_off() {
    start_tiny icebreaker
    open_tuner 80 24 "LD_PRELOAD=$EMULATOR_FOLDER/libusb_standin.so" dotclk tune "$TINY" a.ppm \
        --set dotclk=9MHz --force
    settles
    panel_shows a.ppm
    trap - EXIT
    terminal kill-server
    local deadline=$((SECONDS + 120))
    until host doctor >out 2>&1; do
        ((SECONDS < deadline)) || fail "the board is still in use: $(cat out)"
        sleep 0.2
    done
    panel_is_dark
}

test_what_tune_cannot_use_is_refused() {
    exits 2 dotclk tune "$TINY" --device sim
    holds err 'needs a terminal'
    exits 2 script -qefc "TERM=dumb dotclk tune $TINY --device sim" screen
    holds screen "TERM is 'dumb'"
    exits 2 script -qefc "TERM=xterm dotclk tune $TINY missing.png" screen
    holds screen missing.png
    exits 1 script -qefc "TERM=xterm dotclk tune $TINY --set dotclk=9MHz" screen
    holds screen 'above the maximum'
}

test_inversion_and_colour_order_reach_a_running_command_bus_panel() {
    printf '%s\n' 'bus = spi' 'width = 12' 'height = 8' '[init]' 'command = 11' 'command = 29' >p.ini
    open_tuner 80 24 dotclk tune ./p.ini pattern:red --device sim --vcd visit.vcd
    sees 'inversion +off'
    press Down Right Down Left
    sees 'channel_order +bgr'
    settles
    press q
    ends_with 0
    holds screen '--set inversion=on --set channel_order=bgr'
    exits 0 dotclk check ./p.ini visit.vcd --json
    json_is '[.commands[] | select(.code == 33)] | length == 1'
    json_is '[.commands[] | select(.code == 44)] | last.bytes[0:3] == [0, 0, 255]'
}

test_going_back_to_the_start_undoes_an_inversion() {
    printf '%s\n' 'bus = spi' 'width = 12' 'height = 8' '[init]' 'command = 11' 'command = 29' >p.ini
    open_tuner 80 24 dotclk tune ./p.ini pattern:red --device sim --vcd visit.vcd
    sees 'inversion +off'
    press Down Right
    sees 'inversion +on'
    settles
    press r
    sees 'inversion +off'
    settles
    press q
    ends_with 0
    exits 0 dotclk check ./p.ini visit.vcd --json
    json_is '[.commands[].code | select(IN(32, 33))] == [33, 32]'
}
