/* The marks that are pressed, and what their readings say about the screen. Places are in pixels,
 * and a whole number is a pixel's centre. Pairs are across, then down. */
#ifndef DOTCLK_TOUCH_SURVEY_H
#define DOTCLK_TOUCH_SURVEY_H

#include "host/image/image.h"
#include "host/touch/xpt2046.h"

#define TOUCH_GRID 3
#define TOUCH_MARKS 9

struct touch_mark {
    int place[2];
    unsigned raw[TOUCH_CHANNELS];
    double error[2]; /* from the place to the calibrated reading */
};

struct touch_survey {
    unsigned size[2];
    struct touch_mark marks[TOUCH_MARKS]; /* in reading order */

    /* From touch_survey_fit(). */
    double matrix[2][3]; /* place = matrix * (raw X, raw Y, 1) */
    double linearity;    /* the largest error along either axis, as a share of the size there */
    size_t worst_mark;
};

/* Places the marks. Fails for a picture that is too small to hold them. */
int touch_survey_start(struct touch_survey *survey, unsigned width, unsigned height,
                       struct error *err);

/* Fits the matrix by least squares. Fails with STATUS_LIMIT if the readings do not span a plane. */
int touch_survey_fit(struct touch_survey *survey, struct error *err);

/* The marks, with number `next` (from 0) in white. With TOUCH_MARKS, which needs the fit, it shows
 * where each press was read. The caller frees the picture. */
int touch_survey_draw(const struct touch_survey *survey, size_t next, struct image *picture,
                      struct error *err);

#endif
