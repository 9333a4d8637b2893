#include "sim/measure/video/spread.h"

#include <math.h>
#include <stdlib.h>

#include "host/base/error.h"

static int64_t time_tolerance(int64_t time_ps, int64_t resolution_ps)
{
    return llabs(time_ps) / 100 + resolution_ps + resolution_ps / 2;
}

bool times_are_alike(int64_t a_ps, int64_t b_ps, int64_t resolution_ps)
{
    return llabs(a_ps - b_ps) <= time_tolerance(a_ps, resolution_ps);
}

static void add(struct spread *spread, int64_t value, int64_t tolerance, int64_t at_ps)
{
    if (!spread->range.count || value < spread->range.min)
        spread->min_at_ps = at_ps;
    if (!spread->range.count || value > spread->range.max)
        spread->max_at_ps = at_ps;
    range_add(&spread->range, value);

    struct cluster *smallest = spread->clusters;
    for (size_t i = 0; i < COUNT_OF(spread->clusters); i++) {
        struct cluster *cluster = &spread->clusters[i];
        if (cluster->count && llabs(value - cluster->first) <= tolerance) {
            cluster->count++;
            cluster->sum += (double)value;
            return;
        }
        if (cluster->count < smallest->count)
            smallest = cluster;
    }
    *smallest = (struct cluster){.first = value, .count = 1, .sum = (double)value};
}

void spread_add_count(struct spread *spread, int64_t count, int64_t at_ps)
{
    add(spread, count, 0, at_ps);
}

void spread_add_period(struct spread *spread, int64_t time_ps, int64_t resolution_ps, int64_t at_ps)
{
    add(spread, time_ps, time_tolerance(time_ps, resolution_ps), at_ps);
}

void spread_add_time(struct spread *spread, int64_t time_ps, int64_t resolution_ps, int64_t at_ps)
{
    add(spread, time_ps, resolution_ps ? resolution_ps + resolution_ps / 2 : llabs(time_ps) / 100,
        at_ps);
}

/* Of equals, the later: a design is likelier to be odd as it starts. */
static const struct cluster *largest(const struct spread *spread)
{
    const struct cluster *best = spread->clusters;
    for (size_t i = 1; i < COUNT_OF(spread->clusters); i++)
        if (spread->clusters[i].count >= best->count)
            best = &spread->clusters[i];
    return best;
}

double spread_usual(const struct spread *spread)
{
    const struct cluster *cluster = largest(spread);
    return cluster->count ? cluster->sum / (double)cluster->count : NAN;
}

int64_t spread_usual_count(const struct spread *spread)
{
    return largest(spread)->count;
}

static int compare(const void *a, const void *b)
{
    int64_t first = *(const int64_t *)a, second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

int64_t percentile(int64_t *values, size_t count, double share)
{
    if (!count)
        return 0;
    qsort(values, count, sizeof *values, compare);
    return values[(size_t)(share * (double)(count - 1))];
}
