/* The pace of a video panel's set-up port. Lengths here are in ticks of the core's timer. A wait
 * that is sure to last n ticks usually lasts n + 1, and never more than n + 2. */
#include <math.h>

#include "host/plan/job.h"

/* What one wait command can be sure of. A word must fit in a packet, so each wait gets only one. */
#define LONGEST_WAIT (UINT16_MAX - 1)

/* The ticks that `waits` waits in a row must be sure of, to meet the row's minimum and typical. */
static double wanted(const struct job *job, enum row row, unsigned waits)
{
    const struct limit *limit = &job->limits[row];
    double typical = job->corner == CORNER_FAST ? NAN : round(limit->typ / PORT_TICK_S) - waits;
    typical = isnan(typical) ? 0 : fmin(typical, floor(limit->max / PORT_TICK_S) - 2 * waits);
    return fmax(ceil(limit->min / PORT_TICK_S - 1e-9), typical);
}

static double possible(double ticks)
{
    return fmin(fmax(ticks, 1), LONGEST_WAIT);
}

static void predict(struct job *job, enum row row, double ticks, unsigned waits)
{
    if (limit_is_given(&job->limits[row]))
        job->outcomes[row] = (struct outcome){
            ticks * PORT_TICK_S, (ticks + 2 * waits) * PORT_TICK_S, (ticks + waits) * PORT_TICK_S};
}

void solve_setup_port(struct job *job)
{
    const struct spi_settings *spi = &job->profile->spi;
    if (job->profile->bus != BUS_RGB || spi->word_bits == 0)
        return;
    bool latches_on_rise = spi->mode == 0 || spi->mode == 3;
    double setup = wanted(job, ROW_SPI_DATA_SETUP, 1), hold = wanted(job, ROW_SPI_DATA_HOLD, 1);
    double low = possible(fmax(wanted(job, ROW_WRITE_LOW, 1), latches_on_rise ? setup : hold));
    double high = possible(fmax(wanted(job, ROW_WRITE_HIGH, 1), latches_on_rise ? hold : setup));
    /* The phases share what the cycle lacks, as far as their own maxima let them. */
    double cycle = fmax(wanted(job, ROW_WRITE_CYCLE, 2), low + high);
    double longest_low = floor(job->limits[ROW_WRITE_LOW].max / PORT_TICK_S) - 2;
    double longest_high = floor(job->limits[ROW_WRITE_HIGH].max / PORT_TICK_S) - 2;
    double even_low = fmax(fmin(ceil(cycle / 2), cycle - high), cycle - longest_high);
    low = possible(fmax(low, fmin(even_low, longest_low)));
    high = possible(fmax(high, cycle - low));

    double launch = latches_on_rise ? low : high, latch = latches_on_rise ? high : low;
    double lead = possible(wanted(job, ROW_CS_SETUP, 2) - launch);
    double trail = possible(wanted(job, ROW_CS_HOLD, 2) - latch);
    double gap = possible(fmax(wanted(job, ROW_CS_WAIT, 1), wanted(job, ROW_CS_HIGH, 1)));
    job->plan.port =
        (struct port_plan){(unsigned)lead - 1, (unsigned)launch - 1, (unsigned)latch - 1,
                           (unsigned)trail - 1, (unsigned)gap - 1};
    predict(job, ROW_WRITE_CYCLE, low + high, 2);
    predict(job, ROW_WRITE_LOW, low, 1);
    predict(job, ROW_WRITE_HIGH, high, 1);
    predict(job, ROW_CS_SETUP, lead + launch, 2);
    predict(job, ROW_CS_HOLD, latch + trail, 2);
    predict(job, ROW_CS_WAIT, gap, 1);
    predict(job, ROW_CS_HIGH, gap, 1);
    predict(job, ROW_SPI_DATA_SETUP, launch, 1);
    predict(job, ROW_SPI_DATA_HOLD, latch, 1);
}
