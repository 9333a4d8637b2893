#include "host/cli/session.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/cli/picture_options.h"
#include "host/cli/target.h"
#include "host/report/wording.h"

/* The waveform shows the supply off for this long at its end. */
#define TAIL_S 100e-6

static volatile sig_atomic_t interrupted;

static int refuse_simulation_options(const struct cli_arguments *arguments, struct error *err)
{
    static const char *const names[] = {"vcd", "png", "expect", "frames", "require"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (cli_flag(arguments, names[i]))
            return FAIL(err, STATUS_USAGE,
                        "--%s needs --device sim: a real board's pins cannot be watched from here",
                        names[i]);
    return 0;
}

static int check_voltage(struct session *session, const struct cli_arguments *arguments,
                         struct error *err)
{
    const char *text = cli_value(arguments, "io-voltage");
    double volts = NAN;
    enum unit unit = UNIT_NONE;
    if (text && (quantity_parse(text, &volts, &unit, err) < 0 || !(volts > 0) ||
                 (unit != UNIT_NONE && unit != UNIT_VOLT)))
        return FAIL(err, STATUS_USAGE, "--io-voltage is '%s', but must be a voltage such as 2.8V",
                    text);
    if (setup_check_voltage(&session->setup, volts, err) == 0)
        return 0;
    if (text)
        return -1;
    struct error cause = *err;
    if (!session->simulated)
        return FAIL(err, STATUS_LIMIT,
                    "%s\nFit a level shifter, then give its panel-side voltage with --io-voltage",
                    cause.message);
    notes_add(&session->report->remarks, "%s: a real panel needs a level shifter", cause.message);
    return 0;
}

/* The simulated board's report takes its rows from the checker, and only warnings from the plan. */
static int make_plan(struct plan *plan, struct session *session,
                     const struct cli_arguments *arguments, struct error *err)
{
    const struct profile *profile = session->profile;
    struct report *report = session->report;
    if (cli_make_plan(plan, arguments, profile, session->board, report, err) < 0)
        return -1;
    report_set_title(report, profile);
    report->remarks.count = 0;
    if (session->simulated)
        report->check_count = 0;
    return 0;
}

static int prepare_panel(struct session *session, const struct cli_arguments *arguments,
                         const char *target, struct error *err)
{
    struct plan plan;
    struct profile *profile = session->profile = cli_load_profile(arguments, target, err);
    if (!profile || make_plan(&plan, session, arguments, err) < 0 ||
        drive_setup_make(&session->setup, session->board, profile, &plan, err) < 0 ||
        check_voltage(session, arguments, err) < 0)
        return -1;
    const char *expect = cli_value(arguments, "expect");
    struct picture_options options = cli_picture_options(arguments, &session->setup);
    return expect ? picture_load(&session->expect, expect, &options, err) : 0;
}

int session_prepare(struct session *session, const struct cli_arguments *arguments,
                    const char *target, struct error *err)
{
    session->device = cli_value(arguments, "device");
    session->simulated = session->device && strcasecmp(session->device, "sim") == 0;
    session->board = board_find(cli_value(arguments, "board"), err);
    if (!session->board || (!session->simulated && refuse_simulation_options(arguments, err) < 0))
        return -1;
    session->report = report_new(session->simulated ? REPORT_CHECK : REPORT_PLAN, err);
    if (!session->report || prepare_panel(session, arguments, target, err) < 0)
        return -1;
    const char *vcd = cli_value(arguments, "vcd");
    if (vcd && output_open(&session->vcd, vcd, err) < 0)
        return -1;
    return cli_outputs_open(&session->outputs, arguments, err);
}

static struct port *open_simulated_port(struct session *session, bool shows_pictures,
                                        struct error *err)
{
    struct simulation_options options = {
        .shows_pictures = shows_pictures,
        .expect = session->expect.rgb ? &session->expect : NULL,
        .vcd = session->vcd.stream,
    };
    session->simulation = simulation_new(&session->setup, &options, session->report, err);
    if (!session->simulation)
        return NULL;
    return port_open_sim(session->board, simulation_board(session->simulation), err);
}

int session_open(struct session *session, bool shows_pictures, struct error *err)
{
    struct notes *warnings = &session->report->warnings;
    session->port = session->simulated ? open_simulated_port(session, shows_pictures, err)
                                       : port_open_ftdi(session->board, session->device, err);
    if (session->port)
        session->link = link_open(session->port, session->board, warnings, err);
    if (session->link)
        session->drive = drive_open(session->port, session->link, session->board, warnings, err);
    if (!session->drive)
        return -1;
    return drive_configure(session->drive, &session->setup, err);
}

int session_finish(struct session *session, struct error *err)
{
    struct report *report = session->report;
    if (session->simulated) {
        if (drive_off(session->drive, err) < 0 || port_sleep(session->port, TAIL_S, err) < 0 ||
            simulation_finish(session->simulation, err) < 0 ||
            (session->vcd.stream && output_commit(&session->vcd, err) < 0))
            return -1;
    } else if (drive_wait(session->drive, err) < 0) {
        return -1;
    }
    snprintf(report->source, sizeof report->source, "%s%s", session->simulated ? "simulated " : "",
             session->board->name);
    return 0;
}

int session_write(struct session *session, struct error *err)
{
    const struct report *report = session->report;
    const struct cli_outputs *outputs = &session->outputs;
    session->has_warned = true;
    if (session->simulated || outputs->json || outputs->junit.stream || outputs->html.stream ||
        report_status(report) != STATUS_OK)
        return cli_outputs_write(&session->outputs, report, err);
    cli_warn(&report->warnings);
    for (size_t i = 0; i < report->remarks.count; i++)
        puts(report->remarks.text[i]);
    struct sentence push = say_push(report);
    if (*push.text)
        printf("Push: %s\n", push.text);
    return STATUS_OK;
}

void session_close(struct session *session)
{
    if (session->link && !session->has_warned)
        cli_warn(&session->report->warnings);
    drive_close(session->drive);
    if (session->link)
        link_close(session->link);
    if (session->port)
        port_close(session->port);
    simulation_free(session->simulation);
    output_discard(&session->vcd);
    cli_outputs_discard(&session->outputs);
    image_free(&session->expect);
    report_free(session->report);
    free(session->profile);
    *session = (struct session){0};
}

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

const volatile sig_atomic_t *session_catch_interrupt(void)
{
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    return &interrupted;
}
