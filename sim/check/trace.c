#include "sim/check/trace.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

void trace_init(struct trace *trace)
{
    *trace = (struct trace){.frame = -1, .line = -1};
}

/* Keeps the last half excerpt of samples up to `time_ps`, and fills the rest with later ones. */
static void extend_excerpt(struct check *check, int64_t time_ps, const struct pin_sample *samples,
                           size_t count)
{
    for (size_t i = 0; i < count && check->excerpt_count < EXCERPT_SAMPLES; i++) {
        size_t held = check->excerpt_count;
        if (held > 0 && samples[i].time_ps <= check->excerpt[held - 1].time_ps)
            continue;
        if (samples[i].time_ps <= time_ps && held == EXCERPT_SAMPLES / 2) {
            check->excerpt_count--;
            memmove(check->excerpt, check->excerpt + 1, check->excerpt_count * sizeof *samples);
        }
        check->excerpt[check->excerpt_count++] = samples[i];
    }
}

static void remember(struct trace *trace, const struct pin_sample *samples, size_t count)
{
    if (count == 0)
        return;
    size_t taken = count < EXCERPT_SAMPLES ? count : EXCERPT_SAMPLES;
    size_t kept = EXCERPT_SAMPLES - taken;
    if (kept > trace->history_count)
        kept = trace->history_count;
    memmove(trace->history, trace->history + trace->history_count - kept, kept * sizeof *samples);
    memcpy(trace->history + kept, samples + count - taken, taken * sizeof *samples);
    trace->history_count = kept + taken;
}

void trace_batch(struct trace *trace, const struct pin_sample *samples, size_t count)
{
    size_t still_waiting = 0;
    for (size_t i = 0; i < trace->waiting_count; i++) {
        struct check *check = trace->waiting[i].check;
        if (check->failures == 0) /* It has been withdrawn. */
            continue;
        extend_excerpt(check, trace->waiting[i].time_ps, trace->history, trace->history_count);
        extend_excerpt(check, trace->waiting[i].time_ps, samples, count);
        if (check->excerpt_count < EXCERPT_SAMPLES)
            trace->waiting[still_waiting++] = trace->waiting[i];
    }
    trace->waiting_count = still_waiting;
    remember(trace, samples, count);
}

static void request_excerpt(struct trace *trace, struct check *check, int64_t time_ps)
{
    size_t slot = 0;
    while (slot < trace->waiting_count && trace->waiting[slot].check != check)
        slot++;
    if (slot == COUNT_OF(trace->waiting))
        return;
    if (slot == trace->waiting_count)
        trace->waiting_count++;
    trace->waiting[slot].check = check;
    trace->waiting[slot].time_ps = time_ps;
    check->excerpt_count = 0;
}

bool trace_flag(struct trace *trace, struct check *check, enum verdict verdict, int64_t time_ps,
                const char *format, ...)
{
    bool broken = verdict == VERDICT_FAIL || verdict == VERDICT_WARN;
    check->failures += broken;
    if (verdict <= check->verdict)
        return false;
    check->verdict = verdict;
    check->hint[0] = '\0';

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(check->detail, sizeof check->detail, format, arguments);
    va_end(arguments);

    if (broken) {
        check->first_failure_s = (double)time_ps / PS_PER_S;
        check->frame = trace->frame;
        check->line = trace->line;
        request_excerpt(trace, check, time_ps);
    }
    return true;
}

void check_seen(struct check *check)
{
    if (check->verdict == VERDICT_NOT_SEEN)
        check->verdict = VERDICT_PASS;
}

void check_explain_unseen(struct check *check, const char *reason)
{
    if (check->verdict == VERDICT_NOT_SEEN && check->detail[0] == '\0')
        snprintf(check->detail, sizeof check->detail, "%s", reason);
}

void check_withdraw(struct check *check, const char *reason)
{
    check->verdict = VERDICT_NOT_SEEN;
    check->measured_min = check->measured_max = check->first_failure_s = NAN;
    check->failures = check->excerpt_count = 0;
    check->frame = check->line = -1;
    check->hint[0] = '\0';
    snprintf(check->detail, sizeof check->detail, "%s", reason);
}

void check_hint(struct check *check, const char *format, ...)
{
    if (check->hint[0] != '\0')
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(check->hint, sizeof check->hint, format, arguments);
    va_end(arguments);
}
