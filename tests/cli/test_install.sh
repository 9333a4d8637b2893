# shellcheck shell=bash

commands() {
    dotclk --help | awk '/^  [a-z]/ { print $1 }'
}

# A make of its own, outside the job server of the one that runs the tests.
run_make() {
    env -u MAKEFLAGS -u MAKELEVEL make -s "$@" >made 2>&1 || fail "make $*: $(tail -n 30 made)"
}

test_every_command_has_examples_and_a_manual_entry() {
    "$ROOT/host/packaging/manual.sh" dotclk >dotclk.1
    local command option
    for command in $(commands); do
        exits 0 dotclk "$command" --help
        sed -n '/^Examples:/,$p' out >examples
        holds examples "dotclk $command"
        sed -n "/^\.SS $command\$/,/^\.EE/s/\\\\-/-/g;/^\.SS $command\$/,/^\.EE/p" dotclk.1 >entry
        holds entry "dotclk $command"
        while read -r option; do
            holds entry "$option"
        done < <(grep -oE -- '^  (-., )?--[a-z-]+' out)
    done
}

# completes LINE EXPECTED: calls the completion as readline does.
completes() {
    local COMP_LINE=$1 COMP_POINT=${#1} COMPREPLY
    _dotclk dotclk "${1##*[ :=]}" || true
    [[ ${COMPREPLY[*]} == "$2" ]] || fail "'$1' completes to '${COMPREPLY[*]}', not '$2'"
}

test_completion_knows_commands_options_panels_and_patterns() {
    # shellcheck source=host/packaging/completion.bash
    source "$ROOT/host/packaging/completion.bash"
    touch wave.vcd
    completes 'dotclk ex' export
    completes 'dotclk show --cor' --corner
    completes 'dotclk show --corner ' 'typ fast slow'
    completes 'dotclk export x --as=d' 'dt drm'
    completes 'dotclk plan --board ' 'icebreaker olimex-hx8k'
    completes 'dotclk show --force --device sim mi05' mi0570pt-3
    completes 'dotclk show mi0570pt-3:' 'sync de'
    completes 'dotclk check ve' vesa
    completes 'dotclk check vesa:1920x1200-6' '1920x1200-60 1920x1200-60-rb'
    completes 'dotclk show mi0570pt-3:de a.png pattern:bo' border
    completes 'dotclk patterns gri' grid
    completes 'dotclk panel x id' 'identify idle idle-off'
    completes 'dotclk check mi0570pt-3 wa' wave.vcd
    completes 'dotclk import x -o wa' wave.vcd
    completes 'dotclk check a b wa' ''
}

test_install_and_uninstall_under_destdir() {
    local where=("DESTDIR=$PWD/a stage" PREFIX=/opt/lcd) tree="$PWD/a stage/opt/lcd" file
    run_make -C "$ROOT" install-software "${where[@]}"
    for file in share/man/man1/dotclk.1 share/bash-completion/completions/dotclk include/dotclk.h \
        lib/libdotclk.so lib/udev/rules.d/60-dotclk.rules share/dotclk/ft232h-fifo.conf \
        share/doc/dotclk/docs/install.md; do
        [[ -s $tree/$file ]] || fail "$file is not installed"
    done
    holds "$tree/lib/pkgconfig/dotclk.pc" libdir=/opt/lcd/lib
    exits 0 "$tree/bin/dotclk" plan mi0570pt-3
    echo mine >"$tree/share/dotclk/mine.ini"
    run_make -C "$ROOT" uninstall "${where[@]}"
    [[ $(find "$tree" ! -type d) == "$tree/share/dotclk/mine.ini" ]] || fail "$(find "$tree")"
}

long_installed_copies_work_without_the_checkout() {
    git clone -q "$ROOT" checkout
    run_make -C checkout install "PREFIX=$PWD/installed"
    run_make -C checkout deb
    dpkg-deb --extract checkout/build/dotclk_*.deb unpacked
    dpkg-deb --field checkout/build/dotclk_*.deb Depends >depends
    holds depends libftdi1-2
    [[ $(dpkg-deb --field checkout/build/dotclk_*.deb Recommends) == 'fpga-icestorm | '* ]]
    rm -rf checkout
    local tree
    for tree in installed unpacked/usr; do
        exits 0 $tree/bin/dotclk show mi0570pt-3 pattern:bars --device sim
        [[ -s $tree/share/dotclk/icebreaker.bin && -s $tree/share/dotclk/olimex-hx8k.bin ]]
    done
}
