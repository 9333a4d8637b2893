# shellcheck shell=bash
# The report files, as programs that we did not write read them.

# xml_is FILE XPATH
xml_is() {
    [[ $(xmllint --xpath "boolean($2)" "$1") == true ]] || fail "not true of $1: $2"
}

# Sixty cycles at 20 MHz, which is too fast for the panel and too short for a frame.
write_fast_clock() {
    local edge
    # shellcheck disable=SC2016 # These are VCD's keywords.
    printf '%s\n' '$timescale 1ns $end' '$var wire 1 c dotclk $end' '$var wire 1 h hsync $end' \
        '$enddefinitions $end' '#0 0c 1h'
    for ((edge = 1; edge <= 120; edge++)); do
        echo "#$((edge * 25)) $((edge % 2))c $((edge / 4 != 1))h"
    done
}

test_every_form_of_report_is_well_formed_whatever_the_names() {
    local name=$'<a href="x">&\xff\x01.vcd'
    write_fast_clock >"$name"
    exits 1 dotclk check mi0570pt-3 "$name" --json --junit junit.xml --html page.html
    iconv -f UTF-8 -t UTF-8 out >/dev/null
    json_is '.verdict == "fail" and (.source | startswith("<a href=\"x\">&"))'
    json_is 'row("dotclk") | .verdict == "fail" and .measured_max == 20e6 and .margin == -7.9e6'

    xml_is junit.xml '//testcase[@name="dotclk"]/failure'
    xml_is junit.xml '//testcase[@name="data_setup"]/skipped'
    xml_is junit.xml '//testsuite[@tests = count(testcase) and @failures = count(*/failure) and
        @errors = count(*/error) and @skipped = count(*/skipped)]'

    xml_is page.html '//p[starts-with(., '\''<a href="x">&'\'')]'
    xml_is page.html '//article[contains(h3, "dotclk")]//svg'
    xml_is page.html 'not(//script | //link | //@src | //@href[not(starts-with(., "#"))])'
}

test_a_report_that_cannot_be_written_is_an_error() {
    write_fast_clock >clock.vcd
    exits 2 dotclk check mi0570pt-3 clock.vcd --junit junit.xml --html missing/page.html
    holds err 'cannot write missing/page.html'
    [[ -z $(find . -name 'junit.xml*') ]] || fail "a report was left behind"
    exits 2 dotclk check mi0570pt-3 clock.vcd --html /dev/full
    holds err 'No space left'
}

test_junit_keeps_two_captures_apart_and_shows_warnings() {
    mkdir a b
    write_fast_clock >a/wave.vcd
    { write_fast_clock && printf '#99999 b1'; } >b/wave.vcd
    exits 1 dotclk check mi0570pt-3 a/wave.vcd --junit a.xml
    exits 1 dotclk check mi0570pt-3 b/wave.vcd --junit b.xml --json
    xml_is a.xml 'count(//testcase) = count(//testcase[contains(@classname, "a/wave.vcd")])'
    xml_is b.xml 'count(//testcase) = count(//testcase[contains(@classname, "b/wave.vcd")])'
    json_is '.warnings | length > 0'
    xml_is b.xml "count(//testcase[starts-with(@name, 'warning: ')]) = $(jq '.warnings | length' out)"
    xml_is b.xml '//testsuite[@tests = count(testcase)]'
}

test_a_required_row_that_is_not_seen_exits_4_in_every_form() {
    local check=(dotclk check "$ROOT/tests/ftdi/tiny.ini" wave.vcd --map data=none)
    exits 0 dotclk show "$ROOT/tests/ftdi/tiny.ini" pattern:bars --device sim --vcd wave.vcd
    exits 0 "${check[@]}" --require h_total --require unknown_values --require V-Total
    exits 4 "${check[@]}" --require data_setup --require h_total --junit junit.xml --html page.html
    holds out 'Required, but not seen:'
    [[ $(tail -n 1 out) == 'INCONCLUSIVE: required but not seen: data_setup; '* ]] || fail "$(<out)"
    xml_is junit.xml '//testcase[@name="data_setup"]/error[contains(@message, "required")]'
    xml_is junit.xml '//testsuite[@errors = 1 and @skipped = count(*/skipped)]'
    xml_is page.html '//header[span = "INCONCLUSIVE"] and //article[contains(h3, "data_setup")]'
    exits 4 "${check[@]}" --require all --json
    json_is '.verdict == "inconclusive" and all(.checks[]; .required) and
             row("data_hold").verdict == "not-seen" and (.missing | contains("required"))'
    exits 4 "${check[@]}" --require write_cycle --require picture --json
    json_is '[row("write_cycle", "picture") | .verdict == "not-seen" and .required] == [true, true]'
    exits 1 "${check[@]}" --require all --set dotclk.min=7.5MHz
}

test_show_takes_require_on_the_simulated_board() {
    local show=(dotclk show "$ROOT/tests/ftdi/tiny.ini" pattern:bars --device sim)
    exits 0 "${show[@]}" --require picture --require dotclk
    exits 4 "${show[@]}" --require tearing
}

test_a_misspelt_requirement_is_refused_before_any_work() {
    exits 2 dotclk check mi0570pt-3 absent.vcd --require h_totl --junit junit.xml
    holds err "did you mean 'h_total'?"
    exits 2 dotclk show mi0570pt-3 absent.png --device sim --require polarty
    holds err "did you mean 'polarity'?"
    [[ ! -e junit.xml ]]
}

test_every_rule_can_be_required() {
    local rule
    grep -rhoP 'add_rule\([^"();]*"\K\w+' "$ROOT/sim/check" "$ROOT/host/cli" | sort -u >rules
    (($(wc -l <rules) > 20)) || fail "too few rules were found"
    while read -r rule; do
        exits 2 dotclk check mi0570pt-3 absent.vcd --require "$rule"
        grep -q absent.vcd err || fail "add $rule to host/report/require.c"
    done <rules
}
