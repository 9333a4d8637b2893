/* The VCD reader's inner loop. It handles eight characters at a time in a 64-bit word, first
 * character in the lowest byte, and never looks for the buffer's end within a change. */
#include "sim/capture/formats/vcd.h"

#include "sim/capture/formats/eight.h"

#define TAIL_TICKS 100000000

/* More than is ever read of one change: "b", 72 digits, a space and a code of eight. */
#define MARGIN 96

/* The characters before the first space, from 0 to 8. */
static inline unsigned word_length(uint64_t word)
{
    uint64_t spaces = (word - EACH_BYTE('!')) & ~word & EACH_BYTE(0x80);
    return spaces ? (unsigned)__builtin_ctzll(spaces) / 8 : 8;
}

/* Eight digits, each as its value in a byte. */
static inline bool are_digits(uint64_t word)
{
    return !(((word + EACH_BYTE(0x80 - 10)) | word) & EACH_BYTE(0x80));
}

static inline uint64_t decimal(uint64_t word)
{
    word = (word * (10 << 8 | 1)) >> 8 & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000FFFF0000FFFF);
    return (word * (UINT64_C(10000) << 32 | 1)) >> 32;
}

/* Takes the shape of the time stamp at `text`. Returns false if it is not a common one. */
static bool learn_stamp(struct vcd *vcd, const char *text)
{
    size_t length = word_length(load_eight(text));
    length += length == 8 ? word_length(load_eight(text + 8)) : 0;
    if (length < 2)
        return false;
    size_t tail_digits = length > 8 ? 8 : length - 1, head_length = length - tail_digits;
    uint64_t head_mask = UINT64_MAX >> (64 - 8 * head_length), head = load_eight(text) & head_mask;
    uint64_t head_digits = ((head ^ EACH_BYTE('0')) & ~UINT64_C(0xFF)) << (64 - 8 * head_length);
    uint64_t head_ticks = decimal(head_digits) * TAIL_TICKS, most;
    if (!are_digits(head_digits) || (unsigned char)text[length] > ' ' ||
        __builtin_mul_overflow(head_ticks + (length > 8 ? TAIL_TICKS : 0), vcd->tick, &most) ||
        most > MAX_TIME_PS || vcd->tick > MAX_TIME_PS / TAIL_TICKS)
        return false;
    vcd->stamp = (struct vcd_stamp){length, head, head_mask, head_ticks,
                                    UINT64_MAX << (64 - 8 * tail_digits)};
    return true;
}

/* The time at `text`, or -1 if it has not the shape of the last stamp. */
static inline int64_t read_stamp(const struct vcd *vcd, const char *text)
{
    const struct vcd_stamp *stamp = &vcd->stamp;
    uint64_t tail = (load_eight(text + stamp->length - 8) ^ EACH_BYTE('0')) & stamp->tail_mask;
    if (RARELY((load_eight(text) & stamp->head_mask) != stamp->head) || RARELY(!are_digits(tail)) ||
        RARELY((unsigned char)text[stamp->length] > ' '))
        return -1;
    uint64_t time = (stamp->head_ticks + decimal(tail)) * vcd->tick;
    return (int64_t)(RARELY(vcd->femtoseconds) ? (time + 500) / 1000 : time);
}

/* Each of these returns what follows the thing that it read, or NULL if that is not a common form.
 */

static inline const char *scan_code(const char *text, uint64_t *code)
{
    /* A branch that is predicted frees the next change from waiting for this one's length. */
    if (text[1] == '\n' && (unsigned char)text[0] > ' ') {
        *code = (unsigned char)text[0];
        return text + 2;
    }
    uint64_t word = load_eight(text);
    unsigned length = word_length(word);
    if (length == 0 || length == 8)
        return NULL;
    *code = word & ((UINT64_C(1) << 8 * length) - 1);
    return text + length + 1;
}

static inline const char *scan_binary(const char *text, uint64_t *value)
{
    *value = 0;
    for (const char *limit = text + 64; text <= limit; text += 8) {
        uint64_t word = load_eight(text) ^ EACH_BYTE('0');
        uint64_t others = word & ~EACH_BYTE(1);
        uint64_t bits = gather_bits(word);
        if (others) {
            unsigned length = (unsigned)__builtin_ctzll(others) / 8;
            *value = *value << length | bits >> (8 - length);
            return text[length] == ' ' && text + length <= limit ? text + length + 1 : NULL;
        }
        *value = *value << 8 | bits;
    }
    return NULL;
}

static inline uint64_t route(const struct vcd *vcd, const struct vcd_net *net, uint64_t value)
{
    uint64_t level = 0;
    const struct vcd_run *run = vcd->runs + net->first_run;
    for (const struct vcd_run *end = run + net->run_count; run < end; run++)
        level |= (value >> run->bit & run->mask) << run->pin;
    return level;
}

/* The state of the loop, apart from the rest so that it can live in registers. */
struct cursor {
    const char *text;
    size_t newlines;
    uint64_t level, unknown;
};

static inline void step_to(struct cursor *at, const char *after)
{
    at->text = after;
    at->newlines += after[-1] == '\n';
}

static inline void apply(struct cursor *at, uint64_t kept, uint64_t set)
{
    at->level = (at->level & kept) | set;
    at->unknown &= kept;
}

static inline void apply_scalar(const struct vcd *vcd, struct cursor *at, uint64_t code,
                                uint64_t value)
{
    const struct vcd_net *net = &vcd->nets[vcd_slot(vcd->multiplier, code)];
    uint64_t pins = net->pins & -(uint64_t)(net->code == code);
    apply(at, ~pins, pins & net->lowest_pins & -value);
}

/* Takes any run of lines like "1!" or "0#$", the bulk of most files. With a branch for each length,
 * the next line does not wait for this one to be measured. The zeros after the buffer's end stop
 * it. */
static inline void scan_short_changes(const struct vcd *vcd, struct cursor *at)
{
    for (;; at->newlines++) {
        uint64_t word = load_eight(at->text);
        for (; (word & 0xFF00FE) == ('\n' << 16 | '0'); word = load_eight(at->text)) {
            size_t code = word >> 8 & 0xFF;
            if (RARELY(code <= ' '))
                return;
            apply(at, vcd->kept[code], vcd->set[code] & -(word & 1));
            at->text += 3;
            at->newlines++;
        }
        if (USUALLY((word & 0xFF0000FE) != ('\n' << 24 | '0')) || word_length(word) != 3)
            return;
        apply_scalar(vcd, at, word >> 8 & 0xFFFF, word & 1);
        at->text += 4;
    }
}

static inline bool scan_other_change(const struct vcd *vcd, struct cursor *at)
{
    uint64_t first = (unsigned char)*at->text, code, value = first & 1;
    const char *after = at->text + 1;
    bool scalar = (first | 1) == '1';
    if (first <= ' ') {
        step_to(at, after);
        return true;
    }
    if (!scalar && ((first | 0x20) != 'b' || !(after = scan_binary(after, &value))))
        return false;
    if (!(after = scan_code(after, &code)))
        return false;
    const struct vcd_net *net = &vcd->nets[vcd_slot(vcd->multiplier, code)];
    if (scalar)
        apply_scalar(vcd, at, code, value);
    else if (net->code == code)
        apply(at, ~net->pins, route(vcd, net, value));
    step_to(at, after);
    return true;
}

void vcd_scan(struct vcd *vcd, struct stream *stream, struct sampler *sampler)
{
    if (stream->end - stream->next <= MARGIN)
        return;
    memset(stream->end, 0, sizeof(uint64_t));
    struct cursor at = {stream->next, stream->newlines, vcd->level, vcd->unknown};
    const char *limit = stream->end - MARGIN;
    int64_t time_ps = vcd->time_ps;
    while (at.text < limit) {
        if (USUALLY(*at.text == '#')) {
            int64_t next_ps = read_stamp(vcd, at.text);
            if (RARELY(next_ps <= time_ps) &&
                (!learn_stamp(vcd, at.text) || (next_ps = read_stamp(vcd, at.text)) <= time_ps))
                break;
            step_to(&at, at.text + vcd->stamp.length + 1);
            sampler_put(sampler, time_ps, at.level, at.unknown);
            time_ps = next_ps;
        } else if (!scan_other_change(vcd, &at)) {
            break;
        }
        scan_short_changes(vcd, &at);
    }
    stream->next += at.text - stream->next;
    stream->newlines = at.newlines;
    vcd->level = at.level;
    vcd->unknown = at.unknown;
    vcd->time_ps = time_ps;
}
