/* Video waveforms made without the RTL, the planner or a profile. */
#ifndef DOTCLK_TESTS_VIDEO_WAVE_H
#define DOTCLK_TESTS_VIDEO_WAVE_H

#include "host/base/pins.h"
#include "host/image/image.h"
#include "host/profile/profile.h"

#define NS INT64_C(1000)
#define US (1000 * NS)
#define MS (1000 * US)

/* In place of a frame, line or dot number. */
#define WAVE_EVERY (-1)

/* In place of a time: the step is left out. */
#define WAVE_SKIP INT64_MIN

/* Every member is an int64_t, so that a table can name one by its offset. */
struct wave_timing {
    int64_t high_ps, low_ps;
    /* When each pin changes: this long before the latching edge or, if negative, after the previous
     * one, less 1 ps (see WAVE_HOLD). 0 is on the other clock edge. */
    int64_t data_ps, hsync_ps, vsync_ps, de_ps;
    int64_t h_total, h_sync, h_start, h_active;
    int64_t v_total, v_sync, v_start, v_active; /* if interlaced, the even field is a line less */
    int64_t vsync_phase;                        /* clocks by which VSYNC leads; may be negative */
    int64_t vsync_trim;                         /* clocks taken off the end of its pulse */
    int64_t flipped, unknown;                   /* masks of pins */
};

#define WAVE_HOLD(ps) (-(ps)-1)

/* Times from the supply coming on, except the last two. */
struct wave_power {
    int64_t signals_ps, reset_ps, commands_ps, backlight_ps;
    int64_t dark_ps;        /* backlight off to signals stop */
    int64_t quiet_ps;       /* signals stop to supply off */
    int64_t dimming_off_ps; /* of each 250 us */
};

struct wave_word {
    uint32_t value;
    unsigned bits;
};

struct video_wave {
    struct wave_timing timing;
    /* Takes its place in one frame, or one line or dot of that. Off while `odd_frame` is 0. */
    struct wave_timing odd;
    int odd_frame, odd_line, odd_dot;

    enum pixel_format format;
    unsigned data_bits;
    enum pin_use hsync, vsync, de;
    bool latch_falling, interlaced;
    const struct image *picture; /* stretched to the active area; NULL for black */
    /* If not NULL, gives each active clock's data in place of `picture`. */
    uint64_t (*paint)(int64_t x, int64_t y, int frame);
    bool gated_clock; /* the clock runs only in the active area */

    /* Frames that both begin and end with a sync; with `has_power`, while the backlight is on.
     * Frame 0 comes before them, and starts with its syncs already asserted. */
    int frames;

    bool has_power; /* a whole visit: supply, reset, straps, SPI words and backlight */
    struct wave_power power;
    unsigned visits;
    unsigned sel;
    size_t word_count; /* sent in SPI mode 3 */
    struct wave_word words[8];

    struct pin_source source; /* other pins are left out, and times move up to the next sample */
};

/* One clock of the raster. A line starts with HSYNC, and a frame with VSYNC's line. */
struct wave_place {
    int frame;
    int64_t line, dot;
    int64_t lines; /* in this frame */
    bool even;     /* the second field of an interlaced pair */
};

/* What one clock carries. */
struct wave_dot {
    uint64_t level; /* of the data, syncs and DE */
    bool active;
    const struct wave_timing *timing; /* the usual or the odd one */
};

/* Typical timing from the datasheets, with one frame and no power sequence. */
struct video_wave video_wave_mi0570(bool de_mode);
struct video_wave video_wave_mi0350(const char *mode, const char *standard);

/* Adds the control pins. The steps' times are already set to legal ones. */
void video_wave_add_power(struct video_wave *wave);

/* Copies `timing` to `odd`, for the caller to change, and says where it applies. */
struct wave_timing *video_wave_plant(struct video_wave *wave, int frame, int line, int dot);

/* Returns the time at which the waveform ends. */
int64_t video_wave_play(const struct video_wave *wave, struct pin_sink sink);

/* Plays `count` lines from the given one, as a capture cut from a running source: it begins at time
 * 0 with the pins as the line before left them, and just ends. `frames` and the power sequence do
 * not apply. Returns the time at the end. */
int64_t video_wave_play_lines(const struct video_wave *wave, int frame, int64_t line, int64_t count,
                              struct pin_sink sink);

/* The raster without its times, for a caller that has a clock of its own: the start of a line, the
 * move to the next clock, and what a clock carries. */
struct wave_place video_wave_place(const struct video_wave *wave, int frame, int64_t line);
void video_wave_step(const struct video_wave *wave, struct wave_place *place);
struct wave_dot video_wave_dot(const struct video_wave *wave, const struct wave_place *place);

#endif
