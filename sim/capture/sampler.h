/* Turns a reader's states into batches of samples: it drops repeats, inverts pins, and keeps to the
 * time window and to one unbroken stretch of the recording. */
#ifndef DOTCLK_CAPTURE_SAMPLER_H
#define DOTCLK_CAPTURE_SAMPLER_H

#include <stdbool.h>

#include "host/base/error.h"
#include "host/base/pins.h"

/* 53 days. Two times can be added without overflow. */
#define MAX_TIME_PS (INT64_MAX / 2)
#define SAMPLER_BATCH 512

struct sampler {
    /* Set these, then call sampler_start(). */
    struct pin_sink sink;
    uint64_t inverted;
    int64_t from_ps, to_ps;
    struct notes *remarks, *warnings;

    bool done;   /* nothing later is wanted, so the reader may stop */
    bool paused; /* the reader puts nothing until it resumes */
    bool delivered;
    int64_t paused_ps;
    uint64_t level, unknown; /* as last put */
    size_t count;
    struct pin_sample batch[SAMPLER_BATCH];
};

void sampler_start(struct sampler *sampler);
void sampler_flush(struct sampler *sampler);

/* The state from `time_ps` on. Times must strictly rise. */
static inline void sampler_put(struct sampler *sampler, int64_t time_ps, uint64_t level,
                               uint64_t unknown)
{
    if (level == sampler->level && unknown == sampler->unknown)
        return;
    sampler->level = level;
    sampler->unknown = unknown;
    sampler->batch[sampler->count++] = (struct pin_sample){time_ps, level, unknown};
    if (sampler->count == SAMPLER_BATCH)
        sampler_flush(sampler);
}

/* A gap in the recording. No timing can be judged across one, so the samples end there, unless next
 * to nothing came before it: then they start again after it. */
void sampler_pause(struct sampler *sampler, int64_t time_ps);
void sampler_resume(struct sampler *sampler, int64_t time_ps);
void sampler_warn_of_gap(const struct sampler *sampler, int64_t start_ps, int64_t end_ps);

/* Gives the time at which the samples end. Fails if the window lies outside the file. */
int sampler_finish(struct sampler *sampler, int64_t file_end_ps, int64_t *end_ps,
                   struct error *err);

#endif
