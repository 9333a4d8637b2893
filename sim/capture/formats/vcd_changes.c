/* A VCD's value changes, in every form. vcd_scan.c takes the common ones first. */
#include "sim/capture/formats/vcd.h"

#include <math.h>
#include <string.h>

#include "host/base/quantity.h"
#include "host/base/text.h"

struct changes {
    struct vcd *vcd;
    struct reader *reader;
    const struct routing *routing;
    struct sampler *sampler;
};

static int refuse_word(const struct vcd_word *word, const char *expected, struct error *err)
{
    return FAIL(err, STATUS_USAGE, "'%s' is not %s", text_quote(word->text, word->length).text,
                expected);
}

/* Each window of an integrated logic analyser has its own trigger, so a gap lies between two. */
static void note_window(const struct changes *changes, char window)
{
    struct vcd *vcd = changes->vcd;
    if (vcd->window && vcd->window != window) {
        sampler_pause(changes->sampler, vcd->time_ps);
        notes_add(changes->reader->warnings,
                  "%s holds several trigger windows, but not the time between them; one is read",
                  changes->reader->path);
    }
    vcd->window = window;
}

static int set_value(const struct changes *changes, const struct vcd_word *value,
                     const struct vcd_word *name, struct error *err)
{
    struct vcd *vcd = changes->vcd;
    uint64_t code = vcd_code(name->text, name->length);
    const struct vcd_net *net = &vcd->nets[vcd_slot(vcd->multiplier, code)];
    vcd->timed = true;
    if (code == vcd->window_code && value->length)
        note_window(changes, value->text[0]);
    if (net->code != code || !net->pins)
        return 0;
    for (size_t i = 0; i < value->length; i++)
        if (vcd_decode_digit(value->text[i]) < 0)
            return refuse_word(value, "a binary value", err);
    /* A short value is extended with zeros, or with its x or z. */
    int first = value->length ? vcd_decode_digit(value->text[0]) : 0;
    int extension = first == 1 ? 0 : first;
    for (uint64_t pins = net->pins; pins; pins &= pins - 1) {
        unsigned pin = (unsigned)__builtin_ctzll(pins), bit = changes->routing->taps[pin].bit;
        int digit = bit < value->length ? vcd_decode_digit(value->text[value->length - 1 - bit])
                                        : extension;
        vcd->level = (vcd->level & ~PIN_BIT(pin)) | (digit & 1 ? PIN_BIT(pin) : 0);
        vcd->unknown = (vcd->unknown & ~PIN_BIT(pin)) | (digit & 2 ? PIN_BIT(pin) : 0);
    }
    return 0;
}

static int read_value(const struct changes *changes, struct vcd_word *word, struct error *err)
{
    struct stream *stream = &changes->reader->stream;
    char kind = word->text[0];
    bool scalar = vcd_decode_digit(kind) >= 0;
    if (!scalar && !strchr("bBrRsS", kind))
        return refuse_word(word, "a time or a value change", err);
    struct vcd_word name = {word->text + 1, word->length - 1, word->last};
    int found = scalar && name.length ? 1 : vcd_second_word(stream, word, &name, err);
    if (found < 0)
        return -1;
    /* The start of a longer code would name the wrong variable. */
    if (found == 0 || (name.last && name.length < changes->vcd->longest_code)) {
        stream->cut_off = true;
        return 0;
    }
    if (scalar)
        return set_value(changes, &(struct vcd_word){word->text, 1, false}, &name, err);
    if (kind != 'b' && kind != 'B')
        return 0;
    return set_value(changes, &(struct vcd_word){word->text + 1, word->length - 1, false}, &name,
                     err);
}

/* "#120", or "#3.2" as Migen writes it. */
static int parse_time(const struct vcd *vcd, const struct vcd_word *word, int64_t *time_ps,
                      struct error *err)
{
    uint64_t ticks = 0;
    double fraction = 0, weight = 1;
    const char *point = memchr(word->text, '.', word->length);
    if (word->length == 1)
        return refuse_word(word, "a time", err);
    for (const char *digit = word->text + 1; digit < word->text + word->length; digit++) {
        if (digit == point)
            continue;
        if (*digit < '0' || *digit > '9')
            return refuse_word(word, "a time", err);
        if (point && digit > point)
            fraction += (*digit - '0') * (weight /= 10);
        else
            ticks = ticks > MAX_TIME_PS / 10 ? UINT64_MAX : 10 * ticks + (uint64_t)(*digit - '0');
    }
    *time_ps = vcd_time_ps(vcd, ticks);
    if (*time_ps < 0)
        return refuse_word(word, "within the limit of 53 days (76 minutes in femtoseconds)", err);
    *time_ps += llround(fraction * (double)vcd->tick / (vcd->femtoseconds ? 1000 : 1));
    return 0;
}

static void put_state(const struct changes *changes)
{
    const struct vcd *vcd = changes->vcd;
    if (vcd->timed)
        reader_put(changes->sampler, (struct pin_sample){vcd->time_ps, vcd->level, vcd->unknown},
                   !vcd->dump_is_off);
}

static int read_time(const struct changes *changes, const struct vcd_word *word, struct error *err)
{
    struct vcd *vcd = changes->vcd;
    int64_t time_ps = 0;
    int result = parse_time(vcd, word, &time_ps, err);
    if (word->last && (result < 0 || time_ps < vcd->time_ps)) {
        changes->reader->stream.cut_off = true;
        return 0;
    }
    if (result < 0)
        return -1;
    if (time_ps < vcd->time_ps)
        return FAIL(err, STATUS_USAGE, "time goes back to %s from %s",
                    text_quote(word->text, word->length).text,
                    quantity_format((double)vcd->time_ps / PS_PER_S, UNIT_S).text);
    if (time_ps > vcd->time_ps)
        put_state(changes);
    vcd->time_ps = time_ps;
    vcd->timed = true;
    return 0;
}

static int read_keyword(const struct changes *changes, const struct vcd_word *word,
                        struct error *err)
{
    if (vcd_word_is(word, "$dumpoff") || vcd_word_is(word, "$dumpon"))
        changes->vcd->dump_is_off = vcd_word_is(word, "$dumpoff");
    bool holds_changes = word->length > 5 && memcmp(word->text, "$dump", 5) == 0;
    if (holds_changes || vcd_word_is(word, "$end"))
        return 0;
    char ignored[1];
    return vcd_read_section(&changes->reader->stream, ignored, sizeof ignored, err);
}

static int read_vcd(struct reader *reader, const struct routing *routing, struct sampler *sampler,
                    struct error *err)
{
    struct vcd *vcd = reader->state;
    const struct changes changes = {vcd, reader, routing, sampler};
    vcd_warn_of_lost_bits(reader, routing);
    vcd_connect(vcd, routing);
    int result = 0;
    while (result >= 0 && !sampler->done) {
        /* The quick path knows nothing of gaps. */
        if (vcd->timed && !sampler->paused && !vcd->dump_is_off && !vcd->window_code)
            vcd_scan(vcd, &reader->stream, sampler);
        struct vcd_word word;
        if ((result = vcd_next_word(&reader->stream, &word, err)) <= 0)
            break;
        if (word.text[0] == '#')
            result = read_time(&changes, &word, err);
        else if (word.text[0] == '$')
            result = read_keyword(&changes, &word, err);
        else
            result = read_value(&changes, &word, err);
    }
    /* The last instant of a file that is cut off may lack some of its changes. */
    if (!reader->stream.cut_off || result < 0)
        put_state(&changes);
    reader->end_ps = vcd->time_ps;
    if (result >= 0)
        return 0;
    reader->fault_line = reader->stream.newlines + 1;
    return -1;
}

static int open_vcd(struct reader *reader, struct error *err)
{
    struct vcd *vcd = reader_new_state(reader, sizeof *vcd, err);
    return vcd ? vcd_read_header(vcd, reader, err) : -1;
}

const struct format vcd_format = {open_vcd, read_vcd, NULL};
