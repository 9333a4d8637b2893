#include "host/report/wording.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "host/base/text.h"
#include "host/report/figures.h"

#define MOST_NAMED 3

void sentence_add(struct sentence *sentence, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_append_list(sentence->text, sizeof sentence->text, format, arguments);
    va_end(arguments);
}

static const char *comma(const struct sentence *sentence)
{
    return *sentence->text ? ", " : "";
}

static const char *semicolon(const struct sentence *sentence)
{
    return *sentence->text ? "; " : "";
}

static void add_count(struct sentence *sentence, uint64_t count, const char *noun)
{
    if (count)
        sentence_add(sentence, "%s%" PRIu64 " %s%s", comma(sentence), count, noun,
                     count == 1 ? "" : "s");
}

bool check_is_faulted(const struct check *check)
{
    return check_effect(check) > VERDICT_PASS;
}

struct sentence say_fault(const struct check *check)
{
    struct sentence said = {""};
    sentence_add(&said, *check->symbol ? "%s (%s)" : "%s", check->name, check->symbol);
    sentence_add(&said, check->verdict == VERDICT_FAIL   ? " fails"
                        : check->verdict == VERDICT_WARN ? " warns"
                        : check_is_missed(check)         ? " is required, but not seen"
                                                         : " is inconclusive");
    if (check->failures > 1)
        sentence_add(&said, " %" PRIu64 " times", check->failures);
    if (!isnan(check->first_failure_s))
        sentence_add(&said, "%s at %s", check->failures > 1 ? ", first" : "",
                     quantity_format(check->first_failure_s, UNIT_S).text);
    if (check->frame >= 0)
        sentence_add(&said, " in frame %" PRId64, check->frame);
    if (check->line >= 0)
        sentence_add(&said, "%s line %" PRId64, check->frame >= 0 ? "," : " in", check->line);
    return said;
}

struct sentence say_values(const struct check *check)
{
    struct sentence said = {""};
    struct figures figures;
    figures_of(&figures, check);
    if (!isnan(check->measured_min))
        sentence_add(&said, "measured %s %s", figures.measured, figures.unit);
    if (!isnan(check->min) || !isnan(check->max))
        sentence_add(&said, "%sallowed %s %s", comma(&said), figures.allowed, figures.unit);
    return said;
}

struct sentence say_source(const struct report *report)
{
    struct sentence said = {""};
    sentence_add(&said, "%s", report->source);
    add_count(&said, report->frames, "whole frame");
    add_count(&said, report->commands_seen, "command");
    if (report->signals.resolution_ps)
        sentence_add(
            &said, "%ssampled every %s", comma(&said),
            quantity_format((double)report->signals.resolution_ps / PS_PER_S, UNIT_S).text);
    return said;
}

struct sentence say_picture(const struct report *report)
{
    static const char *const matches[] = {
        [PICTURE_NOT_COMPARED] = "rebuilt from the waveform",
        [PICTURE_EXACT] = "exact",
        [PICTURE_REDUCED] = "reduced, not exact",
        [PICTURE_DIFFERS] = "differs from the expected one",
    };
    struct sentence said = {""};
    if (report->picture.rgb)
        sentence_add(&said, "%ux%u", report->picture.width, report->picture.height);
    else if (report->match == PICTURE_NOT_COMPARED)
        return said;
    sentence_add(&said, "%s%s", comma(&said), matches[report->match]);
    if (isfinite(report->psnr_db))
        sentence_add(&said, " (PSNR %.1f dB)", report->psnr_db);
    return said;
}

struct sentence say_push(const struct report *report)
{
    struct sentence said = {""};
    add_count(&said, report->push_bytes, "byte");
    if (report->push_bytes && report->push_seconds > 0)
        sentence_add(&said, " in %s (%.2f MB/s)",
                     quantity_format(report->push_seconds, UNIT_S).text,
                     (double)report->push_bytes / report->push_seconds / 1e6);
    return said;
}

struct sentence say_code(const struct bus_command *command)
{
    struct sentence said = {""};
    if (command->code == COMMAND_NO_CODE)
        sentence_add(&said, "--");
    else
        sentence_add(&said, "%02" PRIX32 "h", command->code);
    return said;
}

struct sentence say_bytes(const struct bus_command *command)
{
    /* Of a long run, such as pixels, the first few say enough. */
    enum { SHOWN_OF_LONG_RUN = 6 };
    struct sentence said = {""};
    bool is_whole = command->byte_count <= sizeof command->bytes;
    if (command->is_read)
        sentence_add(&said, "reads");
    for (size_t i = 0; i < (is_whole ? command->byte_count : SHOWN_OF_LONG_RUN); i++)
        sentence_add(&said, "%s%02X", *said.text ? " " : "", command->bytes[i]);
    if (!is_whole)
        sentence_add(&said, " ... (%" PRIu64 " bytes)", command->byte_count);
    return said;
}

const char *say_outcome(const struct report *report)
{
    switch (report_verdict(report)) {
    case VERDICT_FAIL:
        return "FAIL";
    case VERDICT_INCONCLUSIVE:
        return "INCONCLUSIVE";
    default:
        return report->kind == REPORT_MEASURE ? "MEASURED" : "PASS";
    }
}

/* Adds the names of the first few faulted checks that have that verdict. A cause comes before the
 * rows that follow from it, so the first are those that matter. */
static void add_names(struct sentence *said, const struct report *report, enum verdict verdict)
{
    size_t named = 0;
    for (size_t i = 0; i < report->check_count && named <= MOST_NAMED; i++) {
        const struct check *check = &report->checks[i];
        if (check->verdict != verdict || !check_is_faulted(check))
            continue;
        sentence_add(said, "%s%s", named ? ", " : "", named < MOST_NAMED ? check->name : "...");
        named++;
    }
}

/* Such as "2 failed (h_total, h_front)". */
static void add_verdicts(struct sentence *said, const struct report *report, enum verdict verdict,
                         const char *wording)
{
    struct sentence names = {""};
    size_t count = report_count(report, verdict);
    if (!count)
        return;
    sentence_add(said, "%s%zu %s", comma(said), count, wording);
    if (verdict != VERDICT_NOT_SEEN)
        add_names(&names, report, verdict);
    if (*names.text)
        sentence_add(said, " (%s)", names.text);
}

struct sentence say_too_short(const struct report *report)
{
    struct sentence said = {""};
    /* The first row tells the kind of bus; a later one may be there only because it is required. */
    enum row first = ROW_COUNT;
    for (size_t i = 0; i < report->check_count && first == ROW_COUNT; i++)
        first = row_find(report->checks[i].name);
    if (report->too_short && report->kind == REPORT_MEASURE)
        sentence_add(&said, "the capture shows too little to measure");
    else if (report->too_short)
        sentence_add(&said, "the capture is too short to show a whole %s",
                     first <= ROW_VSYNC_PHASE ? "frame" : "command");
    return said;
}

/* A rule says what the capture lacks, and rows that are in doubt may only follow from that. */
static const struct check *find_main_doubt(const struct report *report)
{
    const struct check *first = NULL;
    for (const struct check *check = report->checks; check < report->checks + report->check_count;
         check++)
        if (check->verdict == VERDICT_INCONCLUSIVE && *check->detail &&
            (!first || (first->unit != UNIT_NONE && check->unit == UNIT_NONE)))
            first = check;
    return first;
}

struct sentence say_missing(const struct report *report)
{
    if (report_verdict(report) != VERDICT_INCONCLUSIVE)
        return (struct sentence){""};
    struct sentence said = say_too_short(report), missed = {""};
    const struct check *doubt = find_main_doubt(report);
    if (doubt && doubt->unit == UNIT_NONE)
        sentence_add(&said, "%s%s", semicolon(&said), doubt->detail);
    else if (doubt)
        sentence_add(&said, "%s%s: %s", semicolon(&said), doubt->name, doubt->detail);
    add_names(&missed, report, VERDICT_NOT_SEEN);
    if (*missed.text)
        sentence_add(&said, "%srequired but not seen: %s", semicolon(&said), missed.text);
    return said;
}

/* Times differ by a sample or by jitter in any capture, but counts should not. */
static size_t count_varying_counts(const struct report *report)
{
    size_t count = 0;
    for (const struct check *check = report->checks; check < report->checks + report->check_count;
         check++)
        count += (check->unit == UNIT_CLK || check->unit == UNIT_LINE) &&
                 check->measured_min < check->measured_max;
    return count;
}

struct sentence say_tally(const struct report *report)
{
    struct sentence said = {""};
    if (report->kind == REPORT_MEASURE) {
        if (report->too_short)
            said = say_too_short(report);
        else
            add_count(&said, report->check_count - report_count(report, VERDICT_NOT_SEEN), "row");
        add_count(&said, count_varying_counts(report), "varying count");
        add_count(&said, report->commands_seen, "command");
        return said;
    }
    if (report->match == PICTURE_DIFFERS && !report_count(report, VERDICT_FAIL))
        sentence_add(&said, "the picture differs");
    add_verdicts(&said, report, VERDICT_FAIL, "failed");
    add_verdicts(&said, report, VERDICT_INCONCLUSIVE, "inconclusive");
    add_verdicts(&said, report, VERDICT_WARN, "warned");
    add_verdicts(&said, report, VERDICT_PASS, "passed");
    add_verdicts(&said, report, VERDICT_NOT_SEEN, "not seen");
    /* A failure leads, whatever else is lacking. Otherwise what is lacking does. */
    if (report_verdict(report) == VERDICT_FAIL && report->too_short)
        sentence_add(&said, "; %s", say_too_short(report).text);
    struct sentence whole = say_missing(report);
    sentence_add(&whole, "%s%s", *said.text ? semicolon(&whole) : "", said.text);
    return whole;
}
