/* The report as one page, with no script and nothing to fetch. */
#include <inttypes.h>
#include <stdlib.h>

#include "host/report/columns.h"
#include "host/report/html/parts.h"
#include "host/report/text.h"
#include "host/report/wording.h"

/* A picture up to this wide and high is shown at twice its size. */
#define SMALL_PICTURE 480

/* Nothing if the text is empty, so the two tags may hold a label. */
static void write_between(FILE *stream, const char *open, const char *text, const char *close)
{
    if (!*text)
        return;
    fputs(open, stream);
    text_write_markup(stream, text);
    fputs(close, stream);
}

static void write_cell(FILE *stream, const char *tag, const char *style, const char *text)
{
    fprintf(stream, *style ? "<%s class=\"%s\">" : "<%s>", tag, style);
    text_write_markup(stream, text);
    fprintf(stream, "</%s>", tag);
}

static void write_head(FILE *stream, const struct report *report)
{
    const char *title = *report->title ? report->title : "dotclk";
    fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"/>\n"
          "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"/>\n",
          stream);
    fprintf(stream, "<title>%s: ", say_outcome(report));
    write_between(stream, "", title, "</title>\n");
    html_write_style(stream);
    fprintf(stream, "</head><body><main>\n<header><span class=\"outcome %s\">%s</span><div>",
            verdict_name(report_verdict(report)), say_outcome(report));
    write_between(stream, "<h1>", title, "</h1>");
    write_between(stream, "<p>", say_tally(report).text, "</p>");
    write_between(stream, "<p class=\"source\">", say_source(report).text, "</p>");
    fputs("</div></header>\n", stream);
}

static void write_fault(FILE *stream, const struct report *report, size_t index)
{
    const struct check *check = &report->checks[index];
    fprintf(stream, "<article class=\"%s\" id=\"fault%zu\">", verdict_name(check_effect(check)),
            index);
    write_between(stream, "<h3>", say_fault(check).text, "</h3>");
    write_between(stream, "<p>", *check->detail ? check->detail : say_values(check).text, "</p>");
    write_between(stream, "<p><b>Hint:</b> ", check->hint, "</p>");
    html_write_excerpt(stream, check, report->signals);
    fputs("</article>\n", stream);
}

static void write_faults(FILE *stream, const struct report *report)
{
    static const enum verdict worst_first[] = {VERDICT_FAIL, VERDICT_INCONCLUSIVE, VERDICT_WARN};
    size_t count = 0;
    for (size_t v = 0; v < COUNT_OF(worst_first); v++) {
        for (size_t i = 0; i < report->check_count; i++) {
            if (check_effect(&report->checks[i]) != worst_first[v])
                continue;
            if (count++ == 0)
                fputs("<section id=\"findings\"><h2>Findings</h2>\n", stream);
            write_fault(stream, report, i);
        }
    }
    if (count)
        fputs("</section>\n", stream);
}

static const char *column_style(const struct column *column)
{
    return column->role == COLUMN_NUMBER ? "number" : "";
}

static void write_row(FILE *stream, const struct report *report, size_t index,
                      const struct column *columns, size_t count)
{
    const struct check *check = &report->checks[index];
    struct cells cells;
    cells_of(&cells, check);
    fprintf(stream, "<tr class=\"%s\"", verdict_name(check_effect(check)));
    write_between(stream, " title=\"", *check->detail ? check->detail : cells.meaning, "\"");
    fputc('>', stream);
    for (const struct column *column = columns; column < columns + count; column++) {
        if (column->role != COLUMN_VERDICT) {
            write_cell(stream, "td", column_style(column), cell_text(&cells, column));
            continue;
        }
        fputs("<td>", stream);
        html_write_range(stream, check);
        fputs("</td>", stream);
        if (check_is_faulted(check))
            fprintf(stream, "<td><a href=\"#fault%zu\">%s</a></td>", index, cells.verdict);
        else
            write_cell(stream, "td", "verdict", cells.verdict);
    }
    fputs("</tr>\n", stream);
}

static void write_rows(FILE *stream, const struct report *report)
{
    if (!report->check_count)
        return;
    struct column columns[MAX_COLUMNS];
    size_t count = columns_of(columns, report);
    fputs("<section id=\"rows\"><h2>Rows</h2><div class=\"scroll\"><table>\n<tr>", stream);
    for (size_t c = 0; c < count; c++) {
        if (columns[c].role == COLUMN_VERDICT)
            write_cell(stream, "th", "", "range against limits");
        write_cell(stream, "th", column_style(&columns[c]), columns[c].heading);
    }
    fputs("</tr>\n", stream);
    for (size_t i = 0; i < report->check_count; i++)
        write_row(stream, report, i, columns, count);
    fputs("</table></div></section>\n", stream);
}

static void write_base64(FILE *stream, const uint8_t *bytes, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < size ? bytes[at + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            fputc(at + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=', stream);
    }
}

static int write_image(FILE *stream, const struct image *image, struct error *err)
{
    char *png = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&png, &size);
    if (!memory)
        return FAIL_NO_MEMORY(err);
    int result = image_write_png(image, memory, err);
    if (fclose(memory) != 0 && result == 0)
        result = FAIL_NO_MEMORY(err);
    if (result == 0) {
        unsigned zoom = image->width <= SMALL_PICTURE && image->height <= SMALL_PICTURE ? 2 : 1;
        fprintf(stream, "<img alt=\"The rebuilt picture\" width=\"%u\" height=\"%u\"",
                image->width * zoom, image->height * zoom);
        fputs(" src=\"data:image/png;base64,", stream);
        write_base64(stream, (const uint8_t *)png, size);
        fputs("\"/>\n", stream);
    }
    free(png);
    return result;
}

static int write_picture(FILE *stream, const struct report *report, struct error *err)
{
    struct sentence picture = say_picture(report), push = say_push(report);
    if (!*picture.text && !*push.text)
        return 0;
    fputs("<section id=\"picture\"><h2>Picture", stream);
    write_between(stream, " <small>", picture.text, "</small>");
    write_between(stream, " <small>pushed as ", push.text, "</small>");
    fputs("</h2>\n", stream);
    if (report->picture.rgb && write_image(stream, &report->picture, err) < 0)
        return -1;
    fputs("</section>\n", stream);
    return 0;
}

static void write_commands(FILE *stream, const struct report *report)
{
    if (!report->command_count)
        return;
    fputs("<section id=\"commands\"><h2>Commands", stream);
    if (report->commands_seen > report->command_count)
        fprintf(stream, " <small>the first %zu of %" PRIu64 "</small>", report->command_count,
                report->commands_seen);
    fputs("</h2><div class=\"long\"><table>\n<tr>", stream);
    for (size_t c = 0; c < COMMAND_COLUMNS; c++)
        write_cell(stream, "th", column_style(&command_columns[c]), command_columns[c].heading);
    for (size_t i = 0; i < report->command_count; i++) {
        struct sentence cells[COMMAND_COLUMNS];
        command_cells_of(cells, &report->commands[i]);
        fputs("</tr>\n<tr class=\"code\">", stream);
        for (size_t c = 0; c < COMMAND_COLUMNS; c++)
            write_cell(stream, "td", column_style(&command_columns[c]), cells[c].text);
    }
    fputs("</tr></table></div></section>\n", stream);
}

static void write_notes(FILE *stream, const char *heading, const struct notes *notes)
{
    if (!notes->count)
        return;
    fprintf(stream, "<section><h2>%s</h2><ul>\n", heading);
    for (size_t i = 0; i < notes->count; i++)
        write_between(stream, "<li>", notes->text[i], "</li>\n");
    fputs("</ul></section>\n", stream);
}

int report_write_html(const struct report *report, FILE *stream, struct error *err)
{
    write_head(stream, report);
    write_notes(stream, "Warnings", &report->warnings);
    write_faults(stream, report);
    write_rows(stream, report);
    if (write_picture(stream, report, err) < 0)
        return -1;
    html_write_diagrams(stream, report);
    write_commands(stream, report);
    write_notes(stream, "Remarks", &report->remarks);
    fputs("<footer>dotclk " DOTCLK_VERSION "</footer>\n</main></body></html>\n", stream);
    return 0;
}
