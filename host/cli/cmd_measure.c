#include <stdlib.h>
#include <string.h>

#include "host/cli/capture_options.h"
#include "host/cli/outputs.h"
#include "host/report/nearest.h"
#include "sim/measure/bus_measure.h"
#include "sim/measure/video_measure.h"

/* One of the two measures is in use. Starts zeroed. */
struct job {
    struct report *report;
    struct cli_outputs outputs;
    struct output_file profile_file;
    struct capture *capture;
    struct bus_measure *bus;
    struct video_measure *video;
};

static void feed(void *context, const struct pin_sample *samples, size_t count)
{
    struct job *job = context;
    if (job->bus)
        bus_measure_feed(job->bus, samples, count);
    else
        video_measure_feed(job->video, samples, count);
}

static int measure_capture(struct job *job, const struct cli_arguments *arguments,
                           struct error *err)
{
    struct report *report = job->report;
    const char *path = arguments->operands[0];
    job->capture =
        cli_open_capture(arguments, path, NULL, &report->remarks, &report->warnings, err);
    if (!job->capture)
        return -1;
    report->signals = capture_source(job->capture);
    if (bus_measure_suits(report->signals))
        job->bus = bus_measure_new(report->signals, report, err);
    else
        job->video = video_measure_new(report->signals, report, err);
    snprintf(report->title, sizeof report->title, "Measured %s",
             job->bus ? "command bus" : "video timing");
    snprintf(report->source, sizeof report->source, "%s",
             strcmp(path, "-") == 0 ? "standard input" : path);
    int64_t end_ps;
    if ((!job->bus && !job->video) ||
        capture_read(job->capture, (struct pin_sink){feed, job}, &end_ps, err) < 0)
        return -1;
    return job->bus ? bus_measure_finish(job->bus, end_ps, err)
                    : video_measure_finish(job->video, end_ps, err);
}

/* A source can do what no profile can say, so the text must load before it is written. */
static int write_loadable(const struct profile *profile, struct output_file *file, const char *path,
                          struct error *err)
{
    char *text = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&text, &size);
    if (!memory)
        return FAIL_NO_MEMORY(err);
    profile_write(profile, memory);
    int result = fclose(memory) == 0 ? 0 : FAIL_NO_MEMORY(err);
    struct profile *loaded =
        result < 0 ? NULL : profile_parse(text, size, "as measured", NULL, NULL, 0, NULL, err);
    if (loaded)
        fwrite(text, 1, size, file->stream);
    else if (result == 0)
        err->status = STATUS_INCONCLUSIVE;
    result = loaded ? cli_commit_profile(file, path, err) : -1;
    free(loaded);
    free(text);
    return result;
}

static int write_profile(struct job *job, const char *path, struct error *err)
{
    struct profile *profile =
        job->bus ? bus_measure_profile(job->bus, err) : video_measure_profile(job->video, err);
    int result = profile ? write_loadable(profile, &job->profile_file, path, err) : -1;
    if (result < 0)
        error_prefix(err, "%s is not written: ", path);
    free(profile);
    return result;
}

static int run_job(struct job *job, const struct cli_arguments *arguments, struct error *err)
{
    const char *profile_path = cli_value(arguments, "output");
    job->report = report_new(REPORT_MEASURE, err);
    if (!job->report || cli_outputs_open(&job->outputs, arguments, err) < 0 ||
        (profile_path && output_open(&job->profile_file, profile_path, err) < 0) ||
        measure_capture(job, arguments, err) < 0 || report_add_nearest(job->report, err) < 0)
        return -1;
    /* The measurements are worth having even if they make no profile. */
    bool lacks_profile = profile_path && write_profile(job, profile_path, err) < 0;
    int status = cli_outputs_write(&job->outputs, job->report, err);
    return lacks_profile ? -1 : status;
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    struct job job = {0};
    int status = run_job(&job, arguments, err);
    video_measure_free(job.video);
    if (job.bus)
        bus_measure_free(job.bus);
    if (job.capture)
        capture_close(job.capture);
    output_discard(&job.profile_file);
    cli_outputs_discard(&job.outputs);
    report_free(job.report);
    return status;
}

static const struct cli_option options[] = {
    {"output", "FILE", "write a profile with which 'show' reproduces the source", 'o'},
    OPTIONS_CAPTURE,
    OPTION_JSON,
    OPTION_HTML,
    OPTION_PNG,
    OPTIONS_END,
};

const struct cli_command cmd_measure = {
    .name = "measure",
    .operands = "CAPTURE",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Report a waveform's timing, with no profile",
    .description = "On a video bus it finds the clock, totals, porches, polarities and likely\n"
                   "latch edge, says where the timing changes, and names the nearest built-in\n"
                   "panel or mode. On SPI and 8080 it lists the commands and their waits. On both\n"
                   "it rebuilds the picture.\n",
    .examples = "dotclk measure capture.sr\n"
                "dotclk measure sim.vcd --from 20ms --png frame.png\n"
                "dotclk measure capture.sr --map dotclk=D7 -o source.ini\n",
    .options = options,
    .run = run,
};
