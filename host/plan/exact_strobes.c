/* Strobes and serial clocks of any length. Lengths here are in seconds. */
#include <math.h>

#include "host/plan/no_board.h"

/* The three rows of a strobe, in the order of enum row. */
enum { CYCLE, LOW, HIGH };

struct strobe {
    enum row first;
    double usual_s;               /* its cycle, if the profile gives none */
    double least_low, least_high; /* what other rows need of its phases; may be NAN */
};

/* What the corner wants a time to be; 0 if the row says nothing. */
static double wanted(const struct job *job, enum row row)
{
    const struct limit *limit = &job->limits[row];
    if (!isnan(limit->asked))
        return limit->asked;
    if (job->corner == CORNER_FAST && !isnan(limit->min))
        return fmax(limit->min, 0);
    if (job->corner == CORNER_SLOW && !isnan(limit->max) && row == ROW_WRITE_CYCLE)
        return limit->max;
    double typical = isnan(limit->typ) ? limit->min * TYPICAL_MARGIN : limit->typ;
    return fmax(fmin(fmax(typical, 0), limit->max), limit->min);
}

static double choose_cycle(const struct job *job, const struct strobe *strobe, bool even)
{
    const struct limit *rows = &job->limits[strobe->first];
    if (!isnan(rows[CYCLE].asked))
        return rows[CYCLE].asked;
    if (!isnan(rows[LOW].asked + rows[HIGH].asked))
        return rows[LOW].asked + rows[HIGH].asked;
    double low = fmax(wanted(job, strobe->first + LOW), strobe->least_low);
    double high = fmax(wanted(job, strobe->first + HIGH), strobe->least_high);
    double cycle = fmax(wanted(job, strobe->first), even ? 2 * fmax(low, high) : low + high);
    if (!limit_is_given(&rows[CYCLE]) || cycle == 0)
        cycle = fmax(cycle, strobe->usual_s);
    double phases = even ? 2 * fmin(rows[LOW].max, rows[HIGH].max) : rows[LOW].max + rows[HIGH].max;
    return fmax(fmin(cycle, fmin(rows[CYCLE].max, phases)), rows[CYCLE].min);
}

/* A serial clock has an even duty. A parallel strobe leaves it only as far as its limits need. */
static double choose_low(const struct job *job, const struct strobe *strobe, double cycle,
                         bool even)
{
    const struct limit *rows = &job->limits[strobe->first];
    if (!isnan(rows[LOW].asked) || !isnan(rows[HIGH].asked))
        return isnan(rows[LOW].asked) ? cycle - rows[HIGH].asked : rows[LOW].asked;
    double low = cycle / 2;
    if (even)
        return low;
    /* The corner's margins first, and then the limits, which overrule them. */
    const double needs[][2] = {
        {wanted(job, strobe->first + LOW), wanted(job, strobe->first + HIGH)},
        {rows[LOW].min, rows[HIGH].min},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        double least = fmax(fmax(needs[i][0], strobe->least_low), cycle - rows[HIGH].max);
        double most = fmin(cycle - fmax(needs[i][1], strobe->least_high), rows[LOW].max);
        if (!(least > most * (1 + 1e-12)))
            low = fmin(fmax(low, least), most);
    }
    return low;
}

static int solve_strobe(struct job *job, const struct strobe *strobe, struct error *err)
{
    const struct limit *rows = &job->limits[strobe->first];
    bool even = job->profile->bus != BUS_8080 && isnan(rows[LOW].asked) && isnan(rows[HIGH].asked);
    double cycle = choose_cycle(job, strobe, even), low = choose_low(job, strobe, cycle, even);
    const double length[] = {cycle, low, cycle - low};
    for (unsigned i = CYCLE; i <= HIGH; i++) {
        if (length[i] < 0 || fabs(length[i] - rows[i].asked) > cycle * 1e-9)
            return FAIL(err, STATUS_LIMIT, "%s cannot be %s: it is the sum of %s and %s",
                        row_name(strobe->first), quantity_format(cycle, UNIT_S).text,
                        row_name(strobe->first + LOW), row_name(strobe->first + HIGH));
        job_set_outcome(job, strobe->first + i, isnan(rows[i].asked) ? length[i] : rows[i].asked);
    }
    return 0;
}

static bool is_mentioned(const struct job *job, enum row first, enum row last)
{
    for (enum row row = first; row <= last; row++)
        if (limit_is_given(&job->limits[row]) || !isnan(job->limits[row].asked))
            return true;
    return false;
}

/* Data changes as the strobe falls, or on the edge that a serial port does not latch on. */
static int solve_writes(struct job *job, struct error *err)
{
    bool port = job->profile->bus == BUS_RGB;
    bool falls = port && (job->profile->spi.mode == 1 || job->profile->spi.mode == 2);
    enum row setup = port ? ROW_SPI_DATA_SETUP : ROW_DATA_SETUP, hold = setup + 1;
    enum row in_low = falls ? hold : setup, in_high = falls ? setup : hold;
    const struct strobe writes = {ROW_WRITE_CYCLE, USUAL_WRITE_CYCLE_S, job->limits[in_low].min,
                                  job->limits[in_high].min};
    if (solve_strobe(job, &writes, err) < 0)
        return -1;
    job->outcomes[in_low] = job->outcomes[ROW_WRITE_LOW];
    job->outcomes[in_high] = job->outcomes[ROW_WRITE_HIGH];
    if (!is_mentioned(job, ROW_WRITE_CYCLE, ROW_WRITE_CYCLE))
        notes_add(&job->warnings, "the profile gives no write_cycle, so it is at least %s",
                  quantity_format(USUAL_WRITE_CYCLE_S, UNIT_S).text);
    return 0;
}

static int solve_reads(struct job *job, enum row first, enum row access, struct error *err)
{
    const struct strobe reads = {first, USUAL_READ_CYCLE_S, job->limits[access].max,
                                 job->limits[ROW_READ_RELEASE].max};
    if (!is_mentioned(job, first, first + HIGH))
        return 0;
    if (solve_strobe(job, &reads, err) < 0)
        return -1;
    if (job->outcomes[first + LOW].low < reads.least_low * (1 - 1e-9))
        notes_add(&job->warnings, "%s is under %s, so data may be read before it is valid",
                  row_name(first + LOW), quantity_format(reads.least_low, UNIT_S).text);
    return 0;
}

int solve_exact_strobes(struct job *job, struct error *err)
{
    const struct profile *profile = job->profile;
    if (profile->bus == BUS_RGB &&
        (!profile->spi.word_bits || !is_mentioned(job, ROW_WRITE_CYCLE, ROW_CS_WAIT)))
        return 0;
    if (solve_writes(job, err) < 0)
        return -1;
    for (enum row row = ROW_DC_SETUP; row <= ROW_CS_WAIT; row++) {
        if (!is_mentioned(job, row, row))
            continue;
        job_set_outcome(job, row, wanted(job, row));
        notes_add(&job->remarks, "with no board, the times of D/C and select are ones to aim for: "
                                 "'dotclk check' judges those of a real source");
    }
    if (profile->bus == BUS_RGB)
        return 0;
    solve_refresh(job);
    if (solve_reads(job, ROW_READ_CYCLE, ROW_READ_ACCESS, err) < 0)
        return -1;
    return solve_reads(job, ROW_ID_READ_CYCLE, ROW_ID_READ_ACCESS, err);
}
