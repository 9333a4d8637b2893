/* The report for a terminal. */
#include <inttypes.h>
#include <string.h>

#include "host/report/columns.h"
#include "host/report/text.h"
#include "host/report/wording.h"

enum { PAGE_COLUMNS = 100, COLUMN_GAP = 2 };

/* Listing the commands is what a measurement is for; in a check they must not bury the table. */
enum { COMMANDS_IN_CHECK = 60, COMMANDS_IN_MEASURE = 400 };

#define BOLD "1"
#define FAINT "2"

struct page {
    const struct report *report;
    FILE *stream;
    bool colour;
    size_t owed_spaces; /* written only once text follows, so that no line ends in spaces */
};

static const char *verdict_style(enum verdict verdict)
{
    static const char *const styles[] = {
        [VERDICT_NOT_SEEN] = FAINT,      [VERDICT_PASS] = "32",   [VERDICT_WARN] = "33",
        [VERDICT_INCONCLUSIVE] = "1;33", [VERDICT_FAIL] = "1;31",
    };
    return styles[verdict];
}

/* `style` is the parameters of an SGR sequence, or NULL. */
static void put(struct page *page, const char *text, const char *style)
{
    if (!*text)
        return;
    fprintf(page->stream, "%*s", (int)page->owed_spaces, "");
    page->owed_spaces = 0;
    if (page->colour && style)
        fprintf(page->stream, "\033[%sm", style);
    text_write(page->stream, text, strlen(text));
    if (page->colour && style)
        fputs("\033[0m", page->stream);
}

static void end_line(struct page *page)
{
    page->owed_spaces = 0;
    fputc('\n', page->stream);
}

static void put_cell(struct page *page, const char *text, size_t width, enum column_role role,
                     const char *style)
{
    size_t used = text_width(text, strlen(text));
    size_t padding = used < width ? width - used : 0;
    page->owed_spaces += role == COLUMN_NUMBER ? padding : 0;
    put(page, text, style);
    page->owed_spaces += (role == COLUMN_NUMBER ? 0 : padding) + COLUMN_GAP;
}

static void put_paragraph(struct page *page, const char *lead, const char *text)
{
    if (*text)
        text_write_wrapped(page->stream, lead, text, PAGE_COLUMNS);
}

static void widen(size_t *width, const char *text)
{
    size_t needed = text_width(text, strlen(text));
    if (needed > *width)
        *width = needed;
}

static void put_headings(struct page *page, const struct column *columns, const size_t *widths,
                         size_t count)
{
    end_line(page);
    for (size_t c = 0; c < count; c++)
        put_cell(page, columns[c].heading, widths[c], columns[c].role, BOLD);
    end_line(page);
    for (size_t c = 0; c < count; c++) {
        char rule[FIGURE_SIZE] = "";
        memset(rule, '-', widths[c] < sizeof rule ? widths[c] : sizeof rule - 1);
        put_cell(page, rule, widths[c], COLUMN_TEXT, FAINT);
    }
    end_line(page);
}

static void put_rows(struct page *page)
{
    const struct report *report = page->report;
    struct column columns[MAX_COLUMNS];
    size_t widths[MAX_COLUMNS] = {0};
    size_t count = columns_of(columns, report);
    struct cells cells;
    for (size_t i = 0; i < report->check_count; i++) {
        cells_of(&cells, &report->checks[i]);
        for (size_t c = 0; c < count; c++) {
            widen(&widths[c], columns[c].heading);
            widen(&widths[c], cell_text(&cells, &columns[c]));
        }
    }
    put_headings(page, columns, widths, count);
    for (size_t i = 0; i < report->check_count; i++) {
        const struct check *check = &report->checks[i];
        cells_of(&cells, check);
        for (size_t c = 0; c < count; c++) {
            bool styled = columns[c].role == COLUMN_VERDICT || check->verdict != VERDICT_PASS;
            put_cell(page, cell_text(&cells, &columns[c]), widths[c], columns[c].role,
                     styled ? verdict_style(check_effect(check)) : NULL);
        }
        end_line(page);
    }
}

static void put_faults(struct page *page, enum verdict verdict)
{
    for (size_t i = 0; i < page->report->check_count; i++) {
        const struct check *check = &page->report->checks[i];
        if (check->verdict != verdict)
            continue;
        end_line(page);
        put(page, say_fault(check).text, verdict_style(verdict));
        end_line(page);
        put_paragraph(page, "  ", *check->detail ? check->detail : say_values(check).text);
        put_paragraph(page, "  Hint: ", check->hint);
    }
}

static bool is_unseen_like(const struct check *check, const struct check *model)
{
    return check->verdict == VERDICT_NOT_SEEN && check->required == model->required &&
           strcmp(check->detail, model->detail) == 0;
}

/* One paragraph for each reason, naming all the rows that share it. */
static void put_unseen(struct page *page, bool required)
{
    const struct check *checks = page->report->checks;
    const char *lead = required ? "\nRequired, but not seen:\n" : "\nNot seen:\n";
    for (size_t i = 0; i < page->report->check_count; i++) {
        size_t first = 0;
        while (first <= i && !is_unseen_like(&checks[first], &checks[i]))
            first++;
        if (first != i || checks[i].required != required || !(required || *checks[i].detail))
            continue;
        struct sentence said = {""};
        sentence_add(&said, "%s%s", checks[i].detail, *checks[i].detail ? ": " : "");
        for (size_t j = i; j < page->report->check_count; j++)
            if (is_unseen_like(&checks[j], &checks[i]))
                sentence_add(&said, "%s%s", j > i ? ", " : "", checks[j].name);
        fputs(lead, page->stream);
        lead = "";
        put_paragraph(page, "  - ", said.text);
    }
}

static void put_commands(struct page *page)
{
    const struct report *report = page->report;
    size_t most = report->kind == REPORT_MEASURE ? COMMANDS_IN_MEASURE : COMMANDS_IN_CHECK;
    size_t shown = report->command_count < most ? report->command_count : most;
    size_t widths[COMMAND_COLUMNS] = {0};
    struct sentence cells[COMMAND_COLUMNS];
    for (size_t i = 0; i < shown; i++) {
        command_cells_of(cells, &report->commands[i]);
        for (size_t c = 0; c < COMMAND_COLUMNS; c++) {
            widen(&widths[c], command_columns[c].heading);
            widen(&widths[c], cells[c].text);
        }
    }
    put_headings(page, command_columns, widths, COMMAND_COLUMNS);
    for (size_t i = 0; i < shown; i++) {
        command_cells_of(cells, &report->commands[i]);
        for (size_t c = 0; c < COMMAND_COLUMNS; c++)
            put_cell(page, cells[c].text, widths[c], command_columns[c].role, NULL);
        end_line(page);
    }
    if (report->commands_seen > shown)
        fprintf(page->stream, "... and %" PRIu64 " more; --json and --html list the first %d\n",
                report->commands_seen - shown, REPORT_MAX_COMMANDS);
}

static void put_closing(struct page *page)
{
    const struct report *report = page->report;
    struct sentence picture = say_picture(report), push = say_push(report);
    if (*picture.text || *push.text || report->remarks.count)
        end_line(page);
    put_paragraph(page, "Picture: ", picture.text);
    put_paragraph(page, "Push:    ", push.text);
    for (size_t i = 0; i < report->remarks.count; i++)
        put_paragraph(page, "- ", report->remarks.text[i]);
    end_line(page);
    put(page, say_outcome(report), verdict_style(report_verdict(report)));
    struct sentence tally = say_tally(report);
    put(page, *tally.text ? ": " : "", NULL);
    put(page, tally.text, NULL);
    end_line(page);
}

void report_write_table(const struct report *report, FILE *stream, bool colour)
{
    struct page page = {.report = report, .stream = stream, .colour = colour};
    if (*report->title) {
        put(&page, report->title, BOLD);
        end_line(&page);
    }
    put_paragraph(&page, "", say_source(report).text);
    if (report->check_count)
        put_rows(&page);
    put_faults(&page, VERDICT_FAIL);
    put_faults(&page, VERDICT_INCONCLUSIVE);
    put_faults(&page, VERDICT_WARN);
    put_unseen(&page, true);
    put_unseen(&page, false);
    if (report->command_count)
        put_commands(&page);
    put_closing(&page);
}
