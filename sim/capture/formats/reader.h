/* What the file formats have in common. */
#ifndef DOTCLK_CAPTURE_READER_H
#define DOTCLK_CAPTURE_READER_H

#include "sim/capture/routing/routing.h"
#include "sim/capture/sampler.h"
#include "sim/capture/stream.h"

#define MIN_SAMPLE_HZ 1.0
#define MAX_SAMPLE_HZ 1e12
#define KNOWN_FORMATS "a VCD, FST, sigrok, DSView or Saleae capture"

struct reader {
    const char *path;
    struct stream stream; /* not open if the path is a folder */
    int64_t from_ps;
    struct notes *remarks, *warnings;

    /* The format fills in these. */
    struct signals signals;
    double sample_hz;  /* starts as the user's, or 0; stays 0 if times are exact */
    int64_t end_ps;    /* once it has read */
    size_t fault_line; /* of an error, or 0; the caller adds it and the path to the message */
    void *state;       /* the caller frees it */
};

struct format {
    int (*open)(struct reader *reader, struct error *err); /* reads up to the first change */
    int (*read)(struct reader *reader, const struct routing *routing, struct sampler *sampler,
                struct error *err);
    void (*close)(struct reader *reader); /* may be NULL; called only if there is a state */
};

extern const struct format vcd_format, fst_format, session_format, csv_format, saleae_binary_format;

/* Opens the stream and goes by its content. */
const struct format *format_detect(struct reader *reader, struct error *err);

/* Gives the reader a zeroed state, and returns it. */
void *reader_new_state(struct reader *reader, size_t size, struct error *err);

/* Reads a sample rate such as "24 MHz" or "1000000". Gives 0 if it is none, or beyond the limits.
 */
double reader_parse_rate(const char *text);

/* For formats that count samples. Takes the rate that the file states, which may be 0, unless the
 * user has given one. Fails if there is neither. */
int reader_choose_rate(struct reader *reader, double stated_hz, struct error *err);

/* Puts the state in which an instant ends. If it is not `recorded`, a gap starts or goes on. */
static inline void reader_put(struct sampler *sampler, struct pin_sample state, bool recorded)
{
    if (!recorded)
        sampler_pause(sampler, state.time_ps);
    else if (sampler->paused)
        sampler_resume(sampler, state.time_ps);
    if (!sampler->paused)
        sampler_put(sampler, state.time_ps, state.level, state.unknown);
}

/* What to add to the times of a file that starts at `begin_ps`, so that none is negative. */
int64_t reader_time_shift(const struct reader *reader, int64_t begin_ps);

#endif
