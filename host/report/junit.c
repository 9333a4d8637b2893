/* The report for CI systems: one test case for each check and each warning. */
#include <math.h>

#include "host/report/text.h"
#include "host/report/wording.h"

/* Cases for what no check carries: a capture that is too short, or a picture that differs. */
#define MAX_ADDED_CASES 2

static size_t add_cases(struct check *cases, const struct report *report)
{
    const struct check blank = {.min = NAN,
                                .max = NAN,
                                .measured_min = NAN,
                                .first_failure_s = NAN,
                                .frame = -1,
                                .line = -1};
    size_t count = 0;
    if (report->too_short) {
        struct check *added = &cases[count++];
        *added = blank;
        added->verdict = VERDICT_INCONCLUSIVE;
        snprintf(added->name, sizeof added->name, "capture_length");
        snprintf(added->detail, sizeof added->detail, "%.200s", say_too_short(report).text);
    }
    if (report->match == PICTURE_DIFFERS && !report_count(report, VERDICT_FAIL)) {
        struct check *added = &cases[count++];
        *added = blank;
        added->verdict = VERDICT_FAIL;
        snprintf(added->name, sizeof added->name, "picture_match");
        snprintf(added->detail, sizeof added->detail, "the picture differs from the expected one");
    }
    return count;
}

static void write_attribute(FILE *stream, const char *name, const char *value)
{
    fprintf(stream, " %s=\"", name);
    text_write_markup(stream, value);
    fputc('"', stream);
}

static void write_line(FILE *stream, const char *lead, const char *text)
{
    if (!*text)
        return;
    fputs(lead, stream);
    text_write_markup(stream, text);
    fputc('\n', stream);
}

static void write_account(FILE *stream, const struct check *check)
{
    if (check_is_faulted(check))
        write_line(stream, "", say_fault(check).text);
    write_line(stream, "", say_values(check).text);
    write_line(stream, "", check->detail);
    write_line(stream, "Hint: ", check->hint);
}

static void open_case(FILE *stream, const char *class_name, const char *name)
{
    fputs("    <testcase", stream);
    write_attribute(stream, "classname", class_name);
    write_attribute(stream, "name", name);
    fputs(" time=\"0\">\n      ", stream);
}

static struct sentence say_message(const struct check *check)
{
    struct sentence said = {""};
    if (check_is_missed(check) || !*check->detail)
        said = say_fault(check);
    sentence_add(&said, "%s%s", *said.text && *check->detail ? ": " : "", check->detail);
    return said;
}

static void write_case(FILE *stream, const struct check *check, const char *class_name)
{
    enum verdict effect = check_effect(check);
    open_case(stream, class_name, check->name);
    if (effect == VERDICT_NOT_SEEN) {
        fputs("<skipped", stream);
        write_attribute(stream, "message", *check->detail ? check->detail : "not seen");
        fputs("/>", stream);
    } else if (effect == VERDICT_FAIL || effect == VERDICT_INCONCLUSIVE) {
        const char *element = effect == VERDICT_FAIL ? "failure" : "error";
        fprintf(stream, "<%s", element);
        write_attribute(stream, "type", verdict_name(check->verdict));
        write_attribute(stream, "message", say_message(check).text);
        fputc('>', stream);
        write_account(stream, check);
        fprintf(stream, "</%s>", element);
    } else {
        fputs("<system-out>", stream);
        write_account(stream, check);
        fputs("</system-out>", stream);
    }
    fputs("\n    </testcase>\n", stream);
}

/* The text is in the name, which is all that some systems show of a case that passes. */
static void write_warning(FILE *stream, const char *warning, const char *class_name)
{
    struct sentence name = {""};
    sentence_add(&name, "warning: %s", warning);
    open_case(stream, class_name, name.text);
    write_line(stream, "<system-out>", warning);
    fputs("</system-out>\n    </testcase>\n", stream);
}

void report_write_junit(const struct report *report, FILE *stream)
{
    struct check added[MAX_ADDED_CASES];
    size_t added_count = add_cases(added, report), counts[VERDICT_FAIL + 1] = {0};
    for (size_t i = 0; i < report->check_count; i++)
        counts[check_effect(&report->checks[i])]++;
    for (size_t i = 0; i < added_count; i++)
        counts[added[i].verdict]++;
    struct sentence totals = {""}, class_name = {""};
    sentence_add(&totals, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"0\"",
                 report->check_count + added_count + report->warnings.count, counts[VERDICT_FAIL],
                 counts[VERDICT_INCONCLUSIVE]);
    const char *suite = *report->title ? report->title : "dotclk";
    /* CI systems merge the cases of one class and name, so the class tells captures apart. */
    sentence_add(&class_name, "%s%s%s", suite, *report->source ? ": " : "", report->source);

    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", stream);
    fprintf(stream, "<testsuites name=\"dotclk\"%s>\n  <testsuite", totals.text);
    write_attribute(stream, "name", suite);
    fprintf(stream, "%s skipped=\"%zu\">\n", totals.text, counts[VERDICT_NOT_SEEN]);
    for (size_t i = 0; i < report->check_count; i++)
        write_case(stream, &report->checks[i], class_name.text);
    for (size_t i = 0; i < added_count; i++)
        write_case(stream, &added[i], class_name.text);
    for (size_t i = 0; i < report->warnings.count; i++)
        write_warning(stream, report->warnings.text[i], class_name.text);
    fputs("    <system-out>", stream);
    write_line(stream, "", say_source(report).text);
    write_line(stream, "Picture: ", say_picture(report).text);
    write_line(stream, "Push: ", say_push(report).text);
    for (size_t i = 0; i < report->warnings.count; i++)
        write_line(stream, "Warning: ", report->warnings.text[i]);
    for (size_t i = 0; i < report->remarks.count; i++)
        write_line(stream, "", report->remarks.text[i]);
    fputs("</system-out>\n  </testsuite>\n</testsuites>\n", stream);
}
