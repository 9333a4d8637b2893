/* Judges timed pin changes against a profile, in one pass and in fixed memory. It knows nothing of
 * what made them. */
#ifndef DOTCLK_CHECK_CHECKER_H
#define DOTCLK_CHECK_CHECKER_H

#include "host/base/pins.h"
#include "host/profile/profile.h"
#include "host/report/report.h"

struct check_options {
    struct pin_source source;
    /* The picture that the glass should show at the end, quantised to the panel's depth, or NULL.
     * Adds the rule "picture", and sets the report's `match` and `psnr_db`. */
    const struct image *expect;
    /* If not 0, the picture passes at this PSNR or above; otherwise it must be equal. */
    double min_psnr_db;
    /* Called with each whole frame shown with the backlight on (or not captured). May be NULL. */
    void (*on_frame)(void *context, const struct image *frame, double time_s);
    void *context;
    /* The caller drives the panel itself and may mean only to send a command, so a command bus that
     * never shows a pixel is no fault. */
    bool is_driver;
};

struct checker;

/* The profile, the expected picture and the report must outlive the checker. */
struct checker *checker_new(const struct profile *profile, const struct check_options *options,
                            struct report *report, struct error *err);
struct pin_sink checker_sink(struct checker *checker);

/* Completes the report. `end_ps` is when the capture ends. */
int checker_finish(struct checker *checker, int64_t end_ps, struct error *err);
void checker_free(struct checker *checker);

#endif
