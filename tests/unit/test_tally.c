#include <math.h>
#include <string.h>

#include "host/cli/play/tally.h"
#include "tests/support/unit.h"

/* Two pixels; a digit is a grey level in tens, so "11" is whole and "12" is torn. */
static struct image grey_pair(const char *digits)
{
    struct image image;
    struct error err;
    ck_assert_int_eq(image_create(&image, 2, 1, &err), 0);
    memset(image.rgb, 10 * (digits[0] - '0'), 3);
    memset(image.rgb + 3, 10 * (digits[1] - '0'), 3);
    return image;
}

/* ">11" sends a picture, and " 11" sees a frame. */
static const struct {
    const char *events;
    uint64_t sent, shown, blank, torn;
} stories[] = {
    {">11 11>22 11 22 22", 2, 2, 0, 0},
    {">11 11>11 11", 1, 1, 0, 0},
    {">11 11>22 12 22", 2, 2, 0, 1},
    {">11 11>22>33 33", 3, 2, 0, 0},
    {">11 11>22 22 11", 2, 2, 0, 1},
    {">11 11>22 00 00 22", 2, 2, 2, 0},
    {">11 00 11", 1, 1, 0, 1},
    {">11 11 00", 1, 1, 0, 1},
    {">11 11>22>11 11 22 11", 3, 3, 0, 0},
    {">11 11>22>00 00 22 00", 3, 3, 1, 0},
    {">11>22>33>44>55>66 66", 6, 1, 0, 0},
};

START_TEST(counts_what_a_viewer_would)
{
    struct tally tally = {.min_psnr_db = INFINITY};
    for (const char *event = stories[_i].events; *event; event += 3) {
        struct image image = grey_pair(event + 1);
        if (*event == '>')
            tally_expect(&tally, &image);
        else
            tally_see(&tally, &image, 0);
        image_free(&image);
    }
    ck_assert_uint_eq(tally.sent, stories[_i].sent);
    ck_assert_uint_eq(tally.shown, stories[_i].shown);
    ck_assert_uint_eq(tally.blank, stories[_i].blank);
    ck_assert_uint_eq(tally.torn, stories[_i].torn);
    tally_free(&tally);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, counts_what_a_viewer_would, 0, COUNT_OF(stories));
}
