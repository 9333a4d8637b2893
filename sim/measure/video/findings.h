/* All that a video capture showed, and the forms in which it is handed on. */
#ifndef DOTCLK_MEASURE_VIDEO_FINDINGS_H
#define DOTCLK_MEASURE_VIDEO_FINDINGS_H

#include "host/report/report.h"
#include "sim/measure/video/codes.h"
#include "sim/measure/video/lines.h"

struct findings {
    struct pin_source source;
    unsigned data_bits;
    struct clock_meter clock;
    struct codes codes;
    struct lines lines;
    int64_t stopped_ps, end_ps; /* the first is 0 unless the source froze well before the second */
    bool de_is_gated;           /* it pulses with the clock */
    enum pixel_coding coding;
    struct area area;     /* of the canvas, that the picture shows; empty if there is no picture */
    bool area_is_guessed; /* from the data alone, counting from the syncs' leading edges */
};

static inline bool has_pin(const struct findings *findings, enum pin pin)
{
    return findings->source.present & PIN_BIT(pin);
}

/* Whether there is a clock that runs through the blanking, so that porches can be counted in it. */
bool has_free_clock(const struct findings *findings);

/* Whether any signal changed while the clock ran. */
bool has_latch_edge(const struct findings *findings);

void findings_add_rows(const struct findings *findings, struct report *report);
void findings_add_remarks(const struct findings *findings, struct report *report);
int findings_add_json(const struct findings *findings, struct report *report, struct error *err);
struct profile *findings_profile(const struct findings *findings, struct report *report,
                                 struct error *err);

/* From the first frame that is not of the commonest shape to the end of the last. Returns false if
 * there is none. */
bool findings_unstable(const struct findings *findings, int64_t *from_ps, int64_t *to_ps);

#endif
