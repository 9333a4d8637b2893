/* The sentences that every form of a report shares. Each is empty if there is nothing to say. */
#ifndef DOTCLK_REPORT_WORDING_H
#define DOTCLK_REPORT_WORDING_H

#include "host/report/report.h"

/* By value, so that it can stand in a call's arguments. */
struct sentence {
    char text[768];
};

/* Adds to the end, as far as there is room. */
void sentence_add(struct sentence *sentence, const char *format, ...) PRINTF_LIKE(2, 3);

/* Whether it failed, warned, was inconclusive, or was required and not seen. */
bool check_is_faulted(const struct check *check);

/* "h_total (Th) fails 3 times, first at 21.3 ms in frame 1, line 17" */
struct sentence say_fault(const struct check *check);

/* "measured 405 to 408 clk, allowed 406 to 560 clk" */
struct sentence say_values(const struct check *check);

/* "run.vcd, 2 whole frames, sampled every 40 ns" */
struct sentence say_source(const struct report *report);

struct sentence say_picture(const struct report *report);
struct sentence say_push(const struct report *report);

/* "2Ah", and its parameters as "00 00 00 7F". */
struct sentence say_code(const struct bus_command *command);
struct sentence say_bytes(const struct bus_command *command);

/* "the capture is too short to show a whole frame" */
struct sentence say_too_short(const struct report *report);

/* Why the report is inconclusive; empty if it is not. */
struct sentence say_missing(const struct report *report);

/* "PASS", "FAIL", "INCONCLUSIVE" or "MEASURED", and the reason for it. */
const char *say_outcome(const struct report *report);
struct sentence say_tally(const struct report *report);

#endif
