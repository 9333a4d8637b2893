/* The built-in profiles against their datasheets, and writing them out. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/wiring/wiring.h"
#include "tests/support/unit.h"

static void assert_round_trip(const struct profile *profile)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    profile_write(profile, stream);
    fclose(stream);
    struct error err;
    struct profile *again = profile_parse(text, size, profile->id, NULL, NULL, 0, NULL, &err);
    ck_assert_msg(again, "%s", err.message);
    for (enum row row = 0; row < ROW_COUNT; row++) {
        const struct limit *a = &profile->limits[row], *b = &again->limits[row];
        const double pairs[][2] = {
            {a->min, b->min}, {a->typ, b->typ}, {a->max, b->max}, {a->asked, b->asked}};
        for (size_t i = 0; i < COUNT_OF(pairs); i++)
            ck_assert_msg(pairs[i][0] == pairs[i][1] || (isnan(pairs[i][0]) && isnan(pairs[i][1])),
                          "%s differs", row_name(row));
        ck_assert(a->unit == b->unit && a->advisory == b->advisory && a->target == b->target);
        ck_assert_str_eq(a->symbol, b->symbol);
    }
    size_t tables = offsetof(struct profile, sequences);
    ck_assert_mem_eq(profile, again, offsetof(struct profile, limits));
    ck_assert(memcmp((const char *)profile + tables, (char *)again + tables,
                     sizeof *again - tables) == 0);
    free(again);
    free(text);
}

/* Each wire that the board drives reaches exactly one pin, and no pin waits for another. */
static void assert_connector_is_complete(const struct profile *profile)
{
    struct error err;
    struct wiring *wiring = wiring_new(board_find("olimex-hx8k", &err), profile, &err);
    ck_assert_msg(wiring, "%s", err.message);
    ck_assert_uint_eq(wiring->count, profile->connector_count + 2); /* the two enables */
    uint64_t seen = 0;
    for (const struct connection *pin = wiring->connections;
         pin < wiring->connections + wiring->count; pin++) {
        ck_assert(pin->kind != CONNECTION_UNUSED || strcmp(pin->panel.signal, "nc") == 0);
        if (pin->kind > CONNECTION_STRAP)
            continue;
        ck_assert(!(seen & PIN_BIT(pin->wire.signal)));
        seen |= PIN_BIT(pin->wire.signal);
    }
    free(wiring);
}

START_TEST(every_mode_loads_and_survives_writing)
{
    static struct profile_menu menu;
    char name[64], target[128];
    size_t loaded = 0;
    for (size_t index = 0; profile_builtin(index, name); index++) {
        struct error err;
        ck_assert_int_eq(profile_list_choices(&menu, name, &err), 0);
        for (size_t mode = 0; mode < menu.choices[0].count; mode++) {
            snprintf(target, sizeof target, "%s:%s", name, menu.choices[0].values[mode]);
            if (strncmp(target, "ct032tn02:spi", 13) == 0)
                continue;
            struct profile *profile = load_profile(target, NULL);
            assert_round_trip(profile);
            if (profile->connector_count)
                assert_connector_is_complete(profile);
            free(profile);
            loaded++;
        }
    }
    ck_assert_uint_eq(loaded, 2 + 10 + 4 + 2 + 4 * 2 + 70 + 35 + 5 * 4 + 2 + 3 * 3);
}
END_TEST

START_TEST(awkward_values_survive_writing)
{
    struct profile *profile = load_profile("generic-480x272", "name=5\" panel ; #1");
    uint32_t seed = 1;
    for (int i = 0; i < 20; i++) {
        struct error err;
        ck_assert_int_eq(profile_request(profile, ROW_DOTCLK, 1e16 / random_next(&seed), &err), 0);
        profile->limits[ROW_DATA_HOLD].min = 7.0 / random_next(&seed);
        profile->brightness = 1.0 / (i + 1);
        assert_round_trip(profile);
    }
    free(profile);
}
END_TEST

static uint32_t written_to(const struct profile *profile, uint32_t index)
{
    const struct sequence *init = &profile->sequences[SEQUENCE_INIT];
    uint32_t value = 0, writes = 0;
    for (size_t i = 0; i < init->count; i++) {
        if (init->steps[i].kind == STEP_REGISTER && init->steps[i].value == index) {
            value = init->steps[i].data;
            writes++;
        }
    }
    ck_assert_uint_eq(writes, 1);
    return value;
}

static const struct {
    const char *target;
    unsigned sel, active, ntsc_total, pal_total;
} video_modes[] = {
    {"mi0350agt:bt656-640", 2, 1280, 1560, 1560}, {"mi0350agt:bt656-720", 3, 1440, 1716, 1728},
    {"mi0350agt:yuv-a-640", 4, 1280, 1560, 1560}, {"mi0350agt:yuv-a-720", 5, 1440, 1716, 1728},
    {"mi0350agt:yuv-b-720", 6, 1440, 1716, 1728}, {"mi0350agt:yuv-b-640", 7, 1280, 1560, 1560},
};

START_TEST(the_registers_match_each_video_mode_and_standard)
{
    static const char *const standards[] = {"standard=ntsc", "standard=pal", "standard=pal-280"};
    static const unsigned lines[] = {240, 288, 280};
    for (size_t i = 0; i < COUNT_OF(standards); i++) {
        struct profile *profile = load_profile(video_modes[_i].target, standards[i]);
        const struct limit *rows = profile->limits;
        unsigned total = i ? video_modes[_i].pal_total : video_modes[_i].ntsc_total;
        uint32_t input = written_to(profile, 0x04), porches = written_to(profile, 0x17);
        ck_assert_uint_eq(profile->sel, video_modes[_i].sel);
        ck_assert_uint_eq(input >> 3 & 7, video_modes[_i].sel);
        ck_assert_uint_eq(input >> 10 & 1, lines[i] != 280);
        ck_assert_double_eq(rows[ROW_H_TOTAL].typ, total);
        ck_assert_double_eq(rows[ROW_V_TOTAL].min, i ? 312 : 262);
        ck_assert_double_eq(rows[ROW_V_ACTIVE].typ, lines[i]);
        ck_assert_double_eq(rows[ROW_H_START].typ, (porches >> 7 & 0x7F) * 4 + (porches >> 14));
        ck_assert_double_eq(rows[ROW_V_START].typ, porches & 0x7F);
        ck_assert_double_eq(rows[ROW_H_START].typ, profile->format == FORMAT_BT656
                                                       ? total - video_modes[_i].active - 4
                                                       : 272);
        free(profile);
    }
}
END_TEST

static const struct {
    const char *target, *set;
    unsigned sel;
} straps[] = {
    {"mi0570pt-3", NULL, 2},
    {"mi0570pt-3", "h_scan=right-to-left", 3},
    {"mi0570pt-3", "v_scan=bottom-to-top", 0},
    {"mi0350agt:rgb24-de", NULL, 0},
    {"mi0350agt:rgb8", NULL, 1},
    {"ct032tn02:18bit", NULL, 0},
    {"ct032tn02:9bit", NULL, 1},
    {"CT032TN02", "bpp=16", 2},
    {"ct032tn02:8bit", "init=set2", 3},
    {"ili9481:spi3", NULL, 5},
    {"ili9481", NULL, 7},
};

START_TEST(the_straps_are_the_datasheets)
{
    struct profile *profile = load_profile(straps[_i].target, straps[_i].set);
    ck_assert_uint_eq(profile->sel, straps[_i].sel);
    free(profile);
}
END_TEST

static const char *const impossible[][3] = {
    {"ct032tn02:spi4", NULL, "does not bring out the serial port"},
    {"ct032tn02:18bit", "bpp=16", "16bit and 8bit buses only"},
    {"ct032tn02:9bit", "bpp=16", "16bit and 8bit buses only"},
    {"ili9481:spi3", "bpp=16", "no 16 bpp format"},
    {"mi0350agt:yuv-a-640", "standard=secam", "it has ntsc, pal, pal-280"},
    {"mi0570pt3", NULL, "did you mean 'mi0570pt-3'?"},
};

START_TEST(combinations_that_do_not_exist_are_refused)
{
    struct error err;
    const char *set = impossible[_i][1];
    ck_assert_ptr_null(profile_load(impossible[_i][0], &set, set != NULL, NULL, &err));
    assert_holds(err.message, impossible[_i][2]);
}
END_TEST

/* Otherwise a level that the profile accepts would pass the inputs' absolute maximum. */
START_TEST(no_input_may_be_more_than_a_diode_above_the_supply)
{
    static const char *const panels[] = {"mi0570pt-3", "mi0350agt", "ct032tn02", "ili9481"};
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        struct profile *profile = load_profile(panels[i], NULL);
        ck_assert_double_le(profile->io_max_volts, profile->supply_volts + 0.3001);
        ck_assert_double_le(profile->supply_volts, profile->io_max_volts);
        free(profile);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, no_input_may_be_more_than_a_diode_above_the_supply);
    tcase_add_test(tests, every_mode_loads_and_survives_writing);
    tcase_add_test(tests, awkward_values_survive_writing);
    tcase_add_loop_test(tests, the_registers_match_each_video_mode_and_standard, 0,
                        COUNT_OF(video_modes));
    tcase_add_loop_test(tests, the_straps_are_the_datasheets, 0, COUNT_OF(straps));
    tcase_add_loop_test(tests, combinations_that_do_not_exist_are_refused, 0, COUNT_OF(impossible));
}
