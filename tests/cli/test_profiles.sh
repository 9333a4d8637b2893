# shellcheck shell=bash

test_panels_lists_the_modes_that_exist() {
    exits 0 dotclk panels
    holds out "typical values, not a datasheet"
    exits 0 dotclk panels --json
    json_is '[.panels[] | select(.generic).width] | sort == [480, 640, 800, 1024]'
    exits 0 dotclk panels ct032tn02 --json
    json_is '[.panels[0].modes[].name] == ["16bit", "18bit", "9bit", "8bit"]'
    json_is '.panels[0].modes[1] | .boards == ["olimex-hx8k"] and .options.bpp == ["18"]'
    exits 2 dotclk panels ct032
    holds err "did you mean 'ct032tn02'?"
}

test_the_template_plans_in_both_modes_with_no_warning() {
    for mode in sync de; do
        exits 0 dotclk plan "$ROOT/docs/template.ini:$mode" --json
        json_is 'row("h_total").measured_min == 531 and row("v_total").measured_min == 292'
        [[ ! -s err ]] || fail "$(cat err)"
    done
}

test_without_de_a_corner_leaves_the_start_of_the_picture_alone() {
    exits 0 dotclk plan "$ROOT/docs/template.ini:sync" --corner fast --json
    json_is 'row("h_start").measured_min == 43 and row("h_front").measured_min == 2'
    exits 0 dotclk plan "$ROOT/docs/template.ini:sync" --corner fast --set de=active-high --json
    json_is 'row("h_start").measured_min == 3 and row("h_total").measured_min == 485'
}

test_the_guides_shortest_profile_plans() {
    awk '/^```/ { inside = !inside; if (!inside) exit; next } inside' "$ROOT/docs/profiles.md" >a.ini
    exits 0 dotclk plan a.ini --json
    json_is 'row("h_total").measured_min == 525 and row("dotclk").mean == 9e6'
}

test_the_guide_names_every_row_and_setting() {
    {
        sed -nE 's/^ +X\([A-Z_]+, ([a-z_]+),.*/\1/p' "$ROOT/host/profile/rows.h"
        sed -nE 's/^ +(CHOICE|STATED|NAMES|RANGE|OTHER)\("([a-z0-9_]+)".*/\2/p' "$ROOT/host/profile/settings.c"
    } >keys
    (($(wc -l <keys) > 90)) || fail "too few keys were found"
    cat "$ROOT"/docs/{profiles,controllers}.md >guide.md
    while read -r key; do
        holds guide.md "\`$key\`"
    done <keys
}

test_a_path_may_hold_a_colon_and_a_missing_one_is_named() {
    cp "$ROOT/docs/template.ini" "a:b.ini"
    exits 0 dotclk plan a:b.ini
    holds out "mode sync"
    exits 0 dotclk plan a:b.ini:de
    holds out "mode de"
    exits 2 dotclk plan ./absent.ini:de
    holds err "./absent.ini"
    head -c 2000000 /dev/zero >huge.ini
    exits 2 dotclk plan huge.ini
    holds err "huge.ini"
}
