/* Building a message, piece by piece or from a file's own words. */
#ifndef DOTCLK_BASE_TEXT_H
#define DOTCLK_BASE_TEXT_H

#include <stdarg.h>

#include "host/base/error.h"

/* Adds to the string in a buffer of `size` bytes. What does not fit is left out. */
void text_append(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);
void text_append_list(char *text, size_t size, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);

/* By value, so that it can stand in a printf's arguments. */
struct quoted {
    char text[48];
};

/* The start of some bytes, with `?` for any that a terminal should not get. */
struct quoted text_quote(const char *bytes, size_t size);

#endif
