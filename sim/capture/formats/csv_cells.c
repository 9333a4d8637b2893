/* Splits CSV into lines and cells. A spreadsheet may have changed the separator, the decimal mark,
 * the quoting and the line ends. */
#include "sim/capture/formats/csv.h"

#include <string.h>

int csv_next_line(struct stream *stream, struct span *line, struct error *err)
{
    size_t length = 0;
    for (;;) {
        size_t size = (size_t)(stream->end - stream->next);
        while (length < size && stream->next[length] != '\n' && stream->next[length] != '\r')
            length++;
        /* A byte more shows whether a line feed follows a carriage return. */
        if (length + 1 < size || stream->ended)
            break;
        if (stream_refill(stream, err) < 0)
            return -1;
    }
    if (stream->next == stream->end)
        return 0;
    *line = (struct span){stream->next, length};
    stream->next += length;
    stream->next += stream->next < stream->end && *stream->next == '\r';
    stream->next += stream->next < stream->end && *stream->next == '\n';
    return 1;
}

bool csv_peek_line(struct stream *copy, struct span *line)
{
    struct error ignored;
    copy->ended = true;
    return csv_next_line(copy, line, &ignored) > 0;
}

static bool is_padding(char character)
{
    return character == ' ' || character == '"' || character == '\t';
}

struct span csv_next_cell(struct span *line, char separator)
{
    struct span cell = {line->text, 0};
    for (bool quoted = false; cell.length < line->length; cell.length++) {
        quoted ^= cell.text[cell.length] == '"';
        if (cell.text[cell.length] == separator && !quoted)
            break;
    }
    if (cell.length == line->length)
        *line = (struct span){NULL, 0};
    else
        *line = (struct span){line->text + cell.length + 1, line->length - cell.length - 1};
    for (; cell.length && is_padding(cell.text[0]); cell.length--)
        cell.text++;
    while (cell.length && is_padding(cell.text[cell.length - 1]))
        cell.length--;
    return cell;
}

struct span csv_cell_at(struct span line, char separator, size_t column)
{
    for (size_t i = 0; i < column; i++)
        csv_next_cell(&line, separator);
    return line.text ? csv_next_cell(&line, separator) : (struct span){"", 0};
}

bool csv_is_blank(struct span line, char separator)
{
    for (size_t i = 0; i < line.length; i++)
        if (line.text[i] != separator && !is_padding(line.text[i]) && line.text[i] != '\x1A')
            return false;
    return true;
}

int csv_parse_level(struct span cell)
{
    if (cell.length == 1 && (cell.text[0] == 'X' || cell.text[0] == 'x'))
        return CSV_GAP;
    if (!cell.length || (cell.text[0] | 1) != '1')
        return -1;
    for (size_t i = 1; i < cell.length; i++)
        if (!strchr(i == 1 ? ".,Ee" : "0Ee+", cell.text[i]))
            return -1;
    return cell.text[0] - '0';
}
