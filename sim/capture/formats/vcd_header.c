/* A VCD's declarations. */
#include "sim/capture/formats/vcd.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/text.h"

#define MAX_SECTION 4096
#define FS_PER_PS 1000
#define DEFAULT_TICK_PS 1000
#define INTEGER_BITS 32

struct header {
    struct vcd *vcd;
    struct reader *reader;
    char writer[64]; /* from $version */
    bool some_channels_off;
};

static bool is_written_by(const struct header *header, const char *writer)
{
    return strncmp(header->writer, writer, strlen(writer)) == 0;
}

static void set_tick(struct vcd *vcd, double femtoseconds)
{
    vcd->tick = (uint64_t)llround(femtoseconds);
    vcd->femtoseconds = vcd->tick % FS_PER_PS != 0;
    vcd->tick /= vcd->femtoseconds ? 1 : FS_PER_PS;
}

/* Each returns as vcd_next_word() does. */

static int read_timescale(struct vcd *vcd, struct reader *reader, struct error *err)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    char text[64];
    int found = vcd_read_section(&reader->stream, text, sizeof text, err);
    if (found <= 0)
        return found;
    char *unit;
    double femtoseconds = strtod(text, &unit);
    unit += *unit == ' ';
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strcasecmp(unit, units[i]) == 0 && femtoseconds >= 1 && femtoseconds <= 1e18) {
            set_tick(vcd, femtoseconds);
            return 1;
        }
        femtoseconds *= 1000;
    }
    return FAIL(err, STATUS_USAGE, "the time scale is '%s', but should be like '1 ns'",
                text_quote(text, strlen(text)).text);
}

static int read_scope(struct reader *reader, struct error *err)
{
    char text[MAX_SECTION];
    int found = vcd_read_section(&reader->stream, text, sizeof text, err);
    if (found <= 0)
        return found;
    const char *name = strchr(text, ' ');
    return signals_enter(&reader->signals, name ? name + 1 : "", err) < 0 ? -1 : 1;
}

static bool holds_no_wires(const struct vcd_word *type)
{
    static const char *const types[] = {"real",  "realtime",  "shortreal",     "string",
                                        "event", "parameter", "real_parameter"};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (vcd_word_is(type, types[i]))
            return true;
    return false;
}

/* -1 if it is not a number. */
static long read_width(const struct vcd_word *word)
{
    long width = 0;
    for (size_t i = 0; i < word->length; i++) {
        if (word->text[i] < '0' || word->text[i] > '9' || i == 9)
            return -1;
        width = 10 * width + (word->text[i] - '0');
    }
    return width;
}

/* GHDL 2.0 declares an integer in an FST as one bit, and stores only its lowest. */
static int add_variable(const struct header *header, const char *name, uint32_t width,
                        uint64_t code, bool integer, struct error *err)
{
    struct signals *signals = &header->reader->signals;
    bool cut = integer && width == 1 && is_written_by(header, "GHDL FST");
    if (signals_add(signals, name, cut ? INTEGER_BITS : width, code, err) < 0)
        return -1;
    signals->list[signals->count - 1].stored_width = width;
    return 1;
}

static int read_variable(const struct header *header, struct error *err)
{
    struct vcd *vcd = header->vcd;
    struct stream *stream = &header->reader->stream;
    struct vcd_word word;
    int found = vcd_next_word(stream, &word, err);
    if (found <= 0)
        return found;
    if (vcd_word_is(&word, "port"))
        return FAIL(err, STATUS_USAGE, "this is an extended VCD; use $dumpvars, not $dumpports");
    bool wanted = !holds_no_wires(&word), integer = vcd_word_is(&word, "integer");

    if ((found = vcd_next_word(stream, &word, err)) <= 0)
        return found;
    long width = read_width(&word);
    if (width < 0)
        return FAIL(err, STATUS_USAGE, "a variable's width is '%s', which is not a number",
                    text_quote(word.text, word.length).text);

    if ((found = vcd_next_word(stream, &word, err)) <= 0)
        return found;
    uint64_t code = vcd_code(word.text, word.length);
    if (word.length > vcd->longest_code)
        vcd->longest_code = word.length;

    char name[MAX_SECTION];
    found = vcd_read_section(stream, name, sizeof name, err);
    if (found <= 0 || !wanted || width == 0)
        return found;
    return add_variable(header, name, (uint32_t)width, code, integer, err);
}

/* libsigrok writes "Acquisition with 7/8 channels at 8 MHz". */
static int read_comment(struct header *header, struct error *err)
{
    static const char lead[] = " channels at ";
    struct reader *reader = header->reader;
    char text[256];
    int found = vcd_read_section(&reader->stream, text, sizeof text, err);
    char used[8], all[8];
    if (sscanf(text, "Acquisition with %7[0-9]/%7[0-9]", used, all) == 2)
        header->some_channels_off = strcmp(used, all) != 0;
    const char *rate = strstr(text, lead);
    if (rate && reader->sample_hz == 0)
        reader->sample_hz = reader_parse_rate(rate + strlen(lead));
    return found;
}

static int read_declaration(struct header *header, const struct vcd_word *keyword,
                            struct error *err)
{
    struct reader *reader = header->reader;
    if (vcd_word_is(keyword, "$var"))
        return read_variable(header, err);
    if (vcd_word_is(keyword, "$scope"))
        return read_scope(reader, err);
    if (vcd_word_is(keyword, "$timescale"))
        return read_timescale(header->vcd, reader, err);
    if (vcd_word_is(keyword, "$comment"))
        return read_comment(header, err);
    if (vcd_word_is(keyword, "$version"))
        return vcd_read_section(&reader->stream, header->writer, sizeof header->writer, err);
    if (vcd_word_is(keyword, "$upscope"))
        signals_leave(&reader->signals);
    if (keyword->text[0] != '$' || vcd_word_is(keyword, "$end"))
        return 1;
    char ignored[1];
    return vcd_read_section(&reader->stream, ignored, sizeof ignored, err);
}

/* Migen writes no $enddefinitions, so the first change can end a header too. It is put back. */
static bool ends_header(struct reader *reader, const struct vcd_word *word)
{
    static const char end[] = "$enddefinitions";
    if (vcd_word_is(word, end))
        return true;
    struct stream *stream = &reader->stream;
    bool is_change = strchr("#01xXzZbB", word->text[0]) || vcd_word_is(word, "$dumpvars");
    if (!is_change || !reader->signals.count ||
        memmem(stream->next, (size_t)(stream->end - stream->next), end, strlen(end)))
        return false;
    stream->next -= word->length;
    return true;
}

static const struct signal *find_signal(const struct signals *signals, const char *name)
{
    for (size_t i = 0; i < signals->count; i++)
        if (strcmp(signals->list[i].name, name) == 0)
            return &signals->list[i];
    return NULL;
}

/* Vivado's integrated logic analyser states a scale of 1 ps, but writes a tick for each sample. */
static int rescale_if_from_ila(struct vcd *vcd, const struct reader *reader, struct error *err)
{
    const struct signal *window = find_signal(&reader->signals, "_WINDOW");
    if (!window || !find_signal(&reader->signals, "_TRIGGER") || vcd->tick != 1 ||
        vcd->femtoseconds)
        return 0;
    if (reader->sample_hz == 0)
        return FAIL(err, STATUS_USAGE,
                    "this is an export of Vivado's ILA, whose times count samples; give the ILA's "
                    "clock as --sample-rate");
    set_tick(vcd, FS_PER_PS * PS_PER_S / reader->sample_hz);
    vcd->window_code = window->code;
    return 0;
}

int vcd_read_header(struct vcd *vcd, struct reader *reader, struct error *err)
{
    struct header header = {.vcd = vcd, .reader = reader};
    struct vcd_word word;
    int found;
    while ((found = vcd_next_word(&reader->stream, &word, err)) > 0 &&
           !ends_header(reader, &word) && (found = read_declaration(&header, &word, err)) > 0)
        continue;
    if (found == 0)
        return FAIL(err, STATUS_USAGE, "the file ends in its header, before $enddefinitions");
    if (found < 0) {
        reader->fault_line = reader->stream.newlines + 1;
        return -1;
    }
    if (!vcd->tick) {
        vcd->tick = DEFAULT_TICK_PS;
        notes_add(reader->warnings, "%s has no $timescale; 1 ns is assumed", reader->path);
    }
    if (header.some_channels_off && is_written_by(&header, "libsigrok 0.5"))
        notes_add(reader->warnings,
                  "%s was written by libsigrok 0.5 with some channels off. Unless those were the "
                  "last ones, it has put other channels under these names; use the .sr file",
                  reader->path);
    return rescale_if_from_ila(vcd, reader, err);
}
