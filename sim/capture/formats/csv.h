/* The parts of the CSV reader. */
#ifndef DOTCLK_CAPTURE_CSV_H
#define DOTCLK_CAPTURE_CSV_H

#include "sim/capture/formats/csv_time.h"
#include "sim/capture/formats/grid.h"

#define CSV_MAX_COLUMNS 1024
#define CSV_NO_COLUMN SIZE_MAX
#define CSV_SEPARATORS ",;\t|"

struct span {
    const char *text;
    size_t length;
};

struct csv {
    /* From the header. */
    char separator;
    size_t time_column; /* or CSV_NO_COLUMN, if each row is a sample */
    size_t column_count;
    struct csv_clock clock;
    struct csv_counter counter; /* takes the clock's place, if it has a period */

    size_t line;
    uint64_t pins[CSV_MAX_COLUMNS];
    int64_t shift_ps;
    struct grid grid;
};

/* Consumes the next line. Returns 1, 0 at the end of the file, or -1. */
int csv_next_line(struct stream *stream, struct span *line, struct error *err);

/* For looking ahead: consumes a line from a copy of a stream, within what it has already read. */
bool csv_peek_line(struct stream *copy, struct span *line);

/* Takes the first cell off a line, whose text is NULL once it has no more. */
struct span csv_next_cell(struct span *line, char separator);

/* Empty if the line has no such column. */
struct span csv_cell_at(struct span line, char separator, size_t column);
bool csv_is_blank(struct span line, char separator);

/* 0 or 1, which a spreadsheet may have given decimals or an exponent; CSV_GAP for X; else -1. */
#define CSV_GAP 2
int csv_parse_level(struct span cell);

/* Starts zeroed. */
struct csv_comments {
    bool from_sigrok;
    double stated_hz;
    struct span names; /* of the channels; see csv_next_listed() */
};

/* Returns whether the line is one of the comments of sigrok or DSView. */
bool csv_take_comment(struct csv_comments *comments, struct span line);

/* Takes the first item off a list in a comment. It is empty if there are no more. */
struct span csv_next_listed(struct span *list);
bool csv_lists_match(struct span first, struct span second);

/* Consumes the lines before the first row, and declares the channels. */
int csv_read_header(struct csv *csv, struct reader *reader, struct error *err);

#endif
