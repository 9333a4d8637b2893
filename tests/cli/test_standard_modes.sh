# shellcheck shell=bash
# The built-in monitor modes, against the tables of edid-decode.

# standard_modes dmt|vic: prints "WIDTHxHEIGHT-RATE MODELINE" for each distinct progressive timing
# up to 1920x1200, in the order of their names and then from the fastest clock down.
standard_modes() {
    local code
    for code in $(edid-decode "--list-$1s" | awk '{ print $2 }' | tr -d :); do
        edid-decode "--$1" "$code"
    done | awk '
        function axis(active,    start) {
            start = active + $10 + $2
            return active " " start " " start + $4 " " start + $4 + $6 + $10
        }
        $1 == "DMT" || $1 == "VIC" {
            split($3, size, "x")
            wanted = $3 !~ /i$/ && size[1] + 0 <= 1920 && size[2] + 0 <= 1200
            rate = sprintf("%.0f", $4)
            name = $3 "-" (rate == 73 ? 72 : rate) # DMT calls its 72.8 Hz mode 72
            mhz = $9 + 0
        }
        $1 == "Hfront" { across = axis(size[1]); hsync = $8 == "P" ? "+hsync" : "-hsync" }
        $1 == "Vfront" && wanted {
            print name, mhz, across, axis(size[2]), hsync, ($8 == "P" ? "+vsync" : "-vsync")
        }' | sort -k1,1 -k2,2nr | uniq
}

# matches_the_standard PANEL dmt|vic
matches_the_standard() {
    local mode
    standard_modes "$2" | awk 'seen[$1]++ { $1 = $1 "-rb" } { print }' | sort >standard
    (($(wc -l <standard) > 30)) || fail "edid-decode gave too few modes"
    for mode in $(dotclk panels "$1" --json | jq -r '.panels[0].modes[].name'); do
        dotclk export "$1:$mode" --as modeline |
            awk -v mode="$mode" '$1 == "Modeline" { $1 = ""; $2 = mode; print substr($0, 2) }'
    done | sort >ours
    diff standard ours || fail "$1 differs from edid-decode"
}

test_vesa_is_every_progressive_dmt_mode() {
    matches_the_standard vesa dmt
}

test_cea_is_every_progressive_cta_mode() {
    matches_the_standard cea vic
}

test_the_list_of_panels_stays_short_and_leads_to_the_modes() {
    exits 0 dotclk panels
    (($(wc -l <out) < 60)) || fail "the list has $(wc -l <out) lines"
    holds out "and 69 more modes, which 'dotclk panels vesa' lists"
    exits 0 dotclk panels vesa
    (($(grep -c '^  [0-9]*x' out) == 70)) || fail "not every mode is listed"
    exits 0 dotclk panels --json
    json_is '.panels[] | select(.id == "vesa") | .modes[0].name == "640x480-60" and
             (.modes[-1] | [.width, .height] == [1920, 1200])'
}

test_an_unknown_mode_gets_a_few_near_ones() {
    exits 2 dotclk plan vesa:1024x768
    holds err 'the nearest are 1024x768-60, 1024x768-70, 1024x768-75, 1024x768-85 ('
    exits 2 dotclk plan cea:1280x720@50
    holds err 'the nearest are 1280x720-50, '
    exits 2 dotclk plan vesa:1600x900-60-rb
    holds err 'the nearest are 1600x900-60, '
}

# Four lines of 640x480 with a clock of that period, in picoseconds.
write_vga_lines() {
    # shellcheck disable=SC2016 # These are VCD's keywords.
    printf '%s\n' '$timescale 1ps $end' '$var wire 1 c dotclk $end' '$var wire 1 h hsync $end' \
        '$enddefinitions $end'
    awk -v period="$1" 'BEGIN {
        for (n = 0; n < 4 * 800; n++)
            printf "#%d 0c %dh\n#%d 1c\n", n * period, ((n + 400) % 800 >= 96), (n + 0.5) * period
    }'
}

test_the_usual_clocks_pass_for_the_standards() {
    local period
    for period in 40000 39722 39682; do # 25, 25.175 and 25.2 MHz
        write_vga_lines $period >lines.vcd
        exits 0 dotclk check vesa lines.vcd --map vsync=none --map de=none --json
        json_is 'row("dotclk").verdict == "pass" and row("h_sync").verdict == "pass"'
    done
    write_vga_lines 41666 >lines.vcd
    exits 1 dotclk check vesa lines.vcd --map vsync=none --map de=none --json
    json_is 'row("dotclk").verdict == "fail"'
}

test_measure_names_the_mode_of_a_waveform() {
    exits 0 dotclk show mi0570pt-3:de pattern:bars --device sim --vcd wave.vcd
    exits 0 dotclk measure wave.vcd
    holds out 'Nearest: mi0570pt-3:de, which fits all that was measured'
    exits 0 dotclk measure wave.vcd --json
    json_is '.nearest | .target == "mi0570pt-3:de" and .differences == []'
    write_vga_lines 40000 >lines.vcd
    exits 0 dotclk measure lines.vcd --json
    json_is 'has("nearest") and .nearest == null'
}
