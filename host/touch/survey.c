#include "host/touch/survey.h"

#include <math.h>

#include "host/image/patterns/canvas.h"

#define LEAST_PIXELS 20

/* The outer marks are a tenth of the picture in, since a screen is dead along its edges. */
#define MARGIN_PARTS 10
#define RADIUS_PARTS 16

/* The marks cover 80 % of the picture, so a sound plate moves by far more than this. */
#define LEAST_SPAN_CODES 512

/* Two plates at right angles give readings that are hardly correlated at all. */
#define MOST_CORRELATION 0.9

/* The ground is not black, so that the picture's edges show. */
enum {
    COLOUR_GROUND = 0x101840,
    COLOUR_WAITING = 0x606060,
    COLOUR_DONE = 0x00A000,
    COLOUR_WORDS = 0xA0A0A0
};

int touch_survey_start(struct touch_survey *survey, unsigned width, unsigned height,
                       struct error *err)
{
    if (width < LEAST_PIXELS || height < LEAST_PIXELS)
        return FAIL(err, STATUS_USAGE, "the marks need %d x %d pixels, and the panel has %u x %u",
                    LEAST_PIXELS, LEAST_PIXELS, width, height);
    *survey = (struct touch_survey){.size = {width, height}};
    for (int i = 0; i < TOUCH_MARKS; i++) {
        for (int axis = 0; axis < 2; axis++) {
            int size = (int)survey->size[axis], margin = size / MARGIN_PARTS;
            int step = axis ? i / TOUCH_GRID : i % TOUCH_GRID;
            survey->marks[i].place[axis] =
                margin + (size - 1 - 2 * margin) * step / (TOUCH_GRID - 1);
        }
    }
    return 0;
}

static int check_span(const struct touch_survey *survey, enum touch_channel plate,
                      struct error *err)
{
    int least = TOUCH_CODES, most = 0;
    for (size_t i = 0; i < TOUCH_MARKS; i++) {
        least = smaller(least, (int)survey->marks[i].raw[plate]);
        most = larger(most, (int)survey->marks[i].raw[plate]);
    }
    if (most - least >= LEAST_SPAN_CODES)
        return 0;
    char name = plate == TOUCH_X ? 'X' : 'Y';
    return FAIL(err, STATUS_LIMIT,
                "raw %c stays between %d and %d wherever the screen is pressed\nCheck the wires to "
                "%c+ and %c-, and that a meter finds some hundreds of ohms between them",
                name, least, most, name, name);
}

/* The sums of products about the means, of raw X, raw Y, and the place across and down. */
struct moments {
    double mean[4], sum[4][4];
};

static double variable(const struct touch_mark *mark, int which)
{
    return which < 2 ? (double)mark->raw[which] : mark->place[which - 2];
}

static struct moments moments_of(const struct touch_mark *marks)
{
    struct moments moments = {0};
    for (size_t i = 0; i < TOUCH_MARKS; i++)
        for (int a = 0; a < 4; a++)
            moments.mean[a] += variable(&marks[i], a) / TOUCH_MARKS;
    for (size_t i = 0; i < TOUCH_MARKS; i++)
        for (int a = 0; a < 4; a++)
            for (int b = 0; b < 4; b++)
                moments.sum[a][b] += (variable(&marks[i], a) - moments.mean[a]) *
                                     (variable(&marks[i], b) - moments.mean[b]);
    return moments;
}

static void measure_errors(struct touch_survey *survey)
{
    survey->linearity = 0;
    for (size_t i = 0; i < TOUCH_MARKS; i++) {
        struct touch_mark *mark = &survey->marks[i];
        for (int axis = 0; axis < 2; axis++) {
            const double *row = survey->matrix[axis];
            mark->error[axis] = row[0] * mark->raw[TOUCH_X] + row[1] * mark->raw[TOUCH_Y] + row[2] -
                                mark->place[axis];
            double share = fabs(mark->error[axis]) / survey->size[axis];
            if (share > survey->linearity) {
                survey->linearity = share;
                survey->worst_mark = i;
            }
        }
    }
}

int touch_survey_fit(struct touch_survey *survey, struct error *err)
{
    if (check_span(survey, TOUCH_X, err) < 0 || check_span(survey, TOUCH_Y, err) < 0)
        return -1;
    struct moments moments = moments_of(survey->marks);
    double xx = moments.sum[0][0], xy = moments.sum[0][1], yy = moments.sum[1][1];
    if (fabs(xy) > MOST_CORRELATION * sqrt(xx * yy))
        return FAIL(err, STATUS_LIMIT,
                    "raw X and raw Y move together\nLook for a short between the screen's wires");
    for (int axis = 0; axis < 2; axis++) {
        double with_x = moments.sum[0][2 + axis], with_y = moments.sum[1][2 + axis];
        double *row = survey->matrix[axis];
        row[0] = (with_x * yy - with_y * xy) / (xx * yy - xy * xy);
        row[1] = (with_y * xx - with_x * xy) / (xx * yy - xy * xy);
        row[2] = moments.mean[2 + axis] - row[0] * moments.mean[0] - row[1] * moments.mean[1];
    }
    measure_errors(survey);
    return 0;
}

static void draw_cross(struct image *picture, const int place[2], int arm, uint32_t colour)
{
    draw_box(picture, (struct box){place[0] - arm, place[1], 2 * arm + 1, 1}, colour);
    draw_box(picture, (struct box){place[0], place[1] - arm, 1, 2 * arm + 1}, colour);
}

static void draw_reading(struct image *picture, const struct touch_mark *mark)
{
    int x = mark->place[0] + (int)lround(mark->error[0]);
    int y = mark->place[1] + (int)lround(mark->error[1]);
    draw_box(picture, (struct box){x - 1, y - 1, 3, 3}, COLOUR_YELLOW);
}

int touch_survey_draw(const struct touch_survey *survey, size_t next, struct image *picture,
                      struct error *err)
{
    if (image_create(picture, survey->size[0], survey->size[1], err) < 0)
        return -1;
    char words[32] = "DONE";
    if (next < TOUCH_MARKS)
        snprintf(words, sizeof words, "PRESS MARK %d OF %d", (int)next + 1, TOUCH_MARKS);
    struct box whole = box_of(picture);
    draw_box(picture, whole, COLOUR_GROUND);
    draw_text(picture, box_cell(whole, 0, 1, 1, 5), words, 2 * text_scale(picture), COLOUR_WORDS);
    int radius = smaller(whole.width, whole.height) / RADIUS_PARTS;
    for (size_t i = 0; i < TOUCH_MARKS; i++) {
        const struct touch_mark *mark = &survey->marks[i];
        if (i == next) {
            draw_cross(picture, mark->place, radius, COLOUR_WHITE);
            draw_circle(picture, mark->place[0], mark->place[1], radius * 2 / 3, COLOUR_WHITE);
        } else {
            draw_cross(picture, mark->place, radius / 2, i < next ? COLOUR_DONE : COLOUR_WAITING);
        }
        if (next == TOUCH_MARKS)
            draw_reading(picture, mark);
    }
    return 0;
}
