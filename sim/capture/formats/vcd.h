/* The parts of the VCD reader, which also reads the header that the FST library prints. */
#ifndef DOTCLK_CAPTURE_VCD_H
#define DOTCLK_CAPTURE_VCD_H

#include "sim/capture/formats/reader.h"

#define VCD_SLOT_BITS 9

/* Up to 64 bits of a variable that go to neighbouring pins. */
struct vcd_run {
    uint64_t mask;
    unsigned bit, pin;
};

/* A variable that feeds some pins. */
struct vcd_net {
    uint64_t code;
    uint64_t pins;
    uint64_t lowest_pins; /* those fed by its bit 0 */
    unsigned first_run, run_count;
};

/* The last time stamp. Most share their length, and all but eight digits, with the one before. */
struct vcd_stamp {
    size_t length;            /* with its `#` */
    uint64_t head, head_mask; /* the `#` and the leading digits; all ones matches nothing */
    uint64_t head_ticks;
    uint64_t tail_mask;
};

struct vcd {
    /* From the header. A tick is `tick` picoseconds, or femtoseconds if `femtoseconds`. */
    uint64_t tick;
    bool femtoseconds;
    size_t longest_code;
    uint64_t window_code; /* of the variable that toggles between an ILA's windows, or 0 */

    /* The nets, in a hash table that `multiplier` makes free of collisions. */
    uint64_t multiplier;
    struct vcd_net nets[1 << VCD_SLOT_BITS];
    struct vcd_run runs[PIN_COUNT];
    uint64_t kept[256],
        set[256]; /* the pins that "1!" leaves alone and sets, by its one-letter code */
    struct vcd_stamp stamp;

    bool timed; /* a time or a value has been read */
    bool dump_is_off;
    char window; /* the last digit of that variable, or 0 */
    int64_t time_ps;
    uint64_t level, unknown;
};

/* A word of the file. Any later read may move it. */
struct vcd_word {
    const char *text;
    size_t length;
    bool last; /* the file ends with it, so it may be cut short */
};

/* Consumes the next word. Returns 1, 0 at the end of the file, or -1. */
int vcd_next_word(struct stream *stream, struct vcd_word *word, struct error *err);

/* Consumes the word after `first`, and keeps `first` valid. */
int vcd_second_word(struct stream *stream, struct vcd_word *first, struct vcd_word *second,
                    struct error *err);
bool vcd_word_is(const struct vcd_word *word, const char *text);

/* Consumes words up to "$end", and joins as many as fit. Returns as vcd_next_word() does. */
int vcd_read_section(struct stream *stream, char *text, size_t size, struct error *err);

/* Up to eight characters are packed as they are, first in the lowest byte; more are hashed. */
uint64_t vcd_code(const char *text, size_t length);

/* The level in bit 0 and "unknown" in bit 1, or -1. */
int vcd_decode_digit(char digit);

int vcd_read_header(struct vcd *vcd, struct reader *reader, struct error *err);

/* Warns if a pin is to be fed by a bit that the file does not store. */
void vcd_warn_of_lost_bits(const struct reader *reader, const struct routing *routing);

/* Builds the tables of nets. All their pins start as x. */
void vcd_connect(struct vcd *vcd, const struct routing *routing);

/* Consumes the common forms of change quickly, and stops before anything else, faults included. */
void vcd_scan(struct vcd *vcd, struct stream *stream, struct sampler *sampler);

static inline size_t vcd_slot(uint64_t multiplier, uint64_t code)
{
    return (size_t)(code * multiplier >> (64 - VCD_SLOT_BITS));
}

/* -1 if it is beyond MAX_TIME_PS. */
static inline int64_t vcd_time_ps(const struct vcd *vcd, uint64_t ticks)
{
    uint64_t time;
    if (__builtin_mul_overflow(ticks, vcd->tick, &time) || time > MAX_TIME_PS)
        return -1;
    return (int64_t)(vcd->femtoseconds ? (time + 500) / 1000 : time);
}

#endif
