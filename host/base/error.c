#include "host/base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "host/base/text.h"

void error_set(struct error *err, enum status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
    err->status = status;
}

void error_prefix(struct error *err, const char *format, ...)
{
    struct error cause = *err;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
    error_append(err, "%s", cause.message);
}

void drop_cut_letter(char *text)
{
    size_t end = strlen(text), start = end;
    while (start > 0 && (text[start - 1] & 0xC0) == 0x80)
        start--;
    unsigned char lead = start > 0 ? (unsigned char)text[--start] : 0;
    if (lead >= 0xC0 && end - start < 2U + (lead >= 0xE0) + (lead >= 0xF0))
        text[start] = '\0';
}

void error_append(struct error *err, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_append_list(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
}

void notes_add(struct notes *notes, const char *format, ...)
{
    if (!notes || notes->count == COUNT_OF(notes->text))
        return;
    char *text = notes->text[notes->count];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof notes->text[0], format, arguments);
    va_end(arguments);
    drop_cut_letter(text);
    for (size_t i = 0; i < notes->count; i++)
        if (strcmp(notes->text[i], text) == 0)
            return;
    notes->count++;
}
