/* The profiles of docs/popular-panels.md against their datasheets. Pages are the PDFs'. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/profile/profile.h"
#include "tests/support/unit.h"

#define NS 1e-9
#define US 1e-6
#define MS 1e-3
#define MHZ 1e6

static const char *const panels[] = {"st7789",  "ili9341", "st7796",      "gc9a01",     "st7735",
                                     "st7701s", "st7262",  "jc4827b043n", "jc8048b070n"};

static bool is_same(double value, double expected)
{
    return isnan(expected) ? isnan(value) : fabs(value - expected) <= expected * 1e-9;
}

static const struct {
    const char *target;
    enum row row;
    double min, max;
} limits[] = {
    {"st7789:spi4", ROW_WRITE_CYCLE, 66 * NS, NAN},         /* p44 */
    {"st7789:spi3", ROW_READ_ACCESS, 10 * NS, 50 * NS},     /* p43 */
    {"st7789:8bit", ROW_CS_READ_SETUP, 355 * NS, NAN},      /* p41 */
    {"st7789:16bit", ROW_ID_READ_CYCLE, 160 * NS, NAN},     /* p41 */
    {"st7789", ROW_RESET_TO_COMMAND, 5 * MS, NAN},          /* p49 */
    {"st7789", ROW_RESET_TO_SLEEP_OUT, 120 * MS, NAN},      /* p49 */
    {"ili9341:spi4", ROW_WRITE_CYCLE, 100 * NS, NAN},       /* p243 */
    {"ili9341:spi4", ROW_CS_SETUP, 40 * NS, NAN},           /* p243 */
    {"ili9341:spi3", ROW_CS_SETUP, 60 * NS, NAN},           /* p242 */
    {"ili9341:8bit", ROW_WRITE_CYCLE, 66 * NS, NAN},        /* p238 */
    {"ili9341:8bit", ROW_READ_CYCLE, 450 * NS, NAN},        /* p238 */
    {"ili9341", ROW_SLEEP_IN_TO_SLEEP_OUT, 120 * MS, NAN},  /* p101 */
    {"st7796:spi4", ROW_WRITE_CYCLE, 66 * NS, NAN},         /* p54 */
    {"st7796:16bit", ROW_READ_ACCESS, NAN, 340 * NS},       /* p52 */
    {"st7796", ROW_SOFT_RESET_TO_SLEEP_OUT, 120 * MS, NAN}, /* p142 */
    {"gc9a01:spi4", ROW_WRITE_CYCLE, 10 * NS, NAN},         /* p190 */
    {"gc9a01:spi3", ROW_CS_HIGH, 10 * NS, NAN},             /* p189 */
    {"gc9a01:8bit", ROW_READ_CYCLE, 380 * NS, NAN},         /* p185 */
    {"gc9a01:8bit", ROW_ID_READ_LOW, 70 * NS, NAN},         /* p185 */
    {"st7735:spi4", ROW_CS_SETUP, 45 * NS, NAN},            /* p36 */
    {"st7735:spi3", ROW_CS_SETUP, 15 * NS, NAN},            /* p35 */
    {"st7735", ROW_SLEEP_OUT_WAIT, 120 * MS, NAN},          /* p120 */
    {"st7701s", ROW_DOTCLK, NAN, 1 / (33 * NS)},            /* p49 */
    {"st7701s", ROW_H_BACK, 1, 255},                        /* p74 */
    {"st7701s", ROW_V_FRONT, 2, NAN},                       /* p74 */
    {"st7701s", ROW_SPI_DATA_SETUP, 10 * NS, NAN},          /* p47 */
    {"st7701s", ROW_RESET_LOW, 10 * US, NAN},               /* p54 */
    {"st7262", ROW_DOTCLK, 23 * MHZ, 27 * MHZ},             /* p52 */
    {"st7262:de", ROW_H_TOTAL, 808, 896},                   /* p52 */
    {"st7262:sync", ROW_V_START, 4, 12},                    /* p52 */
    {"st7262", ROW_RESET_TO_DISP, 10 * MS, NAN},            /* p80 */
    {"st7262", ROW_DISP_OFF_TO_SIGNAL_OFF, 100 * MS, NAN},  /* p80 */
    {"jc4827b043n", ROW_DOTCLK, 8 * MHZ, 12 * MHZ},         /* p9 */
    {"jc4827b043n:sync-de", ROW_H_START, 30, 64},           /* p9 */
    {"jc4827b043n:sync", ROW_H_START, 43, 43},              /* p9 */
    {"jc4827b043n:sync", ROW_V_START, 12, 12},              /* p9 */
    {"jc4827b043n", ROW_DISP_OFF_TO_SIGNAL_OFF, 5, NAN},    /* p8 */
    {"jc8048b070n", ROW_DOTCLK, 29 * MHZ, 38 * MHZ},        /* p7 */
    {"jc8048b070n:de", ROW_H_BLANK, 226, 286},              /* p7 */
    {"jc8048b070n:sync", ROW_H_START, 46, 46},              /* p7 */
    {"jc8048b070n:sync", ROW_V_START, 23, 23},              /* p7 */
};

START_TEST(the_limits_are_the_datasheets)
{
    struct profile *profile = load_profile(limits[_i].target, NULL);
    const struct limit *limit = &profile->limits[limits[_i].row];
    ck_assert_msg(is_same(limit->min, limits[_i].min) && is_same(limit->max, limits[_i].max),
                  "%s of %s is %g to %g", row_name(limits[_i].row), limits[_i].target, limit->min,
                  limit->max);
    ck_assert(!limit->advisory);
    free(profile);
}
END_TEST

/* The memory's size is the datasheet's. The glass's first column and row, at address modes 00h
 * and C0h, are TFT_eSPI's and Arduino_GFX's. */
static const struct {
    const char *panel, *glass;
    unsigned memory_width, memory_height, column, row, turned_column, turned_row;
} windows[] = {
    {"st7789", NULL, 240, 320, 0, 0, 0, 0},
    {"st7789", "glass=240x240", 240, 320, 0, 0, 0, 80},
    {"st7789", "glass=240x280", 240, 320, 0, 20, 0, 20},
    {"st7789", "glass=170x320", 240, 320, 35, 0, 35, 0},
    {"st7789", "glass=172x320", 240, 320, 34, 0, 34, 0},
    {"st7789", "glass=135x240", 240, 320, 52, 40, 53, 40},
    {"ili9341", NULL, 240, 320, 0, 0, 0, 0},
    {"st7796", NULL, 320, 480, 0, 0, 0, 0},
    {"st7796", "glass=222x480", 320, 480, 49, 0, 49, 0},
    {"gc9a01", NULL, 240, 240, 0, 0, 0, 0},
    {"st7735", NULL, 128, 160, 0, 0, 0, 0},
    {"st7735", "glass=128x160-offset", 132, 162, 2, 1, 2, 1},
    {"st7735", "glass=128x128", 132, 132, 2, 1, 2, 3},
    {"st7735", "glass=80x160", 132, 162, 26, 1, 26, 1},
};

START_TEST(each_glass_has_its_place_in_the_memory)
{
    struct profile *profile = load_profile(windows[_i].panel, windows[_i].glass);
    ck_assert_uint_eq(profile->memory_width, windows[_i].memory_width);
    ck_assert_uint_eq(profile->memory_height, windows[_i].memory_height);
    ck_assert_uint_eq(profile->x_offset, windows[_i].column);
    ck_assert_uint_eq(profile->y_offset, windows[_i].row);
    ck_assert_uint_eq(profile->memory_width - profile->width - profile->x_offset,
                      windows[_i].turned_column);
    ck_assert_uint_eq(profile->memory_height - profile->height - profile->y_offset,
                      windows[_i].turned_row);
    free(profile);
}
END_TEST

static void assert_tables_are_harmless(const struct profile *profile)
{
    static const struct code_list sent_by_dotclk = {
        .count = 7, .codes = {0x20, 0x21, 0x2A, 0x2B, 0x2C, 0x36, 0x3A}};
    for (size_t kind = 0; kind < SEQUENCE_COUNT; kind++) {
        for (size_t i = 0; i < profile->sequences[kind].count; i++) {
            const struct step *step = &profile->sequences[kind].steps[i];
            ck_assert_msg(step->kind != STEP_COMMAND ||
                              !(code_list_has(&profile->one_time, step->value) ||
                                code_list_has(&sent_by_dotclk, step->value)),
                          "%s sends %02Xh", profile->id, step->value);
        }
    }
}

START_TEST(every_mode_and_option_loads_with_harmless_tables)
{
    static struct profile_menu menu;
    struct error err;
    char target[128], set[128];
    ck_assert_int_eq(profile_list_choices(&menu, panels[_i], &err), 0);
    for (size_t mode = 0; mode < menu.choices[0].count; mode++) {
        snprintf(target, sizeof target, "%s:%s", panels[_i], menu.choices[0].values[mode]);
        for (size_t option = 1; option < menu.count; option++) {
            for (size_t value = 0; value < menu.choices[option].count; value++) {
                snprintf(set, sizeof set, "%s=%s", menu.choices[option].name,
                         menu.choices[option].values[value]);
                if (strcmp(set, "pads=packed") == 0)
                    continue; /* it needs a second option, and has a test of its own */
                struct profile *profile = load_profile(target, set);
                assert_tables_are_harmless(profile);
                ck_assert_double_le(profile->io_max_volts, profile->supply_volts + 0.3001);
                free(profile);
            }
        }
    }
}
END_TEST

static const struct {
    const char *panel;
    uint8_t code;
    bool programs;
} one_time[] = {
    {"st7789", 0xFE, true},  {"st7789", 0xD0, false}, {"ili9341", 0xD0, true},
    {"ili9341", 0xD1, true}, {"st7796", 0xD1, true},  {"gc9a01", 0xFE, false},
    {"st7735", 0xDF, true},  {"st7701s", 0xCC, true},
};

START_TEST(one_time_memory_is_guarded_and_gamma_is_not)
{
    struct profile *profile = load_profile(one_time[_i].panel, NULL);
    ck_assert(profile->one_time.is_given);
    ck_assert(code_list_has(&profile->one_time, one_time[_i].code) == one_time[_i].programs);
    ck_assert(!code_list_has(&profile->one_time, 0xE0) && !code_list_has(&profile->one_time, 0xE1));
    free(profile);
}
END_TEST

/* The parameters of an ST7701S command in page 0, or NULL if the init table has none. */
static const uint8_t *in_page_0(const struct profile *profile, uint8_t code)
{
    const struct sequence *init = &profile->sequences[SEQUENCE_INIT];
    uint8_t page = 0;
    for (const struct step *step = init->steps; step < init->steps + init->count; step++) {
        if (step->value == 0xFF)
            page = step->bytes[4];
        else if (page == 0x10 && step->value == code)
            return step->bytes;
    }
    return NULL;
}

/* p268 to 271. */
START_TEST(the_st7701s_registers_agree_with_its_rows)
{
    struct profile *profile = load_profile("st7701s:sync", NULL);
    const struct limit *rows = profile->limits;
    const uint8_t *lines = in_page_0(profile, 0xC0), *porches = in_page_0(profile, 0xC1);
    const uint8_t *line = in_page_0(profile, 0xC2), *port = in_page_0(profile, 0xC3);
    ck_assert(lines && porches && line && port);
    ck_assert_uint_eq(profile->height, (lines[0] + 1U) << 3);
    ck_assert_double_eq(rows[ROW_V_SYNC].typ + rows[ROW_V_BACK].typ, porches[0]);
    ck_assert_double_eq(rows[ROW_V_FRONT].typ, porches[1]);
    ck_assert_double_eq(rows[ROW_H_TOTAL].min, 512 + line[1] * 16);
    ck_assert_uint_eq(port[0], 0x80);
    ck_assert(profile->hsync == PIN_ACTIVE_LOW && profile->vsync == PIN_ACTIVE_LOW);
    ck_assert(!profile->latch_falling);
    ck_assert_double_eq(rows[ROW_H_START].typ, port[1]);
    ck_assert_double_eq(rows[ROW_V_START].typ, port[2]);
    free(profile);
}
END_TEST

/* p73 and 275. */
START_TEST(the_st7701s_packs_only_18_bits)
{
    const char *sets[] = {"pads=packed", "data_bits=18"};
    struct error err;
    ck_assert_ptr_null(
        profile_load("st7701s", (const char *const[]){sets[0], "data_bits=16"}, 2, NULL, &err));
    assert_holds(err.message, "data_bits=18");
    struct profile *profile = profile_load("st7701s", sets, 2, NULL, &err);
    ck_assert_msg(profile, "%s", err.message);
    const uint8_t *colour = in_page_0(profile, 0xCD);
    ck_assert(colour && colour[0] == 0x08);
    free(profile);
}
END_TEST

/* p50. */
START_TEST(the_st7262_back_porch_leaves_out_a_positive_pulse)
{
    struct profile *profile = load_profile("st7262:sync", "syncs=positive");
    ck_assert(profile->hsync == PIN_ACTIVE_HIGH && profile->vsync == PIN_ACTIVE_HIGH);
    ck_assert_double_eq(profile->limits[ROW_H_BACK].max, 48);
    ck_assert(isnan(profile->limits[ROW_H_START].max));
    free(profile);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_limits_are_the_datasheets, 0, COUNT_OF(limits));
    tcase_add_loop_test(tests, each_glass_has_its_place_in_the_memory, 0, COUNT_OF(windows));
    tcase_add_loop_test(tests, every_mode_and_option_loads_with_harmless_tables, 0,
                        COUNT_OF(panels));
    tcase_add_loop_test(tests, one_time_memory_is_guarded_and_gamma_is_not, 0, COUNT_OF(one_time));
    tcase_add_test(tests, the_st7701s_registers_agree_with_its_rows);
    tcase_add_test(tests, the_st7701s_packs_only_18_bits);
    tcase_add_test(tests, the_st7262_back_porch_leaves_out_a_positive_pulse);
}
