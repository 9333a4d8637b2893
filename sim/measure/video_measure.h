/* Measures a video bus with no profile: its clock, raster, polarities, latch edge and picture. One
 * pass, in bounded memory. */
#ifndef DOTCLK_MEASURE_VIDEO_MEASURE_H
#define DOTCLK_MEASURE_VIDEO_MEASURE_H

#include "host/report/report.h"

struct video_measure;

/* The report must outlive it. */
struct video_measure *video_measure_new(struct pin_source source, struct report *report,
                                        struct error *err);
void video_measure_feed(struct video_measure *measure, const struct pin_sample *samples,
                        size_t count);

/* Adds the rows, picture and remarks to the report, and a "video" object to its JSON. Sets
 * `too_short` if there was no clock, line or frame to measure. */
int video_measure_finish(struct video_measure *measure, int64_t end_ps, struct error *err);

/* After finishing: a profile whose targets are the usual timing. What had to be guessed goes to the
 * report's warnings. Fails if there was no whole frame. The caller frees it with free(). */
struct profile *video_measure_profile(const struct video_measure *measure, struct error *err);

void video_measure_free(struct video_measure *measure);

#endif
