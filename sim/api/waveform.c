/* The public library, from a new checker to its verdict. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "sim/api/state.h"
#include "sim/capture/expectation.h"

/* The public numbers are fixed, and those of host/base/pins.h are not. */
static const enum pin first_pins[] = {
    [DOTCLK_PIN_DATA] = PIN_DATA,
    [DOTCLK_PIN_DOTCLK] = PIN_DOTCLK,
    [DOTCLK_PIN_HSYNC] = PIN_HSYNC,
    [DOTCLK_PIN_VSYNC] = PIN_VSYNC,
    [DOTCLK_PIN_DE] = PIN_DE,
    [DOTCLK_PIN_CS_N] = PIN_CS_N,
    [DOTCLK_PIN_DC] = PIN_DC,
    [DOTCLK_PIN_WR_N] = PIN_WR_N,
    [DOTCLK_PIN_RD_N] = PIN_RD_N,
    [DOTCLK_PIN_TE] = PIN_TE,
    [DOTCLK_PIN_POWER] = PIN_POWER,
    [DOTCLK_PIN_BACKLIGHT] = PIN_BACKLIGHT,
    [DOTCLK_PIN_RESET_N] = PIN_RESET_N,
    [DOTCLK_PIN_SPI_CS_N] = PIN_SPI_CS_N,
    [DOTCLK_PIN_SPI_CLK] = PIN_SPI_CLK,
    [DOTCLK_PIN_SPI_DATA] = PIN_SPI_DATA,
    [DOTCLK_PIN_SPI_MISO] = PIN_SPI_MISO,
    [DOTCLK_PIN_SEL] = PIN_SEL,
    [DOTCLK_PIN_DISP] = PIN_DISP,
};

static int stick(dotclk_checker *checker)
{
    checker->phase = PHASE_FAILED;
    return -1;
}

#define REFUSE(checker, ...)                                                                       \
    (error_set(&(checker)->error, STATUS_USAGE, __VA_ARGS__), stick(checker))

const char *dotclk_version(void)
{
    return DOTCLK_VERSION;
}

static int load(dotclk_checker *checker, const char *target, const char *const *settings)
{
    if (!target)
        return REFUSE(checker, "dotclk_new() needs a panel or a profile");
    size_t count = 0;
    while (settings && settings[count])
        count++;
    struct report *report = checker->report = report_new(REPORT_CHECK, &checker->error);
    if (report)
        checker->profile =
            profile_load(target, settings, count, &report->warnings, &checker->error);
    if (!checker->profile)
        return stick(checker);
    checker->error.status = STATUS_OK;
    report_set_title(report, checker->profile);
    snprintf(report->source, sizeof report->source, "testbench");
    return 0;
}

dotclk_checker *dotclk_new(const char *target, const char *const *settings)
{
    dotclk_checker *checker = calloc(1, sizeof *checker);
    if (checker)
        load(checker, target, settings);
    return checker;
}

void dotclk_free(dotclk_checker *checker)
{
    if (!checker)
        return;
    if (checker->judge)
        checker_free(checker->judge);
    if (checker->report)
        report_free(checker->report);
    image_free(&checker->expected);
    free(checker->profile);
    free(checker);
}

const char *dotclk_error(const dotclk_checker *checker)
{
    if (!checker)
        return "out of memory";
    return checker->error.status == STATUS_OK ? NULL : checker->error.message;
}

static int require_phase(dotclk_checker *checker, enum phase latest, const char *function)
{
    if (!checker || checker->phase == PHASE_FAILED)
        return -1;
    if (checker->phase <= latest)
        return 0;
    return REFUSE(checker, "%s() must come before %s", function,
                  latest == PHASE_SETUP ? "the first pin" : "the waveform is finished");
}

int dotclk_expect(dotclk_checker *checker, const char *picture, double min_psnr_db)
{
    if (require_phase(checker, PHASE_SETUP, __func__) < 0)
        return -1;
    if (!picture || !(min_psnr_db >= 0))
        return REFUSE(checker, "dotclk_expect() needs a picture, and a PSNR of 0 or more");
    image_free(&checker->expected);
    if (expectation_load(&checker->expected, picture, checker->profile, (struct picture_options){0},
                         &checker->error) < 0)
        return stick(checker);
    checker->error.status = STATUS_OK;
    checker->options.expect = &checker->expected;
    checker->options.min_psnr_db =
        min_psnr_db > 0 ? min_psnr_db : expectation_min_psnr_db(checker->profile);
    return 0;
}

int dotclk_sample_period(dotclk_checker *checker, int64_t period_ps)
{
    if (require_phase(checker, PHASE_SETUP, __func__) < 0)
        return -1;
    if (period_ps < 0 || period_ps > (int64_t)PS_PER_S)
        return REFUSE(checker, "a sample period of %" PRId64 " ps is not from 0 to 1 s", period_ps);
    checker->options.source.resolution_ps = period_ps;
    return 0;
}

static int start_judge(dotclk_checker *checker)
{
    checker->judge =
        checker_new(checker->profile, &checker->options, checker->report, &checker->error);
    if (!checker->judge)
        return stick(checker);
    checker->sampler.sink = checker_sink(checker->judge);
    checker->sampler.to_ps = INT64_MAX;
    sampler_start(&checker->sampler);
    checker->phase = PHASE_RUNNING;
    return 0;
}

/* Hands over the present instant, which can have no more changes. */
static int close_instant(dotclk_checker *checker)
{
    if (checker->phase != PHASE_RUNNING && start_judge(checker) < 0)
        return -1;
    sampler_put(&checker->sampler, checker->now.time_ps, checker->now.level, checker->now.unknown);
    return 0;
}

static int check_time(dotclk_checker *checker, int64_t time_ps)
{
    if (time_ps >= checker->now.time_ps && time_ps <= MAX_TIME_PS)
        return 0;
    return REFUSE(checker, "a time of %" PRId64 " ps is not from %" PRId64 " ps to 53 days",
                  time_ps, checker->now.time_ps);
}

static int advance(dotclk_checker *checker, int64_t time_ps)
{
    if (check_time(checker, time_ps) < 0)
        return -1;
    if (checker->phase == PHASE_SETUP)
        checker->phase = PHASE_FIRST_INSTANT;
    else if (time_ps > checker->now.time_ps && close_instant(checker) < 0)
        return -1;
    checker->now.time_ps = time_ps;
    return 0;
}

int dotclk_pin_unknown(dotclk_checker *checker, int64_t time_ps, enum dotclk_pin pin,
                       uint32_t value, uint32_t unknown)
{
    if (require_phase(checker, PHASE_RUNNING, "dotclk_pin") < 0 || advance(checker, time_ps) < 0)
        return -1;
    if ((unsigned)pin >= COUNT_OF(first_pins))
        return REFUSE(checker, "there is no pin number %d", (int)pin);
    unsigned first = first_pins[pin];
    unsigned width = pin == DOTCLK_PIN_DATA  ? checker->profile->data_bits
                     : pin == DOTCLK_PIN_SEL ? checker->profile->sel_bits
                                             : 1;
    if ((value | unknown) >> width)
        return REFUSE(checker, "%s is 0x%" PRIX32 " at %" PRId64 " ps, but its width is %u",
                      pin_name(first), value | unknown, time_ps, width);
    uint64_t pins = (PIN_BIT(width) - 1) << first;
    if (checker->phase == PHASE_FIRST_INSTANT)
        checker->options.source.present |= pins;
    else if (pins & ~checker->options.source.present)
        return REFUSE(checker, "%s is first set at %" PRId64 " ps; set every pin at the first time",
                      pin_name(first), time_ps);
    checker->now.level = (checker->now.level & ~pins) | (uint64_t)value << first;
    checker->now.unknown = (checker->now.unknown & ~pins) | (uint64_t)unknown << first;
    return 0;
}

int dotclk_pin(dotclk_checker *checker, int64_t time_ps, enum dotclk_pin pin, uint32_t value)
{
    return dotclk_pin_unknown(checker, time_ps, pin, value, 0);
}

enum dotclk_status dotclk_finish(dotclk_checker *checker, int64_t end_ps)
{
    if (require_phase(checker, PHASE_RUNNING, __func__) < 0 || check_time(checker, end_ps) < 0 ||
        close_instant(checker) < 0)
        return DOTCLK_ERROR;
    if (sampler_finish(&checker->sampler, end_ps, &end_ps, &checker->error) < 0 ||
        checker_finish(checker->judge, end_ps, &checker->error) < 0) {
        stick(checker);
        return DOTCLK_ERROR;
    }
    checker->phase = PHASE_FINISHED;
    return (enum dotclk_status)report_status(checker->report);
}
