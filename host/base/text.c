#include "host/base/text.h"

#include <stdio.h>
#include <string.h>

void text_append_list(char *text, size_t size, const char *format, va_list arguments)
{
    size_t used = strlen(text);
    vsnprintf(text + used, size - used, format, arguments);
}

void text_append(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_append_list(text, size, format, arguments);
    va_end(arguments);
}

struct quoted text_quote(const char *bytes, size_t size)
{
    struct quoted quoted = {{0}};
    size_t room = sizeof quoted.text - sizeof "...";
    for (size_t i = 0; i < size && i < room; i++)
        quoted.text[i] = (char)(bytes[i] >= ' ' && bytes[i] <= '~' ? bytes[i] : '?');
    if (size > room)
        memcpy(quoted.text + room, "...", sizeof "...");
    return quoted;
}
