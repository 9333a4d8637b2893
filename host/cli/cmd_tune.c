#include <stdlib.h>
#include <string.h>

#include "host/cli/leaving.h"
#include "host/cli/picture_options.h"
#include "host/cli/session.h"
#include "host/cli/tune/screen.h"

#define DEFAULT_PATH "tuned.ini"

struct tuner {
    struct session session;
    struct tune_stage stage;
    struct tune_screen screen;
};

static int prepare(struct tuner *tuner, const struct cli_arguments *arguments, struct error *err)
{
    struct session *session = &tuner->session;
    struct tune_screen *screen = &tuner->screen;
    const char *picture = arguments->operand_count > 1 ? arguments->operands[1] : NULL;
    const char *path = cli_value(arguments, "output");
    if (picture && strcmp(picture, "-") == 0)
        return FAIL(err, STATUS_USAGE, "tune reads keys from standard input, so not a picture");
    if (screen_check_terminal(err) < 0 ||
        session_prepare(session, arguments, arguments->operands[0], err) < 0 ||
        tuning_start(&screen->first, session->board, session->profile, &session->setup.plan,
                     picture, err) < 0)
        return -1;
    screen->legal = screen->first;
    screen->simulated = session->simulated;
    snprintf(screen->path, sizeof screen->path, "%s", path ? path : DEFAULT_PATH);
    tuner->stage.options = cli_picture_options(arguments, &session->setup);
    struct image trial;
    if (picture_load(&trial, screen->first.picture, &tuner->stage.options, err) < 0)
        return -1;
    image_free(&trial);
    return 0;
}

static bool has_changed(const struct tune_screen *screen, enum knob knob)
{
    return strcmp(knob_value(knob, &screen->current).text, knob_value(knob, &screen->first).text) !=
           0;
}

/* So that quitting loses nothing. One porch alone would be planned at the cost of the others. */
static void print_changes(const struct tune_screen *screen)
{
    if (*screen->saved.text)
        puts(screen->saved.text);
    if (!screen->unsaved)
        return;
    bool retimed = false;
    for (enum knob knob = 0; knob_row(knob) != ROW_COUNT; knob++)
        retimed |= has_changed(screen, knob);
    const char *heading = "Not saved:";
    for (enum knob knob = 0; knob < KNOB_PATTERN; knob++) {
        struct sentence value = knob_value(knob, &screen->current);
        bool is_row = knob_row(knob) != ROW_COUNT;
        if (!knob_applies(knob, &screen->first.profile) ||
            !(is_row ? retimed : has_changed(screen, knob)))
            continue;
        printf("%s --set %s=", heading, knob_name(knob));
        for (const char *letter = value.text; *letter; letter++)
            if (*letter != ' ')
                putchar(*letter);
        heading = "";
    }
    if (!*heading)
        putchar('\n');
}

/* Nobody watches the panel from now on, so it keeps no timing that breaks a limit. */
static int leave_panel(struct tuner *tuner, struct error *err)
{
    struct tune_screen *screen = &tuner->screen;
    const char *name = screen->first.profile.name;
    if (tuner->session.simulated)
        return session_finish(&tuner->session, err);
    if (tuning_crossing(&screen->legal, NULL)) {
        if (drive_off(tuner->session.drive, err) < 0)
            return -1;
        printf("%s is off, since no timing was within its limits.\n", name);
        return 0;
    }
    if (stage_show(&tuner->stage, &screen->legal, err) < 0)
        return -1;
    printf("%s is on%s; 'dotclk off' powers it down.\n", name,
           tuning_crossing(&screen->current, NULL) ? ", back at the last timing within its limits"
                                                   : "");
    return 0;
}

static int tune(struct tuner *tuner, struct error *err)
{
    struct session *session = &tuner->session;
    struct tune_screen *screen = &tuner->screen;
    if (session_open(session, false, err) < 0)
        return -1;
    tuner->stage.drive = session->drive;
    const volatile sig_atomic_t *stop = cli_catch_leaving();
    screen->worker = worker_start(&tuner->stage, session->port, session->simulation, err);
    if (!screen->worker)
        return -1;
    bool failed = screen_run(screen, stop, err) < 0;
    print_changes(screen);
    failed |= worker_stop(screen->worker, err) < 0;
    if (failed || leave_panel(tuner, err) < 0) {
        struct error later; /* the first cause is the one to tell */
        (void)drive_off(session->drive, &later);
        return -1;
    }
    cli_warn(&session->report->warnings);
    return STATUS_OK;
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    struct tuner *tuner = calloc(1, sizeof *tuner);
    if (!tuner)
        return FAIL_NO_MEMORY(err);
    int status = prepare(tuner, arguments, err) < 0 ? -1 : tune(tuner, err);
    session_close(&tuner->session);
    stage_clear(&tuner->stage);
    free(tuner);
    return status;
}

static const struct cli_option options[] = {
    {"output", "FILE", "the name offered for saving; default " DEFAULT_PATH, 'o'},
    OPTIONS_PICTURE,
    OPTION_BOARD,
    OPTION_DEVICE,
    OPTION_SET,
    OPTION_CORNER,
    OPTION_FORCE,
    {"io-voltage", "VOLTS", "as for 'show': the panel's side of a level shifter", 0},
    {"vcd", "FILE", "simulated board: write the waveform", 0},
    OPTIONS_END,
};

const struct cli_command cmd_tune = {
    .name = "tune",
    .operands = "TARGET [PICTURE]",
    .min_operands = 1,
    .max_operands = 2,
    .summary = "Adjust a running panel from the keyboard, and save the profile",
    .description =
        "Up and Down choose a setting; Left and Right step it, and PgUp and PgDn by ten.\n"
        "A step that would break a limit asks first. 's' saves, 'r' goes back to the\n"
        "start, and 'q' leaves the panel on at the last timing within its limits. The\n"
        "simulated panel is TARGET as given, and a preview shows what it would show.\n",
    .examples = "dotclk tune PANEL\n"
                "dotclk tune ./mine.ini photo.jpg -o better.ini\n"
                "dotclk tune PANEL pattern:bars --device sim\n",
    .options = options,
    .saves_target = true,
    .run = run,
};
