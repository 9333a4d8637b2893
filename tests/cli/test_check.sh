# shellcheck shell=bash
# `dotclk check` on waveforms in other people's formats. make_wave.c describes the waveform.

readonly PANEL=mi0570pt-3:sync
readonly FRAMES=1.05

wave() {
    "$ROOT/build/bench/make_wave" "$@"
}

# session FILE SAMPLE_MHZ [H_TOTAL]
session() {
    local number=0 name
    wave raw bars $FRAMES "${@:2}" >logic-1-1
    {
        printf '[device 1]\ncapturefile=logic-1\ntotal probes=21\nsamplerate=%s MHz\n' "$2"
        for name in D{0..17} pclk LCD_HS LCD_VS; do echo "probe$((++number))=$name"; done
        echo unitsize=3
    } >metadata
    printf 2 >version
    zip -q1 "$1" version metadata logic-1-1
}

verdicts() {
    jq -c '[.verdict, (.checks[] | [.name, .verdict])]' out
}

# same_in_every_format STATUS H_TOTAL
same_in_every_format() {
    local expected file
    wave vector bars $FRAMES 0 "$2" >vector.vcd
    wave wires bars $FRAMES 0 "$2" | gzip -1 >wires.gz
    wave csv bars $FRAMES 200 "$2" >wave.csv
    session wave.sr 200 "$2"
    vcd2fst vector.vcd wave.fst
    exits "$1" dotclk check $PANEL - --json --expect pattern:bars <vector.vcd
    expected=$(verdicts)
    for file in wires.gz wave.fst wave.sr wave.csv; do
        exits "$1" dotclk check $PANEL $file --json --expect pattern:bars
        [[ $(verdicts) == "$expected" ]] || fail "$file gives $(verdicts), not $expected"
    done
}

test_a_legal_waveform_passes_in_every_format() {
    same_in_every_format 0 440
    json_is 'row("h_total").measured_max == 440 and row("data_setup").verdict == "pass"'
    json_is '.picture.exact'
}

test_a_long_line_fails_in_every_format() {
    same_in_every_format 1 561
    json_is 'row("h_total").verdict == "fail" and row("h_sync").verdict == "pass"'
}

# Data leads the clock by 40 ns, which is one sample or none.
test_24_mhz_cannot_settle_a_setup_of_10_ns() {
    session wave.sr 24
    wave csv bars $FRAMES 24 >wave.csv
    wave vector bars $FRAMES 24 >wave.vcd
    local arguments
    for arguments in wave.sr wave.csv 'wave.vcd --sample-rate 24MHz'; do
        # shellcheck disable=SC2086 # Several words.
        exits 4 dotclk check $PANEL $arguments --json
        json_is 'row("data_setup").verdict == "inconclusive" and row("h_total").verdict == "pass"'
    done
}

test_a_vcd_from_sigrok_keeps_its_sample_rate() {
    session wave.sr 24
    sigrok -i wave.sr -O vcd -o wave.vcd
    exits 4 dotclk check $PANEL wave.vcd --json
    json_is 'row("data_setup").verdict == "inconclusive" and row("v_total").measured_max == 263'
}

test_no_whole_frame_is_too_short_to_tell() {
    wave vector bars $FRAMES >wave.vcd
    exits 4 dotclk check $PANEL wave.vcd --to 9ms
    exits 4 dotclk check $PANEL wave.vcd --from 1ms
    head -c 1000007 wave.vcd >cut.vcd
    exits 4 dotclk check $PANEL cut.vcd --json
    json_is 'row("h_total").verdict == "pass" and row("v_total").verdict == "not-seen"'
    holds err 'cut.vcd is cut off'
}

test_the_guess_is_printed_and_map_overrides_it() {
    wave wires bars $FRAMES >wave.vcd
    exits 0 dotclk check $PANEL wave.vcd
    holds out 'Signals in tb: dotclk=pclk hsync=LCD_HS vsync=LCD_VS data=D17..D0'
    exits 1 dotclk check $PANEL wave.vcd --map hsync='~LCD_HS'
    exits 0 dotclk check $PANEL wave.vcd --map hsync='~LCD_HS' --set hsync=active-high
    exits 0 dotclk check $PANEL wave.vcd --map data=none --json
    json_is 'row("data_setup").verdict == "not-seen" and row("h_total").verdict == "pass"'

    sed -i '1,30{s/pclk/J1/; s/LCD_HS/J2/; s/LCD_VS/J3/}' wave.vcd
    exits 0 dotclk check $PANEL wave.vcd
    holds out 'Signals in tb: dotclk=J1 hsync=J2 vsync=J3'
    exits 2 dotclk check $PANEL wave.vcd --to 2us
    holds err 'tb.J1, tb.J2, tb.J3'
    holds err '--map dotclk=NAME --map hsync=NAME --map vsync=NAME'
    exits 0 dotclk check $PANEL wave.vcd --map dotclk=J1 --map hsync=J2 --map vsync=J3
}

test_a_pipe_with_no_names_is_previewed_and_then_read_whole() {
    wave wires bars 2.05 | sed '1,30{s/pclk/D18/; s/LCD_HS/D19/; s/LCD_VS/D20/}' >wave.vcd
    exits 0 dotclk check $PANEL wave.vcd --json --expect pattern:bars
    json_is '.frames == 2 and .picture.exact'
    jq 'del(.source)' out >from-file
    gzip -1 <wave.vcd | exits 0 dotclk check $PANEL - --json --expect pattern:bars
    jq 'del(.source)' out | cmp - from-file
    exits 0 dotclk check $PANEL <(cat wave.vcd) --json --expect pattern:bars
    jq 'del(.source)' out | cmp - from-file
    vcd2fst wave.vcd wave.fst
    exits 0 dotclk check $PANEL - --json --expect pattern:bars < <(cat wave.fst)
    json_is '.frames == 2 and .picture.exact'
}

test_a_narrower_bus_is_offered_the_mode_that_has_it() {
    # shellcheck disable=SC2016 # These are VCD's keywords.
    echo '$timescale 1ns $end $var wire 1 c cs_n $end $var wire 1 a dc $end
        $var wire 1 w wr_n $end $var wire 8 d data $end $enddefinitions $end #0 1c 1w #9' >wave.vcd
    exits 2 dotclk check ct032tn02 wave.vcd
    holds err "data has 8 bits, but this mode's bus has 16; try ct032tn02:8bit"
    exits 4 dotclk check ct032tn02:8bit wave.vcd
}

test_expect_compares_the_picture() {
    wave vector bars $FRAMES >wave.vcd
    exits 0 dotclk check $PANEL wave.vcd --png bars.png
    exits 0 dotclk check $PANEL wave.vcd --expect bars.png
    exits 1 dotclk check $PANEL wave.vcd --expect bars.png --rotate 180
    exits 1 dotclk check $PANEL wave.vcd --expect bars.png --map 'data=rgb[5:0],rgb[11:6],rgb[17:12]'

    # With one bit of each colour captured, only that bit of the picture is compared.
    local shallow=(--map 'r=rgb[17]' --map 'g=rgb[11]' --map 'b=rgb[5]')
    wave vector noise $FRAMES >wave.vcd
    exits 0 dotclk check $PANEL wave.vcd --png noise.png
    exits 0 dotclk check $PANEL wave.vcd --expect noise.png "${shallow[@]}"
    exits 1 dotclk check $PANEL wave.vcd --expect bars.png "${shallow[@]}"

    exits 1 dotclk check $PANEL wave.vcd --expect noise.png --map 'data=rgb[17:1],low'
    exits 0 dotclk check $PANEL wave.vcd --expect noise.png --map 'data=rgb[17:1],low' --min-psnr 40
}

test_bad_usage_is_refused_and_writes_nothing() {
    wave vector bars 0.01 >wave.vcd
    echo old >report.xml
    refused() {
        exits 2 dotclk check $PANEL "${@:2}" --junit report.xml
        holds err "$1"
        holds report.xml old
    }
    refused 'absent.vcd: No such file' absent.vcd
    refused 'must be later than --from' wave.vcd --from 2ms --to 1ms
    refused 'must be a time' wave.vcd --from 3MHz
    refused 'must be a rate' wave.vcd --sample-rate 0
    refused 'the recording ends at' wave.vcd --from 1s
    refused '--min-psnr needs --expect' wave.vcd --min-psnr 30
    refused "--min-psnr is 'high'" wave.vcd --expect pattern:bars --min-psnr high
    refused absent.png wave.vcd --expect absent.png
    echo '#5' >>wave.vcd
    refused "wave.vcd:$(wc -l <wave.vcd): time goes back" wave.vcd
}

test_a_damaged_fst_file_never_crashes_the_check() {
    local size offset status
    wave vector bars 0.05 >wave.vcd
    vcd2fst wave.vcd wave.fst
    vcd2fst --compress wave.vcd wrapped.fst
    exits 4 dotclk check $PANEL - < <(cat wrapped.fst)
    size=$(stat -c %s wave.fst)
    head -c $((size / 2)) wave.fst >bad.fst
    exits 2 dotclk check $PANEL bad.fst
    holds err 'FST file is damaged'
    for offset in $(seq 330 9 420) $(seq $((size - 200)) 9 "$size"); do
        cp wave.fst bad.fst
        printf '\377\177\377' | dd of=bad.fst bs=1 seek="$offset" conv=notrunc status=none
        status=0
        dotclk check $PANEL bad.fst >out 2>err || status=$?
        [[ $status == [124] ]] || fail "damage at $offset gives status $status"
    done
}

test_the_ci_example_writes_junit() {
    local command
    wave vector bars $FRAMES 0 561 >wave.vcd
    read -ra command < <(grep -o 'dotclk check .*' "$ROOT/docs/examples/ci/gitlab-ci.yml")
    exits 1 "${command[@]}"
    [[ $(xmllint --xpath 'count(//testcase[contains(@name, "h_total")]/failure)' timing.xml) == 1 ]]
    holds timing.html h_total
}

# port_dump BORDER: two frames of 640x480 on one port, beside the counters that make them. Red is on
# all over the picture, but for a black border of that many pixels.
port_dump() {
    awk -v border="$1" '
        function bits(value, width,    text) {
            for (text = ""; width--; value = int(value / 2)) text = value % 2 text
            return text
        }
        BEGIN {
            print "$timescale 1ns $end $scope module top $end $var wire 1 c clk $end"
            print "$var wire 5 p pmod [4:0] $end $var reg 10 y y [9:0] $end"
            print "$upscope $end $enddefinitions $end"
            for (line = 0; line < 1020; line++) {
                y = line % 525
                for (x = 0; x < 800; x++) {
                    lit = x >= border && x < 640 - border && y >= border && y < 480 - border
                    port = (x < 656 || x >= 752) (y < 490 || y >= 492) lit (lit && int(x / 64) % 2) 0
                    printf "#%d\n0c\n", time
                    if (port != last) print "b" (last = port) " p"
                    if (x == 0) print "b" bits(y, 10) " y"
                    printf "#%d\n1c\n", time + 20
                    time += 40
                }
            }
        }'
}

test_a_vga_port_is_found_among_counters_and_a_border_is_no_de() {
    port_dump 2 >wave.vcd
    exits 0 dotclk check vesa:640x480-60 wave.vcd --json
    json_is '.frames == 1 and row("v_sync").measured_max == 2'
    json_is 'row("h_active").verdict == "not-seen" and .warnings == []'
}
