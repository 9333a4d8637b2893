#include "host/profile/read/text.h"

#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

/* NULL for UTF-8, or for a code page, which nothing marks. */
static const char *wide_encoding(const unsigned char *bytes, size_t size)
{
    if (size < 4)
        return NULL;
    if (memcmp(bytes, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    /* With no mark, the zero half of the first ASCII character gives the order. */
    if (memcmp(bytes, "\xFF\xFE", 2) == 0 || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if (memcmp(bytes, "\xFE\xFF", 2) == 0 || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return NULL;
}

/* Returns how many bytes it wrote, or -1. */
static ssize_t convert(const char *to, const char *from, const void *in, size_t in_size, void *out,
                       size_t out_size)
{
    iconv_t converter = iconv_open(to, from);
    if ((intptr_t)converter == -1)
        return -1;
    char *source, *target = out;
    memcpy(&source, &in, sizeof source); /* iconv() reads it only, but does not say so */
    size_t result = iconv(converter, &source, &in_size, &target, &out_size);
    iconv_close(converter);
    return result == (size_t)-1 ? -1 : target - (char *)out;
}

/* The plain character that `letter` stands for, itself, or 0 for one that prints nothing. */
static wchar_t simplify(wchar_t letter)
{
    static const struct {
        wchar_t first, last, plain;
    } ranges[] = {
        {'\v', '\f', ' '},
        {'\r', '\r', '\n'},
        {0x1A, 0x1A, 0},
        {0xA0, 0xA0, ' '},
        {0xAD, 0xAD, '-'},
        {0x2000, 0x200A, ' '},
        {0x200B, 0x200B, 0},
        {0x200E, 0x200F, 0},
        {0x2010, 0x2015, '-'},
        {0x2018, 0x2019, '\''},
        {0x201C, 0x201E, '"'},
        {0x2028, 0x2029, '\n'},
        {0x202F, 0x202F, ' '},
        {0x2060, 0x2060, 0},
        {0x2212, 0x2212, '-'},
        {0x2500, 0x2501, '-'},
        {0x2E3A, 0x2E3B, '-'},
        {0x3000, 0x3000, ' '},
        {0xFE58, 0xFE58, '-'},
        {0xFE63, 0xFE63, '-'},
        {0xFEFF, 0xFEFF, 0},
        /* Where a PDF's Symbol font keeps micro, less or equal, plus-minus and greater or equal. */
        {0xF06D, 0xF06D, 0xB5},
        {0xF0A3, 0xF0A3, 0x2264},
        {0xF0B1, 0xF0B1, 0xB1},
        {0xF0B3, 0xF0B3, 0x2265},
    };
    if (letter >= 0xFF01 && letter <= 0xFF5E) /* full-width forms */
        return letter - 0xFF01 + '!';
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (letter >= ranges[i].first && letter <= ranges[i].last)
            return ranges[i].plain;
    return letter;
}

/* Returns the new length, or -1 on meeting a control character. */
static ssize_t simplify_all(wchar_t *letters, size_t count)
{
    ssize_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (letters[i] == '\r' && i + 1 < count && letters[i + 1] == '\n')
            continue;
        wchar_t letter = simplify(letters[i]);
        if (letters[i] == 0 || (letter && letter != '\n' && letter != '\t' && letter < ' ') ||
            (letter >= 0x7F && letter < 0xA0))
            return -1;
        if (letter)
            letters[kept++] = letter;
    }
    return kept;
}

char *text_decode_with_tabs(const char *bytes, size_t size, const char *origin,
                            struct notes *warnings, struct error *err)
{
    size_t room = (size + 1) * sizeof(wchar_t);
    wchar_t *letters = malloc(room);
    char *text = calloc(room, 1);
    ssize_t length = -1;
    if (letters && text) {
        const char *wide = wide_encoding((const unsigned char *)bytes, size);
        length = convert("WCHAR_T", wide ? wide : "UTF-8", bytes, size, letters, room);
        if (length < 0 && !wide) {
            length = convert("WCHAR_T", "CP1252", bytes, size, letters, room);
            notes_add(warnings, "%s is not UTF-8 or UTF-16, so it is read as Windows-1252", origin);
        }
    }
    if (length >= 0)
        length = simplify_all(letters, (size_t)length / sizeof(wchar_t));
    if (length >= 0)
        length = convert("UTF-8", "WCHAR_T", letters, (size_t)length * sizeof(wchar_t), text, room);
    free(letters);
    if (length >= 0)
        return text;
    free(text);
    error_set(err, STATUS_USAGE, "%s is not a profile: it is not text in UTF-8 or UTF-16", origin);
    return NULL;
}

void text_drop_tabs(char *text)
{
    while ((text = strchr(text, '\t')))
        *text = ' ';
}

char *text_decode(const char *bytes, size_t size, const char *origin, struct notes *warnings,
                  struct error *err)
{
    char *text = text_decode_with_tabs(bytes, size, origin, warnings, err);
    if (text)
        text_drop_tabs(text);
    return text;
}
