/* Naming the built-in mode that a measurement is most like. */
#include <cJSON.h>
#include <math.h>
#include <stdlib.h>

#include "host/report/nearest.h"
#include "tests/support/unit.h"

enum { ACTIVE, FRONT, SYNC, BACK };
enum { NO_DE = 1, NO_CLOCK = 2, HSYNC_HIGH = 4, VSYNC_HIGH = 8, SYNCS_HIGH = 12 };

struct source {
    double mhz;
    unsigned h[4], v[4];
    unsigned habits;
};

static void add_row(struct report *report, enum row row, double value, double unit_s)
{
    struct check *check = report_add_row(report, row, NULL);
    check->verdict = VERDICT_PASS;
    check->measured_min = check->measured_max = check->mean = unit_s > 0 ? value * unit_s : value;
    if (unit_s > 0)
        check->unit = UNIT_S;
}

/* `total` is the first of the axis's rows, which are in one order for a line and a frame. */
static void add_axis(struct report *report, enum row total, const unsigned *parts, bool has_de,
                     double unit_s)
{
    enum row shift = total - ROW_H_TOTAL;
    add_row(report, total, parts[ACTIVE] + parts[FRONT] + parts[SYNC] + parts[BACK], unit_s);
    add_row(report, ROW_H_SYNC + shift, parts[SYNC], unit_s);
    if (!has_de)
        return;
    add_row(report, ROW_H_ACTIVE + shift, parts[ACTIVE], unit_s);
    add_row(report, ROW_H_START + shift, parts[SYNC] + parts[BACK], unit_s);
    add_row(report, ROW_H_BACK + shift, parts[BACK], unit_s);
    add_row(report, ROW_H_FRONT + shift, parts[FRONT], unit_s);
}

static struct report *measure(const struct source *source)
{
    struct error err;
    struct report *report = report_new(REPORT_MEASURE, &err);
    bool has_de = !(source->habits & NO_DE), has_clock = !(source->habits & NO_CLOCK);
    report->signals.present =
        PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC) | (has_de ? PIN_BIT(PIN_DE) : 0) | 0x3FFFF;
    report->hsync = source->habits & HSYNC_HIGH ? PIN_ACTIVE_HIGH : PIN_ACTIVE_LOW;
    report->vsync = source->habits & VSYNC_HIGH ? PIN_ACTIVE_HIGH : PIN_ACTIVE_LOW;
    if (has_clock)
        add_row(report, ROW_DOTCLK, source->mhz * 1e6, 0);
    add_axis(report, ROW_H_TOTAL, source->h, has_de, has_clock ? 0 : 1e-6 / source->mhz);
    if (source->v[ACTIVE])
        add_axis(report, ROW_V_TOTAL, source->v, has_de, 0);
    ck_assert_int_eq(report_add_nearest(report, &err), 0);
    return report;
}

static const struct {
    struct source source;
    const char *nearest, *differences; /* NULL if there is no such remark */
} examples[] = {
    {{25.175, {640, 16, 96, 48}, {480, 10, 2, 33}, 0},
     "vesa:640x480-60 (or generic-640x480:rgb18, cea:640x480-60), which fits all that was measured",
     NULL},
    {{25, {640, 16, 96, 48}, {480, 10, 2, 33}, 0},
     "dotclk is 25 MHz, not 25.175 MHz, but within tolerance",
     NULL},
    {{25.175, {640, 16, 96, 48}, {480, 10, 2, 33}, NO_DE},
     "; not measured: h_active, h_back, h_front, v_active, v_back, v_front",
     NULL},
    {{25, {640, 16, 96, 48}, {480, 10, 2, 33}, NO_DE | NO_CLOCK}, "Nearest: vesa:640x480-60", NULL},
    {{24.5, {640, 16, 96, 48}, {480, 10, 2, 33}, NO_DE | NO_CLOCK},
     "Nearest: vesa:640x480-60",
     "h_total is 32.653 us, not 31.778 us"},
    {{500, {640, 16, 96, 48}, {480, 10, 2, 33}, NO_DE},
     "Nearest: vesa:640x480-60",
     "dotclk is 500 MHz, not 25.175 MHz"},
    {{25.175, {640, 17, 96, 48}, {480, 10, 2, 33}, HSYNC_HIGH},
     "Nearest: vesa:640x480-60",
     "hsync is active-high, not active-low; h_total is 801 clk, not 800 clk; h_front is 17 clk"},
    {{74.176, {1280, 110, 40, 220}, {720, 5, 5, 20}, SYNCS_HIGH}, "Nearest: cea:1280x720-60", NULL},
    {{148.5, {1280, 110, 40, 220}, {720, 5, 5, 20}, SYNCS_HIGH}, "Nearest: cea:1280x720-120", NULL},
    {{154, {1920, 48, 32, 80}, {1200, 3, 6, 26}, HSYNC_HIGH | NO_DE},
     "Nearest: vesa:1920x1200-60-rb, which",
     NULL},
    {{30, {800, 40, 48, 40}, {480, 13, 3, 29}, 0},
     "Nearest: jc8048b070n:sync-de",
     "h_total is 928 clk, not 1026 clk"},
    {{6.4, {320, 30, 5, 65}, {240, 12, 3, 10}, NO_DE}, "Nearest: mi0570pt-3:sync", NULL},
    {{1, {32, 4, 4, 4}, {24, 2, 2, 2}, 0}, "no built-in panel or mode is near", NULL},
    {{500, {3840, 176, 88, 296}, {2160, 8, 10, 72}, NO_DE}, "no built-in panel or mode is", NULL},
    {{25.175, {640, 16, 96, 48}, {0}, 0}, NULL, NULL},
};

START_TEST(the_remarks_name_the_mode_and_the_differences)
{
    struct report *report = measure(&examples[_i].source);
    const char *nearest = examples[_i].nearest, *differences = examples[_i].differences;
    if (nearest)
        assert_holds(report->remarks.text[0], nearest);
    if (differences)
        assert_holds(report->remarks.text[1], differences);
    ck_assert_msg(report->remarks.count == (size_t)(nearest != NULL) + (differences != NULL), "%s",
                  report->remarks.text[1]);
    report_free(report);
}
END_TEST

static void assert_json_holds(struct source source, const char *expected)
{
    struct report *report = measure(&source);
    char *text = cJSON_PrintUnformatted(report->extra);
    assert_holds(text, expected);
    free(text);
    report_free(report);
}

START_TEST(json_gives_the_same_as_values)
{
    assert_json_holds(
        (struct source){40, {800, 41, 127, 88}, {600, 1, 4, 23}, HSYNC_HIGH | NO_DE},
        "{\"nearest\":{\"target\":\"vesa:800x600-60\",\"equally_near\":[],\"differences\":["
        "{\"name\":\"vsync\",\"unit\":null,\"measured\":\"active-low\",\"expected\":\"active-"
        "high\"},"
        "{\"name\":\"h_sync\",\"unit\":\"clk\",\"measured\":127,\"expected\":128}],"
        "\"not_measured\":[\"h_active\",\"h_back\",\"h_front\",\"v_active\",\"v_back\",\"v_front\"]"
        "}}");
    assert_json_holds((struct source){1, {32, 4, 4, 4}, {24, 2, 2, 2}, 0}, "{\"nearest\":null}");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_remarks_name_the_mode_and_the_differences, 0,
                        COUNT_OF(examples));
    tcase_add_test(tests, json_gives_the_same_as_values);
}
