/* Where the checker is in a capture, so that a failure can say when, in which frame and line, and
 * show the waveform around it. Costs nothing per sample. */
#ifndef DOTCLK_CHECK_TRACE_H
#define DOTCLK_CHECK_TRACE_H

#include "host/report/report.h"

struct trace {
    int64_t frame, line; /* the owner keeps these up to date; -1 if unknown */

    size_t history_count;
    struct pin_sample history[EXCERPT_SAMPLES];
    size_t waiting_count; /* checks whose excerpts are not yet full */
    struct {
        struct check *check;
        int64_t time_ps;
    } waiting[REPORT_MAX_CHECKS];
};

void trace_init(struct trace *trace);

/* Call after judging each batch, and with no samples after any failure found at the end. */
void trace_batch(struct trace *trace, const struct pin_sample *samples, size_t count);

/* Raises the check's verdict, never lowers it. A failure or a warning is counted. The first event
 * of the worst verdict gets the time, the place, the detail and the excerpt, and returns true. */
bool trace_flag(struct trace *trace, struct check *check, enum verdict verdict, int64_t time_ps,
                const char *format, ...) PRINTF_LIKE(5, 6);

#define trace_fail(trace, check, ...) trace_flag((trace), (check), VERDICT_FAIL, __VA_ARGS__)

/* The rule was put to the test: it passes, unless it is or gets flagged. */
void check_seen(struct check *check);

/* Says why the check was not seen, if that is its verdict. */
void check_explain_unseen(struct check *check, const char *reason);

/* Takes back all that was found, and leaves the check not seen for this reason. */
void check_withdraw(struct check *check, const char *reason);

/* Keeps the first hint. */
void check_hint(struct check *check, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
