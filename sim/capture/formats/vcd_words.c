/* Splits a VCD into words, wherever the buffer's edges fall. */
#include "sim/capture/formats/vcd.h"

#include <string.h>

/* Moves `*offset`, counted from the stream's next byte, past spaces or past all but spaces. */
static int skip(struct stream *stream, size_t *offset, bool spaces, struct error *err)
{
    for (;;) {
        size_t size = (size_t)(stream->end - stream->next);
        for (; *offset < size; ++*offset) {
            if (((unsigned char)stream->next[*offset] <= ' ') != spaces)
                return 1;
            stream->newlines += stream->next[*offset] == '\n';
        }
        int more = stream_refill(stream, err);
        if (more <= 0)
            return more;
    }
}

/* Consumes the first word at or after `start`. The bytes before it stay in the buffer. */
static int take_word(struct stream *stream, size_t start, struct vcd_word *word, struct error *err)
{
    int found = skip(stream, &start, true, err);
    if (found <= 0)
        return found;
    size_t end = start;
    found = skip(stream, &end, false, err);
    if (found < 0)
        return -1;
    *word = (struct vcd_word){stream->next + start, end - start, found == 0};
    stream->next += end;
    return 1;
}

int vcd_next_word(struct stream *stream, struct vcd_word *word, struct error *err)
{
    for (;;) {
        while (stream->next < stream->end && (unsigned char)*stream->next <= ' ')
            stream->newlines += *stream->next++ == '\n';
        if (stream->next < stream->end)
            return take_word(stream, 0, word, err);
        int more = stream_refill(stream, err);
        if (more <= 0)
            return more;
    }
}

int vcd_second_word(struct stream *stream, struct vcd_word *first, struct vcd_word *second,
                    struct error *err)
{
    stream->next -= first->length;
    size_t start = first->length;
    int found = skip(stream, &start, true, err);
    if (found > 0)
        found = take_word(stream, start, second, err);
    if (found > 0)
        first->text = second->text - start;
    else
        stream->next = stream->end;
    return found;
}

bool vcd_word_is(const struct vcd_word *word, const char *text)
{
    return word->length == strlen(text) && memcmp(word->text, text, word->length) == 0;
}

int vcd_read_section(struct stream *stream, char *text, size_t size, struct error *err)
{
    struct vcd_word word;
    int found;
    size_t used = 0;
    text[0] = '\0';
    while ((found = vcd_next_word(stream, &word, err)) > 0 && !vcd_word_is(&word, "$end")) {
        if (used && word.text[0] != '[' && used + 1 < size)
            text[used++] = ' ';
        size_t length = word.length < size - 1 - used ? word.length : size - 1 - used;
        memcpy(text + used, word.text, length);
        used += length;
        text[used] = '\0';
    }
    return found;
}

/* VHDL has five values beyond Verilog's. */
int vcd_decode_digit(char digit)
{
    static const char digits[] = "0lL1hHxXuUwW-zZ";
    static const char values[] = {0, 0, 0, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3};
    const char *found = memchr(digits, digit, sizeof values);
    return found ? values[found - digits] : -1;
}

uint64_t vcd_code(const char *text, size_t length)
{
    uint64_t code = 0;
    if (length <= sizeof code) {
        while (length--)
            code = code << 8 | (unsigned char)text[length];
        return code;
    }
    while (length--)
        code = (code ^ (unsigned char)text[length]) * UINT64_C(0x100000001B3); /* FNV's prime */
    return code << 8; /* no packed code has a lowest byte of 0 */
}
