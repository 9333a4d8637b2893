/* Reads a waveform file of any supported format as pin samples. */
#ifndef DOTCLK_CAPTURE_CAPTURE_H
#define DOTCLK_CAPTURE_CAPTURE_H

#include "host/base/pins.h"
#include "host/profile/profile.h"

struct capture_options {
    const char *const *maps; /* "ROLE=SIGNAL" */
    size_t map_count;
    double from_s, to_s;           /* NAN for the file's own start and end */
    double sample_hz;              /* 0 to take it from the file */
    const struct profile *profile; /* says which signals to look for; NULL for any */
};

struct capture;

/* Reads the header and finds the signals, with a preview of their start if names leave a doubt. How
 * they were found goes to `remarks`. Reading adds to both sets of notes, so they and `path` must
 * outlive the capture. "-" is standard input. */
struct capture *capture_open(const char *path, const struct capture_options *options,
                             struct notes *remarks, struct notes *warnings, struct error *err);
struct pin_source capture_source(const struct capture *capture);

/* How many bits of red, green and blue the capture holds, where it has separate colours or a colour
 * bus of another width than the profile's. Otherwise they are 0. */
void capture_channel_bits(const struct capture *capture, unsigned bits[3]);

/* Feeds the sink to the end of the file or the window, whose time it returns in `*end_ps`. Times
 * are never negative. Call it once. */
int capture_read(struct capture *capture, struct pin_sink sink, int64_t *end_ps, struct error *err);

/* NULL is harmless. */
void capture_close(struct capture *capture);

#endif
