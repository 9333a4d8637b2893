#include <cJSON.h>
#include <math.h>
#include <stdlib.h>

#include "host/report/figures.h"
#include "host/report/report.h"
#include "host/report/text.h"
#include "tests/support/unit.h"

#define REPLACEMENT "\xEF\xBF\xBD"

enum form { TABLE, COLOURED_TABLE, JSON, JUNIT, HTML };

static struct report *report;
static char *text;

static struct check *add(enum row row, struct limit limit, double low, double high,
                         enum verdict verdict)
{
    struct check *check = report_add_row(report, row, &limit);
    check->measured_min = low;
    check->measured_max = high;
    check->verdict = verdict;
    return check;
}

static void set_up(void)
{
    struct error err;
    report = report_new(REPORT_CHECK, &err);
    strcpy(report->title, "Panel, mode sync");
    strcpy(report->source, "run.vcd");
    add(ROW_DOTCLK, (struct limit){6.2e6, 6.4e6, 12.1e6, .symbol = "Fclk"}, 6352941, 6352941,
        VERDICT_PASS);
    add(ROW_DATA_SETUP, (struct limit){10e-9, NAN, NAN, .symbol = "Tdsu"}, NAN, NAN,
        VERDICT_NOT_SEEN);
}

static void tear_down(void)
{
    report_free(report);
    free(text);
    text = NULL;
}

static struct check *add_failure(void)
{
    struct check *check =
        add(ROW_H_TOTAL, (struct limit){406, 408, 560, .symbol = "Th"}, 405, 408, VERDICT_FAIL);
    check->failures = 3;
    check->first_failure_s = 0.0213;
    check->frame = 1;
    check->line = 17;
    strcpy(check->detail, "405 clk is 1 clk below the minimum");
    strcpy(check->hint, "a short line");
    return check;
}

static const char *render(enum form form)
{
    struct error err;
    size_t size;
    free(text);
    FILE *stream = open_memstream(&text, &size);
    if (form == JSON)
        ck_assert_int_eq(report_write_json(report, stream, &err), 0);
    else if (form == HTML)
        ck_assert_int_eq(report_write_html(report, stream, &err), 0);
    else if (form == JUNIT)
        report_write_junit(report, stream);
    else
        report_write_table(report, stream, form == COLOURED_TABLE);
    fclose(stream);
    return text;
}

/* The JSON again with no white space, which also shows that it parses. */
static const char *render_compact_json(void)
{
    cJSON *root = cJSON_Parse(render(JSON));
    ck_assert_ptr_nonnull(root);
    free(text);
    text = cJSON_PrintUnformatted(root);
    cJSON_Delete(root);
    return text;
}

START_TEST(the_worst_verdict_sets_the_status)
{
    ck_assert_int_eq(report_status(report), 0);
    report_add_rule(report, "advice")->verdict = VERDICT_WARN;
    report->match = PICTURE_REDUCED;
    ck_assert_int_eq(report_status(report), 0);
    report->too_short = true;
    ck_assert_int_eq(report_status(report), 4);
    report->too_short = false;
    report_add_rule(report, "doubt")->verdict = VERDICT_INCONCLUSIVE;
    ck_assert_int_eq(report_status(report), 4);
    report->match = PICTURE_DIFFERS;
    ck_assert_int_eq(report_status(report), 1);
    report->match = PICTURE_EXACT;
    add_failure();
    ck_assert_int_eq(report_status(report), 1);
}
END_TEST

START_TEST(the_table_reads_like_a_datasheet)
{
    add_failure();
    strcpy(report_find(report, "data_setup")->detail, "data is not captured");
    ck_assert_str_eq(
        render(TABLE),
        "Panel, mode sync\n"
        "run.vcd\n"
        "\n"
        "row         symbol  min  typ   max    measured  margin  unit  verdict   first at\n"
        "----------  ------  ---  ---  ----  ----------  ------  ----  --------  --------\n"
        "dotclk      Fclk    6.2  6.4  12.1       6.353   0.153  MHz   pass\n"
        "data_setup  Tdsu     10    -     -           -       -  ns    not-seen\n"
        "h_total     Th      406  408   560  405 to 408      -1  clk   fail       21.3 ms\n"
        "\n"
        "h_total (Th) fails 3 times, first at 21.3 ms in frame 1, line 17\n"
        "  405 clk is 1 clk below the minimum\n"
        "  Hint: a short line\n"
        "\n"
        "Not seen:\n"
        "  - data is not captured: data_setup\n"
        "\n"
        "FAIL: 1 failed (h_total), 1 passed, 1 not seen\n");
    render(COLOURED_TABLE);
    assert_holds(text, "\033[1;31mFAIL\033[0m");
}
END_TEST

START_TEST(a_plan_shows_asked_achieved_and_allowed)
{
    report->kind = REPORT_PLAN;
    report_find(report, "dotclk")->asked = 6.4e6;
    render(TABLE);
    assert_holds(text, "asked  achieved      allowed  margin");
    assert_holds(text, "  6.4     6.353  6.2 to 12.1   0.153  MHz");
    assert_holds(text, ">= 10");
}
END_TEST

START_TEST(a_near_miss_does_not_read_as_on_the_limit)
{
    struct figures figures;
    struct limit limit = {.min = NAN, .typ = 60, .max = 65};
    figures_of(&figures, add(ROW_FRAME_RATE, limit, 65.0004, 65.0004, VERDICT_FAIL));
    ck_assert_str_eq(figures.measured, "65.0004");
    ck_assert_str_eq(figures.margin, "-0.0004");
    figures_of(&figures, add(ROW_FRAME_RATE, limit, 65, nextafter(65, 66), VERDICT_PASS));
    ck_assert_str_eq(figures.measured, "65");
    ck_assert_str_eq(figures.margin, "0");
}
END_TEST

START_TEST(a_pause_is_shown_only_against_an_upper_limit)
{
    struct figures figures;
    struct limit limit = {.min = 10e-9, .typ = NAN, .max = NAN};
    figures_of(&figures, add(ROW_DATA_HOLD, limit, 40e-9, 0.5e-3, VERDICT_PASS));
    ck_assert_str_eq(figures.measured, ">= 40");
    limit.max = 100e-9;
    figures_of(&figures, add(ROW_DATA_HOLD, limit, 40e-9, 0.5e-3, VERDICT_FAIL));
    ck_assert_str_eq(figures.measured, "40 to 500000");
}
END_TEST

START_TEST(json_has_the_fixed_keys_and_nulls)
{
    add_failure();
    render_compact_json();
    assert_holds(text, "{\"verdict\":\"fail\",");
    assert_holds(text, "{\"name\":\"h_total\",\"symbol\":\"Th\",\"unit\":\"clk\",\"min\":406,"
                       "\"typ\":408,\"max\":560,");
    assert_holds(text, "\"measured_min\":405,\"measured_max\":408,");
    assert_holds(text, "\"first_failure_s\":0.0213,\"frame\":1,\"line\":17,");
    assert_holds(text, "\"unit\":\"s\",\"min\":1e-08,\"typ\":null,\"max\":null,");
    assert_holds(text, "\"picture\":null,\"push\":null,");
}
END_TEST

START_TEST(only_an_exact_picture_is_exact)
{
    report->push_bytes = 92410;
    report->push_seconds = 0.079;
    report->match = PICTURE_EXACT;
    report->psnr_db = INFINITY;
    render_compact_json();
    assert_holds(text, "{\"exact\":true,\"match\":\"exact\",\"psnr_db\":null,");
    assert_holds(text, "\"push\":{\"bytes\":92410,\"seconds\":0.079}");
    report->match = PICTURE_REDUCED;
    report->psnr_db = 31.5;
    render_compact_json();
    assert_holds(text, "{\"exact\":false,\"match\":\"reduced\",\"psnr_db\":31.5,");
    render(TABLE);
    assert_holds(text, "Picture: reduced, not exact (PSNR 31.5 dB)\n"
                       "Push:    92410 bytes in 79 ms (1.17 MB/s)\n");
}
END_TEST

START_TEST(extra_members_cannot_replace_the_fixed_ones)
{
    cJSON_AddStringToObject(report->extra, "verdict", "other");
    cJSON_AddNumberToObject(report->extra, "underruns", 2);
    render_compact_json();
    assert_holds(text, "\"underruns\":2");
    ck_assert_ptr_null(strstr(text, "other"));
}
END_TEST

START_TEST(commands_are_listed_and_the_overflow_counted)
{
    *report_add_command(report) = (struct bus_command){.code = COMMAND_NO_CODE, .byte_count = 900};
    *report_add_command(report) = (struct bus_command){.time_s = 0.5,
                                                       .wait_s = 0.12,
                                                       .code = 0x2A,
                                                       .byte_count = 2,
                                                       .bytes = {0, 0x7F},
                                                       .name = "columns"};
    while (report_add_command(report))
        continue;
    render(TABLE);
    assert_holds(text, "500.000 ms       120 ms  2Ah   columns  00 7F\n");
    assert_holds(text, "--             00 00 00 00 00 00 ... (900 bytes)\n");
    assert_holds(text, "... and 4037 more");
    render_compact_json();
    assert_holds(text, "\"commands_seen\":4097,");
    assert_holds(text, "\"code\":null,");
    assert_holds(text, "\"code\":42,\"name\":\"columns\",\"read\":false,\"byte_count\":2,"
                       "\"bytes\":[0,127]}");
    render(HTML);
    assert_holds(text, "the first 4096 of 4097");
}
END_TEST

START_TEST(junit_passes_only_what_passed)
{
    render(JUNIT);
    assert_holds(text, "tests=\"2\" failures=\"0\" errors=\"0\" time=\"0\" skipped=\"1\"");
    report->too_short = true;
    report->match = PICTURE_DIFFERS;
    render(JUNIT);
    assert_holds(text, "tests=\"4\" failures=\"1\" errors=\"1\"");
    add_failure();
    report_add_rule(report, "doubt")->verdict = VERDICT_INCONCLUSIVE;
    render(JUNIT);
    assert_holds(text, "tests=\"5\" failures=\"1\" errors=\"2\"");
    assert_holds(text, "<failure type=\"fail\" message=\"405 clk is 1 clk below the minimum\">");
    assert_holds(text, "<error type=\"inconclusive\" message=\"doubt is inconclusive\">");
}
END_TEST

START_TEST(the_last_line_says_what_is_missing)
{
    struct check *row =
        add(ROW_H_SYNC, (struct limit){5, NAN, .max = NAN}, 5, 5, VERDICT_INCONCLUSIVE);
    strcpy(row->detail, "capture faster");
    assert_holds(render(TABLE), "\nINCONCLUSIVE: h_sync: capture faster; 1 inconclusive (h_sync)");
    struct check *rule = report_add_rule(report, "cause");
    rule->verdict = VERDICT_INCONCLUSIVE;
    strcpy(rule->detail, "no pixel is sent");
    assert_holds(render(TABLE), "\nINCONCLUSIVE: no pixel is sent; 2 inconclusive (h_sync, cause)");
    for (enum form form = TABLE; form <= HTML; form++)
        ck_assert_ptr_null(strstr(render(form), "too short"));

    row->verdict = rule->verdict = VERDICT_PASS;
    report->too_short = true;
    assert_holds(render(TABLE), ": the capture is too short to show a whole frame; 3 passed");
    report->check_count = 0;
    assert_holds(render(TABLE), ": the capture is too short to show a whole command\n");
}
END_TEST

START_TEST(a_cause_leads_and_a_row_can_fail_with_no_value)
{
    report->check_count = 0;
    report->too_short = true;
    report_add_rule(report, "polarity")->verdict = VERDICT_FAIL;
    for (enum row row = ROW_V_TOTAL; row <= ROW_V_SYNC; row++)
        strcpy(add(row, (struct limit){2, 2, .max = 2}, NAN, NAN, VERDICT_FAIL)->detail,
               "it never ends");
    render(TABLE);
    assert_holds(text, "v_total     2    2    2         -       -  line  fail\n");
    assert_holds(text, "v_total fails\n  it never ends\n");
    assert_holds(text, "FAIL: 4 failed (polarity, v_total, v_active, ...); the capture is too");
    assert_holds(render(JUNIT), "<failure type=\"fail\" message=\"it never ends\">");
    report_find(report, "v_sync")->measured_min = 3; /* so that the frame's diagram is drawn */
    report_find(report, "v_sync")->measured_max = 3;
    assert_holds(render(HTML), "<h3>v_total fails</h3><p>it never ends</p>");
    assert_holds(text, ">fail</text>");
    for (enum form form = TABLE; form <= HTML; form++)
        ck_assert_ptr_null(strstr(render(form), "nan"));
}
END_TEST

START_TEST(users_text_stays_text)
{
    strcpy(report->title, "<b a='1'>&\"\xFF\033[2J \u00b5");
    render(TABLE);
    assert_holds(text, "<b a='1'>&\"" REPLACEMENT REPLACEMENT "[2J \u00b5\n");
    render_compact_json();
    assert_holds(text, "<b a='1'>&\\\"" REPLACEMENT "\\u001b[2J \u00b5\"");
    for (enum form form = JUNIT; form <= HTML; form++) {
        render(form);
        assert_holds(text, "&#60;b a=&#39;1&#39;&#62;&#38;&#34;" REPLACEMENT REPLACEMENT);
        ck_assert_ptr_null(strstr(text, "<b a"));
    }
}
END_TEST

START_TEST(malformed_utf8_counts_byte_by_byte)
{
    ck_assert_uint_eq(text_width("\xF0\x9F\x98\x80", 4), 1);
    ck_assert_uint_eq(text_width("\xF0\x9F\x98", 3), 3);     /* cut short */
    ck_assert_uint_eq(text_width("\xC0\xAF", 2), 2);         /* overlong */
    ck_assert_uint_eq(text_width("\xED\xA0\x80", 3), 3);     /* a surrogate */
    ck_assert_uint_eq(text_width("\xF4\x90\x80\x80", 4), 4); /* beyond Unicode */
}
END_TEST

START_TEST(long_remarks_are_wrapped)
{
    notes_add(&report->remarks, "%060d %060d", 1, 2);
    render(TABLE);
    assert_holds(text, "01\n  00");
}
END_TEST

START_TEST(the_page_draws_the_failure_and_holds_the_picture)
{
    struct error err;
    struct check *check = add_failure();
    report->signals.present = PIN_BIT(PIN_DOTCLK) | 0xFFF;
    check->excerpt_count = 3;
    check->excerpt[0] = (struct pin_sample){21299900000, 0xABC, 0};
    check->excerpt[1] = (struct pin_sample){21300000000, PIN_BIT(PIN_DOTCLK) | 0xABC, 0};
    check->excerpt[2] = (struct pin_sample){21300100000, 0, 1};
    image_create(&report->picture, 4, 2, &err);
    render(HTML);
    assert_holds(text, "<span class=\"outcome fail\">FAIL</span>");
    assert_holds(text, ">ABC</text>");
    assert_holds(text, ">x</text>");
    assert_holds(text, ">-100 ns</text>");
    assert_holds(text, "<h3>Line</h3>");
    assert_holds(text, ">405\u2013408 clk</text>");
    assert_holds(text, "class=\"measured\"");
    assert_holds(text, "src=\"data:image/png;base64,iVBORw0KGgo");
    ck_assert_ptr_null(strstr(text, "<h3>Write</h3>"));
}
END_TEST

void add_tests(TCase *tests)
{
    check_set_max_msg_size(1 << 20); /* a failure quotes the whole page */
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, the_worst_verdict_sets_the_status);
    tcase_add_test(tests, the_table_reads_like_a_datasheet);
    tcase_add_test(tests, a_plan_shows_asked_achieved_and_allowed);
    tcase_add_test(tests, a_near_miss_does_not_read_as_on_the_limit);
    tcase_add_test(tests, a_pause_is_shown_only_against_an_upper_limit);
    tcase_add_test(tests, json_has_the_fixed_keys_and_nulls);
    tcase_add_test(tests, only_an_exact_picture_is_exact);
    tcase_add_test(tests, extra_members_cannot_replace_the_fixed_ones);
    tcase_add_test(tests, commands_are_listed_and_the_overflow_counted);
    tcase_add_test(tests, junit_passes_only_what_passed);
    tcase_add_test(tests, the_last_line_says_what_is_missing);
    tcase_add_test(tests, a_cause_leads_and_a_row_can_fail_with_no_value);
    tcase_add_test(tests, users_text_stays_text);
    tcase_add_test(tests, malformed_utf8_counts_byte_by_byte);
    tcase_add_test(tests, long_remarks_are_wrapped);
    tcase_add_test(tests, the_page_draws_the_failure_and_holds_the_picture);
}
