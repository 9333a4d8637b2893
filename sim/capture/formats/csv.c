/* The CSV exports of Saleae, DSView and sigrok: a column of 0 and 1 for each channel. */
#include "sim/capture/formats/csv.h"

#include <math.h>

#include "host/base/text.h"

struct csv_row {
    int64_t time_ps;
    uint64_t level;
    bool gap; /* a wanted channel has no data */
};

static int parse_time(struct csv *csv, struct span line, int64_t *time_ps, struct error *err)
{
    struct span cell = {"0", 1};
    if (csv->time_column != CSV_NO_COLUMN)
        cell = csv_cell_at(line, csv->separator, csv->time_column);
    if (csv->counter.period_ps > 0)
        return csv_counter_next(&csv->counter, cell.text, cell.length, time_ps, err);
    return csv_time_parse(&csv->clock, cell.text, cell.length, time_ps, err);
}

static int parse_row(struct csv *csv, struct span line, struct csv_row *row, struct error *err)
{
    *row = (struct csv_row){0};
    if (parse_time(csv, line, &row->time_ps, err) < 0)
        return -1;
    for (size_t column = 0; column < csv->column_count; column++) {
        if (!line.text)
            return FAIL(err, STATUS_USAGE, "this row has %zu of the %zu columns", column,
                        csv->column_count);
        struct span cell = csv_next_cell(&line, csv->separator);
        if (!csv->pins[column])
            continue;
        int level = csv_parse_level(cell);
        row->gap |= level == CSV_GAP;
        if (level < 0)
            return FAIL(err, STATUS_USAGE,
                        "column %zu is '%s', but must be 0 or 1; export raw digital data, with a "
                        "column for each channel",
                        column + 1, text_quote(cell.text, cell.length).text);
        row->level |= level == 1 ? csv->pins[column] : 0;
    }
    if (!csv_is_blank(line, csv->separator))
        return FAIL(err, STATUS_USAGE, "this row has more cells than there are headings");
    return 0;
}

/* Looks at the times in the buffer, without consuming them, for the start and the sample rate. */
static void survey_times(struct reader *reader)
{
    struct csv *csv = reader->state;
    struct stream ahead = reader->stream;
    struct error ignored;
    struct span line;
    bool first = true;
    int64_t time_ps, waiting_ps = INT64_MIN;
    while (csv_peek_line(&ahead, &line)) {
        if (parse_time(csv, line, &time_ps, &ignored) < 0)
            continue;
        /* The first and last rows mark the export's ends, which need not lie on a sample. */
        if (first)
            csv->shift_ps = reader_time_shift(reader, time_ps);
        else if (waiting_ps != INT64_MIN && !grid_add(&csv->grid, waiting_ps))
            break;
        else
            waiting_ps = time_ps;
        first = false;
    }
}

static int open_csv(struct reader *reader, struct error *err)
{
    struct csv *csv = reader_new_state(reader, sizeof *csv, err);
    if (!csv || csv_read_header(csv, reader, err) < 0)
        return -1;
    if (csv->counter.period_ps == 0)
        survey_times(reader);
    if (reader->sample_hz == 0)
        grid_apply(&csv->grid, reader);
    return 0;
}

/* Returns 1, 0 at the end of the file, or -1. */
static int next_row(struct reader *reader, struct csv_row *row, struct error *err)
{
    struct csv *csv = reader->state;
    struct stream *stream = &reader->stream;
    struct span line;
    do {
        csv->line++;
        int found = csv_next_line(stream, &line, err);
        if (found <= 0)
            return found;
    } while (csv_is_blank(line, csv->separator));
    if (parse_row(csv, line, row, err) == 0) {
        row->time_ps += csv->shift_ps;
        return 1;
    }
    if (line.text + line.length != stream->end)
        return -1;
    stream->cut_off = true;
    return 0;
}

static int read_csv(struct reader *reader, const struct routing *routing, struct sampler *sampler,
                    struct error *err)
{
    struct csv *csv = reader->state;
    for (unsigned pin = 0; pin < PIN_COUNT; pin++)
        if (routing->taps[pin].signal)
            csv->pins[routing->taps[pin].signal->code] |= PIN_BIT(pin);
    int found = 0;
    int64_t last_ps = -1;
    for (struct csv_row row; !sampler->done && (found = next_row(reader, &row, err)) > 0;) {
        /* Two changes at one time mean that digits were lost, and the timing with them. */
        if (row.time_ps < 0 || row.time_ps < last_ps ||
            (row.time_ps == last_ps && !row.gap && row.level != sampler->level)) {
            found = FAIL(err, STATUS_USAGE,
                         "this row is no later than the one before; were the rows sorted, or the "
                         "times rounded, in a spreadsheet?");
            break;
        }
        reader_put(sampler, (struct pin_sample){row.time_ps, row.level, 0}, !row.gap);
        last_ps = row.time_ps;
        reader->end_ps = last_ps + llrint(csv->counter.period_ps);
    }
    reader->fault_line = found < 0 ? csv->line : 0;
    return found < 0 ? -1 : 0;
}

const struct format csv_format = {open_csv, read_csv, NULL};
