#include "host/report/text.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define REPLACEMENT "\xEF\xBF\xBD"
#define LONGEST_UNIT 6 /* "lines," */

/* What XML allows, less the controls that a terminal would obey. */
static bool is_printable(uint32_t code)
{
    if (code < 0xA0)
        return code == '\t' || code == '\n' || (code >= ' ' && code < 0x7F);
    return code < 0xD800 || (code >= 0xE000 && code < 0xFFFE) ||
           (code >= 0x10000 && code < 0x110000);
}

/* The bytes in the first character, or 0 if it is malformed or not printable. */
static size_t character_size(const char *text, size_t length)
{
    static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    if (bytes[0] < 0x80)
        return is_printable(bytes[0]);
    size_t size = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8 || size > length)
        return 0;
    uint32_t code = bytes[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    return code >= least_code[size] && is_printable(code) ? size : 0;
}

void text_write(FILE *stream, const char *text, size_t length)
{
    for (size_t at = 0; at < length;) {
        size_t size = character_size(text + at, length - at);
        if (size)
            fwrite(text + at, 1, size, stream);
        else
            fputs(REPLACEMENT, stream);
        at += size ? size : 1;
    }
}

void text_write_markup(FILE *stream, const char *text)
{
    for (;;) {
        size_t plain = strcspn(text, "<>&\"'");
        text_write(stream, text, plain);
        if (!text[plain])
            return;
        fprintf(stream, "&#%d;", text[plain]);
        text += plain + 1;
    }
}

size_t text_width(const char *text, size_t length)
{
    size_t width = 0;
    for (size_t at = 0; at < length; width++) {
        size_t size = character_size(text + at, length - at);
        at += size ? size : 1;
    }
    return width;
}

/* A number keeps its unit with it. */
static size_t word_length(const char *text)
{
    size_t length = strcspn(text, " \n");
    bool is_number = length && strspn(text, "0123456789.") == length && text[length - 1] != '.';
    size_t unit = is_number && text[length] == ' ' ? strcspn(text + length + 1, " \n") : 0;
    return unit && unit <= LONGEST_UNIT ? length + 1 + unit : length;
}

void text_write_wrapped(FILE *stream, const char *lead, const char *text, size_t columns)
{
    size_t indent = strlen(lead);
    size_t used = indent;
    fputs(lead, stream);
    while (*text) {
        size_t gap = strspn(text, " \n");
        size_t length = word_length(text + gap);
        size_t width = text_width(text + gap, length);
        bool overflows = used > indent && used + gap + width > columns;
        if (length && (overflows || memchr(text, '\n', gap))) {
            fprintf(stream, "\n%*s", (int)indent, "");
            used = indent;
        } else if (length) {
            fprintf(stream, "%*s", (int)gap, "");
            used += gap;
        }
        text_write(stream, text + gap, length);
        used += width;
        text += gap + length;
    }
    fputc('\n', stream);
}
