/* The lines before a CSV file's rows. Saleae and DSView head a column of times, and name their
 * channels beside it. sigrok may leave out the times, the headings, its comments, or all three. */
#include "sim/capture/formats/csv.h"

#include <stdio.h>
#include <string.h>

#include "host/base/text.h"

#define MAX_TITLE_LINES 100
#define ROWS_SURVEYED 200

/* Units of a time column, in place of a number of picoseconds. */
#define COUNTS_SAMPLES (-1.0)
#define AS_SIGROK_SCALES (-2.0)
#define NOT_STATED (-3.0)

struct header {
    struct span headings; /* with no text, if there are none */
    double unit_ps;       /* of the time column */
    struct stream rows;   /* a copy that starts at the first row */
    size_t lines;         /* before that */
    struct csv_comments comments;
};

/* What the first rows hold. */
struct survey {
    size_t columns;
    bool times_are_whole;
    bool has_levels[CSV_MAX_COLUMNS]; /* in most rows */
    bool any_has_levels;
};

static bool is_headed(const struct csv *csv, const struct header *header, size_t column,
                      const char *heading)
{
    struct span cell = csv_cell_at(header->headings, csv->separator, column);
    return cell.length == strlen(heading) && strncasecmp(cell.text, heading, cell.length) == 0;
}

/* Picoseconds for each unit of a column with this heading, or 0 if it is not the time column. */
static double heading_unit(struct span cell)
{
    static const struct {
        const char *headings;
        double unit_ps;
    } units[] = {
        {" times timesec timeseconds ", 1e12},
        {" timems ", 1e9},
        {" timeus time\xC2\xB5s time\xCE\xBCs time\xB5s ", 1e6},
        {" timens ", 1e3},
        {" timeps ", 1},
        {" time ", NOT_STATED},
        {" sample samples ", COUNTS_SAMPLES},
        {" milliseconds microseconds nanoseconds picoseconds ", AS_SIGROK_SCALES},
    };
    char word[24] = " ";
    for (size_t i = 0; i < cell.length && i < 2 * sizeof word; i++)
        if (!strchr(" _[]()", cell.text[i]))
            text_append(word, sizeof word - 1, "%c", cell.text[i]);
    text_append(word, sizeof word, " ");
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (strcasestr(units[i].headings, word))
            return units[i].unit_ps;
    return 0;
}

/* Returns whether this is a line of headings with a time among them. */
static bool find_time_column(struct csv *csv, struct header *header, struct span line)
{
    for (const char *separator = CSV_SEPARATORS; *separator; separator++) {
        size_t headings = 0;
        header->unit_ps = 0;
        struct span rest = line;
        for (size_t column = 0; rest.text && column < CSV_MAX_COLUMNS; column++) {
            struct span cell = csv_next_cell(&rest, *separator);
            headings += cell.length > 0;
            if (header->unit_ps == 0) {
                header->unit_ps = heading_unit(cell);
                csv->time_column = column;
            }
        }
        csv->separator = *separator;
        if (header->unit_ps != 0 && headings > 1)
            return true;
    }
    return false;
}

static bool find_headings(struct csv *csv, const struct stream *stream, struct header *header)
{
    *header = (struct header){.rows = *stream};
    while (header->lines++ < MAX_TITLE_LINES && csv_peek_line(&header->rows, &header->headings))
        if (!csv_take_comment(&header->comments, header->headings) &&
            find_time_column(csv, header, header->headings))
            return true;
    return false;
}

/* Returns whether the line is a row of levels, or in sigrok's files of any numbers. */
static bool is_row_of_samples(struct csv *csv, const struct header *header, struct span line)
{
    const char *separator = CSV_SEPARATORS;
    while (separator[1] && !memchr(line.text, *separator, line.length))
        separator++;
    csv->separator = *separator;
    do {
        struct span cell = csv_next_cell(&line, *separator);
        bool is_number = cell.length && strchr("-0123456789", cell.text[0]);
        if (header->comments.from_sigrok ? !is_number : csv_parse_level(cell) < 0)
            return false;
    } while (!csv_is_blank(line, *separator));
    return true;
}

/* For a file with no heading of a time. The line before the rows, if no comment, names them. */
static bool find_bare_rows(struct csv *csv, const struct stream *stream, struct header *header)
{
    *header = (struct header){.rows = *stream, .unit_ps = AS_SIGROK_SCALES};
    csv->time_column = CSV_NO_COLUMN;
    struct stream ahead = *stream;
    for (struct span line; header->lines < MAX_TITLE_LINES && csv_peek_line(&ahead, &line);
         header->lines++, header->rows = ahead) {
        if (csv_take_comment(&header->comments, line) || !line.length)
            continue;
        /* Channels may be named by numbers. */
        if (is_row_of_samples(csv, header, line) &&
            (header->headings.text || !csv_lists_match(line, header->comments.names)))
            return true;
        header->headings = line;
    }
    return false;
}

static void survey_rows(const struct csv *csv, struct stream rows, struct survey *survey)
{
    *survey = (struct survey){.times_are_whole = true};
    size_t count = 0, levels[CSV_MAX_COLUMNS] = {0};
    for (struct span line; count < ROWS_SURVEYED && csv_peek_line(&rows, &line);) {
        if (csv_is_blank(line, csv->separator))
            continue;
        size_t column = 0;
        for (; !csv_is_blank(line, csv->separator) && column < CSV_MAX_COLUMNS; column++) {
            struct span cell = csv_next_cell(&line, csv->separator);
            levels[column] += csv_parse_level(cell) >= 0;
            if (column == csv->time_column && csv_time_has_fraction(cell.text, cell.length))
                survey->times_are_whole = false;
        }
        survey->columns = count++ ? survey->columns : column;
    }
    for (size_t column = 0; column < CSV_MAX_COLUMNS; column++) {
        survey->has_levels[column] = 2 * levels[column] >= count;
        survey->any_has_levels |= survey->has_levels[column] && column != csv->time_column;
    }
}

/* A column of voltages or of text is left out, unless there is nothing else: then the first row
 * will say what is wrong. */
static int add_channel(struct reader *reader, const struct survey *survey, struct span name,
                       size_t column, struct error *err)
{
    struct csv *csv = reader->state;
    if (column >= CSV_MAX_COLUMNS)
        return FAIL(err, STATUS_USAGE, "there are more than %d columns", CSV_MAX_COLUMNS);
    char text[256];
    if (name.length)
        snprintf(text, sizeof text, "%.*s", (int)name.length, name.text);
    else
        snprintf(text, sizeof text, "D%zu", column - (csv->time_column < column));
    if (column >= csv->column_count)
        csv->column_count = column + 1;
    if (survey->has_levels[column] || !survey->any_has_levels)
        return signals_add(&reader->signals, text, 1, column, err);
    notes_add(reader->remarks, "Column %zu (%s) is left out, since it holds other than 0 and 1",
              column + 1, text_quote(text, strlen(text)).text);
    return 0;
}

static int add_headed_channels(struct reader *reader, const struct survey *survey, struct span line,
                               struct error *err)
{
    struct csv *csv = reader->state;
    for (size_t column = 0; line.text; column++) {
        struct span cell = csv_next_cell(&line, csv->separator);
        if (!cell.length || column == csv->time_column)
            continue;
        if (heading_unit(cell) != 0)
            return FAIL(err, STATUS_USAGE,
                        "there is a second time column; export only the digital channels");
        if (add_channel(reader, survey, cell, column, err) < 0)
            return -1;
    }
    return 0;
}

/* sigrok heads its columns "logic" unless told otherwise, and names them only in a comment. */
static int add_listed_channels(struct reader *reader, const struct survey *survey,
                               const struct header *header, struct error *err)
{
    struct csv *csv = reader->state;
    size_t first = csv->time_column == 0, listed = 0;
    for (struct span rest = header->comments.names; csv_next_listed(&rest).length;)
        listed++;
    bool ends_in_trigger =
        survey->columns && is_headed(csv, header, survey->columns - 1, "Trigger");
    struct span names = {NULL, 0};
    if (first + listed + ends_in_trigger == survey->columns)
        names = header->comments.names;
    for (size_t column = first; column + ends_in_trigger < survey->columns; column++)
        if (add_channel(reader, survey, csv_next_listed(&names), column, err) < 0)
            return -1;
    csv->column_count = survey->columns;
    return 0;
}

static int set_up_times(struct reader *reader, const struct header *header, bool counted,
                        struct error *err)
{
    struct csv *csv = reader->state;
    if (!counted && header->unit_ps != COUNTS_SAMPLES) {
        csv->clock.unit_ps = header->unit_ps > 0 ? header->unit_ps : PS_PER_S;
        reader->sample_hz = reader->sample_hz > 0 ? reader->sample_hz : header->comments.stated_hz;
        return 0;
    }
    const char *cause = "its times are whole numbers with no unit, as sigrok writes them";
    if (csv->time_column == CSV_NO_COLUMN)
        cause = "it has no column headed 'Time [s]', so each row is taken for a sample";
    else if (header->unit_ps == COUNTS_SAMPLES)
        cause = "its times are sample numbers";
    else if (header->unit_ps == AS_SIGROK_SCALES)
        cause = "its times are as sigrok writes them, with the sample period rounded down";
    if (reader->sample_hz == 0 && header->comments.stated_hz == 0)
        return FAIL(err, STATUS_USAGE, "%s; give --sample-rate", cause);
    if (reader_choose_rate(reader, header->comments.stated_hz, err) < 0)
        return -1;
    if (counted)
        csv_counter_start(&csv->counter, PS_PER_S / reader->sample_hz,
                          header->comments.stated_hz > 0 ? header->comments.stated_hz
                                                         : reader->sample_hz);
    else
        csv->clock.unit_ps = PS_PER_S / reader->sample_hz;
    return 0;
}

static int refuse_for_lack_of_times(struct error *err)
{
    return FAIL(err, STATUS_USAGE,
                "this is not " KNOWN_FORMATS "; as CSV, it lacks a column headed 'Time [s]'");
}

int csv_read_header(struct csv *csv, struct reader *reader, struct error *err)
{
    struct header header;
    if (stream_fill(&reader->stream, err) < 0)
        return -1;
    if (!find_headings(csv, &reader->stream, &header) &&
        !find_bare_rows(csv, &reader->stream, &header))
        return refuse_for_lack_of_times(err);
    reader->stream.next = header.rows.next;
    csv->line = header.lines;

    struct survey survey;
    survey_rows(csv, header.rows, &survey);
    /* Any other column might be the times, under a heading that is not known. */
    for (size_t column = 0; csv->time_column == CSV_NO_COLUMN && column < survey.columns; column++)
        if (!header.comments.from_sigrok && !survey.has_levels[column])
            return refuse_for_lack_of_times(err);
    if (!header.headings.text && !survey.has_levels[0])
        csv->time_column = 0;
    csv->column_count = csv->time_column == CSV_NO_COLUMN ? 0 : csv->time_column + 1;
    bool listed = !header.headings.text ||
                  (header.unit_ps < 0 && is_headed(csv, &header, csv->time_column == 0, "logic"));
    bool counted =
        listed || header.unit_ps == AS_SIGROK_SCALES ||
        (header.unit_ps == NOT_STATED && (survey.times_are_whole || header.comments.from_sigrok));
    if (set_up_times(reader, &header, counted, err) < 0)
        return -1;
    return listed ? add_listed_channels(reader, &survey, &header, err)
                  : add_headed_channels(reader, &survey, header.headings, err);
}
