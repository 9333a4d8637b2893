/* The frames of several PICTURE arguments, one after another. */
#ifndef DOTCLK_CLI_PLAY_PLAYLIST_H
#define DOTCLK_CLI_PLAY_PLAYLIST_H

#include "host/image/picture.h"

/* Starts zeroed, but for the first three members. */
struct playlist {
    const char *const *names;
    size_t count;
    struct picture_options options;

    size_t index; /* of the name that is open */
    struct picture *picture;
};

struct playlist_item {
    struct image image;
    const char *name;
    double delay_s; /* how long its source wants it shown, or 0 */
    bool continues; /* it is not its source's first frame */
};

/* Reads the first frame of each file after the first, so that a bad one is refused in advance. */
int playlist_check(const struct playlist *list, struct error *err);

/* Returns 1 with an image that the caller frees, 0 after the last, or -1. After 0 it starts again.
 */
int playlist_next(struct playlist *list, struct playlist_item *item, struct error *err);

/* Whether it is reading a pipe whose next frame has begun to arrive. */
bool playlist_is_ahead(const struct playlist *list);

/* As playlist_next(), but returns 0 unless the pipe is ahead, and never leaves the pipe. */
int playlist_skip(struct playlist *list, struct playlist_item *item, struct error *err);

bool playlist_reads_input(const struct playlist *list);
void playlist_close(struct playlist *list);

#endif
