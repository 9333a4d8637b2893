#include <stdlib.h>
#include <string.h>

#include "host/cli/capture_options.h"
#include "host/cli/outputs.h"
#include "host/cli/picture_options.h"
#include "host/cli/target.h"
#include "sim/capture/expectation.h"
#include "sim/check/checker.h"

#define MAX_PSNR_DB 100

/* Starts zeroed. */
struct job {
    struct profile *profile;
    struct report *report;
    struct capture *capture;
    struct image expected;
    struct checker *checker;
    struct cli_outputs outputs;
};

static int refuse_conflicts(const struct cli_arguments *arguments, struct error *err)
{
    static const char *const for_expect[] = {"min-psnr", "scale", "rotate", "dither"};
    const char *expect = cli_value(arguments, "expect");
    for (size_t i = 0; !expect && i < COUNT_OF(for_expect); i++)
        if (cli_flag(arguments, for_expect[i]))
            return FAIL(err, STATUS_USAGE, "--%s needs --expect", for_expect[i]);
    if (expect && strcmp(expect, "-") == 0 && strcmp(arguments->operands[1], "-") == 0)
        return FAIL(err, STATUS_USAGE, "the capture and --expect cannot both be standard input");
    return 0;
}

static int read_min_psnr(const struct cli_arguments *arguments, double *db, struct error *err)
{
    const char *text = cli_value(arguments, "min-psnr");
    if (!text)
        return 0;
    char *end;
    *db = strtod(text, &end);
    if ((*end && strcasecmp(end, "dB") != 0) || !(*db > 0 && *db <= MAX_PSNR_DB))
        return FAIL(err, STATUS_USAGE, "--min-psnr is '%s', but must be above 0 and at most %d",
                    text, MAX_PSNR_DB);
    return 0;
}

static int load_expected(struct job *job, const struct cli_arguments *arguments,
                         struct check_options *options, struct error *err)
{
    const char *name = cli_value(arguments, "expect");
    if (!name)
        return 0;
    struct picture_options layout = {
        .scaling = (enum scaling)cli_choice(arguments, "scale", SCALE_CHOICES),
        .rotation = 90 * cli_choice(arguments, "rotate", ROTATE_CHOICES),
        .dither = cli_flag(arguments, "dither"),
    };
    capture_channel_bits(job->capture, layout.bits);
    options->expect = &job->expected;
    options->min_psnr_db = expectation_min_psnr_db(job->profile);
    if (read_min_psnr(arguments, &options->min_psnr_db, err) < 0)
        return -1;
    return expectation_load(&job->expected, name, job->profile, layout, err);
}

static int prepare(struct job *job, const struct cli_arguments *arguments, struct error *err)
{
    const char *path = arguments->operands[1];
    job->profile = cli_load_profile(arguments, arguments->operands[0], err);
    struct report *report = job->report = job->profile ? report_new(REPORT_CHECK, err) : NULL;
    if (!report)
        return -1;
    report_set_title(report, job->profile);
    snprintf(report->source, sizeof report->source, "%s",
             strcmp(path, "-") == 0 ? "standard input" : path);
    job->capture =
        cli_open_capture(arguments, path, job->profile, &report->remarks, &report->warnings, err);
    if (!job->capture)
        return -1;
    struct check_options options = {.source = capture_source(job->capture)};
    if (load_expected(job, arguments, &options, err) < 0)
        return -1;
    job->checker = checker_new(job->profile, &options, report, err);
    return job->checker ? cli_outputs_open(&job->outputs, arguments, err) : -1;
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    struct job job = {0};
    int64_t end_ps = 0;
    int status = -1;
    if (refuse_conflicts(arguments, err) == 0 && cli_check_required(arguments, err) == 0 &&
        prepare(&job, arguments, err) == 0 &&
        capture_read(job.capture, checker_sink(job.checker), &end_ps, err) == 0 &&
        checker_finish(job.checker, end_ps, err) == 0) {
        cli_apply_required(arguments, job.report);
        status = cli_outputs_write(&job.outputs, job.report, err);
    }
    cli_outputs_discard(&job.outputs);
    checker_free(job.checker);
    capture_close(job.capture);
    image_free(&job.expected);
    report_free(job.report);
    free(job.profile);
    return status;
}

const struct cli_command cmd_check = {
    .name = "check",
    .operands = "TARGET CAPTURE",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "Judge a waveform file against the panel's datasheet",
    .description =
        "CAPTURE is a VCD, FST, sigrok, DSView or Saleae file, which may be gzipped;\n"
        "the folder of a Saleae binary export; or - for standard input.\n"
        "Signals are found by how they move, with their names as a hint, and every\n"
        "guess is printed. --map takes a name, a slice (rgb[17:12]), a series (D17..D0)\n"
        "or a list of those from the top bit down; ~ inverts one, clk/4 divides a\n"
        "clock, and none leaves the role out. The roles are dotclk, hsync, vsync, de,\n"
        "data (or r, g and b), cs_n, dc, wr_n, rd_n, te, power, backlight, reset_n,\n"
        "sel, spi_cs_n, spi_clk, spi_data and spi_miso.\n",
    .examples = "dotclk check PANEL:de wave.vcd\n"
                "dotclk check PANEL wave.fst --expect photo.png --html report.html\n"
                "dotclk check ./mine.ini scope.sr --map dotclk=D0 --map hsync=D1 --from 20ms\n"
                "dotclk check PANEL wave.vcd.gz --require h_active --junit timing.xml\n",
    .options =
        (const struct cli_option[]){
            OPTION_SET,
            OPTIONS_CAPTURE,
            OPTION_REQUIRE,
            {"expect", "PICTURE", "also compare the rebuilt picture with an image or pattern", 0},
            {"min-psnr", "DB", "accept a picture this close; default exact, or 30 for YUV", 0},
            OPTIONS_PICTURE,
            OPTION_PNG,
            OPTION_JSON,
            OPTION_JUNIT,
            OPTION_HTML,
            OPTIONS_END,
        },
    .run = run,
};
