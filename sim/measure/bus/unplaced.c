#include "sim/measure/bus/unplaced.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/model/dcs/memory.h"

struct size {
    size_t width, height;
};

/* Memories that controllers commonly have, the commonest first. */
static const struct size usual_sizes[] = {{240, 320}, {320, 480}, {240, 240}, {128, 160},
                                          {132, 162}, {128, 128}, {176, 220}, {240, 400},
                                          {480, 800}, {480, 854}};

int unplaced_init(struct unplaced *unplaced, size_t capacity, struct error *err)
{
    *unplaced = (struct unplaced){.colours = calloc(capacity, sizeof *unplaced->colours),
                                  .capacity = capacity};
    return unplaced->colours ? 0 : FAIL_NO_MEMORY(err);
}

void unplaced_free(struct unplaced *unplaced)
{
    free(unplaced->colours);
    unplaced->colours = NULL;
}

void unplaced_add(struct unplaced *unplaced, uint32_t colour)
{
    if (unplaced->next < unplaced->capacity)
        unplaced->colours[unplaced->next++] = colour;
    if (unplaced->next > unplaced->count)
        unplaced->count = unplaced->next;
}

/* A usual size that the pixels fill once, or failing that a whole number of times; else the
 * squarest upright one that they fill; else a square with its last row unfinished. */
static struct size guess_size(size_t count)
{
    for (size_t i = 0; i < COUNT_OF(usual_sizes); i++)
        if (count == usual_sizes[i].width * usual_sizes[i].height)
            return usual_sizes[i];
    for (size_t i = 0; i < COUNT_OF(usual_sizes); i++)
        if (count % (usual_sizes[i].width * usual_sizes[i].height) == 0)
            return usual_sizes[i];
    size_t side = (size_t)sqrt((double)count);
    for (size_t width = side; width > side / 2; width--)
        if (count % width == 0)
            return (struct size){width, count / width};
    return (struct size){side, (count + side - 1) / side};
}

int unplaced_picture(const struct unplaced *unplaced, struct image *picture, struct error *err)
{
    size_t count = unplaced->count, width = unplaced->known_width;
    struct size size = guess_size(count);
    if (width > 0)
        size = (struct size){width, (size_t)fmin(ceil((double)count / (double)width),
                                                 sqrt((double)unplaced->capacity))};
    else if (unplaced->is_sideways)
        size = (struct size){size.height, size.width};
    if (image_create(picture, (unsigned)size.width, (unsigned)size.height, err) < 0)
        return -1;
    memset(picture->rgb, 0, image_bytes(picture));
    for (size_t i = 0; i < count; i++)
        colour_to_bytes(unplaced->colours[i], picture->rgb + 3 * (i % (size.width * size.height)));
    return 0;
}
