#include "host/cli/play/tally.h"

#include <math.h>
#include <string.h>

static double likeness(const struct image *a, const struct image *b)
{
    if (!a->rgb || a->width != b->width || a->height != b->height)
        return -INFINITY;
    return memcmp(a->rgb, b->rgb, image_bytes(a)) == 0 ? INFINITY : image_psnr(a, b);
}

static bool is_black(const struct image *frame)
{
    return frame->rgb[0] == 0 && memcmp(frame->rgb, frame->rgb + 1, image_bytes(frame) - 1) == 0;
}

static void advance(struct tally *tally)
{
    image_free(&tally->queue[0]);
    memmove(tally->queue, tally->queue + 1, tally->awaited * sizeof tally->queue[0]);
    tally->queue[tally->awaited--] = (struct image){0};
}

void tally_expect(struct tally *tally, struct image *picture)
{
    if (likeness(&tally->queue[tally->awaited], picture) == INFINITY) {
        image_free(picture);
        return;
    }
    if (tally->awaited == TALLY_QUEUE - 1)
        advance(tally);
    tally->queue[++tally->awaited] = *picture;
    *picture = (struct image){0};
    tally->sent++;
}

void tally_see(struct tally *tally, const struct image *frame, double time_s)
{
    size_t best = 0;
    double best_db = -INFINITY;
    for (size_t i = 0; i <= tally->awaited; i++) {
        double db = likeness(&tally->queue[i], frame);
        if (db > best_db) {
            best = i;
            best_db = db;
        }
    }
    tally->frames++;
    /* A black frame may be a blank, so it never stands for a black picture out of turn. */
    if (best_db >= tally->min_psnr_db && (best <= 1 || !is_black(frame))) {
        tally->shown += best > 0;
        for (; best > 0; best--)
            advance(tally);
    } else if (tally->awaited > 0 && tally->shown > 0 && is_black(frame)) {
        tally->blank++;
    } else if (tally->torn++ == 0) {
        tally->first_torn_s = time_s;
    }
}

void tally_free(struct tally *tally)
{
    for (size_t i = 0; i < TALLY_QUEUE; i++)
        image_free(&tally->queue[i]);
}
