/* Writing text that may come from a user: a file's name, a signal's, a profile's. */
#ifndef DOTCLK_REPORT_TEXT_H
#define DOTCLK_REPORT_TEXT_H

#include <stdio.h>

/* Writes valid UTF-8: a stray byte, or a control character other than a tab or a newline, becomes
 * U+FFFD. */
void text_write(FILE *stream, const char *text, size_t length);

/* The same, escaped for the content or a quoted attribute of XML or HTML. */
void text_write_markup(FILE *stream, const char *text);

/* In characters. */
size_t text_width(const char *text, size_t length);

/* Writes `lead`, then `text` broken at spaces to fit `columns` and indented to match. */
void text_write_wrapped(FILE *stream, const char *lead, const char *text, size_t columns);

#endif
