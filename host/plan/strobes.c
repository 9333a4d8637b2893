/* The strobes of a command bus. Lengths here are in cycles of the board's clock. */
#include <math.h>

#include "host/board/harness.h"
#include "host/plan/job.h"

#define SHORTEST_PHASE 2

/* Out through the pins, the cable and any level shifter, and back. */
#define BOARD_DELAY_S 30e-9

/* The three rows of a strobe, in the order of enum row. */
enum { CYCLE, LOW, HIGH };

static double cycles_for(const struct job *job, double seconds)
{
    return ceil(seconds * job->board->clock_hz - 1e-9);
}

/* The least that a time may be; 0 if the row has no minimum. */
static double shortest(const struct job *job, enum row row)
{
    return fmax(cycles_for(job, job->limits[row].min), 0);
}

/* The least that the corner wants a time to be. */
static double wanted(const struct job *job, enum row row)
{
    const struct limit *limit = &job->limits[row];
    double longest = floor(limit->max * job->board->clock_hz + 1e-9);
    if (job->corner == CORNER_FAST && !isnan(limit->min))
        return shortest(job, row);
    if (job->corner == CORNER_SLOW && !isnan(limit->max) && row == ROW_WRITE_CYCLE)
        return fmin(longest, LONGEST_COUNT);
    double typical = isnan(limit->typ) ? cycles_for(job, limit->min * TYPICAL_MARGIN)
                                       : round(limit->typ * job->board->clock_hz);
    return fmax(fmin(fmax(typical, 0), longest), shortest(job, row));
}

/* The nearest count to a request, but a legal one if the request itself is legal. NAN if none. */
static double requested(const struct job *job, enum row row)
{
    const struct limit *limit = &job->limits[row];
    double cycles = limit->asked * job->board->clock_hz;
    if (isnan(cycles) || !limit_allows(limit, limit->asked, limit->asked))
        return limit->asked < limit->min ? floor(cycles + 1e-9) : ceil(cycles);
    return fmin(fmax(round(cycles), shortest(job, row)),
                floor(limit->max * job->board->clock_hz + 1e-9));
}

/* `length` comes in as what each of the three should at least be. */
static int share_out(struct job *job, enum row first, double length[3], struct error *err)
{
    double asked[3];
    for (unsigned i = CYCLE; i <= HIGH; i++) {
        asked[i] = requested(job, first + i);
        length[i] = isnan(asked[i]) ? fmax(length[i], SHORTEST_PHASE) : asked[i];
    }
    double spare = length[CYCLE] - length[LOW] - length[HIGH];
    /* The phases take turns to absorb the difference; a short cycle eats their margins first. */
    for (int turn = 0; spare != 0 && (spare > 0 || !isnan(asked[CYCLE])); turn++) {
        double step = spare > 0 ? 1 : -1, room[3] = {0};
        for (unsigned i = LOW; i <= HIGH; i++) {
            double longest = fmin(job->limits[first + i].max * job->board->clock_hz, LONGEST_COUNT);
            room[i] = step > 0 ? longest - length[i] : length[i] - shortest(job, first + i);
            if (!isnan(asked[i]) || length[i] + step < SHORTEST_PHASE ||
                length[i] + step > LONGEST_COUNT)
                room[i] = -INFINITY;
        }
        unsigned phase = turn % 2 ? HIGH : LOW, other = LOW + HIGH - phase;
        phase = room[phase] >= 1 || room[phase] >= room[other] ? phase : other;
        if (room[phase] == -INFINITY)
            break;
        length[phase] += step;
        spare -= step;
    }
    length[CYCLE] = length[LOW] + length[HIGH];
    double tick = 1.0 / job->board->clock_hz;
    for (unsigned i = CYCLE; i <= HIGH; i++) {
        bool fits = i == CYCLE || (length[i] >= SHORTEST_PHASE && length[i] <= LONGEST_COUNT);
        if (!fits || (!isnan(asked[i]) && asked[i] != length[i]))
            return FAIL(
                err, STATUS_LIMIT,
                "%s cannot be %s: on %s a strobe's cycle is a low and a high time of %s to %s "
                "each",
                row_name(first + i),
                quantity_format(fmax(job->limits[first + i].asked, fits ? NAN : length[i] * tick),
                                UNIT_S)
                    .text,
                job->board->name, quantity_format(SHORTEST_PHASE * tick, UNIT_S).text,
                quantity_format(LONGEST_COUNT * tick, UNIT_S).text);
        job_set_outcome(job, first + i, length[i] / job->board->clock_hz);
    }
    return 0;
}

static double wanted_cycle(struct job *job, enum row row, double usual_s)
{
    if (limit_is_given(&job->limits[row]) || !isnan(job->limits[row].asked))
        return wanted(job, row);
    if (row == ROW_WRITE_CYCLE)
        notes_add(&job->warnings, "the profile gives no write_cycle, so it is at least %s",
                  quantity_format(usual_s, UNIT_S).text);
    return cycles_for(job, usual_s);
}

/* What a strobe's phase must add to the core's own gap for a control pin to meet its row. */
static double beyond_gap(const struct job *job, enum row row)
{
    return shortest(job, row) - BUS_CONTROL_CYCLES;
}

static int plan_writes(struct job *job, struct error *err)
{
    /* Below this the core cannot fetch a word in time, and leaves gaps between strobes. */
    double gapless = 2 * harness_bytes_per_word(job->profile) + 2;
    double length[3] = {
        fmax(wanted_cycle(job, ROW_WRITE_CYCLE, USUAL_WRITE_CYCLE_S), gapless),
        fmax(fmax(wanted(job, ROW_WRITE_LOW), wanted(job, ROW_DATA_SETUP)),
             beyond_gap(job, ROW_CS_SETUP)),
        fmax(fmax(wanted(job, ROW_WRITE_HIGH), wanted(job, ROW_DATA_HOLD)),
             fmax(beyond_gap(job, ROW_DC_HOLD), beyond_gap(job, ROW_CS_HOLD))),
    };
    if (share_out(job, ROW_WRITE_CYCLE, length, err) < 0)
        return -1;
    if (length[CYCLE] < gapless)
        notes_add(&job->warnings, "the core needs %s for each word, so it pauses between strobes",
                  quantity_format(gapless / job->board->clock_hz, UNIT_S).text);
    job->plan.strobes.write_low = (unsigned)length[LOW];
    job->plan.strobes.write_high = (unsigned)length[HIGH];
    return 0;
}

static int plan_reads(struct job *job, struct error *err)
{
    double access_s = fmax(job->limits[ROW_READ_ACCESS].max, job->limits[ROW_ID_READ_ACCESS].max);
    double access = cycles_for(job, fmax(access_s, 0) + BOARD_DELAY_S) + BUS_READ_MARGIN_CYCLES;
    double length[3] = {
        wanted_cycle(job, ROW_READ_CYCLE, USUAL_READ_CYCLE_S),
        fmax(fmax(wanted(job, ROW_READ_LOW), access),
             fmax(beyond_gap(job, ROW_CS_READ_SETUP), beyond_gap(job, ROW_CS_ID_READ_SETUP))),
        fmax(fmax(wanted(job, ROW_READ_HIGH), beyond_gap(job, ROW_DC_HOLD)),
             fmax(cycles_for(job, job->limits[ROW_READ_RELEASE].max),
                  beyond_gap(job, ROW_CS_READ_HOLD))),
    };
    /* One strobe serves the frame memory and the other reads. */
    for (unsigned i = CYCLE; i <= HIGH; i++)
        length[i] = fmax(length[i], wanted(job, ROW_ID_READ_CYCLE + i));
    if (share_out(job, ROW_READ_CYCLE, length, err) < 0)
        return -1;
    for (unsigned i = CYCLE; i <= HIGH; i++)
        if (limit_is_given(&job->limits[ROW_ID_READ_CYCLE + i]))
            job->outcomes[ROW_ID_READ_CYCLE + i] = job->outcomes[ROW_READ_CYCLE + i];
    if (length[LOW] < access)
        notes_add(&job->warnings, "read_low is under %s, so data may be read before it is valid",
                  quantity_format(access / job->board->clock_hz, UNIT_S).text);
    job->plan.strobes.read_low = (unsigned)length[LOW];
    job->plan.strobes.read_high = (unsigned)length[HIGH];
    return 0;
}

/* These are the shortest that the core makes; between transfers they can be any length. */
static void predict_edges(struct job *job)
{
    const struct strobe_plan *strobes = &job->plan.strobes;
    unsigned gap = BUS_CONTROL_CYCLES;
    unsigned high =
        strobes->write_high < strobes->read_high ? strobes->write_high : strobes->read_high;
    const struct {
        enum row row;
        unsigned cycles;
    } edges[] = {
        {ROW_DATA_SETUP, strobes->write_low},
        {ROW_DATA_HOLD, strobes->write_high},
        {ROW_DC_SETUP, gap},
        {ROW_DC_HOLD, high + gap},
        {ROW_CS_SETUP, gap + strobes->write_low},
        {ROW_CS_READ_SETUP, gap + strobes->read_low},
        {ROW_CS_HOLD, high + gap},
        {ROW_CS_ID_READ_SETUP, gap + strobes->read_low},
        {ROW_CS_READ_HOLD, strobes->read_high + gap},
        {ROW_CS_HIGH, gap},
        {ROW_CS_WAIT, gap},
    };
    for (size_t i = 0; i < COUNT_OF(edges); i++)
        if (limit_is_given(&job->limits[edges[i].row]))
            job_set_outcome(job, edges[i].row, (double)edges[i].cycles / job->board->clock_hz);
}

/* The panel's own refresh, as its init table leaves it. */
void solve_refresh(struct job *job)
{
    const struct profile *profile = job->profile;
    const struct dcs_settings *dcs = &profile->dcs;
    const struct sequence *init = &profile->sequences[SEQUENCE_INIT];
    unsigned code = dcs->refresh_at_reset;
    for (const struct step *step = init->steps; step < init->steps + init->count; step++)
        if (step->kind == STEP_COMMAND && step->value == dcs->refresh_command && step->byte_count)
            code = step->bytes[0];
    double hz = dcs->refresh_hz[code % COUNT_OF(dcs->refresh_hz)];
    job->plan.frame_hz = hz > 0 ? hz : fmax(profile->limits[ROW_FRAME_RATE].typ, 0);
    if (job->plan.frame_hz > 0)
        job_set_outcome(job, ROW_FRAME_RATE, job->plan.frame_hz);
}

int solve_strobes(struct job *job, struct error *err)
{
    if (plan_writes(job, err) < 0 || plan_reads(job, err) < 0)
        return -1;
    predict_edges(job);
    solve_refresh(job);
    return 0;
}
