/* What the parts of the checker share: the profile, the report, and a gauge for each row. */
#ifndef DOTCLK_CHECK_JUDGE_H
#define DOTCLK_CHECK_JUDGE_H

#include "sim/check/checker.h"
#include "sim/check/gauge.h"
#include "sim/raster/instant.h"

#define PS_PER_US INT64_C(1000000)
#define PS_PER_MS INT64_C(1000000000)

#define PINS_VIDEO (PINS_DATA | PIN_BIT(PIN_DOTCLK) | PINS_TIMING)

struct judge {
    const struct profile *profile;
    struct check_options options;
    struct report *report;
    struct trace trace;
    struct gauge rows[ROW_COUNT]; /* switched off, except those given to judge_open_row() */
};

void judge_init(struct judge *judge, const struct profile *profile,
                const struct check_options *options, struct report *report);

/* Lists the row if the profile gives it, or if `always`. */
void judge_open_row(struct judge *judge, enum row row, bool always);

/* Whether the capture holds any of these pins. */
bool judge_has(const struct judge *judge, uint64_t pins);

static inline void judge_add(struct judge *judge, enum row row, int64_t raw, int64_t time_ps)
{
    gauge_add(&judge->rows[row], raw, time_ps);
}

/* One count of clocks or lines. A porch that comes out negative is an overlap, and no length: it
 * breaks any limit that the row has, and is not recorded as measured. */
void judge_add_porch(struct judge *judge, enum row row, double count, int64_t time_ps);

/* Says why the row, if it is listed, was not seen. */
void judge_explain(struct judge *judge, enum row row, const char *reason);

/* The row's check if a limit has been broken, and otherwise NULL. */
struct check *judge_broken(const struct judge *judge, enum row row);

/* The one value that the profile means a row to have, or NAN. */
double nominal_value(const struct profile *profile, enum row row);

#endif
