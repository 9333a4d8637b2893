/* A video controller with 16-bit registers behind a serial port (CONTROLLER_INDEXED): which input
 * it expects, and where it takes the picture from. The profile says which bits hold each. */
#ifndef DOTCLK_MODEL_VIDEO_CONTROLLER_H
#define DOTCLK_MODEL_VIDEO_CONTROLLER_H

#include "host/profile/profile.h"

#define CONTROLLER_UNKNOWN (-1)

/* Each is CONTROLLER_UNKNOWN until the pins have shown it, since reset values are rarely published.
 * Those after `index` are the registers that hold the fields of struct indexed_settings. */
struct video_controller {
    const struct profile *profile;
    int32_t straps, index;
    int32_t format, pal, h_start, h_trim, v_start;
};

enum word_kind { WORD_INDEX, WORD_VALUE, WORD_READ, WORD_FOREIGN };

struct input_mode {
    enum pixel_format format;
    unsigned active_clocks; /* 0 for one pixel after another across the glass */
    char name[48];
};

/* The profile must outlive it. */
void video_controller_reset(struct video_controller *controller, const struct profile *profile,
                            int32_t straps);

/* Takes one word from the serial port. */
enum word_kind video_controller_take(struct video_controller *controller, uint32_t word);

/* A write to the input field overrides the straps. Returns false if neither is known. */
bool video_controller_mode(const struct video_controller *controller, struct input_mode *mode);

/* Lines in a 625-line field, and the clocks and lines before the picture; or CONTROLLER_UNKNOWN. */
int32_t video_controller_pal_lines(const struct video_controller *controller);
int32_t video_controller_h_start(const struct video_controller *controller,
                                 enum pixel_format format);
int32_t video_controller_v_start(const struct video_controller *controller);

#endif
