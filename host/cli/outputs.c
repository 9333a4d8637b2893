#include "host/cli/outputs.h"

#include "host/report/require.h"

int cli_check_required(const struct cli_arguments *arguments, struct error *err)
{
    const char *names[CLI_MAX_ARGUMENTS];
    size_t count = cli_values(arguments, "require", names);
    for (size_t i = 0; i < count; i++) {
        if (require_check_name(names[i], err) < 0) {
            error_prefix(err, "--require: ");
            return -1;
        }
    }
    return 0;
}

void cli_apply_required(const struct cli_arguments *arguments, struct report *report)
{
    const char *names[CLI_MAX_ARGUMENTS];
    size_t count = cli_values(arguments, "require", names);
    for (size_t i = 0; i < count; i++)
        report_require(report, names[i]);
}

int cli_commit_profile(struct output_file *file, const char *path, struct error *err)
{
    bool replaces = file->replaces;
    if (output_commit(file, err) < 0)
        return -1;
    if (replaces)
        fprintf(stderr, "dotclk: replaced the existing %s\n", path);
    return 0;
}

static int open_if_asked(struct output_file *file, const struct cli_arguments *arguments,
                         const char *option, struct error *err)
{
    const char *path = cli_value(arguments, option);
    return path ? output_open(file, path, err) : 0;
}

int cli_outputs_open(struct cli_outputs *outputs, const struct cli_arguments *arguments,
                     struct error *err)
{
    outputs->json = cli_flag(arguments, "json");
    if (open_if_asked(&outputs->junit, arguments, "junit", err) == 0 &&
        open_if_asked(&outputs->html, arguments, "html", err) == 0 &&
        open_if_asked(&outputs->png, arguments, "png", err) == 0)
        return 0;
    cli_outputs_discard(outputs);
    return -1;
}

static int write_junit(struct output_file *file, const struct report *report, struct error *err)
{
    if (!file->stream)
        return 0;
    report_write_junit(report, file->stream);
    return output_commit(file, err);
}

static int write_html(struct output_file *file, const struct report *report, struct error *err)
{
    if (!file->stream)
        return 0;
    return report_write_html(report, file->stream, err) < 0 ? -1 : output_commit(file, err);
}

static int write_png(struct output_file *file, const struct image *picture, struct error *err)
{
    if (!file->stream)
        return 0;
    if (picture->rgb)
        return image_write_png(picture, file->stream, err) < 0 ? -1 : output_commit(file, err);
    struct notes warnings = {0};
    notes_add(&warnings, "%s is not written: no picture could be rebuilt from the waveform",
              file->path);
    cli_warn(&warnings);
    return 0;
}

int cli_outputs_write(struct cli_outputs *outputs, const struct report *report, struct error *err)
{
    cli_warn(&report->warnings);
    /* The files come first: a reader that closes the pipe, such as `head`, ends the process. */
    bool failed = write_junit(&outputs->junit, report, err) < 0;
    failed |= write_html(&outputs->html, report, err) < 0;
    failed |= write_png(&outputs->png, &report->picture, err) < 0;
    cli_outputs_discard(outputs);
    if (outputs->json)
        failed |= report_write_json(report, stdout, err) < 0;
    else
        report_write_table(report, stdout, cli_colour(stdout));
    return failed ? -1 : (int)report_status(report);
}

void cli_outputs_discard(struct cli_outputs *outputs)
{
    output_discard(&outputs->junit);
    output_discard(&outputs->html);
    output_discard(&outputs->png);
}
