/* Command-bus waveforms, drawn edge by edge with no help from the RTL. */
#ifndef DOTCLK_TESTS_BUS_WAVE_H
#define DOTCLK_TESTS_BUS_WAVE_H

#include "sim/check/checker.h"

#define NS INT64_C(1000)
#define US (1000 * NS)
#define MS (1000 * US)

/* Where the edges of one strobe lie, in picoseconds. Each wire is valid for just its set-up and
 * hold, so that each row has a field of its own. */
struct bus_pace {
    int64_t write_low, write_high, read_low, read_high;
    int64_t dc_setup, dc_hold, data_setup, data_hold;
    int64_t cs_setup, cs_hold; /* before and after the strobe's rise */
    int64_t access, release;   /* the panel's side; it stays silent if `access` is 0 */
};

struct bus_wave {
    struct profile *profile;
    struct check_options options;
    struct bus_pace pace;  /* starts legal on every row */
    int64_t now_ps;        /* when the next strobe falls */
    int64_t latched_ps;    /* the last rise of a strobe, or of reset */
    int64_t from_ps;       /* the capture starts here */
    bool stays_selected;   /* after the next word */
    bool keeps_driving;    /* between words, D/C rests and the data does not float */
    size_t batch;          /* samples fed at a time */
    bool has_responder;    /* the simulated panel drives TE and replies */
    struct report *report; /* of the last check */
    struct bus_measure *measure;

    bool selected;
    size_t edge_count, edge_capacity;
    struct wave_edge *edges;
    size_t sample_count;
    struct pin_sample *samples;
};

/* An idle bus with the supply, reset and backlight high. `set` is a KEY=VALUE, or NULL. */
struct bus_wave *wave_new(const char *target, const char *set);
void wave_free(struct bus_wave *wave);

void wave_drive(struct bus_wave *wave, int64_t time_ps, uint64_t pins, uint64_t level);
void wave_float(struct bus_wave *wave, int64_t time_ps, uint64_t pins);
void wave_conflict(struct bus_wave *wave, int64_t time_ps, uint64_t pins);

void wave_word(struct bus_wave *wave, bool is_data, uint32_t word);

/* A command and its data words. */
#define wave_send(wave, ...)                                                                       \
    wave_send_words((wave), (const uint32_t[]){__VA_ARGS__},                                       \
                    sizeof((const uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t))
void wave_send_words(struct bus_wave *wave, const uint32_t *words, size_t count);

/* One read strobe, or one serial clock with `reply` as its bit. */
void wave_read(struct bus_wave *wave, uint32_t reply);

/* A read command and `strobes` reads, dummies included, for the responder to answer. */
void wave_ask(struct bus_wave *wave, uint8_t code, unsigned strobes);

/* The next word is latched this long after `latched_ps`. */
void wave_wait(struct bus_wave *wave, int64_t ps);

/* A reset pulse and the wait after it. */
void wave_reset(struct bus_wave *wave);

/* Reset, sleep-out, the upright address mode and display on, with their waits. */
void wave_wake(struct bus_wave *wave);

void wave_window(struct bus_wave *wave, unsigned left, unsigned top, unsigned right,
                 unsigned bottom);

/* Fills `samples`, as the source in `options` would hold them. */
void wave_sample(struct bus_wave *wave);

/* Runs the bus checker. The wave keeps the report. */
struct report *wave_check(struct bus_wave *wave);

/* The same with the whole checker, which owns the power sequence and the set-up port. */
struct report *wave_check_whole(struct bus_wave *wave);

/* The same with no profile. */
struct report *wave_measure(struct bus_wave *wave);

/* The named check of the last report, which must exist. */
struct check *wave_row(const struct bus_wave *wave, const char *name);

/* Asserts that the named check has this verdict, and that all others pass or were not seen.
 * Beside it, `lit` may be inconclusive for want of any pixel. */
void wave_assert_only(const struct bus_wave *wave, const char *name, enum verdict verdict);
void wave_assert_clean(const struct bus_wave *wave);

/* 0xRRGGBB. */
uint32_t pixel_at(const struct image *image, unsigned x, unsigned y);

bool notes_hold(const struct notes *notes, const char *part);

#endif
